"""Runs the steps of an import, and runs them again after each answer to a question."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.files import name_of
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.values.periods import Periods
from soft_tt.importing.account import Account
from soft_tt.importing.checks.lists import check_is_one_term
from soft_tt.importing.checks.rows import check_rows_left_out
from soft_tt.importing.choices import Choices
from soft_tt.importing.from_list import teaching_list_files
from soft_tt.importing.from_timetable import timetable_files
from soft_tt.importing.interpreting import interpret, open_columns
from soft_tt.importing.questions import Answer, Question, next_question
from soft_tt.importing.shapes.choosing_sheets import open_files
from soft_tt.importing.side_tables.periods import OfferedPeriod, find_slots
from soft_tt.importing.side_tables.spare_sheets import SpareSheets
from soft_tt.importing.teaching.sources import choose_sources
from soft_tt.importing.writing.log import LOG_FILE, log_file
from soft_tt.phrases import listing

_MOST_QUESTIONS = 40


@dataclass
class ImportResult:
    """Holds the files that an import made, and the choices that it followed."""

    files: dict[str, bytes]
    choices: Choices  # all that was followed, to be saved
    given: Choices  # the command's own flags, with those of the answers


class Importer:
    """Imports an office's files. `account` tells of the latest reading, even if that failed."""

    def __init__(self, paths: list[Path], given: Choices, saved: Choices) -> None:
        self._paths, self._given, self._saved = paths, given, saved
        self._file = listing(map(name_of, paths), 3)
        self.account = Account()
        self.answered: list[tuple[Question, Answer]] = []

    def run(self, ask: Callable[[Question], Answer] | None) -> ImportResult:
        """Reads until no question is left. Without `ask`, the likeliest answers are taken."""
        self._given.over(self._saved).check()
        opening = Findings()
        sheets = open_files(self._paths, self._given.over(self._saved), opening)
        while True:
            self.account = Account(deepcopy(opening))
            files, choices = self._try_reading(sheets)
            if not self.account.questions:
                break
            # One at a time, since its answer may settle the others.
            question = next_question(self.account.questions, len(self.answered))
            if len(self.answered) >= _MOST_QUESTIONS or any(question == asked for asked, _ in self.answered):
                raise refuse(
                    self._file,
                    f"the answers do not settle {question.text!r}",
                    "Name its columns with --column",
                )
            chosen = ask(question) if ask else question.answers[0]
            if chosen.remedy:
                raise refuse(self._file, "is not imported", chosen.remedy)
            self.answered.append((question, chosen))
            self._given = self._given.with_flags(chosen.flags)
        if not ask:
            self.account.assumed = [
                f"{one.text} {chosen.text} ({chosen.command_line})" for one, chosen in self.answered
            ]
        files[LOG_FILE] = log_file(self.account, self._file)
        return ImportResult(files, choices.model_copy(update={"wrote": tuple(files)}), self._given)

    def _try_reading(self, sheets: dict[str, Sheet]) -> tuple[dict[str, bytes], Choices]:
        choices = self._given.over(self._saved)
        try:
            return self._read(sheets, choices)
        except InputError:
            if not self.account.questions:
                raise
            return {}, choices  # Another answer may yet get past the error.

    def _read(self, sheets: dict[str, Sheet], choices: Choices) -> tuple[dict[str, bytes], Choices]:
        """Reads the sheets once, and returns the files with the choices that were followed."""
        account = self.account
        source, teaching = choose_sources(sheets, self._file, choices, account)
        spare = SpareSheets(source.others, account)
        slots_sheet, slots = find_slots(spare)
        own_hours = {slot.period: (slot.start, slot.end) for its in [*slots.values()][:1] for slot in its}
        periods = None if source.shape == "list" else Periods(choices.period_hours() or own_hours)
        table = open_columns(source.table, choices, account)
        try:
            read = interpret(table, source.table, periods, choices, self._saved.where, account)
            if slots and not choices.periods and (not periods or periods.were_used):
                spare.take(slots_sheet, "the hours of the periods")
            if read.meetings and periods:
                files = timetable_files(
                    read, read.meetings, source, spare, teaching, periods, choices, account
                )
            else:
                if not choices.sheet:
                    check_is_one_term(table, source.sheets, account)
                given = [OfferedPeriod(period, 0, *hours) for period, hours in choices.period_hours().items()]
                files = teaching_list_files(
                    read, source.table, spare, teaching, {"": given} if given else slots, choices, account
                )
        finally:
            account.findings.readings.insert(0, table.reading())
        check_rows_left_out(choices, account)
        spare.warn_of_the_rest(self._file)
        return files, choices.model_copy(update={"where": tuple(read.where)})
