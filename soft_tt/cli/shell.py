"""Provides what all commands share: errors, exit statuses, streams and common options."""

import atexit
import gc
import io
import os
import sys
import textwrap
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from soft_tt.cli.windows import expand_file_names
from soft_tt.closed_pipes import is_closed_pipe, reader_may_leave, silence
from soft_tt.errors import Finding, Findings, InputError, TableReading
from soft_tt.garbage import collected_seldom
from soft_tt.phrases import count, printable
from soft_tt.solver.jit import CompileError

if TYPE_CHECKING:
    from soft_tt.importing.advice import Advice
    from soft_tt.model.exams.problem import ExamProblem
    from soft_tt.model.problem import Problem
    from soft_tt.reports.exams.report import ExamReport
    from soft_tt.reports.report import Report

NO_TIMETABLE, BAD_INPUT, BROKEN_INSTALL, INTERRUPTED, CLOSED_PIPE = 1, 2, 3, 130, 141
_MOST_WARNINGS = 10
Command = TypeVar("Command", bound=Callable[..., Any])
Opened = TypeVar("Opened", bound="Problem | ExamProblem")

PATH = click.Path(path_type=Path, allow_dash=True, readable=False)
skip_unknown_option = click.option(
    "--skip-unknown", is_flag=True, help="Only warn of enrolments in unknown courses."
)
skip_unsupported_option = click.option(
    "--skip-unsupported", is_flag=True, help="Go on without FET constraints that cannot be read."
)
exams_option = click.option("--exams", is_flag=True, help="Take the tables' exams, not their classes.")
output_option = click.option(
    "-o", "--output", type=PATH, default="-", metavar="FILE", help="Write here, not to standard output."
)
all_option = click.option("--all", "everything", is_flag=True, help="Show every line.")


def format_option(*formats: str) -> Callable[[Command], Command]:
    return click.option(
        "--format",
        "form",
        type=click.Choice(formats),
        default=formats[0],
        show_default=True,
        help="What to write.",
    )


def filter_options(command: Command) -> Command:
    for kind in ("student", "department", "course", "group", "instructor", "room"):
        help_text = f"Only the classes of this {kind}."
        command = click.option(f"--{kind}", metavar="ID", multiple=True, help=help_text)(command)
    return command


class Program(click.Group):
    """Runs a command, and turns each error that is expected into a message and an exit status."""

    def main(self, args: Sequence[str] | None = None, *rest: Any, **options: Any) -> Any:
        """Keeps click from matching every argument against files on Windows, which would spoil a filter."""
        if args is None and sys.platform == "win32":
            args = expand_file_names(self, sys.argv[1:])
        options["windows_expand_args"] = False
        return super().main(args, *rest, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        """Runs the command. Bad input, a full disk or Ctrl-C ends it with a message, and no traceback."""
        for name in ("stdout", "stderr"):
            if getattr(sys, name) is None:  # it was closed before the program began
                setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
            stream = getattr(sys, name)
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        ctx.with_resource(collected_seldom())
        try:
            result = super().invoke(ctx)
            with reader_may_leave(sys.stdout):
                sys.stdout.flush()
            return result
        except InputError as error:
            for finding in error.findings:
                say(f"Error: {finding}")
            if error.command:
                say("Run:")
                say_command(error.command)
            elif len(error.findings) > 1:
                say(f"{count(len(error.findings), 'error')}.")
        except CompileError as error:
            say(f"Error: {error}")
            ctx.exit(BROKEN_INSTALL)
        except MemoryError:
            say("Error: there is not enough memory. Use fewer --workers, or split the problem.")
        except KeyboardInterrupt:
            say("Interrupted.")
            ctx.exit(INTERRUPTED)
        except OSError as error:
            silence(sys.stdout)
            if is_closed_pipe(error):  # the command was cut short, so how it would have ended is unknown
                ctx.exit(CLOSED_PIPE)
            say(
                f"Error: {error.filename or 'standard output'}: {error.strerror}. "
                "Check the path and the free space."
            )
        finally:
            atexit.register(gc.freeze)  # spares the collector a last pass over every object
        ctx.exit(BAD_INPUT)


def say(message: str) -> None:
    """Prints a message on standard error. If nobody reads that any more, the run still goes on."""
    text = printable(message)
    try:
        if sys.stderr.isatty():
            width = max(20, os.get_terminal_size(sys.stderr.fileno()).columns or 80)
            text = textwrap.fill(text, width - 1, subsequent_indent="  ", break_on_hyphens=False)
        print(text, file=sys.stderr, flush=True)
    except OSError:
        silence(sys.stderr)


def say_command(command: str) -> None:
    """Prints a command on one line however long it is, so that it can be pasted."""
    with suppress(OSError):
        print(printable(command), file=sys.stderr, flush=True)


def warn(warnings: Iterable[object], most: int | None = _MOST_WARNINGS) -> None:
    lines = list(warnings)
    for line in lines[:most]:
        say(f"Warning: {line}")
    if most is not None and len(lines) > most:
        say(f"Warning: and {len(lines) - most:,} more, which `softtt check` lists.")


def show_readings_before_errors(readings: list[TableReading]) -> None:
    """Shows how the tables were read, since a misread heading is the usual cause of errors."""
    from soft_tt.reports.printed.readings import print_readings
    from soft_tt.reports.terminal import make_console

    with suppress(OSError):
        print_readings(make_console(sys.stderr), readings)


def open_problem(
    path: Path,
    skip_unknown: bool,
    most_warnings: int | None = _MOST_WARNINGS,
    skip_unsupported: bool = False,
    findings: Findings | None = None,
) -> "Problem":
    """Reads a term's classes, and prints the warnings."""
    from soft_tt.formats.loading import load_problem

    findings = findings or Findings()
    read = partial(load_problem, path, skip_unknown, findings, skip_unsupported)
    return _open(read, path, most_warnings, findings)


def open_any_problem(
    path: Path,
    exams: bool,
    skip_unknown: bool,
    most_warnings: int | None = _MOST_WARNINGS,
    skip_unsupported: bool = False,
    findings: Findings | None = None,
) -> "Problem | ExamProblem":
    """Reads a term's classes or an exam session, and prints the warnings. `exams` is the flag's value."""
    from soft_tt.formats.loading import load_any

    findings = findings or Findings()
    read = partial(load_any, path, exams, skip_unknown, findings, skip_unsupported)
    return _open(read, path, most_warnings, findings)


def _open(read: Callable[[], Opened], path: Path, most_warnings: int | None, findings: Findings) -> Opened:
    """Reads a problem and prints its warnings. For an office's own file, it advises `import`."""
    try:
        problem = read()
    except InputError as error:
        may_be_own = findings.lacks_courses or (findings.readings and path.is_file())
        if may_be_own and (advice := _import_advice(path, findings, has_failed=True)):
            raise InputError(
                *error.findings[:3], Finding("", advice.reason), command=advice.command
            ) from None
        raise
    is_read_in_part = path.is_file() and any(reading.ignored for reading in findings.readings)
    advice = _import_advice(path, findings, has_failed=False) if is_read_in_part else None
    if advice and advice.is_needed:
        raise InputError(Finding("", advice.reason), command=advice.command)
    warn(problem.warnings, most_warnings)
    if advice:
        warn([f"{advice.reason}: {advice.command}"])
    return problem


def _import_advice(path: Path, findings: Findings, has_failed: bool) -> "Advice | None":
    from soft_tt.importing.advice import import_advice

    return None if is_standard(path) else import_advice(path, findings, has_failed)


def open_report(path: Path, output: Path = Path("-")) -> "Report":
    from soft_tt.api import load_report

    check_output(output, [path])
    return load_report(path)


def open_any_report(path: Path, output: Path = Path("-")) -> "Report | ExamReport":
    """Opens a solution of classes or of exams, after checking that `output` can be written."""
    from soft_tt.formats.files import name_of, read_bytes
    from soft_tt.reports.opening import read_any_report

    check_output(output, [path])
    return read_any_report(read_bytes(path), name_of(path))


def is_standard(path: Path) -> bool:
    return str(path) == "-"


def check_output(output: Path, inputs: Iterable[Path]) -> None:
    from soft_tt.formats.files import check_writable

    if not is_standard(output):
        check_writable([output], inputs)


def emit(data: bytes, output: Path) -> None:
    """Writes to a file, or to standard output if the name is `-`."""
    from soft_tt.formats.files import write_files

    if is_standard(output):
        with reader_may_leave(sys.stdout):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
    else:
        write_files({output: data})


def json_bytes(value: object) -> bytes:
    import json

    return json.dumps(value, indent=2).encode() + b"\n"
