"""Settles for each class how many instructors are chosen, among whom, and what its load is."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from soft_tt import limits
from soft_tt.formats.tables.readers.draft import ClassDraft, Draft
from soft_tt.formats.tables.readers.staffing.cells import offers_a_choice
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.loads import parse_load
from soft_tt.model.staffing.posts import weekly_hours
from soft_tt.phrases import count, listing

T = TypeVar("T")


def judge_staffing_columns(draft: Draft, table: Table) -> None:
    """Decides whether the columns needs and load of the courses table are about instructors.

    `needs` may as well stand over what a room must have, and a load matters only where somebody has limits.
    """
    if table.has("needs") and not table.is_mapped("needs"):
        texts = [text for text in table.distinct("needs") if text not in draft.feature_names]
        if not cells.mostly(lambda text: text[0].isdigit() and not any(map(str.isalpha, text)), texts):
            table.index.setdefault("features", table.index.pop("needs"))
    draft.is_staffed |= table.has("needs") or any(map(offers_a_choice, table.distinct("instructor")))
    if not draft.is_staffed:
        table.index.pop("load", None)


def settle_choices(draft: Draft) -> None:
    """Gives the lessons of each class their needs, candidates and load. The teaching table must be read."""
    if not draft.is_staffed:
        return
    untaught = []
    for whole in dict.fromkeys(cls.whole for cls in draft.classes.values()):
        rows = draft.lessons[whole]
        # A row without a meeting is listed apart from the lessons of its class, and has no choice of its own.
        lessons = draft.meeting(whole) or rows[:1]
        needs, candidates = _choice(draft, rows, lessons)
        load = _stated(rows, "load", parse_load)
        if load is None:
            load = weekly_hours(cls.times for cls in lessons)
            draft.default_loads += (cls.id for cls in lessons if cls.meets)
        for cls in lessons:
            cls.needs, cls.candidates, cls.load = needs, candidates, load
        draft.candidates.update(candidates)
        if not (needs or rows[0].row.text("needs") or any(cls.instructors for cls in rows)):
            untaught.append(rows[0])
    if untaught and draft.offers:
        others = (
            f" Nor may anybody teach {listing(cls.whole for cls in untaught[1:])}" if untaught[1:] else ""
        )
        what = f"nobody may teach {untaught[0].whole}, so it gets no instructor.{others}".rstrip(".")
        remedy = "Name one, add a row to the teaching table, or write 0 under needs if it is to have none"
        untaught[0].row.warn("instructor", what, remedy)


def _choice(draft: Draft, rows: list[ClassDraft], lessons: list[ClassDraft]) -> tuple[int, dict[str, int]]:
    """Returns how many instructors are chosen for a class, and the candidates with their penalties."""
    first, offers = rows[0], draft.offers.get(rows[0].whole, {})
    given = dict.fromkeys(name for cls in lessons for name in cls.instructors)
    listed, stated = _listed(rows), _stated(rows, "needs", cells.parse_number)
    if listed or not given:
        needs = int(bool(listed or offers)) if stated is None else stated
    else:
        needs = max(0, (stated or 0) - len(given))
        if needs:
            what = f"it has {listing(given)}, so {needs} more {'are' if needs > 1 else 'is'} chosen"
            first.row.warn("needs", what, "To choose another number, list the candidates, like T1; T2 or T3")
    if needs > limits.NEEDS:
        first.row.error("needs", f"is above the limit of {limits.NEEDS}", "Give the number of instructors")
        return 0, {}
    if needs and not (listed or offers or draft.settings.weights.unstaffed):
        what = f"{first.whole} needs {count(needs, 'instructor')}, and nobody may teach it"
        remedy = "Add a row for it to the teaching table, or list its candidates under instructor: T1 or T2"
        first.row.error("needs", what, remedy)
    penalties = {name: offers[name].penalty if name in offers else 0 for name in listed or offers}
    allowed = {name: cost for name, cost in penalties.items() if cost is not None and name not in given}
    return needs, allowed if needs else {}


def _listed(rows: Sequence[ClassDraft]) -> list[str]:
    """Returns the candidates that the rows of a class list. All its lessons get the same one."""
    first = next((cls for cls in rows if cls.listed), None)
    for cls in rows:
        if first and cls.row.text("instructor") and set(cls.listed) != set(first.listed):
            what = f"class {cls.whole!r} has other candidates in row {first.row.number}"
            remedy = (
                "The lessons of a class share the chosen instructor: list the same ones, or split the class"
            )
            cls.row.error("instructor", what, remedy)
    return first.listed if first else []


def _stated(rows: Sequence[ClassDraft], column: str, parse: Callable[[str], T]) -> T | None:
    """Returns what the rows of a class say of the whole class."""
    filled = dict.fromkeys(cls.row for cls in rows if cls.row.text(column))
    values = [(row, row.get(column, parse, None)) for row in filled]
    for row, value in values[1:]:
        if value != values[0][1]:
            what = f"class {rows[0].whole!r} has another value in row {values[0][0].number}"
            row.error(column, what, "Give the figure for the whole class, in one of its rows")
    return values[0][1] if values else None


def warn_of_default_loads(draft: Draft) -> None:
    """Points out where weekly hours may be the wrong load for somebody's limit to count."""
    if not any(one.min_load or one.max_load is not None for one in draft.limits.values()):
        return
    taught = [
        cls for cls in map(draft.classes.__getitem__, draft.default_loads) if cls.needs or cls.instructors
    ]
    # Stated loads are often in another unit than hours, such as classes or credits.
    if taught and any(cls.meets and cls.row.text("load") for cls in draft.classes.values()):
        what = f"is blank for {_names(taught)}, so the load is the weekly hours ({_load(taught[0])} here)"
        taught[0].row.warn("load", what, "Fill it in, unless the other loads are hours too")
    uneven = [cls for cls in taught if len({time.minutes * time.days.bit_count() for time in cls.times}) > 1]
    if uneven:
        what = f"the times open to {_names(uneven)} differ in their weekly hours, so the load is the longest"
        uneven[0].row.warn("load", f"{what} ({_load(uneven[0])} here)", "Fill in load to settle it")


def _names(classes: Sequence[ClassDraft]) -> str:
    return listing(dict.fromkeys(cls.whole for cls in classes), 3)


def _load(cls: ClassDraft) -> str:
    return f"{float(cls.load or 0):.3g}"
