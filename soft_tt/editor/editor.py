"""A timetable under edit, with its locks and its history."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from soft_tt.editor.base import BaseEditor, updated
from soft_tt.editor.chains import ChainSearch
from soft_tt.editor.ledger import Ledger
from soft_tt.editor.marks import mark
from soft_tt.editor.mending import Mending
from soft_tt.editor.moves import Moves
from soft_tt.editor.problems import list_problems
from soft_tt.editor.records import Changes, Costs, Mark, Proposal, ProposalKind, Trouble
from soft_tt.editor.staffing import locked_lessons
from soft_tt.editor.steps import Step
from soft_tt.editor.typed_times import wanted_time
from soft_tt.editor.wording import describe, describe_lock, explanations
from soft_tt.errors import Finding, InputError, refuse
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Run
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.reports.report import Report
from soft_tt.reports.wording.teaching import handovers
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.reassignment import Choices, Reassignments, reassigned
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude, with_locks

_MOST_SWAPS = 4


class Editor(BaseEditor[Timetable, Placement]):
    """Edits the timetable of a term.

    Where no room is given, a class keeps its own if that is free, and otherwise takes the best free one.
    """

    noun = "class"

    def __init__(self, report: Report) -> None:
        self.opened, self.goal = report, report.solution.goal
        self.result = (
            report.result
        )  # it tells who attends what, but its places and costs are not kept current
        super().__init__(report.solution.timetable)
        self._moves = Moves(Ledger(report.result, self.goal), self.timetable.locks)
        self.original_costs = self.costs

    @property
    def problem(self) -> Problem:
        """Gives the problem with the instructors who are chosen now."""
        return self.result.problem

    @property
    def reassignments(self) -> Reassignments:
        return Reassignments(self.problem, self.timetable)

    @property
    def costs(self) -> Costs:
        return self._moves.ledger.costs

    @property
    def tray(self) -> list[str]:
        return self._moves.ledger.unplaced

    def problems(self) -> list[Trouble]:
        return list_problems(self._moves.ledger, self.history[: self.position])

    def marks(self, name: str, room: str | None = None) -> list[Mark]:
        """Marks every time of the class, those that are ruled out included."""
        cls, here = self._class(name, room), self.timetable.placements.get(name)
        times = dict.fromkeys([*cls.times, *cls.ruled_out, *([here.time] if here else [])])
        return [mark(self._moves, name, time, room) for time in times]

    def room_marks(self, name: str, time: Time) -> list[Mark]:
        """Marks every room that the class may use at one time, the best first."""
        rooms = self._class(name).rooms or ()
        marks = [replace(mark(self._moves, name, time, room), room=room) for room in rooms]
        return sorted(marks, key=lambda m: (len(m.reasons), m.difference or 0))

    def time_named(self, name: str, days: str | None, start: str | None) -> Time:
        """Reads days and a start as typed. Where the class has no such time, one of its length is made up."""
        cls, here = self._class(name), self.timetable.placements.get(name)
        return self._moves.time_like(
            cls, wanted_time(self.problem.term, cls, here and here.time, days, start)
        )

    def propose_move(self, name: str, time: Time, room: str | None = None) -> Proposal:
        self._class(name, room)
        return self._proposal("move", self._moves.changes(name, self._moves.spot(name, time, room).place))

    def propose_swap(self, name: str, other: str) -> Proposal:
        """The two exchange times, each keeping its length. They exchange rooms too, unless that is worse."""
        for one in (name, other):
            if self._class(one).id not in self.timetable.placements:
                raise refuse("", f"{one} is not placed, so it has no place to swap", "Move it instead")
        if other in self._moves.together(name):
            raise refuse("", f"{name} cannot swap with itself, or with a class that it meets together with")
        return self._proposal("swap", self._moves.swap(name, other))

    def propose_unplace(self, name: str) -> Proposal:
        return self._proposal("unplace", dict.fromkeys(self._moves.together(self._class(name).id)))

    def propose_displace(self, name: str, time: Time, room: str | None = None) -> Proposal:
        """The class takes the place, and those in its way go to the tray."""
        self._class(name, room)
        return self._proposal("displace", self._moves.displacement(name, time, room))

    def drop_options(self, name: str, time: Time, room: str | None = None) -> list[Proposal]:
        """Offers the move alone if it is allowed, and else first the valid swaps and the displacement."""
        move, moves = self.propose_move(name, time, room), self._moves
        if not move.reasons:
            return [move]
        spot, options = moves.spot(name, time, room, displacing=True), []
        for other in moves.in_the_way(name, spot, of_pairs=True)[:_MOST_SWAPS]:
            if name in self.timetable.placements and other in self.timetable.placements:
                changes = moves.swap(name, other)
                if (place := changes[name]) and place.time == time and room in (None, place.room):
                    options.append(self._proposal("swap", changes))
        options.sort(key=lambda option: option.difference)
        options.append(self.propose_displace(name, time, room))
        return [*(option for option in options if not option.reasons), move]

    def suggestions(
        self, name: str, time: Time | None = None, room: str | None = None, most: int = 5
    ) -> list[Proposal]:
        """Finds the best chains of up to three moves that put the class there, or else anywhere new."""
        self._class(name, room)
        chains = ChainSearch(self._moves).best(name, time, room, most)
        return [self._proposal("chain", changes) for changes in chains]

    def apply(self, proposal: Proposal, force: bool = False) -> Step:
        """Makes the changes. With `force` they may break hard constraints, but never a lock."""
        proposal, old = self._proposal(proposal.kind, proposal.changes), self.timetable.placements
        if reasons := self._moves.broken_locks(proposal.changes) if force else proposal.reasons:
            raise InputError(*(Finding("", reason) for reason in reasons))
        places = {
            name: (old.get(name), new) for name, new in proposal.changes.items() if new != old.get(name)
        }
        asked_for = self._moves.together(next(iter(proposal.changes)))
        if not places:
            raise refuse("", f"{asked_for[0]} is there already")
        by_hand = tuple(name for name in places if name in asked_for or proposal.kind == "swap")
        text, difference = proposal.text, proposal.difference
        return self._do(
            Step(kind=proposal.kind, text=text, difference=difference, by_hand=by_hand, places=places)
        )

    def reassign(self, choices: Choices, force: bool = False) -> Step:
        """Gives posts other instructors. With `force` that may break hard constraints, but never a lock."""
        if locked := locked_lessons(self.timetable, choices):
            raise InputError(*(Finding("", describe_lock(name, "both")) for name in locked))
        prices = self.reassignments
        change, new = prices.price(choices), reassigned(self.problem, self.timetable, choices)
        if change.faults and not force:
            raise InputError(*(Finding("", fault.text) for fault in change.faults))
        if not (instructors := _roster_differences(self.timetable.instructors, new.instructors)):
            raise refuse("", handovers(prices, change))
        text = handovers(prices, change)
        return self._do(
            Step(kind="reassign", text=text, difference=change.difference, instructors=instructors)
        )

    def mending(
        self, seconds: float = 10, max_moves: int | None = None, iterations: int | None = None
    ) -> Mending:
        """Prepares a search. With `max_moves`, it may move that many classes to lower the total as well."""
        options = Options(
            seconds, goal=self.goal, previous=self.timetable, max_moves=max_moves, iterations=iterations
        )
        return Mending(self._moves.ledger, self.timetable, self.history[: self.position], options)

    def _step_to(self, new: Timetable, text: str, difference: int) -> Step:
        old = self.timetable
        return Step(
            kind="mend",
            text=text,
            difference=difference,
            places=_differences(old.placements, new.placements),
            students=_roster_differences(old.students, new.students),
            parties=_roster_differences(old.parties, new.parties),
            instructors=_roster_differences(old.instructors, new.instructors),
        )

    def report(self) -> Report:
        """Scores the timetable afresh with the plain scorer, as a solution that can be saved."""
        opened, problem = self.opened.solution, self.problem.stated
        if self.timetable == self.original:
            return self.opened
        if not self.original.locks and replace(self.timetable, locks={}) == self.original:
            return with_locks(self.opened, problem, self.timetable)  # so its status still stands
        # A bound that was proved under locks says nothing once they can be lifted.
        bound = 0 if self.original.locks else min(opened.score.lower_bound, self.costs.total)
        options = Options(goal=self.goal, resume=self.original)
        report = conclude(problem, self.timetable, options, "feasible", bound, [], Run(method="given"))
        if not (bound and report.solution.is_complete):
            return report
        return replace(
            report, solution=report.solution.model_copy(update={"assumptions": opened.assumptions})
        )

    def _check_name(self, name: str) -> None:
        if name not in self.problem.class_by_id and name not in self.problem.stated.staffing.post_of:
            raise refuse("", f"there is no class {name!r}")

    def _class(self, name: str, room: str | None = None) -> Class:
        if name not in self.problem.class_by_id:
            raise refuse("", f"there is no class {name!r}")
        if room is not None and room not in self.problem.room_by_id:
            raise refuse("", f"there is no room {room!r}")
        return self.problem.class_by_id[name]

    def _proposal(self, kind: ProposalKind, changes: Changes) -> Proposal:
        ledger, before = self._moves.ledger, self.costs
        after = ledger.after(changes)
        locks = self._moves.broken_locks(changes)
        faults = after.newly_broken(ledger, changes)
        texts = [*locks, *(fault.text for fault in faults), *explanations(self.problem, faults, changes)]
        reasons = tuple(dict.fromkeys(texts))
        text = describe(self.problem, kind, ledger.placements, changes)
        return Proposal(
            kind, text, changes, after.costs.total - before.total, after.costs, reasons, bool(locks)
        )

    def _take(self, step: Step, announce: Callable[[], None]) -> None:
        timetable = self._after(step)
        result, ledger = self.result, self._moves.ledger
        if step.students or step.parties:
            result = assess(self.problem, timetable, self.goal)
            ledger = Ledger(result, self.goal)
        elif step.instructors:
            result = assess(self.problem, timetable, self.goal, seated_alike=self.result)
            ledger = Ledger(result, self.goal)
        elif step.places:
            ledger = ledger.after({name: timetable.placements.get(name) for name in step.places})
        announce()
        self.timetable, self.result, self._moves = timetable, result, Moves(ledger, timetable.locks)

    def _after(self, step: Step) -> Timetable:
        old = self.timetable
        places = {
            name: (Placement(*before) if before else None, Placement(*after) if after else None)
            for name, (before, after) in step.places.items()
        }
        return Timetable(
            updated(old.placements, places),
            updated(old.students, step.students),
            {name: parts for name, parts in updated(old.parties, step.parties).items() if parts},
            updated(old.locks, step.locks),
            {name: who for name, who in updated(old.instructors, step.instructors).items() if who},
        )


def _differences(
    old: Mapping[str, Placement], new: Mapping[str, Placement]
) -> dict[str, tuple[tuple[Time, str | None] | None, tuple[Time, str | None] | None]]:
    return {name: (old.get(name), new.get(name)) for name in {**old, **new} if old.get(name) != new.get(name)}


def _roster_differences(
    old: Mapping[str, tuple[str, ...]], new: Mapping[str, tuple[str, ...]]
) -> dict[str, tuple[tuple[str, ...], tuple[str, ...]]]:
    pairs = {name: (old.get(name, ()), new.get(name, ())) for name in {**old, **new}}
    return {name: (before, after) for name, (before, after) in pairs.items() if set(before) != set(after)}
