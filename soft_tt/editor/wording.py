"""Puts changes into words, for proposals and for the history."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from soft_tt.editor.records import Changes, ProposalKind
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Lock, Placement
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import Fault, FaultKind

_MOST_NAMED = 3
_LOCKED = {"time": "the time of {} is locked", "room": "the room of {} is locked", "both": "{} is locked"}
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
    return describe_routes(kind, {name: _route(problem, old.get(name), now) for name, now in changes.items()})


def describe_routes(kind: ProposalKind, routes: Mapping[str, str]) -> str:
    """Words a proposal, given where each class or exam goes. The first is the one that was asked for."""
    parts = [f"{name} goes {route}" for name, route in routes.items()]
    if kind == "swap":
        return f"Swap {listing(routes)}: {'; '.join(parts)}"
    name, route = next(iter(routes.items()))
    return "; ".join([f"Move {name} {route}", *parts[1:]])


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


def describe_lock(name: str, lock: Lock) -> str:
    return _LOCKED[lock].format(name)


def describe_locking(names: Sequence[str], lock: Lock | None) -> str:
    return f"{_LOCKING[lock]} {listing(names, _MOST_NAMED)}"
