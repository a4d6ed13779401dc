"""Reads the lessons column, and joins the rows that are the lessons of one class."""

import re
from collections.abc import Sequence

from soft_tt import limits
from soft_tt.formats.tables.readers.draft import ClassDraft
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.times import parse_durations, parse_minutes
from soft_tt.model.times import MIDNIGHT

# This matches a sure sign of lessons, as in `3x50`, `120+60`, `2h` or `1:30`.
_OUR_FORM = re.compile(r"\d\s*[x\u00d7*+]|[x\u00d7*+]\s*\d|\d\s*(?:h|hrs?|hours?|min\w*)\b|\dh\d|\d:\d\d")
_SHORTEST = 15  # a smaller number by itself counts lessons
# This matches a plus, a semicolon, or a comma unlike that of 1,5 h.
_BETWEEN_LESSONS = re.compile(r"\s*(?:[+;\n]|,\s|(?<=\d\d),|(?<=[a-z]),)\s*")


def parse_lessons(text: str, usual: int) -> list[int]:
    """Returns the minutes of each. `usual` is the length of those that are only counted."""
    lengths: list[int] = []
    if re.fullmatch(r"[0-9]{1,2}(?:\.0+)?", text) and 0 < float(text) < _SHORTEST:
        return [usual] * int(float(text))
    for part in _BETWEEN_LESSONS.split(text.casefold().strip(";")):
        match = re.fullmatch(r"(?:([0-9]{1,9})\s*[x\u00d7*]\s*)?(.+)", part)
        length = match[2].replace(",", ".") if match else ""
        minutes = parse_minutes(length) if cells.reads(parse_minutes, length) else 0
        if not match or not 5 <= minutes <= MIDNIGHT or not (times := int(match[1] or 1)):
            raise cells.unreadable(text, "is not a list of lessons", "Write it like 3x50, 120+60 or 2h+1h")
        if len(lengths) + times > limits.LESSONS_OF_A_CLASS:
            what = f"is more than the limit of {limits.LESSONS_OF_A_CLASS} lessons"
            raise cells.unreadable(text, what, "Give the lessons of one week, like 3x50")
        lengths += [minutes] * times
    return lengths


def judge_lessons_column(table: Table) -> None:
    """Decides by its values whether a column really gives a week's lessons.

    The heading may as well stand over topics, or over the number of lessons in a term.
    """
    texts = table.distinct("lessons")
    if not texts or table.is_mapped("lessons") or any(_OUR_FORM.search(text.casefold()) for text in texts):
        return
    numbers = [cells.parse_number(text) if cells.reads(cells.parse_number, text) else 0 for text in texts]
    heading, is_free = table.heading("lessons"), not any(map(table.distinct, ("meetings", "pattern", "days")))
    if is_free and all(1 <= number <= 7 for number in numbers):
        table.findings.warn(f"{table.name}, column {heading}", "is read as the number of lessons in a week")
    elif table.distinct("duration") or not all(number >= 45 and number % 5 == 0 for number in numbers):
        table.dismissed.add(table.index.pop("lessons"))
        why = f"{texts[0]!r} is not a week's lessons"
        table.findings.warn_of_ignored_column(
            table.name, repr(heading), why, "Write them like 3x50 or 120+60, or rename the column"
        )


def lengths_in(row: Row, usual: int) -> list[int]:
    """Returns the minutes of a row's lessons, or nothing if it is one class that is placed whole."""
    if not row.text("lessons"):
        return []
    durations = row.get("duration", parse_durations, list[int]())
    start, end = row.span()
    usual = durations[0] if durations else usual if start is None or end is None else end - start
    lengths = row.get("lessons", lambda text: parse_lessons(text, usual), list[int]())
    if lengths and row.get("meetings", cells.parse_number, len(lengths)) != len(lengths):
        row.error("meetings", f"differs from the number of lessons, {len(lengths)}", "Clear one of the two")
    if lengths and durations and not {*lengths, sum(lengths)} & set(durations):
        row.warn("duration", "is ignored, since the lessons have their own lengths")
    return lengths


def join_lessons(name: str, lessons: Sequence[ClassDraft]) -> None:
    """Gives each its id, and what its row leaves blank and another row of the class says."""
    if len(lessons) == 1:
        return
    for number, cls in enumerate(lessons, 1):
        is_alone = not cls.row.text("lessons")
        cls.id = (is_alone and cls.row.text("lesson_id")) or f"{name}#{number}"
        cls.fields["lesson_of"] = name
    if lessons[0].row is lessons[-1].row:
        return
    for column in ("title", "department", "type", "config", "groups"):
        first = next((cls for cls in lessons if cls.fields[column]), lessons[0])
        for cls in lessons:
            own, shared = cls.fields[column], first.fields[column]
            if own and (
                set(own) != set(shared) if column == "groups" else column == "config" and own != shared
            ):
                what = f"class {name!r} has other {column} in row {first.row.number}"
                cls.row.error(
                    column, what, "The rows of a class keep its students: give this one its own class"
                )
            if not own or column not in ("title", "department"):
                cls.fields[column] = shared
    teachers = next((cls.instructors for cls in lessons if cls.instructors), [])
    size = next((cls.size for cls in lessons if cls.size is not None), None)
    for cls in lessons:
        cls.instructors = cls.instructors if cls.row.text("instructor") else teachers
        cls.size = size if cls.size is None else cls.size
        cls.type = cls.type or cls.fields["type"]
