"""`softtt explain`: why a class is where it is, and what each other place would cost."""

from collections import defaultdict
from typing import Any

from rich.console import Console
from rich.text import Text

from soft_tt.model.times import clock, day_names, week_numbers
from soft_tt.phrases import count, listing
from soft_tt.reports.axes import Axes
from soft_tt.reports.report import Report
from soft_tt.reports.terminal import plain, table
from soft_tt.reports.week import attending, draw_week
from soft_tt.scoring.what_if import PricedChange, WhatIf

_BEST = 3
_SHORT = {
    "room taken": "no room",
    "closed": "no room",
    "instructor": "teacher",
    "resource maximum": "resource",
    "resource minimum": "resource",
}


class Explanation:
    def __init__(self, report: Report, name: str) -> None:
        self.report, self.name, self.cls = report, name, report.result.problem.class_by_id[name]
        self.present = report.result.timetable.placements.get(name)
        offered = [*self.cls.times, *self.cls.ruled_out, *([self.present.time] if self.present else [])]
        self.term = report.result.problem.term
        self._grid = Axes(self.term, offered)
        present_time = self.present and self.present.time
        what_if = WhatIf(report.result, report.solution.goal)
        self.times = what_if.best_at_each_time(name)
        moves = [
            outcome for outcome in self.times if not outcome.faults and outcome.changes[name] != self.present
        ]
        self.moves = sorted(moves, key=lambda outcome: outcome.difference)
        # Rooms that are exchanged for no gain would crowd out the swaps of time, so they come last.
        self.swaps = sorted(
            (swap for swap in what_if.swaps(name) if not self._changes_nothing(swap)),
            key=lambda swap: (
                swap.difference >= 0 and swap.changes[name].time == present_time,
                swap.difference,
            ),
        )
        self._has_another_room = what_if.has_another_room(name)

    def _changes_nothing(self, swap: PricedChange) -> bool:
        """As when two like lessons of one class take each other's place."""
        result = self.report.result
        a, b = map(result.problem.class_by_id.__getitem__, swap.changes)
        are_alike = a.lesson_of and (a.lesson_of, a.instructors) == (b.lesson_of, b.instructors)
        is_exchange = swap.changes[a.id] == result.timetable.placements[b.id]
        return bool(are_alike and is_exchange and not swap.difference)

    def as_json(self) -> dict[str, Any]:
        lists = {"times": self.times, "moves": self.moves, "swaps": self.swaps}
        ruled_out = [{"time": self.term.label(time), "why": why} for time, why in self.cls.ruled_out.items()]
        result = self.report.result
        about = {
            "class": self.name,
            "groups": result.problem.attendance.groups_in(self.name, result.timetable),
        }
        return (
            about
            | {"total": self.report.solution.score.total, "ruled_out": ruled_out}
            | {key: [self._outcome_json(outcome) for outcome in outcomes] for key, outcomes in lists.items()}
        )

    def _outcome_json(self, outcome: PricedChange) -> dict[str, Any]:
        return {
            "changes": [
                {
                    "class": name,
                    "days": day_names(time.days),
                    "start": clock(time.start),
                    "end": clock(time.end),
                }
                | {"weeks": week_numbers(time.weeks), "room": room}
                for name, (time, room) in outcome.changes.items()
            ],
            "difference": outcome.difference,
            "total": self.report.solution.score.total + outcome.difference,
            "clashes": [{"class_a": a, "class_b": b, "students": n} for (a, b), n in outcome.clashes.items()],
            "idle_hours": outcome.idle_hours,
            "forbidden_by": [fault.text for fault in outcome.faults],
        }

    def print(self, console: Console, everything: bool) -> None:
        result, name = self.report.result, self.name
        where = self.term.label(*self.present) if self.present else "not placed"
        console.print(
            plain(f"{self.report.label(name)} {self.cls.title}".strip(), "bold") + plain(f": {where}")
        )
        facts = [count(self.report.headcount(name), "student"), count(result.conflicts[name], "conflict")]
        facts += (
            [f"time penalty {result.time_penalties[name]}", f"room penalty {result.room_penalties[name]}"]
            if self.present
            else []
        )
        console.print(plain(", ".join(facts) + "."))
        if groups := attending(self.report, name):
            console.print(plain(f"Attended by {listing(groups, len(groups) if everything else 8)}."))
        console.print(plain(self._reason()))
        if self.times:
            console.print("\nThe change in the total at each time, in its best room:")
            draw_week(console, self._grid, self._cells())
        ranked = sorted(self.times, key=lambda outcome: (bool(outcome.faults), outcome.difference))
        rows = [
            (self.term.label(*o.changes[name]), self._figure(o), self._detail(o, everything)) for o in ranked
        ]
        rows += [
            (self.term.label(time), plain("ruled out", "dim"), why)
            for time, why in self.cls.ruled_out.items()
        ]
        if rows:
            console.print(
                table(
                    ["Time", ">change", "clashes with, or what forbids it"], rows if everything else rows[:25]
                )
            )
        if len(rows) > 25 and not everything:
            console.print(f"Pass --all for the other {len(rows) - 25:,} times.", style="dim")
        for title, outcomes in (("Best moves", self.moves), ("Best swaps", self.swaps)):
            if outcomes:
                console.print()
                shown = outcomes if everything else outcomes[:_BEST]
                console.print(table([title, ">change", ">total"], map(self._suggestion, shown)))
                if rest := len(outcomes) - len(shown):
                    console.print(f"Pass --all for {rest:,} more.", style="dim")

    def _reason(self) -> str:
        best = min((outcome.difference for outcome in self.moves + self.swaps), default=None)
        if not self.times:
            return f"It has no place at all: {self.cls.dead_end or 'it is offered no time'}."
        if not self.present:
            return "It could be placed; see below." if self.moves else "Every place breaks a hard constraint."
        if best is None:
            other = "time" if self._has_another_room else "place"
            return f"It is there because every other {other} breaks a hard constraint."
        if best < 0:
            return f"A move or swap below would lower the total by {-best:,}."
        return "It is there because no move or swap lowers the total."

    def _figure(self, outcome: PricedChange) -> Text:
        if outcome.faults:
            kinds = [fault.kind for fault in outcome.faults]
            kind = next((kind for kind in kinds if kind not in ("room taken", "closed")), kinds[0])
            if kind == "rule" and any(fault.text.startswith("group ") for fault in outcome.faults):
                kind = "group"
            if all(fault.walk for fault in outcome.faults):
                kind = "walk"
            return plain(_SHORT.get(kind, kind), "dim")
        if outcome.changes[self.name] == self.present:
            return plain("now", "bold reverse")
        return plain(f"{outcome.difference:+,}", "green" if outcome.difference <= 0 else "yellow")

    def _detail(self, outcome: PricedChange, everything: bool) -> str:
        if outcome.faults:
            others = [fault for fault in outcome.faults if fault.kind not in ("room taken", "closed")]
            texts = [fault.text for fault in others or outcome.faults]
            rest = f" (and {len(texts) - 1:,} more)" if texts[1:] else ""
            text = "; ".join(texts) if everything else texts[0] + rest
            return text + ("" if others else ", and no other room is free")
        worst = sorted(outcome.clashes.items(), key=lambda item: -item[1])
        most = len(worst) if everything else _BEST
        clashes = listing((f"{other} ({students})" for (_, other), students in worst), most)
        return "; ".join(
            filter(None, [clashes, f"idle hours {outcome.idle_hours:+,}" * bool(outcome.idle_hours)])
        )

    def _cells(self) -> dict[tuple[int, int], list[Text]]:
        """Where several times share a day and a start, the cell shows the present one or the best."""
        figures = [
            (outcome.changes[self.name].time, self._figure(outcome), outcome) for outcome in self.times
        ]
        figures.sort(key=lambda item: (item[1].plain != "now", bool(item[2].faults), item[2].difference))
        cells: dict[tuple[int, int], list[Text]] = defaultdict(list)
        for time, text in [
            *(item[:2] for item in figures),
            *((time, plain("ruled out", "dim")) for time in self.cls.ruled_out),
        ]:
            for day in self._grid.columns_of(time):
                cells[day, time.start] = cells[day, time.start] or [text]
        return cells

    def _suggestion(self, outcome: PricedChange) -> tuple[str, str, int]:
        text = "; ".join(f"{name} to {self.term.label(*place)}" for name, place in outcome.changes.items())
        return text, f"{outcome.difference:+,}", self.report.solution.score.total + outcome.difference
