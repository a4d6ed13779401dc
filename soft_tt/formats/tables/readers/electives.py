"""Reads the courses that a group takes: those of all its students, its electives and their baskets."""

import re
from dataclasses import dataclass, field

from soft_tt.formats.tables.readers.draft import Draft, GroupDraft
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values import cells
from soft_tt.model.groups import GroupTree
from soft_tt.phrases import listing

_HAS_NUMBER = re.compile(r"[:=]\s*\d[\d\s.,']*$")


@dataclass
class Electives:
    """Holds a group's electives, with how many take each."""

    takers: dict[str, int] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)  # that first name each course
    baskets: dict[tuple[str, ...], Row] = field(default_factory=dict)


def read_courses_taken(draft: Draft, group: GroupDraft) -> Electives:
    """Adds the courses of its rows to the group, and returns its electives."""
    electives = Electives()
    for row in group.rows:
        for code in draft.course_codes(row.text("courses")):
            if course := _course(draft, code, row, "courses"):
                group.courses[course] = None
        # A basket may run over several lines of a cell.
        for item in cells.parse_list(re.sub(r"\s*\n\s*(?=\|)|(?<=\|)\s*\n", "", row.text("electives"))):
            _read_basket(draft, group, row, item, electives)
    for course in [course for course in electives.takers if course in group.courses]:
        what = f"{course} is among the group's courses too, so all of it takes that"
        electives.rows[course].warn("electives", what, "Name it in one of the two")
        del electives.takers[course]
    return electives


def _read_basket(draft: Draft, group: GroupDraft, row: Row, item: str, electives: Electives) -> None:
    """Reads one elective, or several that `|` joins."""
    choices, basket = _choices(draft, item), list[str]()
    in_baskets = {course for earlier in electives.baskets for course in earlier}
    for choice in choices:
        code, _, number = (part.strip() for part in choice.replace("=", ":").rpartition(":"))
        if not code or not cells.reads(cells.parse_number, number):
            example = "ART1:12|MUS1:8" if "|" in item else "ART1:12;MUS1:8"
            row.error("electives", f"{choice!r} does not say how many take it", f"Write it like {example}")
        elif course := _course(draft, choice[: len(code)], row, "electives"):
            takers = cells.parse_number(number)
            may_repeat = len(choices) > 1 and course in in_baskets and course not in basket
            if course in electives.takers and not (may_repeat and takers == electives.takers[course]):
                remedy = "Give it the same number in each basket" if may_repeat else "Keep one"
                row.error("electives", f"{course} is named twice for group {group.id!r}", remedy)
                continue
            electives.takers[course] = takers
            electives.rows.setdefault(course, row)
            basket.append(course)
    if len(basket) > 1:
        electives.baskets[tuple(basket)] = row


def _choices(draft: Draft, item: str) -> list[str]:
    """Splits an item at each `|` that is not part of a course's code."""
    pieces, choices = item.split("|"), []
    while pieces:
        ends = range(len(pieces), 1, -1)
        end = next((n for n in ends if _is_known_choice(draft, "|".join(pieces[:n]))), 1)
        choices.append("|".join(pieces[:end]).strip())
        pieces = pieces[end:]
    return list(filter(None, choices))


def _is_known_choice(draft: Draft, text: str) -> bool:
    number = _HAS_NUMBER.search(text)
    return number is not None and text[: number.start()].strip() in draft.course_names.exact


def _course(draft: Draft, code: str, row: Row, column: str) -> str | None:
    if column == "courses" and "|" in code and code not in draft.course_names:
        remedy = "Move it to the column electives, with how many take each, like ART1:12|MUS1:8"
        row.error(column, f"{code!r} is a choice, and this column is for what the whole group takes", remedy)
        return None
    if draft.skip_unknown and code not in draft.course_names:
        row.warn(column, f"course {code!r} is not in the courses table, and is skipped")
        return None
    return draft.course_names.find(code, row, column)


def check_electives(draft: Draft, tree: GroupTree, group: str, electives: Electives) -> None:
    """Refuses more takers than the group has, and points out an elective that all of it must attend."""
    size = tree.size(group) if electives.takers else 0
    for course, takers in electives.takers.items():
        row = electives.rows[course]
        if takers > size:
            _refuse_too_many(tree, group, row, f"{takers:,} take {course}")
        elif takers < size and (named := _row_naming(draft, tree, group, course)):
            what = f"all of group {group!r} attends {course}, since {named.where()} names it under groups"
            row.warn("electives", what, "Clear that cell if the course is an elective")
    for basket, row in electives.baskets.items():
        numbers = [electives.takers.get(course, 0) for course in basket]
        if max(numbers) <= size < sum(numbers):
            _refuse_too_many(tree, group, row, f"{sum(numbers):,} take one of {listing(basket)}")


def _refuse_too_many(tree: GroupTree, group: str, row: Row, claim: str) -> None:
    if tree.is_guessed[group]:
        row.error("electives", f"{claim}, of a group of unknown size", "Give its size")
    else:
        what = f"{claim}, and group {group!r} has only {tree.size(group):,}"
        row.error("electives", what, "Lower the number, or correct the size")


def _row_naming(draft: Draft, tree: GroupTree, group: str, course: str) -> Row | None:
    """Returns a row of the course that names the group, or a group that it is part of."""
    rows = (cls.row for cls in draft.sections[course] if tree.above[group].keys() & cls.fields["groups"])
    return next(rows, None)
