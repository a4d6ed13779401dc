"""Sorts the sheets of an office's files: which of them hold the classes, and in what shape."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.headings import IGNORE
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.sheets.opening import open_sheets
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.tables.folder import stem_of
from soft_tt.formats.values import cells
from soft_tt.formats.values.periods import Periods
from soft_tt.formats.vocabulary.exports import EXPORT
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.roles import gather_evidence
from soft_tt.importing.columns.teaching_evidence import teaching_evidence
from soft_tt.importing.columns.timing.candidates import TIMING
from soft_tt.importing.columns.timing.finding import TimingColumns
from soft_tt.importing.flat_table import SHEET, FlatTable, joined_tables
from soft_tt.importing.header import OfficeHeadings
from soft_tt.importing.questions import Answer, Question, answer
from soft_tt.importing.shapes.flattening import fill_down, flatten
from soft_tt.importing.shapes.grid.day_finder import DayFinder, with_days_spelled_out
from soft_tt.importing.shapes.grid.finding import could_be_grid, find_grid
from soft_tt.importing.shapes.grid.unfolding import unfold
from soft_tt.phrases import count, listing

ALL_SHEETS = "*"
Shape = Literal["export", "grid", "list"]
_SAMPLE_ROWS = 400
_TIMED = 3  # a timetable counts for so many times the rows of a list


@dataclass
class ChosenSheets:
    """Holds the table of classes, and the sheets that are left over."""

    shape: Shape
    table: FlatTable
    others: dict[str, Sheet]
    sheets: list[str]  # those that the table was made of


@dataclass
class _Candidate:
    """Holds some sheets that could be those with the classes."""

    shape: Shape
    sheets: list[str]
    rows: int
    merit: float


def open_files(paths: list[Path], choices: Choices, findings: Findings) -> dict[str, Sheet]:
    """Returns the sheets of all the files.

    A CSV file, or a lone sheet among several files, goes by the name of its file.
    """
    found: dict[str, Sheet] = {}
    for path in paths:
        sheets = open_sheets(path, choices.encoding, OfficeHeadings(EXPORT, {}).recognised, findings)
        for name, sheet in sheets.items():
            label = stem_of(path) if not name or (paths[1:] and len(sheets) == 1) else name
            found[sheet.name if label in found else label] = sheet
    return found


def choose_sheets(sheets: dict[str, Sheet], file: str, choices: Choices, account: Account) -> ChosenSheets:
    """Makes one table of the sheets that most likely hold the classes, and asks if others come close."""
    among = _wanted(sheets, file, choices.sheet)
    drawn = {
        name: with_days_spelled_out(sheet)
        for name, sheet in among.items()
        if could_be_grid(sheet) and choices.shape in (None, "grid")
    }
    texts = (text for sheet in drawn.values() for row in sheet.rows for text in row if text)
    days = DayFinder([*among, *texts], choices.language, choices.date_order)
    grids = {name: grid for name, sheet in drawn.items() if (grid := find_grid(name, sheet, days))}
    if choices.shape == "grid" and not grids:
        raise refuse(file, "has no grid with hours or periods along one edge, and days", "Leave out --shape")
    candidates = _tables({name: sheet for name, sheet in among.items() if name not in grids}, choices, days)
    if grids:
        bookings = sum(len(grid.bookings) for grid in grids.values())
        candidates.append(_Candidate("grid", list(grids), bookings, _TIMED * 2 * bookings))
    candidates.sort(key=lambda candidate: -candidate.merit)
    if not candidates:
        raise not_a_timetable(file)
    best = candidates[0]
    rivals = [other for other in candidates[1:] if other.merit > 0.5 * best.merit]
    if rivals and not choices.sheet and not choices.mapping():
        account.ask(_which_sheet([best, *rivals]))
    if best.shape == "grid":
        table = unfold(list(grids.values()), file, days, choices, account)
    else:
        tables = {name: _flat(sheets[name], choices, account.findings) for name in best.sheets}
        table = joined_tables(tables, file) if len(tables) > 1 else tables[best.sheets[0]]
        first = best.sheets[0]
        is_named_after_a_day = len(first) > 2 and days.day(first) and not days.date(first)
        if len(tables) == 1 and is_named_after_a_day and sheets[first].name != file:
            table.add_column(SHEET, lambda _: first)
        fill_down(table, days)
    others = {name: sheet for name, sheet in sheets.items() if name not in best.sheets}
    return ChosenSheets(best.shape, table, others, best.sheets)


def not_a_timetable(file: str) -> InputError:
    what = "does not look like a timetable or a list of who teaches what: no column names courses"
    return refuse(file, what, 'If one does, name it, like --column course="Your heading"')


def _wanted(sheets: dict[str, Sheet], file: str, wanted: str | None) -> dict[str, Sheet]:
    if not wanted or wanted == ALL_SHEETS or (len(sheets) == 1 and next(iter(sheets.values())).name == file):
        return {name: sheet for name, sheet in sheets.items() if not sheet.is_hidden} or sheets
    by_key = {match_key(name): name for name in sheets}
    keys = [match_key(wanted)] if match_key(wanted) in by_key else [*map(match_key, wanted.split("+"))]
    if not by_key.keys() >= set(keys):
        raise refuse(
            file, f"has no sheet {wanted!r}", f"Give --sheet one of {listing(map(repr, sheets), 30)}"
        )
    return {by_key[key]: sheets[by_key[key]] for key in keys}


def _flat(sheet: Sheet, choices: Choices, findings: Findings) -> FlatTable:
    return flatten(sheet, OfficeHeadings(EXPORT, choices.mapping()), findings)


def _tables(sheets: dict[str, Sheet], choices: Choices, days: DayFinder) -> list[_Candidate]:
    """Returns one candidate for each set of like sheets that could hold the classes."""
    flats = {name: _flat(sheet, choices, Findings()) for name, sheet in sheets.items()}
    families: list[dict[str, FlatTable]] = []
    for name, flat in flats.items():
        family = next((its for its in families if _are_alike(flat, next(iter(its.values())))), None)
        if family is None:
            families.append({name: flat})
        else:
            family[name] = flat
    candidates = []
    for family in families:
        flat = (
            joined_tables(family, "")
            if len(family) > 1 or days.day(next(iter(family)))
            else next(iter(family.values()))
        )
        fill_down(flat, days)
        others = [other for name, other in flats.items() if name not in family]
        if judged := _judge(flat, others, choices):
            candidates.append(_Candidate(judged[0], list(family), len(flat.data), judged[1]))
    return candidates


def _are_alike(one: FlatTable, other: FlatTable) -> bool:
    ours, theirs = ({*map(match_key, filter(None, flat.header))} for flat in (one, other))
    begin_alike = len(one.header) > 6 and one.header[:6] == other.header[:6]
    return (
        one.has_header
        and other.has_header
        and (begin_alike or len(ours & theirs) >= 0.7 * len(ours | theirs))
    )


def _judge(flat: FlatTable, others: list[FlatTable], choices: Choices) -> tuple[Shape, float] | None:
    """Returns the shape of a table, and how likely it is to be the one with the classes.

    Timetables outrank lists.
    """
    data = flat.data
    part = FlatTable(flat.name, flat.header, data[:: len(data) // _SAMPLE_ROWS + 1])
    try:
        table = part.columns(EXPORT, _of_whole_columns(choices.mapping()), Findings())
    except InputError:
        if others:
            return None
        return "export", 0  # Its error is raised when it is read.
    is_timed = choices.shape == "export"
    with suppress(InputError):
        is_timed |= (
            choices.shape != "list" and TimingColumns(table, choices, Periods({}), Account()).has_hours
        )
    teaching = teaching_evidence(table, gather_evidence(table, None), is_timed)
    if is_timed:
        has_days = any(map(table.has, ("when", "days", "date", "dates", "start_date")))
        if teaching > 3 and not (has_days or others or choices.shape or _could_have_days(table)):
            return "list", len(data)
        if others and (not has_days or teaching <= 0 or _is_a_side_table(table, others)):
            return None
        # Prices and amounts can pass for hours and numbered days.
        if teaching <= 0 and (not has_days or cells.mostly(str.isdecimal, table.distinct("days"))):
            return None
        return "export", _TIMED * len(data) * min(1, (teaching + 1) / 8)
    if teaching > 0 or choices.shape == "list":
        return "list", len(data) * min(1, teaching / 12) ** 2
    return None


def _is_a_side_table(table: Columns, others: list[FlatTable]) -> bool:
    """Tells whether a table has only times, like one of periods, or times and names, like availability."""
    timing = table.sources(*TIMING)
    columns = [table.distinct(index) for index in range(len(table.header)) if index not in timing]
    wordy = [texts for texts in columns if not all(map(str.isdecimal, texts))]
    return not wordy or (len(wordy) == 1 and _is_named_elsewhere(wordy[0], others))


def _of_whole_columns(mapping: Mapping[str, str]) -> dict[str, str]:
    """Replaces the parts of columns in a mapping by the wholes, since those are not split yet."""
    wholes = {ours: re.sub(r", part \d+", "", theirs) for ours, theirs in mapping.items()}
    return {ours: whole for ours, whole in wholes.items() if ours != IGNORE or whole == mapping[ours]}


def _could_have_days(table: Columns) -> bool:
    """Tells whether some column may name days in a way that is not understood."""
    columns = [table.distinct(index) for index in range(len(table.header))]
    return any(
        len(texts) < 30
        and cells.mostly(re.compile(r"\w{1,12}\.?").fullmatch, texts)
        and not cells.mostly(looks.like_a_course_code, texts)
        for texts in columns
    )


def _is_named_elsewhere(names: list[str], others: list[FlatTable]) -> bool:
    """Tells whether another sheet has most of these names.

    Hours beside them are then when those people are free.
    """
    cells = {text for other in others for row in other.rows for text in row}
    return 2 * sum(name in cells for name in names) > len(names)


def _which_sheet(candidates: list[_Candidate]) -> Question:
    answers = [
        answer(
            f"{listing(map(repr, one.sheets), 4)}, with {count(one.rows, 'row')}",
            "sheet",
            "+".join(one.sheets),
        )
        for one in candidates[:5]
    ]
    return Question("Which sheet holds the classes?", [], answers)


def one_sheet_or_all(sheets: list[str]) -> list[Answer]:
    """Returns the answers to which of some like sheets is meant. `sheets` has the likeliest first."""
    alone = [answer(f"only {name!r}", "sheet", name) for name in sheets[:8]]
    return [*alone, answer("all of them together", "sheet", ALL_SHEETS)]
