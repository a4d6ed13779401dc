"""`softtt diff`: what moved between two solutions, and who is affected."""

from typing import Any

from rich.console import Console

from soft_tt.model.solution import Score, Solution
from soft_tt.model.timetable import Placement
from soft_tt.phrases import listing, tally
from soft_tt.reports.terminal import plain, table
from soft_tt.scoring.difference import difference

_SHOWN = 15


class Comparison:
    def __init__(self, old: Solution, new: Solution) -> None:
        self.old, self.new = old, new
        self.found = difference(old.problem, old.timetable, new.problem, new.timetable)
        self.moves = [(move.name, _where(old, move.old), _where(new, move.new)) for move in self.found.moves]

    def as_json(self) -> dict[str, Any]:
        found = self.found
        return {
            "moved": [{"class": name, "from": old, "to": new} for name, old, new in self.moves],
            "added": found.added,
            "removed": found.removed,
            "students_affected": found.students,
            "students_resectioned": found.resectioned,
            "instructors_affected": found.instructors,
            "old_score": self.old.score.model_dump(),
            "new_score": self.new.score.model_dump(),
            "change_in_total": self.new.score.total - self.old.score.total,
        }

    def print(self, console: Console, everything: bool) -> None:
        found, most = self.found, 10**9 if everything else _SHOWN
        console.print(
            tally(len(self.moves), len(found.added), len(found.removed)),
            style="bold",
        )
        if self.moves:
            console.print(table(["Class", "from", "to"], self.moves[:most]))
        if len(self.moves) > most:
            console.print(f"Pass --all for the other {len(self.moves) - most:,}.", style="dim")
        for title, names in (
            ("Added", found.added),
            ("Removed", found.removed),
            ("Instructors affected", found.instructors),
            ("Students affected", found.students),
            ("Students in another section", found.resectioned),
        ):
            if names:
                console.print(
                    plain(f"{title} ({len(names):,}): ", "bold")
                    + plain(listing(names, most if everything else 6))
                )
        old, new = dict(self.old.score), dict(self.new.score)
        keys = [key for key in Score.model_fields if key != "lower_bound"]
        console.print()
        console.print(
            table(
                ["Cost", ">old", ">new", ">change"],
                [(key.replace("_", " "), old[key], new[key], f"{new[key] - old[key]:+,}") for key in keys],
            )
        )


def _where(solution: Solution, placement: Placement | None) -> str:
    return placement.label(solution.problem.term.weeks) if placement else "not placed"
