"""Finds the activities that FET may fail to place although they are locked. See `difficulty.py`."""

from collections import defaultdict

from soft_tt.errors import Findings
from soft_tt.formats.fet.acceptance_chance import MOST_LOG_TRIES
from soft_tt.formats.fet.parsing import parse
from soft_tt.formats.fet.reading import translate
from soft_tt.formats.fet.room_choices import room_log_tries
from soft_tt.formats.fet.time_choices import time_log_tries
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.rules import breaches


def unlikely_activities(original: bytes, problem: Problem, timetable: Timetable) -> dict[str, float]:
    """Returns the activities that FET may fail to place, with the `log_tries` of each, the worst first.

    A breach falls on the activity that is placed last, which may be any of those in it.
    """
    draft, _ = translate(parse(original, "the FET file that is kept with the problem"), Findings())
    slot_of = {time: slot for slot, time in draft.grid.starts(1)}
    difficulty: dict[str, float] = defaultdict(float)
    days: dict[tuple[int, int], dict[str, Placement]] = defaultdict(dict)
    for name, (time, room) in timetable.placements.items():
        slot, hours = (
            slot_of[time._replace(end=time.start + draft.grid.period)],
            time.minutes // draft.grid.period,
        )
        closed = draft.room_closure_log_tries.get(room or "", {})
        difficulty[name] += time_log_tries(draft.time_wishes.get(name, ()), slot, hours) + room_log_tries(
            draft, name, room
        )
        difficulty[name] += sum(log_tries for hour, log_tries in closed.items() if hour.overlaps(time))
        days[time.days, time.weeks][name] = Placement(time, room)
    for rule, log_tries in draft.soft_rules():
        for placements in [timetable.placements] if rule.kind.is_pairwise else days.values():
            for name in (name for breach in breaches(problem, rule, placements) for name in breach.classes):
                difficulty[name] += log_tries
    return {
        name: difficulty[name]
        for name in sorted(difficulty, key=lambda name: -difficulty[name])
        if difficulty[name] > MOST_LOG_TRIES
    }
