"""Shows for `softtt diff` what changed between two timetables, and who is affected."""

from dataclasses import replace
from typing import Any

from rich.console import Console

from soft_tt.formats.editions import Edition
from soft_tt.model.earlier.identity import Identity
from soft_tt.model.earlier.week_matching import WeekMatching
from soft_tt.model.group_weeks import classes_of_groups
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Score
from soft_tt.model.times import clock
from soft_tt.model.timetable import Placement
from soft_tt.phrases import count, tally
from soft_tt.reports.printed.changes import most_names, print_changes, print_names
from soft_tt.reports.terminal import plain, table
from soft_tt.scoring.difference import compare, groups_affected

_NOT_COMPARED = {
    "end": "Ends are not compared, as one of the files has none.",
    "room": "Rooms are not compared, as one of the files has no column for them.",
    "instructors": "Instructors are not compared, as one of the files does not name them.",
    "students": "Students are not compared, as one of the files does not name them.",
    "cost": "Costs are compared only between two solutions as softtt wrote them.",
}


class Comparison:
    """Holds the differences between two timetables, in all that both files tell."""

    def __init__(
        self, old: Edition, new: Edition, scores: tuple[Score, Score] | None, problem: Problem
    ) -> None:
        """Compares the two. `problem` tells which groups attend the classes of a bare timetable."""
        self._term = problem.term
        self.scores, self.lacks = scores, set(old.lacks | new.lacks)
        if any(item.instructors is None for item in (*old.classes, *new.classes)):
            self.lacks.add("instructors")
        if not scores:
            self.lacks |= (
                {"cost"} if old.timetable.classes_of and new.timetable.classes_of else {"cost", "students"}
            )
        before, after = ([self._comparable(item) for item in side.classes] for side in (old, new))
        rosters = [{} if "students" in self.lacks else side.timetable.classes_of for side in (old, new)]
        if old.term != new.term:
            before = WeekMatching(old.term, new.term).where_unmoved(before, after)
        # Only a solution tells who teaches the classes that have no meeting.
        was, now = (
            side.timetable.instructors
            if scores
            else {
                item.id: side.timetable.instructors.get(item.id, ())
                for item in side.classes
                if item.instructors is not None
            }
            for side in (old, new)
        )
        self.found = compare(before, rosters[0], after, rosters[1], (was, now))
        has = classes_of_groups(problem, new.timetable) if new.groups is None else new.groups
        had = old.groups
        if new.groups is None and had is not None:  # the old problem is all that is known
            has = {group: [self.found.matching.new_id.get(name, "") for name in had[group]] for group in had}
        self.groups = groups_affected(self.found, had, has)
        self.moves = [
            (move.name, self._where(move.old, old.term.weeks), self._where(move.new, new.term.weeks))
            for move in self.found.moves
        ]
        self.notes = [text for part, text in _NOT_COMPARED.items() if part in self.lacks]

    def _comparable(self, item: Identity) -> Identity:
        """Blanks the end or the room of a class, if the other file lacks it."""
        if not item.placement:
            return item
        time, room = item.placement
        time = time._replace(end=time.start) if "end" in self.lacks else time
        return replace(item, placement=Placement(time, None if "room" in self.lacks else room))

    def _where(self, placement: Placement | None, weeks: int) -> str:
        if not placement:
            return "not placed"
        label = self._term.model_copy(update={"weeks": weeks}).label(*placement)
        return label.replace(f"-{clock(placement.time.end)}", "", 1) if "end" in self.lacks else label

    def as_json(self) -> dict[str, Any]:
        found, (old, new) = self.found, self.scores or (None, None)
        has_students = "students" not in self.lacks
        return {
            "moved": [{"class": name, "from": was, "to": now} for name, was, now in self.moves],
            "added": found.added,
            "removed": found.removed,
            "instructors_changed": [
                {"class": name, "from": was, "to": now} for name, was, now in found.handovers
            ],
            "renamed": [{"from": was, "to": now} for was, now in found.matching.renamed_classes.items()],
            "unsure": [{"from": was, "to": found.matching.new_id[was]} for was in found.matching.unsure],
            "students_affected": found.students if has_students else None,
            "students_resectioned": found.resectioned if has_students else None,
            "instructors_affected": found.instructors,
            "groups_affected": self.groups,
            "old_score": old and old.model_dump(),
            "new_score": new and new.model_dump(),
            "change_in_total": new.total - old.total if old and new else None,
            "notes": self.notes,
        }

    def print(self, console: Console, everything: bool) -> None:
        """Prints the changed classes, the people affected, and the costs if both files have them."""
        self._print_classes(console, everything)
        self._print_names(console, everything)
        for line in [*self.found.matching.doubts(most_names(everything)), *self.notes]:
            console.print(plain(line))
        if self.scores:
            old, new = map(dict, self.scores)
            keys = [key for key in old if key == "total" or (key != "lower_bound" and (old[key] or new[key]))]
            costs = [(key.replace("_", " "), old[key], new[key], f"{new[key] - old[key]:+,}") for key in keys]
            console.print()
            console.print(table(["Cost", ">old", ">new", ">change"], costs))

    def _print_classes(self, console: Console, everything: bool) -> None:
        found = self.found
        has_lessons = len({item.whole for item in found.new.values()}) < len(found.new)
        noun = "lesson" if has_lessons else "class"
        headline = tally(len(self.moves), len(found.added), len(found.removed), noun)
        if found.handovers:
            headline += f" {count(len(found.handovers), noun)} changed instructors."
        console.print(headline, style="bold")
        handovers = [
            (name, *("; ".join(side) or "nobody" for side in sides)) for name, *sides in found.handovers
        ]
        for headings, rows in (
            (["Class", "from", "to"], self.moves),
            (["Class", "was taught by", "is taught by"], handovers),
            (["Old id", "new id"], list(found.matching.renamed_classes.items())),
        ):
            print_changes(console, headings, rows, everything)

    def _print_names(self, console: Console, everything: bool) -> None:
        found = self.found
        names = {
            "Added": [self._described(name, found.new) for name in found.added],
            "Removed": [self._described(name, found.old) for name in found.removed],
            "Instructors affected": found.instructors,
            "Groups affected": self.groups,
            "Students affected": found.students,
            "Students in another section": found.resectioned,
        }
        print_names(console, names, everything)

    def _described(self, name: str, classes: dict[str, Identity]) -> str:
        """Names a class with its instructors, since a default id may now be another class's."""
        instructors = classes[name].instructors
        return f"{name} ({'; '.join(instructors)})" if instructors else name
