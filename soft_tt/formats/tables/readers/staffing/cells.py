"""Reads the cells that name instructors, or offer a choice of them."""

from collections.abc import Iterable

from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values import cells
from soft_tt.formats.values.people import EITHER, OR
from soft_tt.phrases import count


def offers_a_choice(text: str) -> bool:
    return bool(OR.search(text)) and not text.endswith(";")


def without_choices(texts: Iterable[str]) -> list[str]:
    """Cuts cells at each `or`, so that the column's commas are judged by its names alone."""
    return [part for text in texts for part in (OR.split(text) if offers_a_choice(text) else [text])]


def read_given_and_listed(draft: Draft, row: Row) -> tuple[list[str], list[str]]:
    """Returns the given instructors of a row of the courses table, and the candidates that it lists."""
    text = row.text("instructor")
    if not offers_a_choice(text):
        return people_in(draft, row, text), []
    items = cells.lines(text)
    choice, *further = filter(OR.search, items)
    parts = [part.strip(" ,") for part in OR.split(EITHER.sub("", choice))]
    # Commas may set candidates apart, as in `A, B or C`, but `A and B or C` can be read in two ways.
    if further or any(len(draft.people.split(name)) > 1 for part in parts for name in part.split(",")):
        remedy = "Give one list, like T1; T2 or T3 for T1 and one of the other two, and a number under needs"
        row.error("instructor", f"{text!r} does not tell who is given and who may be chosen", remedy)
        return [], []
    given = dict.fromkeys(name for item in items if item != choice for name in people_in(draft, row, item))
    listed = dict.fromkeys(name for part in parts for name in people_in(draft, row, part))
    return list(given), [name for name in listed if name not in given]


def people_in(draft: Draft, row: Row, text: str, column: str = "instructor") -> list[str]:
    """Returns the people whom a text introduces, each in the first spelling of the name."""
    if not text:
        return []
    people, names = draft.people, draft.instructor_names
    found = people.split(text)
    if people.is_guess(text):
        row.warn(
            column,
            f"{text!r} is read as {count(len(found), 'instructor')}",
            "Set comma_in_names to true or false under [files] in softtt.toml to settle it",
        )
    for name in filter(people.is_nobody, found):
        where = f"{row.table.name}, column {row.table.heading(column)}"
        row.table.findings.warn(where, f"{name!r} is read as nobody")
    return list(dict.fromkeys(names.unify(name, row, column) for name in found if not people.is_nobody(name)))
