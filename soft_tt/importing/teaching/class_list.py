"""Makes a teaching list of a sheet of instructors against courses, where no other sheet has the classes."""

from soft_tt.errors import refuse
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.shapes.choosing_sheets import ChosenSheets
from soft_tt.importing.teaching.sheets import TeachingSheet

_MOST_SECTIONS = 200


def list_of_courses(
    teaching: list[TeachingSheet], others: dict[str, Sheet], file: str, account: Account
) -> tuple[ChosenSheets, dict[int, tuple[TeachingSheet, int]]]:
    """Returns the list, and for the number of each of its rows the sheet and the course that it came from.

    What stands beside the courses, such as their hours and groups, becomes its further columns.
    """
    records: list[dict[str, str]] = []
    origins: list[tuple[TeachingSheet, int]] = []
    for sheet in teaching:
        edge = sheet.courses
        headings = [
            "course" if n == edge.label else text or ("title" if n == 1 else "")
            for n, text in enumerate(edge.headings)
        ]
        counted = next((n for n, text in enumerate(headings) if _counts_sections(sheet, n, text)), None)
        if counted is None:
            account.note(f"Each course of {sheet.name!r} is one class. For more, add a line headed Sections.")
        for number, details in enumerate(edge.details):
            record = {
                heading: text
                for n, (heading, text) in enumerate(zip(headings, details))
                if heading and n != counted and not _is_a_total(heading)
            }
            copies = 1 if counted is None else _sections(sheet, number, details[counted])
            records += [record] * copies
            origins += [(sheet, number)] * copies
    header = list(dict.fromkeys(heading for record in records for heading in record))
    flat = FlatTable(file, header, [[record.get(heading, "") for heading in header] for record in records])
    flat.places = {index: sheet.courses.places[number] for index, (sheet, number) in enumerate(origins)}
    rows = {flat.number(index): origin for index, origin in enumerate(origins)}
    return ChosenSheets("list", flat, others, [teaching[0].name]), rows


def _is_a_total(heading: str) -> bool:
    return concepts_in(heading) == {Concept.TOTAL}


def _counts_sections(sheet: TeachingSheet, detail: int, heading: str) -> bool:
    """Tells a number of sections from a section's own number, which is there to tell like courses apart."""
    labels, texts = sheet.courses.labels, [line[detail] for line in sheet.courses.details]
    is_headed = Concept.SECTION in concepts_in(heading) or heading.casefold() == "classes"
    are_counts = cells.mostly(lambda text: text.isdecimal() and len(text) < 3 and text[0] != "0", texts)
    return is_headed and are_counts and len(set(labels)) == len(labels) and heading.casefold() != "section"


def _sections(sheet: TeachingSheet, course: int, text: str) -> int:
    if text and not (text.isdecimal() and len(text) < 4 and int(text) <= _MOST_SECTIONS):
        where = f"{sheet.file}, {sheet.courses.places[course]}"
        raise refuse(where, f"{text!r} is not a number of sections", f"Write one from 0 to {_MOST_SECTIONS}")
    return int(text or 1)
