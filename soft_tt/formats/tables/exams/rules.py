"""Reads the rows of rules.csv that bind exams."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from soft_tt import limits
from soft_tt.formats.tables.exams.draft import SessionDraft
from soft_tt.formats.tables.exams.selectors import ExamSelectors
from soft_tt.formats.tables.readers.rules import parse_each, parse_rule, warn_of_missing_places
from soft_tt.formats.tables.readers.selectors import SelectedNames
from soft_tt.formats.tables.rows.dating import DATE_COLUMNS
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.values.exams import is_load_limit, parse_load_limit
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.rules import EXAM_KINDS, ExamRule, LoadLimit
from soft_tt.model.kinds import Kind, Trait

_NOT_FOR_EXAMS = ("days", "start", "end", "weeks", *DATE_COLUMNS, "excused", "per_term")
_INSTEAD = {
    Kind.MAX_DAY_CLASSES: "Write max_exams(n,1)",
    Kind.MAX_DAY_LOAD: "Limit the exams of a day with max_exams(n,1)",
    Kind.MAX_ROOMS: "Give max_rooms in the exams table",
}


def read_exam_rules(draft: SessionDraft, table: Table) -> None:
    """Adds the rules and the limits on students' loads that each row makes to the draft."""
    if table.has("type") and not table.has("rule"):
        table.index["rule"] = table.index.pop("type")
    selectors, pairs = ExamSelectors(draft, table, "classes"), 0
    for row in table.rows():
        text, penalty = row.required("rule"), row.get("penalty", cells.parse_penalty, None)
        if row.text("penalty").casefold() in ("prohibited", "forbidden"):
            row.error("penalty", "a rule cannot be prohibited", "Use the opposite rule, and write required")
        for column in filter(row.text, _NOT_FOR_EXAMS):
            if column != "per_term" or cells.parse_mark(row.text(column)) is not False:
                remedy = "Clear this cell; a preference can keep exams out of some times"
                row.error(column, "a rule for exams holds throughout the session", remedy)
        each, selection = row.get("each", parse_each, ""), selectors.read(row)
        if is_load_limit(text):
            _read_load_limit(selectors, row, selection, each, penalty)
        elif rule := row.get("rule", parse_rule, None):
            for made in _rules(selectors, row, selection, each, *rule, penalty):
                draft.exam_rules.append(made)
                pairs += len(made.exams) * (len(made.exams) - 1) // 2
                if pairs > limits.RULE_PAIRS:
                    what = f"the rules bind more than the limit of {limits.RULE_PAIRS:,} pairs of exams"
                    row.error("", what, "Name fewer exams, or write student under each")
                    return


def _read_load_limit(
    selectors: ExamSelectors, row: Row, selection: SelectedNames, each: str, penalty: int | None
) -> None:
    limit, chosen = row.get("rule", parse_load_limit, None), selection.without_people
    if each not in ("", "student", "group") or selection.instructors:
        column = "instructor" if selection.instructors else "each"
        row.error(column, "max_exams holds for students", "Clear this cell, or use min_days_apart")
    exams = selectors.select(row, chosen) if any(chosen) else []
    people = selectors.people(selection)
    if limit is None or row.failed:
        return
    if (any(chosen) and not exams) or (selection.groups and not people):
        row.warn("", "applies to no exam")
        return
    selectors.draft.load_limits.append(
        LoadLimit(
            most=limit[0],
            days=limit[1],
            penalty=penalty,
            students=people,
            exams=tuple(exam.id for exam in exams),
            source=row.where(),
        )
    )


def _rules(
    selectors: ExamSelectors,
    row: Row,
    selection: SelectedNames,
    each: str,
    kind: Kind,
    args: tuple[int, ...],
    penalty: int | None,
) -> Iterator[ExamRule]:
    """Yields a row's one rule, or its rule for each instructor or course."""
    is_personal = each in ("group", "student") or (not each and len(selection.students) == 1)
    _check(selectors, row, each, kind, is_personal)
    if kind.has(Trait.ALWAYS_HARD) and penalty is not None:
        row.warn("penalty", f"{kind} takes no penalty, so it is ignored")
        penalty = None
    chosen = selection.without_people if is_personal else selection
    exams = selectors.select(row, chosen)
    if row.failed:
        return
    warn_of_missing_places(selectors.draft, row, kind)
    fields: dict[str, Any] = {"kind": kind, "args": args, "penalty": penalty, "source": row.where()}
    if is_personal:
        fields["each_student"] = selectors.people(selection)
    if len(exams) < 2 or (is_personal and selection.groups and not fields["each_student"]):
        row.warn(
            "", f"{kind} holds between exams, and the row has {'only one' if len(exams) == 1 else 'none'}"
        )
        return
    if kind.has(Trait.ORDERED) and max(len(selection.classes), len(selection.courses)) < 2:
        what = f"{kind} is given no order, so it takes that of the rows of the exams table"
        row.warn("rule", what, "List the exams or the courses in the order that you want")
    if is_personal and not any(chosen):
        yield ExamRule(exams=(), subject=row.text("about"), **fields)
        return
    for owner, own in _by_owner(exams, selection, each).items():
        if len(own) > 1:
            stages = _stages(selectors, selection, own) if kind.has(Trait.ORDERED) else ()
            names = tuple(name for stage in stages for name in stage) or tuple(exam.id for exam in own)
            subject = row.text("about") or (f"{each} {owner}" if owner else "")
            yield ExamRule(exams=names, stages=stages, subject=subject, **fields)


def _check(selectors: ExamSelectors, row: Row, each: str, kind: Kind, is_personal: bool) -> None:
    if kind not in EXAM_KINDS:
        remedy = _INSTEAD.get(kind, "Use a rule between two exams, or max_exams(n,days)")
        row.error("rule", f"{kind} makes no sense for exams", remedy)
    elif each == "class":
        row.error("each", "an exam has no lessons for a rule to hold between", "Clear this cell")
    elif is_personal and kind.has(Trait.ALWAYS_HARD):
        row.error("each", f"{kind} holds between exams, not for people", "List the exams instead")
    elif not any(map(row.text, (*selectors.columns, "each"))):
        column = "exam" if row.table.has("exam") else "classes"
        row.error(
            column, "is blank", "List the exams, name an instructor, a course or a group, or fill in each"
        )


def _by_owner(exams: list[Exam], selection: SelectedNames, each: str) -> dict[str, list[Exam]]:
    owned = defaultdict(list)
    for exam in exams:
        teachers = [name for name in exam.instructors if name in (selection.instructors or exam.instructors)]
        courses = [name for name in exam.courses if name in (selection.courses or exam.courses)]
        for owner in {"instructor": teachers, "course": courses}.get(each, [""]):
            owned[owner].append(exam)
    return owned


def _stages(
    selectors: ExamSelectors, selection: SelectedNames, exams: list[Exam]
) -> tuple[tuple[str, ...], ...]:
    """Puts the exams of each listed pattern or course in one stage, if any of those has several."""
    if len(selection.classes) > 1:
        lists = [selectors.named(item) for item in selection.classes]
    else:
        lists = [[exam.id for exam in exams if course in exam.courses] for course in selection.courses]
    left, stages = {exam.id for exam in exams}, []
    for names in lists:
        if stage := tuple(name for name in names if name in left):
            stages.append(stage)
            left.difference_update(stage)
    return tuple(stages) if 1 < len(stages) < len(exams) else ()
