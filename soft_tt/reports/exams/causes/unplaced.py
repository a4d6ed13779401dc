"""Puts into words what stands in the way of the unplaced exams, where no cause is known."""

from collections import Counter
from math import inf
from time import perf_counter

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.causes.clauses import name_exams
from soft_tt.reports.exams.wording import describe_breach, fold_students
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.exams.ledger import ExamLedger
from soft_tt.scoring.exams.what_if import ROOM_KINDS, ExamWhatIf

_MOST_EXAMS = 10
_IN_WORDS = {
    BreachKind.CLASH: "a clash",
    BreachKind.EXTRA_TIME_CLASH: "a clash",
    BreachKind.RULE: "a required rule",
    BreachKind.PERIOD_TOO_SHORT: "a required rule",  # it ties the exam to one that cannot take the period
    BreachKind.PERIOD_RULED_OUT: "a required rule",
    **dict.fromkeys(ROOM_KINDS, "a lack of rooms"),
}


def describe_unplaced_exams(
    problem: ExamProblem, timetable: ExamTimetable, seconds: float = inf
) -> list[str]:
    """Gives a line for each of the first unplaced exams. After `seconds` it begins no further one."""
    unplaced = [exam.id for exam in problem.exams if exam.id not in timetable.placements]
    if not unplaced:
        return []
    end, lines = perf_counter() + seconds, []
    what_if = ExamWhatIf(ExamLedger.of(problem, timetable.placements), {})
    for name in unplaced[:_MOST_EXAMS]:
        lines.append(_describe(what_if, name))
        if perf_counter() >= end:
            break
    if len(lines) < len(unplaced):
        lines.append("For the other exams, run `softtt explain SOLUTION EXAM`.")
    return lines


def _describe(what_if: ExamWhatIf, name: str) -> str:
    """Counts the periods that each kind of obstacle takes. The exam has some, or a cause would be known."""
    problem = what_if.problem
    faults = {n: what_if.move(name, n).faults for n in problem.periods_for(problem.exam_by_id[name])}
    nearest = min(faults, key=lambda period: (len(faults[period]), sum(f.amount for f in faults[period])))
    exam, when = name_exams(problem, [name]), problem.periods[nearest].label
    if not faults[nearest]:
        return f"{exam} was left out, though it fits on {when}."
    taken = Counter(words for there in faults.values() for words in sorted(set(map(_obstacle, there))))
    obstacles = listing(f"{words} in {times:,}" for words, times in taken.most_common())
    there = listing((describe_breach(problem, fault) for fault in fold_students(faults[nearest])), 2)
    where = "" if when in there else f" is {when}"
    return (
        f"{exam} has {count(len(faults), 'period')} to choose from, and meets {obstacles}. "
        f"The nearest miss{where}: {there}."
    )


def _obstacle(fault: ExamBreach) -> str:
    return _IN_WORDS.get(fault.kind, "a limit on a student's exams")
