"""Sets the sheets of instructors against courses aside, before the classes are looked for in the others."""

from soft_tt.errors import InputError
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.shapes.choosing_sheets import ChosenSheets, choose_sheets
from soft_tt.importing.side_tables.spare_sheets import SpareSheets, column_of
from soft_tt.importing.teaching.class_list import list_of_courses
from soft_tt.importing.teaching.offers import TeachingSource
from soft_tt.importing.teaching.sheets import TeachingSheet, find_teaching_sheets


def choose_sources(
    sheets: dict[str, Sheet], file: str, choices: Choices, account: Account
) -> tuple[ChosenSheets, TeachingSource]:
    """Finds the classes, and who may teach them. If no other sheet has classes, each course becomes one."""
    teaching = find_teaching_sheets(sheets, file, choices, account)
    if not teaching:
        return choose_sheets(sheets, file, choices, account), TeachingSource()
    rest = {name: sheet for name, sheet in sheets.items() if all(name != one.name for one in teaching)}
    of_people = _about_people_alone(rest, teaching)
    candidates = {name: sheet for name, sheet in rest.items() if name not in of_people}
    if candidates and _has_classes(candidates, file, choices):
        chosen = choose_sheets(candidates, file, choices, account)
        chosen.others |= of_people
        return chosen, TeachingSource(teaching)
    chosen, origins = list_of_courses(teaching, rest, file, account)
    return chosen, TeachingSource(teaching, origins)


def _about_people_alone(sheets: dict[str, Sheet], teaching: list[TeachingSheet]) -> dict[str, Sheet]:
    """Picks the sheets that name the instructors and none of the courses, such as one of their loads."""
    people = [name for sheet in teaching for name in sheet.people.labels]
    courses = [name for sheet in teaching for name in sheet.courses.labels]
    return {
        name: sheets[name]
        for name, flat in SpareSheets(sheets, Account())
        if column_of(flat, people) is not None
        and column_of(flat, courses) is None
        and not any(
            Concept.COURSE in concepts_in(heading) and not all(len(text) < 3 for text in flat.column(index))
            for index, heading in enumerate(flat.header)
        )
    }


def _has_classes(sheets: dict[str, Sheet], file: str, choices: Choices) -> bool:
    if choices.sheet:
        return True
    try:
        choose_sheets(sheets, file, choices, Account())
    except InputError:
        return False
    return True
