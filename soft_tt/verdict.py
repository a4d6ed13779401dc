"""Turns a timetable into a solution. The plain scorer has the last word on its score and status."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from soft_tt.diagnosis.assumptions import (
    assumptions_behind,
    assumptions_behind_bound,
    raised_sizes,
    whole_problem,
)
from soft_tt.diagnosis.cause import Cause
from soft_tt.diagnosis.obstacles import basis_of_faults
from soft_tt.model.earlier.restaffing import forgetting_kept, kept_instructors, moved_classes
from soft_tt.model.problem import Problem
from soft_tt.model.resizing import fitted
from soft_tt.model.solution import Run, Score, Solution, Status, stored_fields
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.timetable import Timetable
from soft_tt.reports.report import Report
from soft_tt.reports.wording.causes import describe_cause
from soft_tt.reports.wording.moves import explain_moves, list_moves
from soft_tt.reports.wording.unplaced import describe_unplaced
from soft_tt.scoring import hard
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.earlier_score import score_before
from soft_tt.solver.options import Options

_MOST_EXPLAINED = 200


def conclude(
    problem: Problem,
    timetable: Timetable,
    options: Options,
    claim: Status,
    bound: int,
    causes: Sequence[Cause],
    run: Run,
) -> Report:
    """Scores a timetable and builds its solution, with the causes, assumptions and moves in words.

    `claim` is the status that the search believes in. It stands only if the scorer finds the timetable valid,
    or if it is `infeasible`.
    """
    reasons = [line for cause in causes for line in describe_cause(problem, cause.reason)]
    moved = moved_classes(problem, options.previous, timetable) if options.previous else []
    if options.max_moves is not None and len(moved) > options.max_moves:
        reasons = [
            *reasons,
            f"The fewest moves found is {len(moved)}, above --max-moves {options.max_moves}. Raise it.",
        ]
        left_out, moved = set(moved[options.max_moves :]), moved[: options.max_moves]
        placements = {name: place for name, place in timetable.placements.items() if name not in left_out}
        chosen = {name: names for name, names in timetable.instructors.items() if name not in left_out}
        timetable = replace(timetable, placements=placements, instructors=chosen, locks={})
    result = assess(problem, timetable, options.goal)
    status = claim if result.is_valid or claim == "infeasible" else "incomplete"
    if not result.is_valid and not reasons and run.method != "given":
        reasons = _without_a_cause(result, options, status, run)
    total = result.score().total
    if status == "optimal" and options.goal.objective == "total" and options.previous is None:
        bound = total
    assumptions = raised_sizes(problem) if result.is_valid else []
    if run.method != "given":
        assumptions += _assumptions(result, status, causes, bound, bool(moved), options.frozen)
    earlier, changes = options.previous or options.resume, []
    if options.previous:
        changes = explain_moves(result, options.goal, options.previous, moved, bool(options.max_moves))
    elif options.resume:
        changes = list_moves(problem, options.resume, timetable)
    solution = Solution.model_construct(
        status=status,
        score=result.score(bound if result.is_valid else min(bound, total)),
        reasons=tuple(reasons if result.is_valid else [*reasons, *assumptions]),
        assumptions=tuple(assumptions),
        moved=tuple(changes),
        before=score_before(earlier, result, options.goal) if earlier else None,
        goal=options.goal,
        run=run,
        **stored_fields(problem, timetable),
    )
    return Report(solution, result)


def with_locks(report: Report, problem: Problem, earlier: Timetable) -> Report:
    """Turns the solution of a problem that locks narrowed into one of the whole problem, with those locks.

    The file must hold the whole problem, or a class that is unlocked later would have nowhere to go.
    """
    timetable = report.result.timetable
    locks = {name: lock for name, lock in earlier.locks.items() if name in timetable.placements}
    return _rescored(report.solution, problem, replace(timetable, locks=locks))


def with_kept_instructors(report: Report, problem: Problem) -> Report:
    """Turns the solution of `with_kept_as_given(problem)` into one of the problem itself."""
    found, timetable, kept = report.solution, report.result.timetable, kept_instructors(problem)
    penalty = sum(post.candidates[name] for post, names in kept.items() for name in names)
    cost = problem.weights.teaching * penalty

    def raised(score: Score, bound: int) -> Score:
        totals = {"total": score.total + cost, "teaching_penalty": score.teaching_penalty + penalty}
        return score.model_copy(update=totals | {"lower_bound": bound})

    history = tuple((seconds, total + cost) for seconds, total in found.run.history)
    changes = {
        "score": raised(found.score, found.score.lower_bound + cost),
        "before": found.before and found.before.model_copy(update={"score": raised(found.before.score, 0)}),
        "run": found.run.model_copy(update={"history": history}),
    }
    chosen = by_lesson(
        {post: (*names, *problem.staffing.chosen(post, timetable)) for post, names in kept.items()}
    )
    timetable = replace(timetable, instructors=timetable.instructors | chosen)
    return _rescored(found.model_copy(update=changes), forgetting_kept(problem), timetable)


def _rescored(found: Solution, problem: Problem, timetable: Timetable) -> Report:
    """Gives a solution of a narrowed problem the whole problem, and its score there."""
    problem = fitted(problem.stated, timetable)
    result = assess(problem, timetable, found.goal)
    status, reasons, bound = found.status, found.reasons, found.score.lower_bound
    if result.is_valid != found.is_complete:
        # Which rules lessons imply depends on the times on offer, so the two problems may judge differently.
        status, bound = "feasible" if result.is_valid else "incomplete", 0
        reasons = tuple(fault.text for fault in result.faults[:_MOST_EXPLAINED])
    fields: dict[str, Any] = dict(found) | {
        "status": status,
        "reasons": reasons,
        "score": result.score(min(bound, result.score().total)),
        **stored_fields(problem, timetable),
    }
    return Report(Solution.model_construct(**{key: fields[key] for key in Solution.model_fields}), result)


def _without_a_cause(result: Assessment, options: Options, status: Status, run: Run) -> list[str]:
    """Says what is known where no small set of causes is. A limit is blamed only if it ran out."""
    if status == "infeasible":
        why = "No small set of causes was found."
        if run.ran_out == "time":
            why = "The time limit ran out before a small set of causes was found."
        return [
            f"Every arrangement breaks a hard constraint. {why}",
            *describe_unplaced(result, options.goal),
        ]
    remedies = {"time": "Allow more time.", "iterations": "Allow more iterations.", None: ""}
    lines = describe_unplaced(result, options.goal, remedies[run.ran_out])
    if any(fault.kind is hard.FaultKind.SECTIONING for fault in result.faults):
        return ["No way was found to seat everybody. Raise the size of a section, or add one.", *lines]
    return lines


def _assumptions(
    result: Assessment,
    status: Status,
    causes: Sequence[Cause],
    bound: int,
    has_moves: bool,
    frozen: frozenset[str],
) -> list[str]:
    """Names what the verdict rests on. That no total lies below 0 rests on nothing."""
    problem = result.problem.stated
    # A class may be held only in part, or held to a place that it cannot have.
    immovable = {
        cls.id for cls in problem.classes if cls.id in frozen and len(cls.times) == len(cls.room_choices) == 1
    }
    if status == "infeasible":
        bases = [cause.basis for cause in causes] or [whole_problem(problem)]
        return assumptions_behind(problem, bases, immovable)
    if status == "incomplete":
        return assumptions_behind(problem, [basis_of_faults(result)], immovable)
    if bound > 0 or (status == "optimal" and (has_moves or result.clashes)):
        return assumptions_behind_bound(problem, bool(result.clashes), immovable)
    return []
