"""Works out for `softtt solve` which classes of an earlier timetable may move, and what to advise."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.solution_tables import TIMETABLE_FILE
from soft_tt.formats.timetables import load_earlier
from soft_tt.model.counting import noun_for
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import count, listing
from soft_tt.reports.selection import select
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.hard import double_bookings

Filters = Mapping[str, Sequence[str]]


def as_flags(filters: Filters) -> str:
    return shlex.join(
        word for kind, texts in filters.items() for text in texts for word in (f"--{kind}", text)
    )


def frozen_classes(problem: Problem, old: Timetable, filters: Filters) -> frozenset[str]:
    """Finds the classes that the filters leave out, of those that had a place or that have no meeting."""
    known = _within(problem, old)
    if filters.get("student"):
        known = replace(known, students=_with_unseated_students(problem, known))
    # The filters read no score, so the timetable is not assessed.
    selection = select(
        replace(assess(problem, Timetable(instructors=old.instructors)), timetable=known), filters
    )
    timeless = {item.id for item in problem.unscheduled if item.needs}
    if not (selection.classes or timeless.intersection(selection.unscheduled)):
        raise refuse(as_flags(filters), "no class with a meeting matches every filter", "Drop or change one")
    picked = {*(cls.id for cls in selection.classes), *selection.unscheduled}
    return frozenset((known.placements.keys() | timeless) - picked)


def who_may_move(problem: Problem, old: Timetable, frozen: frozenset[str], filters: Filters) -> str:
    new = [name for name in problem.class_by_id if name not in old.placements]
    frozen = frozen.intersection(problem.class_by_id)
    free = len(problem.classes) - len(new) - len(frozen)
    movable = count(free, noun_for(problem.classes))
    text = f"With {as_flags(filters)}, {movable} may move and {len(frozen):,} may not."
    if new:
        text += f" A class that had no place gets one, whatever the filter: {listing(new, 3)}."
    return text


def advice_on_clashes(problem: Problem, path: Path, old: Timetable | None) -> str:
    """Says how to allow the double bookings of the imported or earlier timetable, if it has any."""
    from soft_tt.importing.choices import CHOICES_FILE

    imported = _imported_timetable(problem, path) if (path / CHOICES_FILE).is_file() else None
    if imported and _has_double_bookings(problem, imported):
        return (
            "The imported timetable itself has double bookings. If they are meant, "
            "run `softtt import` again with --accept-clashes --force, which replaces the tables."
        )
    if old and _has_double_bookings(problem, old):
        return (
            "The earlier timetable itself has double bookings. If they are meant, give each pair the rule "
            "may_overlap, as `softtt import --accept-clashes` does."
        )
    return ""


def _imported_timetable(problem: Problem, folder: Path) -> Timetable | None:
    try:
        return load_earlier(folder / TIMETABLE_FILE, problem, Findings(), folder).timetable
    except InputError:  # a list of who teaches what has no timetable, and an edited one may not read
        return None


def _has_double_bookings(problem: Problem, timetable: Timetable) -> bool:
    faults = double_bookings(problem.staffed(timetable), _within(problem, timetable).placements)
    return any(not fault.walk for fault in faults)


def _within(problem: Problem, old: Timetable) -> Timetable:
    """Leaves out the classes and the parties that the problem no longer has."""
    classes, parties = problem.class_by_id, problem.attendance.parties
    return Timetable(
        {name: place for name, place in old.placements.items() if name in classes},
        {name: roster for name, roster in old.students.items() if name in classes},
        {
            name: tuple(party for party in roster if party in parties)
            for name, roster in old.parties.items()
            if name in classes
        },
        instructors=old.instructors,
    )


def _with_unseated_students(problem: Problem, old: Timetable) -> dict[str, tuple[str, ...]]:
    """Gives each class's students. One with no section of a course counts in all its sections."""
    unseated: dict[str, list[str]] = {}
    for student, courses in problem.enrollments.items():
        seated = {problem.class_by_id[name].course for name in old.classes_of.get(student, ())}
        for course in set(courses) - seated:
            unseated.setdefault(course, []).append(student)
    return {cls.id: (*old.students.get(cls.id, ()), *unseated.get(cls.course, ())) for cls in problem.classes}
