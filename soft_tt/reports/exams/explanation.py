"""Shows for `softtt explain` why an exam is where it is, and what each other period would cost."""

from collections import Counter
from typing import Any

from rich.console import Console
from rich.text import Text

from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.times import clock
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.costs import PART_NAMES
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.wording import (
    brief_period,
    describe_breach,
    fold_students,
    place_label,
    rooms_label,
)
from soft_tt.reports.terminal import plain, table
from soft_tt.scoring.exams.assessment import SCORE_KEYS
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.ledger import ExamLedger
from soft_tt.scoring.exams.what_if import ROOM_KINDS, ExamWhatIf, PricedExamChange

_BEST = 3
_MOST_PERIODS = 40
_SHORT = {
    BreachKind.PERIOD_TOO_SHORT: "too short",
    BreachKind.PERIOD_RULED_OUT: "ruled out",
    BreachKind.CLASH: "clash",
    BreachKind.EXTRA_TIME_CLASH: "clash",
    BreachKind.RULE: "rule",
}


def obstacle_in_brief(move: PricedExamChange) -> str:
    """Says in a word or two which kind of hard constraint a move breaks."""
    if move.lacks_only_rooms:
        return "no room"
    kinds = {fault.kind for fault in move.faults}
    return next((word for kind, word in _SHORT.items() if kind in kinds), "too close")


class ExamExplanation:
    """Prices each period for one exam, and the swaps that would open one. Locks are ignored."""

    def __init__(self, report: ExamReport, name: str) -> None:
        self.problem, self.name, self.total = report.result.problem, name, report.solution.score.total
        timetable = report.result.timetable
        self.present, self._lock = timetable.placements.get(name), timetable.locks.get(name)
        what_if = ExamWhatIf(ExamLedger.of(self.problem, timetable.placements), {})
        self.tied = what_if.ties.in_period(name)[1:]
        self.periods = what_if.each_period(name)
        moves = (move for move in self.periods if move.is_allowed and move.place != self.present)
        self.moves = sorted(moves, key=lambda move: move.difference)
        self.swaps = what_if.swaps(name, self.periods)
        self._now = what_if.price({other: timetable.placements.get(other) for other in (name, *self.tied)})

    def as_json(self) -> dict[str, Any]:
        lists = {"times": self.periods, "moves": self.moves, "swaps": self.swaps}
        about = {"class": self.name, "total": self.total, "moves_with": self.tied}
        return about | {key: [*map(self._as_json, changes)] for key, changes in lists.items()}

    def _as_json(self, change: PricedExamChange) -> dict[str, Any]:
        return {
            "changes": [self._place_json(name, place) for name, place in change.changes.items() if place],
            "difference": change.difference,
            "total": self.total + change.difference,
            "costs": _parts(change),
            "clashes": [{"class": name, "students": people} for name, people in change.clashes.items()],
            "forbidden_by": self._faults(change),
        }

    def _place_json(self, name: str, place: ExamPlacement) -> dict[str, Any]:
        _, date, start, end = self.problem.sitting(self.problem.exam_by_id[name], place.period)
        rooms = [{"room": room, "seats": len(students)} for room, students in place.rooms]
        return {"class": name, "date": str(date), "start": clock(start), "end": clock(end), "rooms": rooms}

    def print(self, console: Console, everything: bool) -> None:
        """Prints where the exam is and why, the price of each period, and the best moves and swaps."""
        self._print_facts(console)
        ranked = sorted(
            self.periods, key=lambda move: (not move.is_allowed, move.is_allowed and move.difference)
        )
        shown = ranked if everything else ranked[:_MOST_PERIODS]
        rows = [(self._when(move), self._figure(move), self._detail(move, everything)) for move in shown]
        periods = table(["Period", ">change", "what it would cost there, or what forbids it"], rows)
        periods.columns[0].no_wrap = periods.columns[1].no_wrap = True
        console.print()
        console.print(periods)
        if rest := len(ranked) - len(shown):
            console.print(f"Pass --all for the other {count(rest, 'period')}.", style="dim")
        for title, changes in (("Best moves", self.moves), ("Best swaps", self.swaps)):
            if changes:
                best = changes if everything else changes[:_BEST]
                console.print()
                console.print(table([title, ">change", ">total"], map(self._suggestion, best)))

    def _print_facts(self, console: Console) -> None:
        exam = self.problem.exam_by_id[self.name]
        where = place_label(self.problem, self.name, self.present)
        console.print(plain(f"{exam.id} {exam.title}".strip(), "bold") + plain(f": {where}"))
        facts = [count(len(exam.students), "student")]
        if exam.duration:
            facts.append(count(exam.duration, "minute"))
        if self._lock:
            facts.append("locked" if self._lock == "both" else f"its {self._lock} is locked")
        console.print(plain(", ".join(facts) + "."))
        if self.tied:
            console.print(
                plain(f"Hard rules keep it in one period with {listing(self.tied)}, so they move too.")
            )
        for fault in fold_students(self._now.breaches):
            if fault.cost is None and self.name in fault.exams and self.present:
                console.print(plain(f"Broken: {describe_breach(self.problem, fault)}.", "red"))
        console.print(plain(self._reason()))

    def _reason(self) -> str:
        best = min((change.difference for change in self.moves + self.swaps), default=None)
        if not self.present:
            return (
                "It could be placed; see below." if self.moves else "Every period breaks a hard constraint."
            )
        if best is None:
            return "It is there because every other period breaks a hard constraint."
        if best < 0:
            return f"A move or swap below would lower the total by {-best:,}."
        return "It is there because no move or swap below lowers the total."

    def _when(self, move: PricedExamChange) -> str:
        return brief_period(self.problem, move.place.period) if move.place else ""

    def _figure(self, move: PricedExamChange) -> Text:
        """Gives the change in the total, or a word for what forbids the period."""
        if move.faults:
            return plain(obstacle_in_brief(move), "dim")
        if move.place == self.present:
            return plain("now", "bold reverse")
        return plain(f"{move.difference:+,}", "green" if move.difference <= 0 else "yellow")

    def _detail(self, move: PricedExamChange, everything: bool) -> str:
        """Says what forbids the period, or else what the exam would cost there, and in which other rooms."""
        clashes = [f"{other} ({people:,})" for other, people in move.clashes.items()]
        clashing = f"clashes with {listing(clashes, len(clashes) if everything else _BEST)}"
        if move.faults:
            faults = self._faults(move)
            if all(fault.kind is BreachKind.CLASH or fault.kind in ROOM_KINDS for fault in move.faults):
                return "no free rooms can seat it" if move.lacks_only_rooms else clashing
            rest = f" (and {len(faults) - 1:,} more)" if len(faults) > 1 else ""
            return "; ".join(faults) if everything else faults[0] + rest
        details = [", ".join(f"{name} {cost:,}" for name, cost in _parts(move).items()) or "nothing"]
        if clashes:
            details.append(clashing)
        if move.place and move.place.rooms and not (self.present and self.present.rooms == move.place.rooms):
            details.append(f"in {rooms_label(move.place)}")
        return "; ".join(details)

    def _faults(self, change: PricedExamChange) -> list[str]:
        """Words the faults. Those of rooms come last, since they are only about the rooms that were tried."""
        faults = sorted(fold_students(change.faults), key=lambda fault: fault.kind in ROOM_KINDS)
        return [describe_breach(self.problem, fault) for fault in faults]

    def _suggestion(self, change: PricedExamChange) -> tuple[str, str, int]:
        moves = (f"{name} to {place_label(self.problem, name, to)}" for name, to in change.changes.items())
        return "; ".join(moves), f"{change.difference:+,}", self.total + change.difference


def _parts(change: PricedExamChange) -> dict[str, int]:
    """Adds up what the changed exams would cost, by the parts of the total, the largest first."""
    parts = Counter[str]()
    for breach in change.breaches:
        if breach.cost and not change.changes.keys().isdisjoint(breach.exams):
            parts[PART_NAMES[SCORE_KEYS[breach.kind]]] += breach.cost
    return dict(parts.most_common())
