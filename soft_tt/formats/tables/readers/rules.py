"""Reads rules.csv."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unicodedata import normalize

from soft_tt.formats.tables.readers.draft import ClassDraft, Draft
from soft_tt.formats.tables.readers.ordering import chains, stages_of, warn_of_row_order
from soft_tt.formats.tables.readers.selectors import SelectedNames, Selectors
from soft_tt.formats.tables.readers.staffing.rules import rules_on_instructors, taught_by
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import parse_number, unreadable
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.exams import is_load_limit
from soft_tt.formats.values.times import parse_minutes, parse_span
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.rules import Rule, spell_rule
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, whole_term
from soft_tt.phrases import listing, suggest

_EACH = {
    "instructor": "teacher lecturer professor tutor staff",
    "group": "cohort batch programme program curriculum subgroup",
    "student": "",
    "course": "module",
    "class": "classe section",
}
# Lessons of one class fall on different days, so these hold between the classes' first lessons, and so on.
LESSON_BY_LESSON = (Kind.MEET_TOGETHER, Kind.START_TOGETHER, Kind.SAME_DAYS, Kind.OVERLAP, Kind.BACK_TO_BACK)
_IN_ORDER = (Kind.PRECEDENCE, Kind.BACK_TO_BACK, Kind.MIN_GAP_AFTER)
_ON_BUILDINGS = (Kind.BUILDING_GAP, Kind.MAX_BUILDING_CHANGES, Kind.MAX_WEEKLY_BUILDING_CHANGES)
_EXCUSED = re.compile(r"(?:(\D+?)\s+)?(\d.*?)(?:\s+weeks?\s+(.+))?", re.IGNORECASE)


def parse_each(text: str) -> str:
    """Returns what a rule holds for, from words such as `each teacher`."""
    word = re.sub(r"^(?:each|every|per) ", "", normalize("NFKC", text).casefold()).rstrip(".")
    for each, others in _EACH.items():
        if {word, word.removesuffix("s")} & {each, *others.split()}:
            return each
    raise cells.unreadable(
        text, "is not something that a rule can hold for", f"Write one of {', '.join(_EACH)}"
    )


def parse_excused(text: str, draft: Draft) -> tuple[Time, ...]:
    """Returns the times in a cell such as `12:00-13:00; Fri 14:00-18:00 weeks 1-7`."""
    times = []
    for item in filter(None, map(str.strip, re.split("[;\n]", text))):
        match = _EXCUSED.fullmatch(item)
        start, end = parse_span(match[2]) if match else (0, None)
        if not match or end is None or end <= start:
            raise cells.unreadable(
                item, "is not a time", "Write it like 12:00-13:00; Fri 14:00-18:00 weeks 1-7"
            )
        days = parse_days(draft.days.in_english(match[1])) if match[1] else EVERY_DAY
        weeks = parse_weeks(match[3], draft.weeks) if match[3] else whole_term(draft.weeks)
        times.append(Time(days, start, end, weeks))
    return tuple(times)


def read_rules(draft: Draft, table: Table) -> None:
    """Adds the rules that each row makes to the draft."""
    if table.has("type") and not table.has("rule"):
        table.index["rule"] = table.index.pop("type")
    selectors = Selectors(draft, table, "classes")
    for row in table.rows():
        fields, each = _read_fields(draft, row), row.get("each", parse_each, "")
        selection = selectors.read(row)
        if not any(map(row.text, (*selectors.columns, "each"))):
            row.error(
                "classes",
                "is blank",
                "List the classes, name an instructor, a course or a group, or fill in each",
            )
        if not fields or row.failed:
            continue
        kind = fields["kind"]
        warn_of_missing_places(draft, row, kind)
        is_for_one = len(selection.groups) + len(selection.students) == 1
        depends_on_choice = not draft.candidates.isdisjoint(selection.instructors)
        if not each and is_for_one and not (kind.has(Trait.ALWAYS_HARD) or depends_on_choice):
            # Pooled, the parallel labs of a group's subgroups would count as one person's day.
            each = "student" if selection.students else "group" if kind.family is Family.DATES else ""
        if kind.family is Family.INSTRUCTORS:
            made = list(rules_on_instructors(selectors, row, selection, each, kind))
        elif each in ("group", "student"):
            made = list(_for_each_person(selectors, row, selection, each, kind))
        else:
            made = list(_for_classes(selectors, row, selection, each, kind))
        if not row.failed:
            draft.rules += [Rule(**own | fields) for own in made]


def warn_of_missing_places(draft: Draft, row: Row, kind: Kind) -> None:
    """Points out a rule on rooms or buildings that no timetable could affect."""
    if kind.has(Trait.NEEDS_ROOMS) and not draft.rooms:
        row.warn("rule", f"{kind} is about rooms, and there are none", "Add a rooms table, or remove the row")
    elif kind in _ON_BUILDINGS and not any(room.building for room in draft.rooms.values()):
        what = f"{kind} has no effect, since no room has a building"
        row.warn("rule", what, "Add the column building to the rooms table")


def _read_fields(draft: Draft, row: Row) -> dict[str, Any]:
    """Returns all the fields of a rule but whom it is about."""
    row.required("rule")
    rule, penalty = row.get("rule", parse_rule, None), row.get("penalty", cells.parse_penalty, None)
    if row.text("penalty").casefold() in ("prohibited", "forbidden"):
        row.error("penalty", "a rule cannot be prohibited", "Use the opposite rule, and write required")
    window, per_term = _window(draft, row), cells.parse_mark(row.text("per_term"))
    excused = row.get("excused", partial(parse_excused, draft=draft), ())
    if per_term is None:
        row.error(
            "per_term", f"{row.text('per_term')!r} is neither yes nor no", "Write yes, or leave it blank"
        )
    if not rule or row.failed:
        return {}
    kind, args = rule
    if per_term and not kind.has(Trait.WEEKLY):
        row.error("per_term", f"{kind} has no weekly limit to take over the term", "Clear this cell")
    if kind.has(Trait.NEEDS_WINDOW) and not row.text("start"):
        row.error("start", f"{kind} needs a window", "Give start and end, like 11:30 and 14:00")
    elif kind == Kind.LUNCH and window and window.minutes < args[0]:
        row.warn("rule", f"a lunch of {args[0]} minutes does not fit in its window", "Widen start and end")
    if window and (kind.has(Trait.ALWAYS_HARD) or kind.family is Family.INSTRUCTORS):
        row.error("rule", f"{kind} takes no window", "Clear the days, start, end and weeks")
    if kind.has(Trait.ALWAYS_HARD) and penalty is not None:
        nature = "a permission" if kind == Kind.MAY_OVERLAP else "always hard"
        row.warn("penalty", f"{kind} is {nature}, so its penalty is ignored")
        penalty = None
    fields = {"kind": kind, "args": args, "penalty": penalty, "window": window, "excused": excused}
    about = {"subject": row.text("about")} if row.text("about") else {}
    return fields | about | {"per_term": per_term, "source": row.where()}


def _window(draft: Draft, row: Row) -> Time | None:
    if not (windows := draft.dating.windows(row)):
        return None
    days = weeks = 0
    for window in windows:
        days, weeks = days | window.days, weeks | window.weeks
    if len(windows) > 1:
        row.warn("", "a rule holds in whole weeks, so its dates are widened to them")
        draft.widened.append(row.where())
    return Time(days, windows[0].start, min(windows[0].end, MIDNIGHT), weeks)


def _for_each_person(
    selectors: Selectors, row: Row, selection: SelectedNames, each: str, kind: Kind
) -> Iterator[dict[str, Any]]:
    """Yields the classes and the people of each rule that a row makes for groups or students."""
    draft, chosen = selectors.draft, selection.without_people
    if kind.has(Trait.ALWAYS_HARD):
        row.error("each", f"{kind} holds between classes, not for people", "List the classes instead")
    classes = selectors.select(row, chosen)[0] if any(chosen) else []
    if any(map(chosen.waits_for_a_choice, classes)):
        what = f"a rule for each {each} cannot depend on which instructor is chosen"
        row.error("instructor", what, "List the classes or the courses instead")
    lists = [_listed(classes)] if classes or not any(chosen) else []
    if kind in _IN_ORDER and classes:
        lists = _in_order(draft, row, chosen, each, kind, classes)
        if not lists and len(classes) > 1:
            _warn_of_one_stage(row, kind)
    elif kind in _IN_ORDER and lists:
        warn_of_row_order(row, kind)
    listed = {"group": selection.groups, "student": selection.students}
    if not any(listed.values()) and not (draft.groups if each == "group" else draft.enrollments):
        others = "student" if each == "group" else "group"
        if not (draft.groups or draft.enrollments):
            row.warn("each", f"there are no {each}s, so the rule holds for nobody")
            return
        row.warn("each", f"there are no {each}s, so the rule holds for each {others}")
        each = others
    for fields in lists:
        for who in [who for who, people in listed.items() if people] or [each]:
            yield fields | {"each": who, "people": listed[who]}


def _for_classes(
    selectors: Selectors, row: Row, selection: SelectedNames, each: str, kind: Kind
) -> Iterator[dict[str, Any]]:
    """Yields the classes of a row's one rule, or of its rule for each instructor, course or class."""
    classes, sections = selectors.select(row, selection)
    if sections:
        what = "leaves out the sections that its people may or may not be seated in"
        row.warn("", what, "Write group or student under each to take those in")
    owned: dict[str, list[ClassDraft]] = defaultdict(list)
    for cls in classes:
        teachers = [name for name in cls.possible_instructors if name in (selection.instructors or [name])]
        for owner in {"instructor": teachers, "course": [cls.course], "class": [cls.whole], "": [""]}[each]:
            owned[owner].append(cls)
    if len(selection.instructors) > 1 and kind.family is Family.DATES and not row.table.has("each"):
        what = f"holds for the classes of {listing(selection.instructors, 3)} taken together"
        row.warn("instructor", what, "Add the column each, with instructor under it, to limit each of them")
    if kind.is_pairwise and not each and len(classes) == 1:
        row.warn("", f"{kind} holds between classes, and the row has only one")
    made = []
    for owner, own in owned.items():
        if kind in _IN_ORDER and len(own) > 1:
            lists = _in_order(selectors.draft, row, selection, each, kind, own)
        else:
            lists = [*map(_listed, _lesson_by_lesson(selectors.draft, row, selection, kind, own))]
        people = taught_by(row, kind, (owner,) if each == "instructor" else selection.instructors, own)
        for fields in lists:
            if len(fields["classes"]) > 1 or not (each and kind.is_pairwise):
                made.append(fields | {"subject": f"{each} {owner}".strip(), "taught_by": people})
    if kind in _IN_ORDER and not made and any(len(own) > 1 for own in owned.values()):
        _warn_of_one_stage(row, kind)
    yield from made


def _listed(classes: list[ClassDraft]) -> dict[str, Any]:
    return {"classes": tuple(cls.id for cls in classes)}


def _in_order(
    draft: Draft, row: Row, selection: SelectedNames, each: str, kind: Kind, classes: list[ClassDraft]
) -> list[dict[str, Any]]:
    """Returns the classes and stages of each rule that puts these classes in the row's order."""
    stages = stages_of(draft, row, selection, each, kind, classes)
    if len(stages) < 2:
        return []
    listed = _listed([cls for stage in stages for cls in stage])
    if kind != Kind.BACK_TO_BACK:
        names = tuple(tuple(cls.id for cls in stage) for stage in stages)
        return [listed | {"stages": names} if len(stages) < len(classes) else listed]
    if each in ("group", "student") and len({cls.whole for cls in classes}) == len(classes):
        return [listed]  # The chain runs along the classes that each person attends.
    return [
        _listed(some)
        for chain in chains(draft, stages)
        for some in _lesson_by_lesson(draft, row, selection, kind, chain)
    ]


def _warn_of_one_stage(row: Row, kind: Kind) -> None:
    what = f"{kind} orders nothing here, since classes of one type are not ordered among themselves"
    row.warn("rule", what, "List two types, or list the classes in their order")


def _lesson_by_lesson(
    draft: Draft, row: Row, selection: SelectedNames, kind: Kind, classes: list[ClassDraft]
) -> list[list[ClassDraft]]:
    """Returns the lists that a rule holds within.

    For the kinds in `LESSON_BY_LESSON`, those are the first lessons of the classes, the second ones, and so
    on.
    """
    names_lessons = any(draft.lessons[name][0].whole != name for name in selection.classes)
    if names_lessons or kind not in LESSON_BY_LESSON:
        return [classes]
    wholes = defaultdict(list)
    for cls in classes:
        wholes[cls.whole].append(cls)
    numbers = {len(lessons) for lessons in wholes.values()}
    if len(wholes) > 1 and len(numbers) == 1:
        return [list(alike) for alike in zip(*wholes.values())]
    example = max(wholes.values(), key=len)[0].id if wholes else ""
    if kind == Kind.MEET_TOGETHER and numbers != {1}:
        what = f"{kind} needs two or more classes with the same number of lessons"
        row.error("classes", what, f"Name the lessons that meet together, like {example}")
    elif len(numbers) > 1:
        what = (
            f"its classes differ in their number of lessons, so {kind} also holds between those of one class"
        )
        row.warn("", what, f"Name the lessons that it is for, like {example}")
    return [classes]


def parse_rule(text: str) -> tuple[Kind, tuple[int, ...]]:
    """Returns the kind and the numbers of a rule such as `max_days(3)`."""
    name, _, inside = text.partition("(")
    kinds = {kind.replace("_", ""): kind for kind in Kind} | {"notoverlap": Kind.NO_OVERLAP}
    kind = kinds.get(re.sub(r"[\s_-]", "", name.casefold()))
    if is_load_limit(text):
        raise unreadable(
            text, "is a rule for exams, and there is no exams table", "Add one, or remove the row"
        )
    if kind is None:
        raise unreadable(text, "is not a rule", suggest(name, Kind, f"Use one of {', '.join(Kind)}"))
    numbers = (
        [item.strip() for item in re.split("[,;]", inside.removesuffix(")"))] if inside.strip(") ") else []
    )
    if len(numbers) != len(kind.parameters) or not all(numbers):
        raise unreadable(
            text, "has the wrong numbers in brackets", f"Write {spell_rule(kind, kind.parameters)}"
        )
    readers: dict[str, Callable[[str], int]] = {"minutes": parse_minutes, "n": parse_number}
    return kind, tuple(readers[unit](number) for unit, number in zip(kind.parameters, numbers))
