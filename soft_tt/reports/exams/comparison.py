"""Shows for `softtt diff` what changed between two exam timetables, and who is affected."""

from collections import defaultdict
from typing import Any

from rich.console import Console

from soft_tt.phrases import count, tally
from soft_tt.reports.exams.costs import exam_parts
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import place_label
from soft_tt.reports.listings import side_by_side
from soft_tt.reports.printed.changes import print_changes, print_names
from soft_tt.reports.terminal import plain, table
from soft_tt.scoring.exams.difference import exam_difference, who_differs

_OTHER_WEIGHTS = "The weights differ, and each cost is at its own solution's."


class ExamComparison:
    """Holds the differences between two exam timetables. Students are named only `with_students`."""

    def __init__(self, old: ExamReport, new: ExamReport, with_students: bool = False) -> None:
        self._old, self._new, self._with_students = old, new, with_students
        self.found = exam_difference(old.result, new.result)
        self.moves = [(name, _where(old, name), _where(new, name)) for name in self.found.moved]
        self.handovers = [
            (name, *(side.result.problem.exam_by_id[name].instructors for side in (old, new)))
            for name in self.found.handovers
        ]
        self.invigilators = sorted(who_differs(_duties(old), _duties(new)))
        self.notes = [] if old.result.problem.weights == new.result.problem.weights else [_OTHER_WEIGHTS]

    def as_json(self) -> dict[str, Any]:
        """Gives the differences under the keys that they have for classes, where there are such."""
        found, old, new = self.found, self._old.solution.score, self._new.solution.score
        return {
            "kind": "exams",
            "moved": [{"exam": name, "from": was, "to": now} for name, was, now in self.moves],
            "added": found.added,
            "removed": found.removed,
            "instructors_changed": [
                {"exam": name, "from": was, "to": now} for name, was, now in self.handovers
            ],
            "number_of_students_affected": len(found.students),
            "number_of_students_only_in_another_room": len(found.students_by_room_alone),
            "students_affected": found.students if self._with_students else None,
            "instructors_affected": found.instructors,
            "invigilators_affected": self.invigilators,
            "groups_affected": found.groups,
            "old_score": old.model_dump(),
            "new_score": new.model_dump(),
            "change_in_total": new.total - old.total,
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


def _where(report: ExamReport, exam: str) -> str:
    return place_label(report.result.problem, exam, report.result.timetable.placements.get(exam))


def _duties(report: ExamReport) -> dict[str, list[object]]:
    duties: dict[str, list[object]] = defaultdict(list)
    for name, sitting, room in report.roster.duties if report.result.problem.invigilators else ():
        duties[name].append((sitting.label, room))
    return duties


def _counts(report: ExamReport) -> dict[str, int]:
    unplaced = len(report.result.unplaced)
    return {
        "exams not placed": unplaced,
        "other hard violations": len(report.result.faults) - unplaced,
        "students with a clash": len(report.loads.with_a_clash),
        "students with a crowded day": len(report.loads.with_a_crowded_day),
    }
