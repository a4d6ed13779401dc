"""Works out the order that a row of the rules table gives to its classes."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from itertools import pairwise

from soft_tt.formats.tables.readers.draft import ClassDraft, Draft
from soft_tt.formats.tables.readers.selectors import SelectedNames
from soft_tt.formats.tables.rows.row import Row
from soft_tt.model.kinds import Kind

Stage = list[ClassDraft]  # classes that are not ordered among themselves


def stages_of(
    draft: Draft, row: Row, selection: SelectedNames, each: str, kind: Kind, classes: list[ClassDraft]
) -> list[Stage]:
    """Returns the classes in stages, by the row's list of classes, or else of types, or else of courses."""
    types, courses = selection.types, selection.courses
    if selection.classes and each != "class" and len(selection.classes) > 1:
        ranks = [types.index(cls.type) for cls in classes] if types else []
        if ranks != sorted(ranks):
            what = "the classes are listed in another order than their types, and the classes' order holds"
            row.warn("type", what, "Clear one of the two cells")
        if kind != Kind.PRECEDENCE:
            return [[cls] for cls in classes]
        listed = {cls.id: name for name in reversed(selection.classes) for cls in draft.lessons[name]}
        return _grouped(classes, lambda cls: listed[cls.id])
    if len(types) > 1:
        if not (courses or selection.classes) and len({cls.course for cls in classes}) > 1:
            what = f"{kind} holds from each {types[0]} to each {types[1]}, even of another course"
            row.warn("type", what, "Write course under each to order every course by itself")
        return _grouped(sorted(classes, key=lambda cls: types.index(cls.type)), lambda cls: cls.type)
    if each == "class" or selection.classes:
        return [[cls] for cls in classes]
    if len(courses) > 1 and each != "course":
        return _grouped(classes, lambda cls: cls.course)
    return _by_rows(row, selection, each, kind, classes)


def _by_rows(
    row: Row, selection: SelectedNames, each: str, kind: Kind, classes: list[ClassDraft]
) -> list[Stage]:
    """Takes the order of the courses table, for a row that states none."""
    if kind != Kind.PRECEDENCE:
        stages = [[cls] for cls in classes]
    else:
        stages = _grouped(classes, lambda cls: (cls.course, cls.type) if cls.type else cls.whole)
        if len(stages) == 1 and not (each or selection.types):
            # Here the row can only mean to order the classes of one type, or the lessons of one class.
            stages = _grouped(classes, lambda cls: cls.whole)
            stages = stages if len(stages) > 1 else [[cls] for cls in classes]
    if len(stages) > 1 and len({cls.whole for cls in classes}) > 1:
        warn_of_row_order(row, kind)
    return stages


def warn_of_row_order(row: Row, kind: Kind) -> None:
    what = f"{kind} is given no order, so it takes that of the rows of the courses table"
    row.warn("rule", what, "List the types, the courses or the classes in the order that you want")


def _grouped(classes: list[ClassDraft], key: Callable[[ClassDraft], Hashable]) -> list[Stage]:
    stages: dict[Hashable, Stage] = defaultdict(list)
    for cls in classes:
        stages[key(cls)].append(cls)
    return list(stages.values())


def chains(draft: Draft, stages: list[Stage]) -> list[list[ClassDraft]]:
    """Returns the lists along which `back_to_back` holds.

    Where a stage has parallel classes, each class follows those before it that may have its students.
    """
    wholes = [_grouped(stage, lambda cls: cls.whole) for stage in stages]
    if len(stages) < 2 or all(len(stage) == 1 for stage in wholes):
        return [[cls for stage in stages for cls in stage]]
    found = []
    for earlier, later in pairwise(wholes):
        for second in later:
            related = [first for first in earlier if _may_share_students(draft, first[0], second[0])]
            found += [[*first, *second] for first in related or earlier]
    return found


def _may_share_students(draft: Draft, a: ClassDraft, b: ClassDraft) -> bool:
    outline = draft.outline
    taken = {cls.type: cls.id for cls in outline.lineage(a.id)}
    if a.course == b.course and any(taken.get(cls.type, cls.id) != cls.id for cls in outline.lineage(b.id)):
        return False
    ours, theirs = (outline.group_tree.atoms(cls.fields["groups"]) for cls in (a, b))
    return not (ours and theirs and ours.keys().isdisjoint(theirs))
