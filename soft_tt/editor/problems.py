"""Lists what is wrong with a timetable under edit, so that each line can lead to its classes."""

from collections.abc import Iterator, Sequence

from soft_tt.editor.ledger import Ledger
from soft_tt.editor.records import Trouble
from soft_tt.editor.steps import Step
from soft_tt.editor.wording import describe_change
from soft_tt.model.timetable import Placement
from soft_tt.phrases import count
from soft_tt.reports.broken_rules import fold
from soft_tt.reports.teaching import load_and_limits, outside_limits
from soft_tt.scoring.staffing import unstaffed_fault


def list_problems(ledger: Ledger, done: Sequence[Step]) -> list[Trouble]:
    """The hard ones come first, then the costs from the highest down, and last the forced moves."""
    unplaced = [Trouble("unplaced", f"{name} is not placed", (name,)) for name in ledger.unplaced]
    faults = [Trouble("fault", fault.text, fault.classes) for fault in ledger.faults]
    costs = sorted(_costs(ledger), key=lambda trouble: (-trouble.cost, trouble.classes))
    return [*unplaced, *faults, *costs, *_forced_moves(ledger, done)]


def _costs(ledger: Ledger) -> Iterator[Trouble]:
    weights = ledger.problem.weights
    for (a, b), students in ledger.clashes.items():
        text = f"{count(students, 'student')} cannot attend both {a} and {b}"
        yield Trouble("clash", text, (a, b), weights.student * students, names_students=True)
    for rule in fold(breach for breach in ledger.breaches if breach.rule.penalty is not None):
        classes = rule.classes or max(rule.breaches, key=lambda breach: breach.penalty).classes
        yield Trouble("rule", rule.detail, classes, weights.rule * rule.penalty)
    for post, missing in ledger.staffing.unstaffed.items() if weights.unstaffed else ():
        yield Trouble("cost", unstaffed_fault(post, missing).text, post.ids, weights.unstaffed * missing)
    for name, workload in ledger.staffing.workloads.items():
        if cost := weights.teaching * workload.limit_penalty:
            text = f"{name} has a load of {load_and_limits(workload)}: {outside_limits(workload)}"
            yield Trouble("cost", text, tuple(post.ids[0] for post in workload.posts), cost)


def _forced_moves(ledger: Ledger, done: Sequence[Step]) -> Iterator[Trouble]:
    """Finds the classes that are away from where the file or the user last put them."""
    homes: dict[str, Placement | None] = {}
    for step in done:
        for name, (before, _) in step.places.items():
            if name in step.by_hand:
                homes.pop(name, None)
            else:
                homes.setdefault(name, Placement(*before) if before else None)
    for name, home in homes.items():
        place = ledger.placements.get(name)
        if home and place and place != home:
            yield Trouble(
                "moved", f"To make way, {describe_change(ledger.problem, name, home, place)}", (name,)
            )
