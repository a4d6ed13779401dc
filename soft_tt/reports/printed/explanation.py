"""Shows for `softtt explain` why a class is where it is, and what each other place would cost."""

from typing import Any

from rich.console import Console
from rich.text import Text

from soft_tt.model.times import clock, day_names, week_numbers
from soft_tt.phrases import count, listing
from soft_tt.reports.axes import Axes
from soft_tt.reports.printed.candidates import CandidateExplanation
from soft_tt.reports.report import Report
from soft_tt.reports.terminal import plain, table
from soft_tt.reports.week import attending, draw_week
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.what_if import PricedChange, WhatIf

_BEST = 3
_MOST_TIMES = 25
_SHORT = {
    FaultKind.ROOM_TAKEN: "no room",
    FaultKind.ROOM_CLOSED: "no room",
    FaultKind.RESOURCE_MAXIMUM: "resource",
    FaultKind.RESOURCE_MINIMUM: "resource",
}


class Explanation:
    """Holds the price of each time, move and swap of one class."""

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
        staffing = report.result.problem.stated.staffing
        has_choice = staffing.has_choice and staffing.post_of[name].needs
        self._candidates = CandidateExplanation(report, staffing.post_of[name]) if has_choice else None

    def _changes_nothing(self, swap: PricedChange) -> bool:
        """Tells whether a swap only makes two like lessons of one class change places."""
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
            | (self._candidates.as_json() if self._candidates else {})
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
        """Prints where the class is and why, a week of the other times, and the best moves and swaps."""
        self._print_facts(console, everything)
        if self.times:
            console.print("\nThe change in the total at each time, in its best room:")
            draw_week(console, self._grid, self._cells())
        self._print_times(console, everything)
        for title, outcomes in (("Best moves", self.moves), ("Best swaps", self.swaps)):
            if outcomes:
                console.print()
                shown = outcomes if everything else outcomes[:_BEST]
                console.print(table([title, ">change", ">total"], map(self._suggestion, shown)))
                if rest := len(outcomes) - len(shown):
                    console.print(f"Pass --all for {rest:,} more.", style="dim")
        if self._candidates:
            console.print()
            self._candidates.print(console, everything)

    def _print_facts(self, console: Console, everything: bool) -> None:
        result, name = self.report.result, self.name
        where = self.term.label(*self.present) if self.present else "not placed"
        console.print(
            plain(f"{self.report.label(name)} {self.cls.title}".strip(), "bold") + plain(f": {where}")
        )
        facts = [count(self.report.headcount(name), "student"), count(result.conflicts[name], "conflict")]
        if self.present:
            facts.append(f"time penalty {result.time_penalties[name]}")
            facts.append(f"room penalty {result.room_penalties[name]}")
        console.print(plain(", ".join(facts) + "."))
        if groups := attending(self.report, name):
            console.print(plain(f"Attended by {listing(groups, len(groups) if everything else 8)}."))
        console.print(plain(self._reason()))

    def _print_times(self, console: Console, everything: bool) -> None:
        """Lists the times: first the allowed ones by cost, then the forbidden, then those ruled out."""
        ranked = sorted(self.times, key=lambda outcome: (bool(outcome.faults), outcome.difference))
        rows = [
            (self.term.label(*one.changes[self.name]), self._figure(one), self._detail(one, everything))
            for one in ranked
        ]
        for time, why in self.cls.ruled_out.items():
            rows.append((self.term.label(time), plain("ruled out", "dim"), why))
        shown = rows if everything else rows[:_MOST_TIMES]
        if shown:
            console.print(table(["Time", ">change", "clashes with, or what forbids it"], shown))
        if rest := len(rows) - len(shown):
            console.print(f"Pass --all for the other {rest:,} times.", style="dim")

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

    def _is_present(self, outcome: PricedChange) -> bool:
        return not outcome.faults and outcome.changes[self.name] == self.present

    def _figure(self, outcome: PricedChange) -> Text:
        """Gives the change in the total, or a word for what forbids the time."""
        if outcome.faults:
            return plain(_word_for(outcome.faults), "dim")
        if self._is_present(outcome):
            return plain("now", "bold reverse")
        return plain(f"{outcome.difference:+,}", "green" if outcome.difference <= 0 else "yellow")

    def _detail(self, outcome: PricedChange, everything: bool) -> str:
        """Says what forbids the time, or else which classes it clashes with."""
        if outcome.faults:
            others = [fault for fault in outcome.faults if not fault.is_room_unavailable]
            texts = [fault.text for fault in others or outcome.faults]
            rest = f" (and {len(texts) - 1:,} more)" if len(texts) > 1 else ""
            text = "; ".join(texts) if everything else texts[0] + rest
            return text if others else f"{text}, and no other room is free"
        worst = sorted(outcome.clashes.items(), key=lambda item: -item[1])
        clashes = [f"{other} ({students})" for (_, other), students in worst]
        details = [listing(clashes, len(clashes) if everything else _BEST)] if clashes else []
        if outcome.idle_hours:
            details.append(f"idle hours {outcome.idle_hours:+,}")
        return "; ".join(details)

    def _cells(self) -> dict[tuple[int, int], list[Text]]:
        """Fills the week's grid. Of times that share a day and a start, the present or the best one shows."""
        ranked = sorted(
            self.times, key=lambda one: (not self._is_present(one), bool(one.faults), one.difference)
        )
        figures = [(outcome.changes[self.name].time, self._figure(outcome)) for outcome in ranked]
        figures += [(time, plain("ruled out", "dim")) for time in self.cls.ruled_out]
        cells: dict[tuple[int, int], list[Text]] = {}
        for time, text in figures:
            for day in self._grid.columns_of(time):
                cells.setdefault((day, time.start), [text])
        return cells

    def _suggestion(self, outcome: PricedChange) -> tuple[str, str, int]:
        text = "; ".join(f"{name} to {self.term.label(*place)}" for name, place in outcome.changes.items())
        return text, f"{outcome.difference:+,}", self.report.solution.score.total + outcome.difference


def _word_for(faults: list[Fault]) -> str:
    """Names what forbids a time in one word. The lack of a room is named only if nothing else is wrong."""
    if all(fault.walk for fault in faults):
        return "walk"
    kind = next((fault.kind for fault in faults if not fault.is_room_unavailable), faults[0].kind)
    if kind is FaultKind.RULE and any(fault.is_a_groups_clash for fault in faults):
        return "group"
    return _SHORT.get(kind, kind.value)
