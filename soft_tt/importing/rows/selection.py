"""Chooses the rows to import: by --where, of one term, and not cancelled."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from operator import itemgetter
from statistics import median_high, median_low
from typing import NamedTuple

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.sheets.columns import Cell, Columns, cell_at
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.values.cells import parse_mark
from soft_tt.formats.values.class_words import says_cancelled
from soft_tt.importing.account import Account
from soft_tt.importing.columns.timing.candidates import TIMING
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.questions import Question, answer
from soft_tt.importing.rows.meetings import MeetingReader
from soft_tt.phrases import count, listing, suggest

_LONGEST_TERM = timedelta(weeks=27)
_ALL = "*"
Span = tuple[date, date]


class NumberedRow(NamedTuple):
    """Holds a row's cells, and the number that a spreadsheet shows for it."""

    number: int
    values: list[str]


def lines_of(table: Columns, flat: FlatTable, account: Account) -> list[NumberedRow]:
    """Returns the rows that hold data. The others are accounted for."""
    data, width = set(map(id, table.body)), len(table.header)
    needed = table.sources("course", "class", "title", *TIMING)
    faulty = {row: (index, fault) for (row, index), fault in flat.faults.items() if index in needed}
    lines: list[NumberedRow] = []
    for index, values in enumerate(flat.rows):
        number = flat.number(index)
        if not any(values) and index not in flat.skipped:
            continue
        account.rows += 1
        if id(values) not in data:
            account.leave_out(number, flat.skipped.get(index, "a total"))
        elif any(values[width:]):
            account.leave_out(number, "more cells than the header has", is_fault=True)
        elif index in faulty:
            column, fault = faulty[index]
            account.leave_out(number, "a formula without a value", f"{table.header[column]}: {fault}", True)
        else:
            lines.append(NumberedRow(number, values))
    return lines


def continue_rows(table: Columns, lines: list[NumberedRow], account: Account) -> None:
    """Fills in a row that only adds a meeting or an instructor, with the other cells of the row above."""
    naming = table.sources("course", "title") or table.sources("class")
    own = table.sources(*TIMING, "weeks", "duration", "room", "building", "capacity", "instructor")
    inherited = [index for index in range(len(table.header)) if index not in own]
    hours, people = table.sources("when", "start"), table.sources("instructor", "groups", "class")
    if not naming:
        return
    for (_, above), (_, values) in pairwise(lines):
        # In a list, a row that only repeats the teacher is a subtotal, or a duty other than teaching.
        adds = [bool(values[i]) for i in hours] or [values[i] not in ("", above[i]) for i in people]
        if not any(values[i] for i in naming) and any(adds):
            account.note("A row that names no course is taken to go on from the row above it.")
            for index in inherited:
                values[index] = values[index] or above[index]


class RowSelection:
    """Narrows the rows down, and notes why each of the others is left out."""

    def __init__(
        self, table: Columns, reader: MeetingReader | None, lines: list[NumberedRow], account: Account
    ) -> None:
        self._table, self._reader, self.lines, self._account = table, reader, lines, account
        self._all, self._term_by_dates = lines, cache(self._find_terms)
        self._is_term_chosen = False
        self._timing = itemgetter(*table.sources(*TIMING) or [0])
        self._spans: dict[object, Span | None] = {}

    def filter(self, given: Sequence[str], saved: Sequence[str]) -> list[str]:
        """Returns the filters that were applied. A saved one lapses if it would leave nothing."""
        wanted: dict[tuple[str, bool], set[str]] = {}
        applied, named = [], {self._parse(text)[0] for text in given}
        for text, is_saved in [*((text, False) for text in given), *((text, True) for text in saved)]:
            try:
                heading, is_equal, value = self._parse(text)
                if is_saved and heading in named:
                    continue
                present = {*map(self._cell(heading), (line.values for line in self.lines))}
                if is_equal and value != _ALL and match_key(value) not in map(match_key, present):
                    remedy = f"Use one of {listing(map(repr, sorted(present)), 20)}"
                    raise refuse(f"--where {text}", "no row has that value", remedy)
            except InputError:
                if not is_saved:
                    raise
                self._account.note(f'The saved --where "{text}" fits no row, and is dropped.')
                continue
            if is_saved:
                self._account.note(f'The saved --where "{text}" is applied.')
            wanted.setdefault((heading, is_equal), set()).add(value)
            applied.append(text)
        for (heading, is_equal), values in wanted.items():
            self._is_term_chosen |= is_equal and heading == self._table.heading("term")
            if _ALL not in values:
                self._keep_only(heading, values, is_equal)
        return applied

    def _keep_only(self, heading: str, values: set[str], is_equal: bool) -> None:
        """Keeps the rows that have one of the values, or, unless `is_equal`, those that have none of them."""
        cell, keys = self._cell(heading), set(map(match_key, values))
        verb = "is not" if is_equal else "is"
        reason = f"{heading} {verb} {' or '.join(sorted(values))}"
        self._drop(lambda row: "" if (match_key(cell(row)) in keys) == is_equal else reason)

    def _parse(self, text: str) -> tuple[str, bool, str]:
        """Returns the heading of a filter, whether it asks for equality, and its value."""
        table = self._table
        if not (match := re.fullmatch(r"(.+?)(!?=)(.*)", text, re.DOTALL)):
            raise refuse(f"--where {text}", "has no =", 'Write it like --where "Term=Fall 2027"')
        name = match[1].strip()
        heading = next((cell for cell in table.header if match_key(cell) == match_key(name)), None)
        if heading is None and (table.has(name.lower()) or name.lower() == "term"):
            heading = table.heading(name.lower())
        # The term's heading may join two of the file's.
        if heading is None and name == table.heading("term"):
            heading = name
        if heading is None:
            remedy = suggest(name, table.header, f"Use one of {listing(map(repr, table.header), 60)}")
            raise refuse(f"--where {text}", f"{table.name} has no column {name!r}", remedy)
        return heading, match[2] == "=", match[3].strip()

    def _cell(self, heading: str) -> Cell:
        table = self._table
        if heading in table.header:
            return cell_at(table.header.index(heading))
        column = next((column for column in table.index if table.heading(column) == heading), None)
        return table.cell(column) if column else self._term_by_dates()

    def _drop(self, reason_for: Callable[[list[str]], str]) -> None:
        kept = []
        for line in self.lines:
            if reason := reason_for(line.values):
                self._account.leave_out(line.number, reason)
            else:
                kept.append(line)
        self.lines = kept

    def _span(self, row: list[str]) -> Span | None:
        key = self._timing(row)
        if key not in self._spans:
            self._spans[key] = None
            with suppress(InputError):  # Such a row is reported when it is read.
                meetings = self._reader.read(row) if self._reader else []
                self._spans[key] = _whole((m.first, m.last) for m in meetings if m.first and m.last)
        return self._spans[key]

    def _find_terms(self) -> Cell:
        """Returns a function that gives the term of a row.

        Without a column for them, terms are the stretches of dates that no class bridges.
        """
        spans = {id(line.values): self._span(line.values) for line in self._all}
        distinct = sorted(filter(None, set(spans.values())))
        gap = timedelta(weeks=3 if _are_single(distinct) else 0)
        name_of: dict[Span | None, str] = {}
        first = last = date.min
        for span in distinct:
            if span[0] - last > gap:
                first = span[0]
            last, name_of[span] = max(last, span[1]), str(first)
        return lambda row: name_of.get(spans[id(row)], "")

    def require_one_term(self) -> None:
        """Asks which term is meant if the rows are of several, and goes on with the largest."""
        table = self._table
        if self._is_term_chosen:
            return
        term = table.cell("term") if table.has("term") else self._term_by_dates()
        rows = Counter(filter(None, (term(line.values) for line in self.lines)))
        if len(rows) < 2:
            return
        found: dict[str, set[Span]] = {name: set() for name in rows}
        for _, values in self.lines:
            if term(values) and (span := self._span(values)):
                found[term(values)].add(span)
        if _are_one_term(found, are_named=table.has("term")):
            return
        heading, names = table.heading("term"), sorted(rows, key=lambda name: -rows[name])[:40]
        answers = []
        for name in names:
            text = f"{name}: {count(rows[name], 'row')}"
            if span := _whole(found[name]):
                text += f", {span[0]} to {span[1]}"
            answers.append(answer(text, "where", f"{heading}={name}"))
        answers.append(answer("all, as one term", "where", f"{heading}={_ALL}"))
        self._account.ask(Question("The file holds several terms. Which is to be imported?", [], answers))
        self._drop(lambda row: "" if term(row) == names[0] else f"{heading} is not {names[0]}")

    def drop_cancelled(self) -> None:
        """Leaves out the rows that some column marks as cancelled."""
        table = self._table
        statuses = {*table.sources("status"), *(index for _, index in table.rivals.get("status", []))}
        marks: dict[int, set[str]] = {}
        for index, heading in enumerate(table.header):
            values = {line.values[index] for line in self.lines}
            found = {text for text in values if len(text) < 30 and says_cancelled(text)}
            if says_cancelled(re.sub(r"(?i)^is|(?:flag|ind)$", "", heading)):
                found |= set(filter(parse_mark, values))
            elif index in statuses:
                # C is closed beside O for open, and cancelled beside A for active.
                found |= values & {"X", *(["C", "I"] if "A" in values and "O" not in values else [])}
            elif index in table.sources("title"):
                found |= {text for text in values if re.match(r"(?i)\W*cancell?ed\b", text)}
            elif "instructor" in heading.lower() or "faculty" in heading.lower():
                found = {text for text in found if text.lower().startswith("c")}  # a teacher may be inactive
            if found and index not in table.dismissed:
                marks[index] = found
        # A note in place of a course's name leaves that column free to name the other courses.
        of_states = {index for index in marks if len(table.distinct(index)) < 12}
        table.claim(of_states - table.used(), "status")
        self._drop(
            lambda row: next(
                (f"cancelled ({table.header[i]} is {row[i][:20]})" for i in marks if row[i] in marks[i]), ""
            )
        )


def _are_one_term(spans: dict[str, set[Span]], are_named: bool) -> bool:
    """Tells whether what seem to be several terms are one, given the dates of the classes of each.

    Terms that run side by side are years of study, or parts of one term. Stretches of dates that no column
    names are one term if together they are no longer than a term can be.
    """
    everything = [span for some in spans.values() for span in some]
    if not (whole := _whole(everything)):
        return False
    if all(spans.values()):
        firsts = [median_low(first for first, _ in some) for some in spans.values()]
        lasts = [median_high(last for _, last in some) for some in spans.values()]
        if max(firsts) <= min(lasts):
            return True
    longest = timedelta(weeks=limits.WEEKS - 1) if _are_single(everything) else _LONGEST_TERM
    return not are_named and whole[1] - whole[0] <= longest


def _whole(spans: Iterable[Span]) -> Span | None:
    days = [day for span in spans for day in span]
    return (min(days), max(days)) if days else None


def _are_single(spans: Sequence[Span]) -> bool:
    return 2 * sum(first == last for first, last in spans) > len(spans)
