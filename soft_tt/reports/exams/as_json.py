"""Writes the report on an exam timetable as JSON, for other programs."""

from typing import Any

from soft_tt.model.exams.parts import ExamPeriod
from soft_tt.model.times import clock
from soft_tt.reports.exams.costs import exam_parts
from soft_tt.reports.exams.figures import hurtful_pairs, period_use, split_costs
from soft_tt.reports.exams.listings import WISHES
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.summary import exam_remarks
from soft_tt.reports.exams.wording import describe_breach, rule_label, students_counted, students_hurt
from soft_tt.scoring.exams.breach import ExamBreach


def exam_report_json(report: ExamReport, with_students: bool = False) -> dict[str, Any]:
    """Gives the whole report. Other programs rely on its keys. It names students only `with_students`."""
    result, solution, loads = report.result, report.solution, report.loads
    problem, placements = result.problem, result.timetable.placements

    def entries(breaches: list[ExamBreach]) -> list[dict[str, Any]]:
        return [_breach(report, breach, with_students) for breach in breaches]

    return {
        "kind": "exams",
        "status": solution.status,
        "score": solution.score.model_dump(),
        "parts": exam_parts(solution.score, problem.weights),
        "students": len(problem.exams_of),
        "students_with_a_clash": len(loads.with_a_clash),
        "students_with_a_crowded_day": len(loads.with_a_crowded_day),
        "students_with_two_in_a_row": len(loads.with_two_in_a_row),
        "unplaced": result.unplaced,
        "reasons": solution.reasons,
        "hard_violations": entries(report.faults),
        "conflicts": entries(report.clashes),
        "crowded_days": entries(report.crowded_days),
        "close_exams": [
            {"exams": pair.exams, "periods_apart": pair.periods[1] - pair.periods[0]}
            | {"students": pair.students, "cost": pair.cost}
            for pair in hurtful_pairs(result)
        ],
        "rules": entries([breach for breach in report.costs if breach.rule]),
        "preferences": entries([breach for breach in report.costs if breach.kind in WISHES]),
        "split_exams": [
            {"exam": name, "rooms": {room: len(held) for room, held in placements[name].rooms}, "cost": cost}
            for name, cost in split_costs(result).items()
        ],
        "periods": [
            _when(period) | use._asdict() for period, use in zip(problem.periods, period_use(report))
        ],
        "invigilator_duties": report.roster.loads,
        "invigilator_shortages": [
            _when(problem.periods[period]) | {"room": room, "needed": needed, "missing": missing}
            for period, room, needed, missing in report.roster.shortages
        ],
        "before": solution.before and solution.before.model_dump(),
        "moved": solution.moved,
        "warnings": [*exam_remarks(report), *problem.warnings],
    }


def _when(held: ExamPeriod) -> dict[str, str]:
    return {"date": held.date.isoformat(), "start": clock(held.start), "end": clock(held.end)}


def _breach(report: ExamReport, breach: ExamBreach, with_students: bool) -> dict[str, Any]:
    problem = report.result.problem
    entry: dict[str, Any] = {
        "kind": breach.kind.value,
        "exams": breach.exams,
        "period": None if breach.period is None else _when(problem.periods[breach.period]),
        "room": breach.room,
        "students": students_counted(problem, breach),
        "cost": breach.cost,
        "text": describe_breach(problem, breach),
    }
    if breach.rule:
        entry |= {"rule": rule_label(breach.rule), "source": breach.rule.source}
    if with_students:
        entry["student_ids"] = students_hurt(problem, breach)
    return entry
