"""Provides the parts that the sentences on causes share: exams, rooms, periods and rules, with their rows."""

from collections.abc import Collection, Sequence
from itertools import combinations

from soft_tt.diagnosis.exams.reasons import Confinement
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.wording import rule_label
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.hard import cited
from soft_tt.solver.exams.bound.conditions import Requirement

MOST_CITED = 4  # a longer list is given without its rows
_HARD_WEIGHTS = (
    BreachKind.TWO_IN_A_ROW,
    BreachKind.TWO_IN_A_DAY,
    BreachKind.OVERNIGHT,
    BreachKind.THREE_IN_A_DAY,
)


def name_exams(problem: ExamProblem, names: Sequence[str], most: int = 8) -> str:
    if len(names) > MOST_CITED:
        return listing(names, most)
    return listing(cited(name, problem.exam_by_id[name].source) for name in names)


def name_rooms(problem: ExamProblem, names: Sequence[str]) -> str:
    if len(names) == 1:
        return cited(f"room {names[0]}", problem.room_by_id[names[0]].source)
    return "all the rooms" if len(names) == len(problem.rooms) else f"rooms {listing(names, 5)}"


def name_periods(problem: ExamProblem, periods: Sequence[int]) -> str:
    return (
        listing(problem.periods[n].label for n in periods)
        if len(periods) <= 2
        else count(len(periods), "period")
    )


def name_requirements(problem: ExamProblem, requirements: Sequence[Requirement], exams: Sequence[str]) -> str:
    """Lists some requirements. The rules come first, in the order of their table."""
    rows = {id(rule): row for row, rule in enumerate((*problem.rules, *problem.load_limits))}
    in_order = sorted(requirements, key=lambda requirement: rows.get(id(requirement), len(rows)))
    return listing((_requirement(problem, requirement, exams) for requirement in in_order), 6)


def _requirement(problem: ExamProblem, requirement: Requirement, exams: Sequence[str]) -> str:
    if not isinstance(requirement, BreachKind):
        return cited(f"the rule {rule_label(requirement)}", requirement.source)
    if requirement is BreachKind.CLASH:
        return _people_in_common(problem, exams)
    if requirement is BreachKind.EXTRA_TIME_CLASH:
        entitled = (s for s, needs in problem.needs.items() if needs.stretch(1) > 1)
        sitting = (s for s in entitled if len(set(exams).intersection(problem.exams_of.get(s, ()))) > 1)
        rows = listing(filter(None, (problem.needs[student].source for student in sitting)), 2)
        return cited("extra time that runs into the next period", rows)
    if requirement is BreachKind.NO_ROOM:
        return "the rooms and seats that are open to them"
    return f'the setting {requirement} = "hard"'


def _people_in_common(problem: ExamProblem, exams: Sequence[str]) -> str:
    pairs = [problem.pair(*pair) for pair in combinations(exams[:60], 2)]
    sharing = [pair for pair in pairs if pair in problem.shared]
    instructors = dict.fromkeys(
        name
        for pair in pairs
        if pair not in problem.shared
        for name in problem.shared_instructors.get(pair, ())
    )
    people = [f"instructor {listing(instructors, 3)}"] if instructors else []
    if len(sharing) == 1:
        who = "they" if len(exams) == 2 else listing(sharing[0])
        people.insert(0, f"the {count(problem.shared[sharing[0]], 'student')} that {who} share")
    elif sharing or not people:
        people.insert(0, "the students that they share")
    return listing(people)


def why_not_elsewhere(problem: ExamProblem, names: Sequence[str], periods: Collection[int]) -> list[str]:
    """Lists what keeps some exams from the other periods."""
    others = [period for period in range(len(problem.periods)) if period not in periods]
    found: dict[str, None] = {}
    for exam in map(problem.exam_by_id.__getitem__, names):
        for period in others:
            if not problem.is_long_enough(exam, period):
                found["some periods are too short"] = None
            elif period in exam.ruled_out:
                found[exam.ruled_out[period]] = None
    return list(found)


def periods_left(problem: ExamProblem, confinement: Confinement) -> str:
    periods = len(confinement.periods)
    if periods == len(problem.periods):
        return f"there {'is' if periods == 1 else 'are'} {count(periods, 'period')}"
    return f"they may take only {name_periods(problem, confinement.periods)}"


def confined_by(problem: ExamProblem, exams: Sequence[str], confinement: Confinement) -> str:
    """Gives a space and a sentence on why some exams have only some periods, or nothing if they have all."""
    why = why_not_elsewhere(problem, exams, confinement.periods)
    if confinement.requirements:
        others = confinement.other_exams
        beside = f", with {name_exams(problem, others)}" if others else ""
        why.insert(0, name_requirements(problem, confinement.requirements, (*exams, *others)) + beside)
    return f" Their other periods are ruled out: {_briefly(why)}." if why else ""


def in_brackets(reasons: Sequence[str]) -> str:
    return f" ({_briefly(reasons)})" if reasons else ""


def _briefly(reasons: Sequence[str]) -> str:
    further = [f"and {len(reasons) - MOST_CITED:,} more"] if reasons[MOST_CITED:] else []
    return "; ".join([*reasons[:MOST_CITED], *further])


def more_periods(problem: ExamProblem, confinement: Confinement) -> str:
    return "add periods" if len(confinement.periods) == len(problem.periods) else "allow them more periods"


def relaxations(requirements: Sequence[Requirement]) -> list[str]:
    """Gives the remedies that would soften the rules and the hard settings among some requirements."""
    rules = [rule for rule in requirements if not isinstance(rule, BreachKind)]
    remedies = [f"give {kind} a weight" for kind in _HARD_WEIGHTS if kind in requirements]
    if rules:
        remedies.insert(0, "relax one of the rules" if rules[1:] else "relax the rule")
    return remedies


def there_are(number: int) -> str:
    return {0: "there is none", 1: "there is 1"}.get(number, f"there are {number:,}")


def one_of(remedies: Sequence[str]) -> str:
    """Joins remedies into a sentence, as in `Add a room, or relax the rule.`"""
    text = ", or ".join(filter(None, [", ".join(remedies[:-1]), remedies[-1]]))
    return f"{text[0].upper()}{text[1:]}."
