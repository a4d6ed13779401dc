"""Clears a place for an exam: those in its way go to the tray, or on to other periods."""

from collections.abc import Iterator, Sequence
from itertools import islice

from soft_tt.scoring.exams.ledger import ExamChanges
from soft_tt.scoring.exams.what_if import ROOM_KINDS, ExamWhatIf, PricedExamChange

_MOST_DISPLACED = 2  # in a chain
_MOST_ROOMS_TRIED = 3
_MOST_PERIODS_TRIED = 3  # Each displaced exam is priced in every period, so this bounds the wait.


def displacement(what_if: ExamWhatIf, name: str, period: int, rooms: Sequence[str]) -> PricedExamChange:
    """Puts an exam there, and as few others in the tray as it can. Faults of its own remain."""
    move = what_if.move(name, period, rooms)
    rivals = (other for fault in move.faults if fault.kind not in ROOM_KINDS for other in fault.exams)
    cleared = what_if.after(_to_tray(what_if, [other for other in rivals if other not in move.changes]))
    ways = [cleared.move(name, period, rooms)]
    if ways[0].faults and not rooms and (choice := cleared.room_choice(name, period)):
        ways += [cleared.move(name, period, pick) for pick in islice(choice.if_cleared(), _MOST_ROOMS_TRIED)]
    found = (_least_clearing(what_if, way.changes) for way in ways)
    return min(found, key=lambda way: (len(way.broken_locks), len(way.faults), len(way.changes)))


def chains(
    what_if: ExamWhatIf, name: str, period: int | None, rooms: Sequence[str], most: int
) -> list[PricedExamChange]:
    """Finds the best valid ways to put an exam there, or else anywhere new, moving up to two others."""
    here = what_if.ledger.placements.get(name)
    moves = what_if.each_period(name, rooms) if period is None else [what_if.move(name, period, rooms)]
    moves = [move for move in moves if not move.broken_locks and move.place != here]
    blocked = [move for move in moves if move.in_the_way]
    blocked.sort(key=lambda move: (len(move.in_the_way) > _MOST_DISPLACED, move.difference))
    found = [move for move in moves if move.is_allowed]
    for move in blocked[:_MOST_PERIODS_TRIED]:
        if move.place:
            found += _continued(what_if, displacement(what_if, name, move.place.period, rooms))
    return sorted(found, key=lambda way: (way.difference, len(way.changes)))[:most]


def _to_tray(what_if: ExamWhatIf, names: Sequence[str]) -> ExamChanges:
    mates = (mate for name in names for mate in what_if.ties.in_rooms(name))
    return dict.fromkeys(mate for mate in mates if mate in what_if.ledger.placements)


def _least_clearing(what_if: ExamWhatIf, changes: ExamChanges) -> PricedExamChange:
    """Sends all that are in the way to the tray, and then spares each that it can, the locked ones first."""
    exams = what_if.problem.exam_by_id
    waiting = what_if.price(changes).in_the_way
    best = what_if.price(changes | _to_tray(what_if, waiting))
    for other in sorted(waiting, key=lambda name: (name not in what_if.locks, -len(exams[name].students))):
        fewer = [name for name in waiting if name not in what_if.ties.in_rooms(other)]
        way = what_if.price(changes | _to_tray(what_if, fewer))
        if len(way.faults) <= len(best.faults):
            best, waiting = way, fewer
    return best


def _continued(what_if: ExamWhatIf, start: PricedExamChange) -> Iterator[PricedExamChange]:
    """Gives each exam that was displaced its cheapest free place, if all have one."""
    displaced = [name for name, place in start.changes.items() if place is None]
    if start.faults or len({what_if.problem.company[name] for name in displaced}) > _MOST_DISPLACED:
        return
    changes, settled = dict(start.changes), start.changes.keys() - displaced
    for name in displaced:
        if changes[name] is None:
            # It stays where it is while it is priced, so that it keeps its own rooms where it can.
            mates = what_if.ties.in_rooms(name)
            now = what_if.after({other: place for other, place in changes.items() if other not in mates})
            free = [
                move for move in now.each_period(name) if _is_sound(move) and settled.isdisjoint(move.changes)
            ]
            if not free:
                return
            changes |= min(free, key=lambda move: move.difference).changes
    if (chain := what_if.price(changes)).is_allowed:
        yield chain


def _is_sound(move: PricedExamChange) -> bool:
    return not move.broken_locks and all(breach.cost is not None for breach in move.breaches)
