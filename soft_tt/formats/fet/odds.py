"""Finds the activities that FET may fail to place although they are locked.

FET lets a placement break a constraint of weight w only with the chance 1 - w, once for each breach, and
otherwise tries again. Several breaches of high weights on one activity therefore outlast its time limit.
"""

from collections import Counter
from math import log10

from soft_tt.formats.fet.document import parse
from soft_tt.formats.fet.reading import problem_of
from soft_tt.model.kinds import Kind
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.assessment import assess

_MOST_DIGITS = 6  # FET makes about a million tries a second
_GRADED = (Kind.MIN_DAYS_APART, Kind.MAX_DAYS_APART)  # a stack of these is one breach to FET


def unlikely_activities(original: bytes, timetable: Timetable) -> list[str]:
    """With each weight replaced by the digits of its odds, an activity's costs add up to its own odds."""
    root = parse(original, "the FET file")
    for section in root.children:
        for node in section.children if section.tag.endswith("_Constraints_List") else ():
            for weight in node.all("Weight_Percentage"):
                if (text := weight.content.strip()).replace(".", "", 1).isdecimal() and float(text) < 100:
                    weight.content = f"{min(99, abs(10 * log10(1 - float(text) / 100))):.1f}"
    problem = problem_of(root, original, skip_unsupported=True)
    result = assess(problem, timetable)
    costs = Counter(result.time_penalties) + Counter(result.room_penalties)
    breaches = {
        (breach.rule.kind, breach.classes) if breach.rule.kind in _GRADED else number: breach
        for number, breach in enumerate(result.breaches)
    }
    for breach in breaches.values():
        is_pair = breach.rule.kind.is_pairwise
        costs.update(dict.fromkeys(breach.classes, breach.penalty // (1 if is_pair else breach.excess)))
    digits = 10 * problem.origin.unit if problem.origin else 0
    return [name for name, cost in costs.most_common() if round(cost * digits, 2) > _MOST_DIGITS]
