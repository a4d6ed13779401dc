"""Shows how a search is going, saves it at intervals, and stops it on a signal."""

import signal
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from time import perf_counter

from rich.progress import BarColumn, Progress, SpinnerColumn, TaskID, TextColumn

from soft_tt.cli.shell import say
from soft_tt.errors import InputError
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.report import Report
from soft_tt.reports.terminal import make_console
from soft_tt.solver.options import Watcher

_LINE_EVERY = 10.0  # seconds, where there is no terminal to draw on


class Display(Watcher):
    """Watches a search for the command line. It draws a bar on a terminal, and prints lines elsewhere."""

    def __init__(
        self, quiet: bool = False, write: Callable[[Report | ExamReport], object] | None = None
    ) -> None:
        super().__init__()
        self.quiet, self._write = quiet, write
        self._began: float | None = None
        self._last_line = 0.0
        self._bar: tuple[Progress, TaskID] | None = None
        self._live, self._signals = ExitStack(), ExitStack()

    def __enter__(self) -> "Display":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
        self._signals.close()

    def clear(self) -> None:
        self._live.close()

    def say(self, message: str) -> None:
        if not self.quiet:
            say(message)

    def save(self, report: Report | ExamReport) -> None:
        try:
            if self._write:
                self._write(report)
        except InputError as error:  # there may be room again by the end
            say(f"Warning: {error}")

    def update(self, phase: str, seconds_left: float, best: str) -> None:
        """Shows the search's phase, the time left and the best total so far."""
        now = perf_counter()
        if self._began is None:
            self._began = self._last_line = now
            self._start()
        passed = now - self._began
        left = f"{seconds_left:,.0f} s left" if seconds_left < 1e9 else f"{passed:,.0f} s"
        if self._bar:
            progress, task = self._bar
            progress.update(
                task,
                description=phase,
                completed=passed / (passed + seconds_left or 1),
                status=f"{left}, {best}",
            )
        elif now - self._last_line >= _LINE_EVERY:
            self._last_line = now
            self.say(f"{phase.capitalize()}: {left}, {best}")

    def _start(self) -> None:
        """Takes over the signals, and starts the bar if there is a terminal to draw on."""
        # From here on there is a timetable to keep, so a signal ends the search and not the program.
        if threading.current_thread() is threading.main_thread():
            for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
                number = getattr(signal, name, None)
                if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                    self._signals.callback(
                        signal.signal, number, signal.signal(number, lambda *_: self.stop.set())
                    )
        console = make_console(sys.stderr)
        if console.is_interactive and not self.quiet:
            spinner = SpinnerColumn("line" if console.options.ascii_only else "dots")
            columns = (
                spinner,
                TextColumn("{task.description}"),
                BarColumn(24),
                TextColumn("{task.fields[status]}"),
            )
            progress = Progress(
                *columns, console=console, transient=True, redirect_stdout=False, refresh_per_second=5
            )
            self._bar = self._live.enter_context(progress), progress.add_task("", total=1, status="")
