"""Shows for `softtt diff` what changed between two exam timetables, and who is affected."""

from collections import defaultdict
from typing import Any

from rich.console import Console

from soft_tt.model.times import clock
from soft_tt.phrases import count, tally
from soft_tt.reports.exams.costs import exam_parts
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import date_label, place_label, rooms_label
from soft_tt.reports.listings import side_by_side
from soft_tt.reports.printed.changes import print_changes, print_names
from soft_tt.reports.terminal import plain, table
from soft_tt.scoring.exams.difference import exam_difference, who_differs

_OTHER_WEIGHTS = "The weights differ, and each cost is at its own solution's."
_BARE = "Ends, seats, invigilators and costs are compared only between two solutions as softtt wrote them."
_NO_ROOMS = "Rooms are not compared, as one of the files names none."
_NO_PEOPLE = "To see who is affected, name the input with --problem."


class ExamComparison:
    """Holds the differences between two exam timetables. Students are named only `with_students`."""

    def __init__(
        self,
        old: ExamReport,
        new: ExamReport,
        with_students: bool,
        is_bare: bool = False,
        lacks_rooms: bool = False,
    ) -> None:
        """Compares the two. `is_bare` says that one file holds no more than each exam's start and rooms."""
        self._old, self._new, self._with_students, self._is_bare = old, new, with_students, is_bare
        self.found = exam_difference(old.result, new.result, is_bare)
        self.moves = [(name, self._where(old, name), self._where(new, name)) for name in self.found.moved]
        self.handovers = [
            (name, *(side.result.problem.exam_by_id[name].instructors for side in (old, new)))
            for name in self.found.handovers
        ]
        self.invigilators = [] if is_bare else sorted(who_differs(_duties(old), _duties(new)))
        self._knows_students = bool(old.result.problem.exams_of or new.result.problem.exams_of)
        notes = {
            _OTHER_WEIGHTS: not is_bare and old.result.problem.weights != new.result.problem.weights,
            _BARE: is_bare,
            _NO_ROOMS: lacks_rooms,
            _NO_PEOPLE: is_bare and not self._knows_students,
        }
        self.notes = [note for note, applies in notes.items() if applies]

    def _where(self, report: ExamReport, exam: str) -> str:
        problem, place = report.result.problem, report.result.timetable.placements.get(exam)
        if not (place and self._is_bare):
            return place_label(problem, exam, place)
        period, rooms = problem.periods[place.period], f" in {rooms_label(place)}" if place.rooms else ""
        return f"{date_label(period.date)} {clock(period.start)}{rooms}"

    def as_json(self) -> dict[str, Any]:
        """Gives the differences under the keys that they have for classes, where there are such."""
        found, old, new = self.found, self._old.solution.score, self._new.solution.score
        by_room = len(found.students_by_room_alone)
        return {
            "kind": "exams",
            "moved": [{"exam": name, "from": was, "to": now} for name, was, now in self.moves],
            "added": found.added,
            "removed": found.removed,
            "instructors_changed": [
                {"exam": name, "from": was, "to": now} for name, was, now in self.handovers
            ],
            "number_of_students_affected": len(found.students) if self._knows_students else None,
            "number_of_students_only_in_another_room": by_room if self._knows_students else None,
            "students_affected": found.students if self._with_students else None,
            "instructors_affected": found.instructors,
            "invigilators_affected": self.invigilators,
            "groups_affected": found.groups,
            "old_score": None if self._is_bare else old.model_dump(),
            "new_score": None if self._is_bare else new.model_dump(),
            "change_in_total": None if self._is_bare else new.total - old.total,
            "notes": self.notes,
        }

    def print(self, console: Console, everything: bool) -> None:
        """Prints the changed exams, the people affected, and the costs."""
        found = self.found
        headline = tally(len(self.moves), len(found.added), len(found.removed), "exam")
        if self.handovers:
            headline += f" {count(len(self.handovers), 'exam')} changed instructors."
        console.print(headline, style="bold")
        handovers = [
            (name, *("; ".join(side) or "nobody" for side in sides)) for name, *sides in self.handovers
        ]
        print_changes(console, ["Exam", "from", "to"], self.moves, everything)
        print_changes(console, ["Exam", "had instructors", "has instructors"], handovers, everything)
        names = {
            "Added": found.added,
            "Removed": found.removed,
            "Instructors affected": found.instructors,
            "Invigilators affected": self.invigilators,
            "Groups affected": found.groups,
            "Students affected": found.students if self._with_students else [],
        }
        print_names(console, names, everything)
        for line in [*self._students_counted(), *self.notes]:
            console.print(plain(line))
        if not self._is_bare:
            console.print()
            console.print(table(["Cost", ">old", ">new", ">change"], side_by_side(self._figures()).rows))

    def _students_counted(self) -> list[str]:
        students, by_room = len(self.found.students), len(self.found.students_by_room_alone)
        if not students:
            return []
        line = f"{count(students, 'student')} affected"
        line += f", {by_room:,} only by a change of room." if by_room else "."
        return [line if self._with_students else f"{line} --with-students names them."]

    def _figures(self) -> dict[str, tuple[int, int]]:
        """Gives the parts of the total, the total, and the counts of what an office minds most."""
        sides = self._old, self._new
        old, new = (exam_parts(side.solution.score, side.result.problem.weights) for side in sides)
        parts = {name: (old[name], new[name]) for name in new if old[name] or new[name]}
        parts["total"] = self._old.solution.score.total, self._new.solution.score.total
        old, new = map(_counts, sides)
        return parts | {name: (old[name], new[name]) for name in new if old[name] or new[name]}


def _duties(report: ExamReport) -> dict[str, list[object]]:
    duties: dict[str, list[object]] = defaultdict(list)
    for name, post in report.roster.duties if report.result.problem.invigilators else ():
        duties[name].append((post.sitting.label, post.room))
    return duties


def _counts(report: ExamReport) -> dict[str, int]:
    unplaced = len(report.result.unplaced)
    return {
        "exams not placed": unplaced,
        "other hard violations": len(report.result.faults) - unplaced,
        "students with a clash": len(report.loads.with_a_clash),
        "students with a crowded day": len(report.loads.with_a_crowded_day),
    }
