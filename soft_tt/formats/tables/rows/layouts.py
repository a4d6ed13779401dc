"""Brings the ways in which offices lay out days, hours and people to the columns that the readers know."""

import re
from functools import partial

from soft_tt.formats.sheets.columns import Columns, cell_at, joined
from soft_tt.formats.sheets.headings import GUESSED
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import DayNames, parse_days
from soft_tt.formats.values.times import parse_span
from soft_tt.formats.values.weeks import bare_weeks, dotted_lists
from soft_tt.model.times import DAY_NAMES, members

# This matches the unit in `Duration (h)` or `Stunden`.
_HOURS = re.compile(r"(?:hours?|hrs?|stunden|horas|heures)|(?<![a-z])(?:h|std)(?![a-z:])", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"\b(?:weeks|days|periods|slots|secs?|seconds|km|met(?:re|er)s)\b", re.IGNORECASE)
_DAYS_AND_HOURS = re.compile(r"([^\d]*[^\d\s,:@])[\s,:@]*(\d.*)", re.DOTALL)
# This matches headings such as `Co-instructor` and `Teacher 2`.
_FURTHER_PERSON = re.compile(
    r"(?:co|second(?:ary)?|third|other|additional|2nd|3rd)(?:instructor|teacher|lecturer)s?(?:name)?"
    r"|(?:instructor|teacher|lecturer|faculty|tutor)(?:name)?\d(?:name)?"
)
_is_days = partial(cells.reads, parse_days)
_is_span = partial(cells.reads, parse_span)
# This matches what surrounds the day in `SSRMEET_MON_DAY`.
_AROUND_A_DAY = re.compile(r"(?i)^(?:ssrmeet|csm|meets)[\W_]*|[\W_]+(?:day|ind|indicator|flag|cde)$")


def arrange(table: Columns, days: DayNames) -> None:
    """Derives the columns that are read alike in every table, whatever the other tables say."""
    _drop_wrong_guesses(table)
    for column in filter(table.has, ("duration", "minutes")):
        _apply_unit(table, column)
    spell_out_weeks(table)
    if "days" in table.schema.columns:
        _split_days_from_hours(table)
        _join_day_columns(table, days)
        _translate_days(table, days)


def spell_out_weeks(table: Columns) -> None:
    """Brings `KW 3`, `YYNY` and `3.5` to plain lists of weeks."""
    texts = table.distinct("weeks")
    if dotted := dotted_lists(texts):
        text, weeks = next(iter(dotted.items()))
        where = f"{table.name}, column {table.heading('weeks')}"
        table.findings.warn(where, f"{text!r} is read as the weeks {weeks}, and cells like it likewise")
    if dotted or any(bare_weeks(text) != text for text in texts):
        table.rewrite("weeks", lambda text: dotted.get(text) or bare_weeks(text))


def _drop_wrong_guesses(table: Columns) -> None:
    """Gives up the columns whose values do not fit them.

    A heading that only resembles ours must have the right kind of values under it.
    """
    for column in filter(table.has, ("size", "enrolled", "capacity", "duration")):
        values = table.distinct(column) if table.rivals[column][0][0] >= GUESSED else []
        if values and not any(text[0].isdigit() for text in values):
            del table.index[column]
    if table.schema.name == "courses" and table.has("end") and not table.is_mapped("end"):
        values = table.distinct("end")
        if values and all(re.match(r"\d+[-/.]\d+[-/.]\d+", text) and not _is_span(text) for text in values):
            index = table.index.pop("end")  # the last date of the class
            if table.has("start_date"):
                table.index.setdefault("end_date", index)


def _apply_unit(table: Columns, column: str) -> None:
    def in_hours(text: str) -> str:
        items = cells.parse_list(re.sub(r"(?<=\d),(?=\d)", ".", text))
        return ";".join(f"{item} h" if re.fullmatch(r"\d*\.?\d+", item) else item for item in items)

    heading = table.heading(column)
    if _HOURS.search(heading) and "min" not in heading.casefold():
        table.rewrite(column, in_hours)
    elif _OTHER_UNIT.search(heading) and not table.is_mapped(column):
        del table.index[column]


def _split_days_from_hours(table: Columns) -> None:
    """Splits a column of cells such as `MoWe 9:00AM - 9:50AM` into days and hours."""
    if table.has("days", "start"):
        return
    for column in filter(table.has, ("when", "start", "days")):
        cell, sources = table.cell(column), table.sources(column)
        matches = {text: _DAYS_AND_HOURS.fullmatch(text) for text in table.distinct(column)}
        parts = {text: match.groups() for text, match in matches.items() if match and _is_span(match[2])}
        if cells.mostly(parts.__contains__, matches):
            table.derive("days", cell, sources)
            table.derive("start", cell, sources)
            table.rewrite("days", {text: parts.get(text, (text, ""))[0] for text in matches}.__getitem__)
            table.rewrite("start", {text: parts.get(text, (text, ""))[1] for text in matches}.__getitem__)
            return


def pattern_as_days(table: Columns) -> None:
    """Reads the pattern as the days, as PeopleSoft means it.

    It is for use where the times table names no pattern.
    """
    if not table.has("days") and cells.mostly(_is_days, table.distinct("pattern")):
        table.index["days"] = table.index.pop("pattern")


def day_columns(table: Columns, names: DayNames) -> dict[int, int]:
    """Returns the day that each column is headed by."""
    used, found = table.used() | table.dismissed, dict[int, int]()
    for index, heading in enumerate(table.header):
        word = _AROUND_A_DAY.sub("", heading)
        if index not in used and word and _is_days(word := names.in_english(word)):
            day, *others = members(parse_days(word))
            if len(word) == 1 and day in found.values():  # M T W T F S S
                day = {1: 3, 5: 6}.get(day, day)
            elif word in "sS" and not found:  # S M T W T F S
                day = 6 if [cell.upper() for cell in table.header[index + 1 : index + 2]] == ["M"] else day
            if not others:
                found[index] = day
    if sum(len(table.header[index]) > 2 for index in found) > 3:  # Beside whole names, a letter is no day.
        found = {index: day for index, day in found.items() if len(table.header[index]) > 1}
    is_telling = len(found) > 1 or any(len(table.header[index]) > 2 for index in found)
    return found if is_telling else {}


def _join_day_columns(table: Columns, names: DayNames) -> None:
    """Joins a column for each day into one of days.

    A day's cell holds a tick, the day's letter, or the hours.
    """
    if table.has("days") and any(map(table.cell("days"), table.body)):
        return
    if not (columns := day_columns(table, names)):
        return
    texts = {text for index in columns for text in table.distinct(index)}
    hours = {text for text in texts if len(text) > 2 and cells.parse_mark(text) is None and _is_span(text)}
    hours = set() if table.has("start") else hours

    def day_in(index: int, row: list[str]) -> str:
        text, day = cell_at(index)(row), DAY_NAMES[columns[index]]
        is_own_name = table.header[index].casefold().startswith(text.casefold()) or _is_days(text)
        if (mark := cells.parse_mark(text)) is not None:
            return day if mark else ""
        # The reader of days refuses the latter.
        return day if is_own_name or text in hours else f"{day}={text}"

    def hours_in(row: list[str]) -> str:
        filled = filter(hours.__contains__, (cell_at(index)(row) for index in columns))
        return "; ".join({parse_span(text): text for text in filled}.values())

    table.derive("days", joined(partial(day_in, index) for index in columns), columns)
    if hours:
        table.derive("start", hours_in, columns)


def _translate_days(table: Columns, names: DayNames) -> None:
    """Rewrites the days in English, and warns if their language was guessed."""
    texts = table.distinct("days")
    language = names.recognise(texts)
    changed = [text for text in texts if names.in_english(text) != text]
    if language and changed:
        table.findings.warn(
            f"{table.name}, column {table.heading('days')}",
            f"is read as {language}, so that {changed[0]!r} is {names.in_english(changed[0])}",
            "Set language under [files] in softtt.toml to settle it",
        )
    if changed:
        table.rewrite("days", names.in_english)


def join_people(table: Columns) -> None:
    """Joins the columns that name instructors into one.

    A surname beside a first name is one instructor, and `Instructor 2` is a further one.
    """
    if "instructor" not in table.schema.columns:
        return
    is_surname = table.has("first_name") or heading_key(table.heading("last_name")) != "last"
    if table.has("last_name") and is_surname and not table.has("instructor"):
        name = joined([table.cell("last_name"), table.cell("first_name")], ", ")
        sources = table.sources("last_name", "first_name")
        table.derive("instructor", lambda row: name(row) and f"{name(row)};", sources)
    further = [
        index
        for index, heading in enumerate(table.header)
        if _FURTHER_PERSON.fullmatch(heading_key(heading)) and index not in table.used() | table.dismissed
    ]
    if further:
        everyone = joined([table.cell("instructor"), *map(cell_at, further)], ";")
        table.derive("instructor", everyone, [*table.sources("instructor"), *further])
