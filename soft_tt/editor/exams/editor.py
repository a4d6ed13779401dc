"""Defines an exam timetable under edit."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from soft_tt.editor.base import BaseEditor, updated
from soft_tt.editor.exams.making_way import chains, displacement
from soft_tt.editor.exams.mending import ExamMending
from soft_tt.editor.exams.wording import list_exam_problems, paid_parts, reasons_against, route
from soft_tt.editor.records import Costs, ProposalKind, ProposalOf, Trouble
from soft_tt.editor.steps import ExamMove, Step
from soft_tt.editor.wording import describe_routes
from soft_tt.errors import Finding, InputError, refuse
from soft_tt.exam_verdict import conclude_exams
from soft_tt.model.exams.solution import ExamScore
from soft_tt.model.exams.timetable import ExamPlacement, ExamTimetable
from soft_tt.reports.exams.costs import exam_parts
from soft_tt.reports.exams.report import ExamReport
from soft_tt.scoring.exams.ledger import ExamChanges, ExamLedger, hard_ones
from soft_tt.scoring.exams.what_if import ExamWhatIf, PricedExamChange
from soft_tt.solver.options import Options

ExamProposal = ProposalOf[ExamPlacement]
_MOST_SWAPS = 4


class ExamEditor(BaseEditor[ExamTimetable, ExamPlacement]):
    """Edits the timetable of an exam session.

    Where no rooms are given, an exam keeps its own if they are free, and otherwise takes the best free ones.
    """

    noun = "exam"

    def __init__(self, report: ExamReport) -> None:
        super().__init__(report.solution.timetable)
        self.opened, self.problem = report, report.solution.problem
        self.what_if = ExamWhatIf(
            ExamLedger.of(self.problem, self.timetable.placements), self.timetable.locks
        )
        self._paid_parts = paid_parts(self.problem)
        self.original_costs = self.costs

    @property
    def costs(self) -> Costs:
        ledger = self.what_if.ledger
        return self._costs(ledger.score, len(ledger.unplaced), len(ledger.faults))

    def problems(self) -> list[Trouble]:
        return list_exam_problems(self.what_if.ledger, self.history[: self.position])

    def propose_move(self, name: str, period: int, rooms: Sequence[str] = ()) -> ExamProposal:
        self.check_place(name, period, rooms)
        return self._proposal("move", self.what_if.move(name, period, rooms))

    def propose_swap(self, name: str, other: str) -> ExamProposal:
        """Exchanges the periods of two exams, and their rooms too unless that is worse."""
        for one in (name, other):
            self._check_name(one)
            if one not in self.timetable.placements:
                raise refuse("", f"{one} is not placed, so it has no place to swap", "Move it instead")
        if other in self.what_if.movers(name, self.timetable.placements[other].period):
            raise refuse("", f"{name} cannot swap with itself, or with an exam that it meets together with")
        return self._proposal("swap", self.what_if.swap(name, other))

    def propose_unplace(self, name: str) -> ExamProposal:
        self._check_name(name)
        return self._proposal("unplace", self.what_if.price(dict.fromkeys(self.what_if.ties.in_rooms(name))))

    def drop_options(self, name: str, period: int, rooms: Sequence[str] = ()) -> list[ExamProposal]:
        """Offers the move alone if it is allowed, and else first the valid swaps and the displacement."""
        self.check_place(name, period, rooms)
        what_if, placements = self.what_if, self.timetable.placements
        move = what_if.move(name, period, rooms)
        options = []
        if not move.is_allowed:
            rivals = [other for other in move.in_the_way if placements[other].period == period]
            swaps = [what_if.swap(name, other) for other in rivals[:_MOST_SWAPS] if name in placements]
            for swap in sorted(swaps, key=lambda swap: swap.difference):
                if swap.is_allowed and swap.place and swap.place.room_ids.issuperset(rooms):
                    options.append(self._proposal("swap", swap))
            if (cleared := displacement(what_if, name, period, rooms)).is_allowed:
                options.append(self._proposal("displace", cleared))
        return [*options, self._proposal("move", move)]

    def suggestions(
        self, name: str, period: int | None = None, rooms: Sequence[str] = (), most: int = 5
    ) -> list[ExamProposal]:
        """Finds the best chains of up to three moves that put the exam there, or else anywhere new."""
        self.check_place(name, period, rooms)
        return [self._proposal("chain", way) for way in chains(self.what_if, name, period, rooms, most)]

    def apply(self, proposal: ExamProposal, force: bool = False) -> Step:
        """Makes the changes. With `force` they may break hard constraints, but never a lock."""
        change, name = self.what_if.price(proposal.changes), next(iter(proposal.changes))
        if reasons := reasons_against(self.problem, replace(change, faults=[]) if force else change):
            raise InputError(*(Finding("", reason) for reason in reasons))
        if not (places := self._differences(change.changes)):
            raise refuse("", f"{name} is there already")
        asked_for = self.what_if.ties.in_period(name)
        by_hand = tuple(other for other in places if other in asked_for or proposal.kind == "swap")
        text, difference = self._describe(proposal.kind, change.changes), change.difference
        return self._do(
            Step(kind=proposal.kind, text=text, difference=difference, by_hand=by_hand, exam_places=places)
        )

    def mending(
        self, seconds: float = 10, max_moves: int | None = None, iterations: int | None = None
    ) -> ExamMending:
        """Prepares a search. With `max_moves`, it may move that many exams to lower the total as well."""
        done, options = self.history[: self.position], Options(seconds, iterations=iterations)
        return ExamMending(self.what_if.ledger, self.timetable, done, self.costs, options, max_moves)

    def report(self) -> ExamReport:
        """Scores the timetable afresh with the plain scorer, as a solution that can be saved."""
        opened, original = self.opened.solution, self.original
        if self.timetable == original:
            return self.opened
        # What was proved under locks or --keep says nothing once exams can move freely.
        bound = 0 if original.locks or opened.before else opened.score.lower_bound
        if original.locks or self.timetable.placements != original.placements:
            return conclude_exams(self.problem, self.timetable, bound=bound, earlier=original)
        return conclude_exams(self.problem, self.timetable, opened.status, bound, opened.reasons, opened.run)

    def check_place(self, name: str, period: int | None, rooms: Sequence[str]) -> None:
        """Refuses an exam, a period or a room that the session does not have."""
        self._check_name(name)
        if period is not None and not 0 <= period < len(self.problem.periods):
            raise refuse("", f"there is no period {period}")
        for room, times in Counter(rooms).items():
            if room not in self.problem.room_by_id:
                raise refuse("", f"there is no room {room!r}")
            if times > 1:
                raise refuse("", f"room {room} is given twice", "Give each room once")
        if rooms and not self.problem.needs_room(self.problem.exam_by_id[name]):
            raise refuse("", f"{name} needs no room", "To give it one, change its `rooms` in the exams table")

    def _check_name(self, name: str) -> None:
        if name not in self.problem.exam_by_id:
            raise refuse("", f"there is no exam {name!r}")

    def _costs(self, score: ExamScore, unplaced: int, faults: int) -> Costs:
        parts = exam_parts(score, self.problem.weights)
        return Costs(score, {name: parts[name] for name in self._paid_parts}, unplaced, faults)

    def _proposal(self, kind: ProposalKind, change: PricedExamChange) -> ExamProposal:
        ledger, effect = self.what_if.ledger, self.what_if.ledger.effect(change.changes)
        faults = len(ledger.faults) + len(hard_ones(effect.after)) - len(hard_ones(effect.before))
        unplaced = len(self.problem.exams) - len(effect.placements)
        costs = self._costs(ExamScore(**ledger.figures_after(effect)), unplaced, faults)
        text, reasons = self._describe(kind, change.changes), reasons_against(self.problem, change)
        return ProposalOf(
            kind, text, change.changes, change.difference, costs, reasons, bool(change.broken_locks)
        )

    def _describe(self, kind: ProposalKind, changes: ExamChanges) -> str:
        old = self.timetable.placements
        return describe_routes(
            kind, {name: route(self.problem, name, old.get(name), new) for name, new in changes.items()}
        )

    def _differences(self, changes: ExamChanges) -> dict[str, ExamMove]:
        old = self.timetable.placements
        return {name: (old.get(name), new) for name, new in changes.items() if new != old.get(name)}

    def _step_to(self, new: ExamTimetable, text: str, difference: int) -> Step:
        places = self._differences({name: new.placements.get(name) for name in self.problem.exam_by_id})
        return Step(kind="mend", text=text, difference=difference, exam_places=places)

    def _take(self, step: Step, announce: Callable[[], None]) -> None:
        old, ledger = self.timetable, self.what_if.ledger
        timetable = ExamTimetable(updated(old.placements, step.exam_places), updated(old.locks, step.locks))
        if step.exam_places:
            ledger = ledger.after({name: new for name, (_, new) in step.exam_places.items()})
        announce()
        self.timetable, self.what_if = timetable, ExamWhatIf(ledger, timetable.locks, self.what_if.ties)
