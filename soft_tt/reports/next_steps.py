"""Says what to do next with a timetable."""

import shlex

from soft_tt.model.exams.solution import ExamSolution
from soft_tt.model.solution import Solution
from soft_tt.reports.report import Report


def after_solving(solution: Solution | ExamSolution, file: str | None) -> list[str]:
    """Gives the steps that end `softtt solve`. `file` is None if the solution was not written to one."""
    if not solution.is_complete:
        return [towards_a_timetable(solution)]
    steps = []
    if file is not None:
        name = shlex.quote(file)
        steps.append(f"See who is hurt: softtt report {name}")
        steps.append(f"Get a workbook: softtt export {name} -o timetable.xlsx")
    return [*steps, *towards_a_better_one(solution)]


def after_reading(report: Report, file: str | None) -> list[str]:
    """Gives the steps that end a report. `file` is the solution's name, if it has one."""
    solution = report.solution
    if not solution.is_complete:
        return [towards_a_timetable(solution)]
    if solution.run.method != "given" and (name := _class_to_look_at(report)):
        command = shlex.join(["softtt", "explain", file or "SOLUTION", name])
        return [f"See what a move would cost: {command}"]
    return towards_a_better_one(solution)


def on_the_web_page(report: Report) -> list[str]:
    """Gives the steps at the top of the web page, whose reader may have no command line."""
    solution = report.solution
    if not solution.is_complete:
        return [towards_a_timetable(solution)]
    steps = ["Look up the week of a room, a group, an instructor or a course below."]
    if report.result.clashes:
        steps.append("Then go through the clashes, which are listed with the worst first.")
    return [*steps, *towards_a_better_one(solution)]


def towards_a_timetable(solution: Solution | ExamSolution) -> str:
    if solution.status == "infeasible":
        return "Change the input to remove the causes above, and solve again."
    if solution.run.method == "given":
        return "Mend what is listed above, or pass the timetable to `softtt solve` with --from."
    if solution.run.ran_out:
        return f"Solve again with a higher {_limit(solution)}, or ease what is listed above."
    if solution.run.interrupted:
        return "Go on from here with `softtt solve --resume`."
    return "Ease what is listed above, and solve again."


def towards_a_better_one(solution: Solution | ExamSolution) -> list[str]:
    if solution.run.method == "given":
        return ["To improve it, pass it to `softtt solve` with --resume."] if solution.score.total else []
    if solution.status == "optimal" or solution.score.total == solution.score.lower_bound:
        return []
    return [f"Try for a better timetable: solve again with a higher {_limit(solution)}."]


def _limit(solution: Solution | ExamSolution) -> str:
    run = solution.run
    return "--iterations" if run.ran_out == "iterations" or run.time_limit is None else "--time-limit"


def _class_to_look_at(report: Report) -> str | None:
    """Picks a class to be staffed, or else one of the worst clash, preference, rule or wish."""
    names = [
        *(post.ids[0] for post in report.teaching.unstaffed),
        *(clash.a for clash in report.result.clashes[:1]),
        *(item.name for item in report.preferences[:1] if item.penalty > item.least),
        *(name for rule, _ in report.rules[:1] for name in rule.classes),
        *(name for wish in report.teaching.wishes for name in wish.classes),
    ]
    return names[0] if names else None
