"""Puts changes into words, for proposals and for the history."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from soft_tt.editor.records import Changes, ProposalKind
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Lock, Placement
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import Fault, FaultKind

_MOST_NAMED = 3
_LOCKING = {"time": "Lock the time of", "room": "Lock the room of", "both": "Lock", None: "Unlock"}


def describe_change(problem: Problem, name: str, was: Placement | None, now: Placement | None) -> str:
    """Gives `A goes from Mon 09:00-10:00 to Tue 09:00-10:00 in R1`. What stays the same is said once."""
    return f"{name} goes {_route(problem, was, now)}"


def _route(problem: Problem, was: Placement | None, now: Placement | None) -> str:
    label = problem.term.label
    if was is None or now is None:
        return f"from {label(*was) if was else 'the tray'} to {label(*now) if now else 'the tray'}"
    if was.time == now.time:
        return f"from {was.room or 'no room'} to {now.room or 'no room'}, on {label(now.time)}"
    return f"from {label(was.time, None if was.room == now.room else was.room)} to {label(*now)}"


def describe(problem: Problem, kind: ProposalKind, old: Mapping[str, Placement], changes: Changes) -> str:
    (name, place), *others = changes.items()
    if kind == "swap":
        routes = "; ".join(describe_change(problem, n, old.get(n), now) for n, now in changes.items())
        return f"Swap {listing(changes)}: {routes}"
    parts = [f"Move {name} {_route(problem, old.get(name), place)}"]
    parts += [describe_change(problem, other, old.get(other), now) for other, now in others]
    return "; ".join(parts)


def explanations(problem: Problem, faults: Iterable[Fault], changes: Changes) -> Iterator[str]:
    """Says why a class may not have a time or a room, where the fault itself does not."""
    for fault in faults:
        if fault.kind in (FaultKind.TIME, FaultKind.ROOM):
            name = fault.classes[0]
            for flags, held in problem.assumed.held.items():
                if name in held:
                    yield f"this solution was made with {flags}, which holds {name}; solve --from frees it"
            if fault.kind is FaultKind.ROOM and (place := changes.get(name)) and place.room:
                seats = sum(mate.seats for mate in problem.mates.get(name, [problem.class_by_id[name]]))
                capacity = (
                    problem.room_by_id[place.room].capacity if place.room in problem.room_by_id else None
                )
                if capacity is not None and capacity < seats and not problem.weights.over_capacity:
                    yield f"room {place.room} has {count(capacity, 'seat')}, and {name} needs {seats:,}"


def describe_locking(names: Sequence[str], lock: Lock | None) -> str:
    return f"{_LOCKING[lock]} {listing(names, _MOST_NAMED)}"
