"""Counting arguments for rules that give each class its own hour, day or room."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from soft_tt.diagnosis.cause import IGNORES_DAYS, Cause, Ground, ids, named
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, merge_times
from soft_tt.phrases import count, hours, listing
from soft_tt.scoring.hard import cited


def overspread(problem: Problem) -> Iterator[Cause]:
    """A hard rule asks for more different hours, days or rooms than its classes are offered."""
    shortages = {
        Kind.DIFFERENT_TIME: (_too_few_hours, Ground.TIMES, IGNORES_DAYS),
        Kind.DIFFERENT_DAYS: (_too_few_days, Ground.TIMES, "Make it soft, or allow more days."),
        Kind.DIFFERENT_ROOM: (_too_few_rooms, Ground.ROOMS, "Make it soft, or allow more rooms."),
    }
    for rule in problem.rulebook.fixed:
        # Two classes are compared place by place, which tells more.
        if rule.kind in shortages and rule.penalty is None and rule.window is None and rule.classes[2:]:
            find_shortage, ground, remedy = shortages[rule.kind]
            classes = [problem.class_by_id[name] for name in rule.classes]
            if shortage := find_shortage(classes):
                noun = "lesson" if all(cls.lesson_of for cls in classes) else "class"
                text = (
                    f"Under {cited(f'the rule {rule.label}', rule.source)}, {count(len(classes), noun)} "
                    f"need {shortage}: {listing(map(named, classes), 4)}. {remedy}"
                )
                yield Cause(text, ids(classes), ground, (rule,))


def _too_few_hours(classes: Sequence[Class]) -> str:
    spans = {Time(1, time.start, time.end, 1) for cls in classes for time in cls.times}
    if not all(span.minutes for span in spans):
        return ""
    # Taking the span that ends first, again and again, gives the most that do not overlap.
    most = free_from = 0
    for span in sorted(spans, key=lambda span: span.end):
        if span.start >= free_from:
            most, free_from = most + 1, span.end
    if len(classes) > most:
        return f"{len(classes):,} different hours of a day that has {most:,}"
    needed = sum(min(time.minutes for time in cls.times) for cls in classes)
    offered = sum(span.minutes for span in merge_times(spans, 1))
    return f"{hours(needed)} of a day that has {hours(offered)}" if needed > offered else ""


def _too_few_days(classes: Sequence[Class]) -> str:
    choices = [{time.days for time in cls.times} for cls in classes]
    needed = sum(min(map(int.bit_count, days)) for days in choices)
    offered = reduce(or_, set[int]().union(*choices)).bit_count()
    return f"{needed:,} different days of a week that has {offered}" if needed > offered else ""


def _too_few_rooms(classes: Sequence[Class]) -> str:
    offered = len({room for cls in classes for room in cls.room_choices})
    return f"{len(classes):,} different rooms, and have {offered:,}" if len(classes) > offered else ""
