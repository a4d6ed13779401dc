"""Marks the places of a lifted class: better, the same, worse, without a room, or forbidden."""

from soft_tt.editor.ledger import ROOM_FAULTS, is_of_staffing
from soft_tt.editor.moves import Moves
from soft_tt.editor.records import Mark, Verdict
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement


def mark(moves: Moves, name: str, time: Time, room: str | None) -> Mark:
    """Marks one time. With no room given, it is judged in the room that the class would take."""
    cls, here = moves.problem.class_by_id[name], moves.ledger.placements.get(name)
    is_here = here is not None and time == here.time and room in (None, here.room)
    if here and is_here:
        return _present_mark(moves, name, here)
    if time not in cls.times and not (here and time == here.time):
        why = cls.ruled_out.get(time) or f"{name} may not meet then"
        return Mark(time, None, Verdict.FORBIDDEN, None, (why,))
    if moves.locks and (
        locks := moves.broken_locks(moves.changes(name, Placement(time, room or (here and here.room))))
    ):
        return Mark(time, None, Verdict.FORBIDDEN, None, tuple(locks))
    spot = moves.spot(name, time, room)
    reasons = [fault.text for fault in spot.faults if fault.kind not in ROOM_FAULTS]
    if reasons:
        verdict = Verdict.FORBIDDEN
    elif spot.faults:
        verdict = Verdict.NO_ROOM
    else:
        verdict = Verdict.of_allowed(spot.difference)
    if not spot.has_room and room is None and moves.locks.get(name) != "room":
        reasons.append(f"no room that {name} may use is free")
    else:
        reasons += [fault.text for fault in spot.faults if fault.kind in ROOM_FAULTS]
    return Mark(
        time,
        spot.place.room if spot.has_room else room,
        verdict,
        spot.difference,
        tuple(dict.fromkeys(reasons)),
        tuple(moves.in_the_way(name, spot)),
        _worst_first(spot.clashes),
    )


def _present_mark(moves: Moves, name: str, here: Placement) -> Mark:
    faults = [fault for fault in moves.ledger.faults if name in fault.classes]
    of_places = (fault for fault in faults if not is_of_staffing(fault))
    others = dict.fromkeys(other for fault in of_places for other in fault.classes if other != name)
    clashes = {b if a == name else a: n for (a, b), n in moves.ledger.clashes.items() if name in (a, b)}
    reasons = tuple(fault.text for fault in faults)
    return Mark(here.time, here.room, Verdict.HERE, 0, reasons, tuple(others), _worst_first(clashes))


def _worst_first(clashes: dict[str, int]) -> tuple[tuple[str, int], ...]:
    return tuple(sorted(clashes.items(), key=lambda clash: (-clash[1], clash[0])))
