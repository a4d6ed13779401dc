"""Words the summary of a timetable for someone in an office: its status, who is hurt, and its total."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from soft_tt.model.counting import classes_and_lessons, noun_for
from soft_tt.model.exams.solution import ExamSolution
from soft_tt.model.solution import Run, Solution
from soft_tt.phrases import count, listing, plural, share
from soft_tt.reports.costs import CostPart, Filling, amounts_and_weights
from soft_tt.reports.idle_and_lunch import PeoplesWeeks
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.shares import Shares


class Figure(NamedTuple):
    """Holds one line of a summary."""

    name: str
    value: str
    note: str


def status_line(solution: Solution, result: Assessment) -> str:
    """Says what the status means, and how much is placed."""
    classes, run = result.problem.classes, solution.run
    if solution.is_complete:
        return f"{classes_and_lessons(classes)} placed, and no hard constraint is broken"
    placed = f"{len(classes) - len(result.unplaced):,} of {count(len(classes), noun_for(classes))} placed"
    if solution.status == "infeasible":
        under = " under the assumptions below" if solution.assumptions else ""
        return f"proved impossible{under}; {placed}"
    return why_incomplete(run, len(result.faults), placed)


def why_incomplete(run: Run, faults: int, placed: str) -> str:
    """Says what the status `incomplete` means after this run. `placed` says how much has a place."""
    if run.method == "given":
        return f"it breaks {count(faults, 'hard constraint')}; {placed}"
    when = {"time": " in time", "iterations": " within --iterations", None: ""}[run.ran_out]
    return f"none found{' so far' if run.interrupted else when}, but not proved impossible; {placed}"


def people_with_a_clash(shares: Shares, person: str) -> Figure:
    """Counts those who have a clash. `person` is `student`, or `group` where no group has a size."""
    note = f"of {shares.students:,} ({share(shares.students_with_a_clash, shares.students, 1)})"
    return Figure(f"{person.capitalize()}s with a clash", f"{shares.students_with_a_clash:,}", note)


def idle_time_and_lunch(weeks: PeoplesWeeks, idle_hours: int, people: int, person: str) -> list[Figure]:
    """Says how long people wait between classes, and how many miss a lunch."""
    result = weeks.result
    # A student of two subgroups has a week in each, so there may be more weeks than people.
    counted = max(people, sum(week.students for week in result.weeks))
    each = result.idle_minutes / 60 / result.problem.term.weeks / counted
    figures = [
        Figure("Idle hours a week", f"{idle_hours:,}", f"{each:.1f} for each {person}, between classes")
    ]
    if weeks.lunches:
        hungry = -(-weeks.without_lunch * people // counted)
        note = f"on some day ({share(hungry, people, 1)}); {weeks.lunch}"
        figures.append(Figure(f"{person.capitalize()}s without lunch", f"{hungry:,}", note))
    return figures


def uneven_sections(fillings: list[Filling], students: int) -> Figure:
    """Says how many students would have to change section for all sections to be evenly filled."""
    note = "student" if students == 1 else "students"
    if uneven := sum(filling.to_move > 0 for filling in fillings):
        note += f", in {uneven:,} of {count(len(fillings), 'set')} of sections"
    return Figure("Sections uneven by", f"{students:,}", note)


def unscheduled_classes(solution: Solution) -> Figure:
    names = [item.id for item in solution.unscheduled]
    return Figure("Unscheduled classes", f"{len(names):,}", listing(names, 3))


def total_cost(total: int, unplaced: bool, faults: bool, noun: str = "class") -> Figure:
    """Gives the total, and says what kind of number it is."""
    note = "penalty points: lower is better, and 0 meets every wish"
    if unplaced:
        note = f"penalty points, for the placed {plural(noun)} alone"
    elif faults:
        note = "penalty points, not counting the hard constraints that are broken"
    return Figure("Total cost", f"{total:,}", note)


def parts_of_the_total(solution: Solution, result: Assessment) -> list[Figure]:
    """Gives each part of the total that is not 0, and says in everyday words what it stands for."""
    figures = []
    for part, (amount, weight) in amounts_and_weights(solution.score, result.problem).items():
        if amount and weight:
            note = _meaning(part, amount, result)
            if weight != 1:
                note += f" ({_with_unit(part, amount)} x {weight:,})"
            figures.append(Figure(part.value, f"{amount * weight:,}", note))
    return figures


def _with_unit(part: CostPart, amount: int) -> str:
    """Names the amount where it is not the number that `_meaning` gives."""
    if part in (CostPart.TIMES, CostPart.ROOMS, CostPart.RULES, CostPart.TEACHING):
        return f"penalty {amount:,}"
    return count(amount, "seat") if part is CostPart.SEATS else f"{amount:,}"


def _meaning(part: CostPart, amount: int, result: Assessment) -> str:
    def counted(costs: Mapping[str, int]) -> str:
        classes = [result.problem.class_by_id[name] for name, cost in costs.items() if cost]
        return count(len(classes), noun_for(classes))

    match part:
        case CostPart.CONFLICTS:
            return f"{count(amount, 'case')} of a student in clashing classes"
        case CostPart.TIMES:
            return f"{counted(result.time_penalties)} at a less wanted time"
        case CostPart.ROOMS:
            return f"{counted(result.room_penalties)} in a less wanted room"
        case CostPart.RULES:
            return f"{count(len(result.breaches), 'case')} of a broken soft rule"
        case CostPart.IDLE:
            return f"{count(amount, 'hour')} a week of waiting between classes"
        case CostPart.SEATS:
            return f"{counted(result.missing_seats)} in too small a room"
        case CostPart.BALANCE:
            return f"{count(amount, 'student')} too many in the fuller sections"
        case CostPart.TEACHING:
            return _meaning_of_teaching(result)
        case CostPart.UNSTAFFED:
            return f"{count(amount, 'instructor')} still to be found"


def _meaning_of_teaching(result: Assessment) -> str:
    workloads, parts = result.staffing.workloads, []
    posts = {post for name, one in workloads.items() for post in one.posts if post.candidates.get(name)}
    if posts:
        parts.append(f"{count(len(posts), 'class')} with a less wanted instructor")
    if outside := sum(bool(one.limit_penalty) for one in workloads.values()):
        parts.append(f"{count(outside, 'instructor')} outside their limits")
    return "; ".join(parts)


def distance_from_the_best(solution: Solution | ExamSolution) -> str:
    """Says how much a better timetable could save. It is empty where no search has found a timetable."""
    total, bound = solution.score.total, solution.score.lower_bound
    if not solution.is_complete or solution.run.method == "given":
        return ""
    if total == bound:
        return "No timetable has a lower total: that is proved."
    proved = "It is proved best for its objective. " if solution.status == "optimal" else ""
    if not bound:
        return f"{proved}No bound above 0 is proved, so the lowest possible total is unknown."
    saving = f"so at most {total - bound:,} can be saved"
    if 2 * bound < total:  # such a gap says more about the bound than about the timetable
        saving = "but that is too low to tell how good this one is"
    return f"{proved}No timetable costs less than {bound:,} (the bound), {saving}."


def slow_start(solution: Solution | ExamSolution) -> list[str]:
    """Tells of a start-up that took most of the time limit."""
    run = solution.run
    if not run.time_limit or run.setup_seconds <= run.time_limit / 2:
        return []
    line = f"Start-up took {run.setup_seconds:.1f} s, and the time limit is {run.time_limit:g} s."
    if solution.status in ("feasible", "incomplete"):
        line += " That left little for the search: raise --time-limit."
    return [line]


def what_is_wrong(unplaced: Sequence[str], reasons: Iterable[str], faults: Iterable[str]) -> list[str]:
    """Lists what is not placed, the reasons, and the other hard constraints that are broken."""
    named = [f"Not placed: {listing(unplaced, 30)}."] if unplaced else []
    # The rest come last, so that a short summary has room for the reasons.
    rest = [f"Also not placed: {listing(unplaced[n : n + 30], 30)}." for n in range(30, len(unplaced), 30)]
    return [*named, *reasons, *(f"{fault}." for fault in faults), *rest]


def figures_of_the_paper(solution: Solution, shares: Shares) -> list[Figure]:
    """Gives the measures of Rudová's *Soft Scheduling*, each with what it means."""
    figures = []
    if shares.joint_enrollments or solution.problem.demand:
        note = "no student takes two classes"
        if shares.joint_enrollments:
            pairs = f"{solution.score.student_conflicts:,} of {shares.joint_enrollments:,}"
            note = f"{pairs} pairs of classes that a student takes clash"
        figures.append(Figure("Joint enrollments violated", f"{shares.joint_enrollments_violated:.2%}", note))
    return [
        *figures,
        Figure(
            "Initial preferences violated",
            f"{shares.initial_preferences_violated:.2%}",
            "0% if every class has its most wanted time, 100% if its least wanted",
        ),
        Figure(
            "Fuzzy level",
            f"{shares.fuzzy_level:.6f}",
            "1 if no class has a conflict; it falls as the worst class gets more",
        ),
    ]
