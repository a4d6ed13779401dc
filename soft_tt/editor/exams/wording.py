"""Puts changes to an exam timetable into words, and lists what is wrong with one. No student is named."""

from collections.abc import Iterator, Sequence

from soft_tt.editor.records import Trouble, TroubleKind
from soft_tt.editor.steps import Step
from soft_tt.editor.wording import describe_lock
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.solution import ExamScore
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.reports.exams.costs import PART_NAMES, exam_parts
from soft_tt.reports.exams.wording import (
    PAIR_KINDS,
    describe_breach,
    fold_students,
    place_label,
    rooms_label,
    time_label,
)
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.exams.ledger import ExamLedger
from soft_tt.scoring.exams.what_if import PricedExamChange

# A large session has tens of thousands of small costs, which nobody would read.
_MOST_COSTS = 500
_KINDS: dict[BreachKind, TroubleKind] = {
    BreachKind.CLASH: "clash",
    BreachKind.RULE: "rule",
    BreachKind.MAX_EXAMS: "rule",
}


def route(problem: ExamProblem, name: str, was: ExamPlacement | None, now: ExamPlacement | None) -> str:
    """Gives `from Mon 2027-01-11 09:00-11:00 to ... in R1`. What stays the same is said once."""
    if was is None or now is None:
        old, new = (place_label(problem, name, place) if place else "the tray" for place in (was, now))
        return f"from {old} to {new}"
    if was.period == now.period:
        return f"from {rooms_label(was)} to {rooms_label(now)}, on {time_label(problem, name, now)}"
    label = time_label if was.room_ids == now.room_ids else place_label
    return f"from {label(problem, name, was)} to {place_label(problem, name, now)}"


def reasons_against(problem: ExamProblem, change: PricedExamChange) -> tuple[str, ...]:
    locks = (describe_lock(name, lock) for name, lock in change.broken_locks.items())
    faults = (describe_breach(problem, fault) for fault in fold_students(change.faults))
    return tuple(dict.fromkeys([*locks, *faults]))


def paid_parts(problem: ExamProblem) -> list[str]:
    """Names the parts of the total that a timetable of this session can have."""
    rooms, exams = problem.rooms, problem.exams
    is_possible = {
        "spread": any(problem.weights.spread),
        "time_penalty": any(held.penalty for held in problem.periods)
        or any(e.period_penalties for e in exams),
        "room_penalty": any(room.penalty or room.period_penalties for room in rooms)
        or any(e.room_penalties for e in exams),
        "rule_penalty": any(rule.penalty for rule in problem.rules)
        or any(limit.penalty for limit in problem.load_limits),
    }
    figures = {key: int(is_possible.get(key, True)) for key in PART_NAMES}
    return [name for name, cost in exam_parts(ExamScore(total=0, **figures), problem.weights).items() if cost]


def list_exam_problems(ledger: ExamLedger, done: Sequence[Step]) -> list[Trouble]:
    """Lists the hard ones, then every clash and the highest other costs, and last the forced moves."""
    problem = ledger.problem
    unplaced = [Trouble("unplaced", f"{name} is not placed", (name,)) for name in ledger.unplaced]
    faults = [_trouble(problem, fault) for fault in fold_students(ledger.faults)]
    clashes, others = [], []
    for breach in ledger.breaches:
        if breach.kind is BreachKind.CLASH and breach.cost is not None:
            clashes.append(breach)
        elif breach.cost:
            others.append(breach)
    costs = [*_costliest_first(clashes), *_costliest_first(fold_students(others))[:_MOST_COSTS]]
    return [
        *unplaced,
        *faults,
        *(_trouble(problem, breach) for breach in costs),
        *_forced_moves(ledger, done),
    ]


def _costliest_first(breaches: list[ExamBreach]) -> list[ExamBreach]:
    return sorted(breaches, key=lambda breach: (-(breach.cost or 0), breach.exams))


def _trouble(problem: ExamProblem, breach: ExamBreach) -> Trouble:
    kind = "fault" if breach.cost is None else _KINDS.get(breach.kind, "cost")
    names_students = breach.kind in PAIR_KINDS or breach.kind is BreachKind.THREE_IN_A_DAY
    return Trouble(kind, describe_breach(problem, breach), breach.exams, breach.cost or 0, names_students)


def _forced_moves(ledger: ExamLedger, done: Sequence[Step]) -> Iterator[Trouble]:
    """Finds the exams that are away from where the file or the user last put them."""
    homes: dict[str, ExamPlacement | None] = {}
    for step in done:
        for name, (before, _) in step.exam_places.items():
            if name in step.by_hand:
                homes.pop(name, None)
            else:
                homes.setdefault(name, before)
    for name, home in homes.items():
        place = ledger.placements.get(name)
        if home and place and place.is_moved_from(home):
            yield Trouble(
                "moved", f"To make way, {name} goes {route(ledger.problem, name, home, place)}", (name,)
            )
