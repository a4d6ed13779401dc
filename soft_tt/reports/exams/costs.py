"""Splits the total of an exam timetable into its parts, and says what each stands for."""

from typing import NamedTuple

from soft_tt.model.exams.parts import ExamWeights
from soft_tt.model.exams.solution import ExamScore
from soft_tt.phrases import count
from soft_tt.reports.wording.summary import Figure
from soft_tt.scoring.exams.assessment import SCORE_KEYS, ExamAssessment


class _Part(NamedTuple):
    """Describes a part of the total. Its meaning is a count of `noun`, followed by `rest`."""

    name: str
    noun: str
    rest: str


_PARTS = {
    "student_conflicts": _Part("clashes", "case", "of someone with two exams at once"),
    "two_in_a_row": _Part("two in a row", "case", "of exams in adjacent periods"),
    "two_in_a_day": _Part("two in a day", "case", "of exams further apart on one day"),
    "overnight": _Part("overnight", "case", "of a late exam, then an early one"),
    "three_in_a_day": _Part("three in a day", "case", "of three or more on one day"),
    "spread": _Part("spread", "case", "of exams only a few periods apart"),
    "split": _Part("split exams", "room", "beyond an exam's first"),
    "split_buildings": _Part("split buildings", "building", "beyond an exam's first"),
    "mixed_durations": _Part("mixed lengths", "length", "beyond the first in a room"),
    "late_large": _Part("late and large", "large exam", "in the last periods"),
    "overrun": _Part("overruns", "case", "of extra time past the period's end"),
    "time_penalty": _Part("periods", "exam", "in a less wanted period"),
    "room_penalty": _Part("rooms", "case", "of an exam in a less wanted room"),
    "rule_penalty": _Part("rules", "case", "of a broken soft rule"),
}
PART_NAMES = {key: part.name for key, part in _PARTS.items()}


def _weights(weights: ExamWeights) -> dict[str, int]:
    """Gives the weight of each part that the score counts. The score holds the other parts as costs."""
    found = {
        "student_conflicts": weights.clashes,
        "two_in_a_row": weights.two_in_a_row,
        "two_in_a_day": weights.two_in_a_day,
        "overnight": weights.overnight,
        "three_in_a_day": weights.three_in_a_day,
        "split": weights.split,
        "split_buildings": weights.split_buildings,
        "mixed_durations": weights.mixed_durations,
        "late_large": weights.late_large.weight,
        "overrun": weights.overrun,
    }
    return {key: weight or 0 for key, weight in found.items()}


def exam_parts(score: ExamScore, weights: ExamWeights) -> dict[str, int]:
    """Gives the cost of each part by its name. They add up to the total."""
    figures, prices = dict(score), _weights(weights)
    return {part.name: figures[key] * prices.get(key, 1) for key, part in _PARTS.items()}


def explained_exam_parts(result: ExamAssessment) -> list[Figure]:
    """Gives each part of the total that is not 0, and says in everyday words what it stands for."""
    weights = result.problem.weights
    costs, prices, cases = exam_parts(result.score(), weights), _weights(weights), dict.fromkeys(_PARTS, 0)
    for breach in result.breaches:
        if breach.cost:
            cases[SCORE_KEYS[breach.kind]] += breach.amount
    figures = []
    for key, (name, noun, rest) in _PARTS.items():
        if costs[name]:
            weight = f" (x {prices[key]:,})" if prices.get(key, 1) != 1 else ""
            figures.append(Figure(name, f"{costs[name]:,}", f"{count(cases[key], noun)} {rest}{weight}"))
    return figures
