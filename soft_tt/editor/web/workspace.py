"""One timetable being edited, with its files, its journal and its search."""

import hashlib
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

from soft_tt.editor.background import BaseMending
from soft_tt.editor.kinds import editor_of, files_of
from soft_tt.editor.steps import Event
from soft_tt.editor.web.journal import Journal
from soft_tt.errors import InputError, refuse
from soft_tt.formats.files import check_writable, read_bytes, write_files
from soft_tt.formats.solution_tables import table_paths
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.opening import read_any_report
from soft_tt.reports.solution_files import check_solution_files


class ChangedOnDisk(Exception):
    def __init__(self, files: list[Path]) -> None:
        super().__init__(files)
        self.files = files


class Workspace:
    """Hold `lock` around every use of it."""

    def __init__(self, source: Path, output: Path) -> None:
        solution = read_bytes(source)
        report = read_any_report(solution, source.name)
        is_exams = isinstance(report, ExamReport)
        check_solution_files(output, is_exams=is_exams)
        self.source, self.output = (path.parent.resolve() / path.name for path in (source, output))
        self.lock = threading.Lock()
        self.revision = 0  # rises with every change, so that a tab which has missed one can be refused
        self.mending: BaseMending[Any] | None = None
        self.mending_outcome = ""
        self.editor = editor_of(report)
        self.editor.on_event = self._record
        self._saved = self.editor.timetable
        self._digests = {path: _digest(path) for path in (self.output, *table_paths(self.output, is_exams))}
        self.offers = Journal.left_behind(self.source, self.output)
        self.journal = Journal.begin(self.source, self.output, solution, self._digests)

    @property
    def is_unsaved(self) -> bool:
        return self.editor.timetable != self._saved

    def save(self, replace_changed: bool) -> list[Path]:
        """Writes the usual files. Raises `ChangedOnDisk` if one is not as it was last read or written."""
        contents = files_of(self.editor.report(), self.output)
        changed = [path for path in contents if _digest(path) not in ("", self._digests.get(path))]
        if changed and not replace_changed:
            raise ChangedOnDisk(changed)
        check_writable(contents)
        write_files(contents)
        self._digests |= {path: hashlib.sha256(data).hexdigest() for path, data in contents.items()}
        self._saved = self.editor.timetable
        self.revision += 1
        with suppress(InputError):  # At worst, work that was saved is offered again.
            self.journal.note_save(self._digests)
        return list(contents)

    def restore(self) -> None:
        """Takes up the newest unsaved work, with its history, and goes on in its journal."""
        journal = self._offer()
        if self.editor.history:
            raise refuse("", "you have begun other edits", "Save them, and run `softtt edit` again")
        editor = editor_of(read_any_report(journal.solution, journal.path.name))
        saved, saved_events = editor.timetable, journal.saved_events
        for number, line in enumerate(journal.events, 1):
            editor.replay(Event.from_line(line))
            if number == saved_events:
                saved = editor.timetable
        editor.on_event = self._record
        journal.pass_to(self.source, self.output)
        self.journal.delete()
        self.editor, self.journal, self._saved = editor, self.offers.pop(0), saved
        if self.output not in journal.digests:
            self._digests[self.output] = ""  # That work never saw this file, so replacing it is asked about.
        self._digests |= journal.digests
        self.revision += 1

    def discard(self) -> None:
        self._offer().delete()
        del self.offers[0]
        self.revision += 1

    def start_mending(self, seconds: float, max_moves: int | None) -> None:
        self.mending, self.mending_outcome = self.editor.mending(seconds, max_moves), ""
        self.revision += 1
        threading.Thread(target=self._mend, args=[self.mending], daemon=True).start()

    def close(self) -> None:
        """Leaves the journal behind only if it holds unsaved work."""
        if self.mending:
            self.mending.stop()
        for journal in self.offers:
            journal.close()
        if self.is_unsaved:
            self.journal.close()
        else:
            self.journal.delete()

    def _offer(self) -> Journal:
        if not self.offers:
            raise refuse("", "there is no unsaved work from earlier", "Reload the page")
        return self.offers[0]

    def _record(self, event: Event) -> None:
        self.journal.append(event.to_line())
        self.revision += 1

    def _mend(self, mending: BaseMending[Any]) -> None:
        outcome = ""
        try:
            mending.run()
            with self.lock:
                self.editor.apply_mending(mending)
            outcome = mending.outcome
        except InputError as error:
            outcome = str(error)
        except Exception as error:  # The page waits for an outcome, and the edits must outlive the search.
            traceback.print_exc()
            outcome = f"The search failed ({error!r}). Your edits are as they were."
        finally:
            with self.lock:
                self.mending, self.mending_outcome = None, outcome
                self.revision += 1


def _digest(path: Path) -> str:
    """Is empty if there is no such file."""
    if not path.is_file():
        return ""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return "unreadable"
