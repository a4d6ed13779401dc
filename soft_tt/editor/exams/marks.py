"""Marks the places of a lifted exam: better, the same, worse, without a room, or forbidden."""

from dataclasses import dataclass, replace

from soft_tt.editor.exams.wording import reasons_against
from soft_tt.editor.records import Verdict
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.reports.exams.explanation import obstacle_in_brief
from soft_tt.scoring.exams.ledger import hard_ones
from soft_tt.scoring.exams.what_if import ROOM_KINDS, ExamWhatIf, PricedExamChange


@dataclass(frozen=True)
class ExamMark:
    """Says what would happen if a lifted exam were put down in one period."""

    place: ExamPlacement  # with no rooms if it cannot go there and none was asked for
    room: str | None  # the one that was asked for
    verdict: Verdict
    difference: int | None  # None where moving other exams would not help
    reasons: tuple[str, ...]
    in_the_way: list[str]
    clashes: dict[str, int]  # each other exam with the people who could not attend both
    along: tuple[str, ...] = ()  # the exams that would move with it
    obstacle: str = ""  # what forbids it, in a word or two


def period_marks(what_if: ExamWhatIf, name: str, room: str | None) -> list[ExamMark]:
    """Marks every period. With no room given, each is judged in the rooms that the exam would take."""
    if not what_if.problem.needs_room(what_if.problem.exam_by_id[name]):
        room = None
    return [_mark(what_if, name, move, room) for move in what_if.each_period(name, [room] if room else [])]


def room_marks(what_if: ExamWhatIf, name: str, period: int) -> list[ExamMark]:
    """Marks one period in the best rooms, and then in each room that is large enough, or has the exam now."""
    move = what_if.move(name, period)
    others = what_if.each_room(move).items()
    return [_mark(what_if, name, move, None), *(_mark(what_if, name, way, room) for room, way in others)]


def _mark(what_if: ExamWhatIf, name: str, move: PricedExamChange, room: str | None) -> ExamMark:
    here, place = what_if.ledger.placements.get(name), move.place
    assert place is not None
    if here and here.period == place.period and (room is None or room in here.room_ids):
        return _present_mark(what_if, name, here, room)
    is_any_room = room is None and what_if.locks.get(name) != "room"
    time_faults = [fault for fault in move.faults if fault.kind not in ROOM_KINDS]
    # The rooms that were tried last are of no interest where any would have done.
    told = replace(move, faults=time_faults) if is_any_room else move
    reasons = reasons_against(what_if.problem, told)
    if len(told.faults) < len(move.faults):
        reasons += (f"no free rooms can seat {name}",)
    own_faults = [fault for fault in told.faults if set(fault.exams) <= move.changes.keys()]
    is_hopeless = bool(move.broken_locks or own_faults)
    if move.is_allowed:
        verdict, obstacle = Verdict.of_allowed(move.difference), ""
    else:
        verdict = Verdict.FORBIDDEN if time_faults or is_hopeless else Verdict.NO_ROOM
        obstacle = "locked" if move.broken_locks else obstacle_in_brief(move)
    return ExamMark(
        place=place if move.is_allowed or room else ExamPlacement(place.period),
        room=room,
        verdict=verdict,
        difference=None if is_hopeless else move.difference,
        reasons=reasons,
        in_the_way=[] if is_hopeless else told.in_the_way,
        clashes=move.clashes,
        along=tuple(move.changes)[1:],
        obstacle=obstacle,
    )


def _present_mark(what_if: ExamWhatIf, name: str, here: ExamPlacement, room: str | None) -> ExamMark:
    """Marks the place that the exam has, with the hard constraints that it breaks there already."""
    now = what_if.price({name: here})
    now = replace(now, faults=[fault for fault in hard_ones(now.breaches) if name in fault.exams])
    reasons = reasons_against(what_if.problem, now)
    return ExamMark(here, room, Verdict.HERE, 0, reasons, now.in_the_way, now.clashes)
