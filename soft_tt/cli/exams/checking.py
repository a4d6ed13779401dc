"""Does the work of `softtt check` for an exam session."""

from dataclasses import asdict
from pathlib import Path

from soft_tt.cli import shell
from soft_tt.errors import Findings
from soft_tt.exam_run import plain_obstacles
from soft_tt.exam_verdict import conclude_exams
from soft_tt.formats.exams.earlier import load_exam_timetable
from soft_tt.formats.vocabulary.exams import EXAM_TIMETABLE
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.as_json import exam_report_json
from soft_tt.reports.exams.printed import print_exam_report
from soft_tt.reports.printed.readings import print_readings, print_verdict
from soft_tt.reports.terminal import make_console, plain


def check_session(problem: ExamProblem, form: str, findings: Findings) -> bool:
    """Shows how the input was read, and returns whether nothing plainly rules out a timetable."""
    causes, forced_clashes = plain_obstacles(problem)
    counts = {
        "exams": len(problem.exams),
        "periods": len(problem.periods),
        "rooms": len(problem.rooms),
        "students": len(problem.exams_of),
        "invigilators": len(problem.invigilators),
        "rules": len(problem.rules) + len(problem.load_limits),
    }
    if form == "json":
        verdict = {
            "kind": "exams",
            "status": "infeasible" if causes else "valid",
            "score": None,
            "reasons": causes,
        }
        understood = {
            "weights": problem.weights.model_dump(),
            "notes": findings.notes,
            "warnings": [*forced_clashes, *problem.warnings],
            "tables": [*map(asdict, findings.readings)],
        }
        shell.emit(shell.json_bytes(verdict | counts | understood), Path("-"))
        return not causes
    console, first, last = make_console(), problem.periods[0].date, problem.periods[-1].date
    print_readings(console, findings.readings)
    contents = listing(count(n, noun[:-1]) for noun, n in counts.items() if n or noun != "invigilators")
    for line in (
        f"Read {contents}.",
        f"The session runs from {first} to {last}.",
        _weights(problem),
        *findings.notes,
    ):
        console.print(plain(line))
    for line in forced_clashes:
        console.print(plain(line, "yellow"))
    print_verdict(console, causes)
    return not causes


def _weights(problem: ExamProblem) -> str:
    """Names the weights that count, since some may be defaults."""
    weights = problem.weights
    values = {key: "hard" if value is None else value for key, value in weights}
    late = [value for _, value in weights.late_large] if weights.late_large.weight else 0
    values |= {"spread": list(weights.spread), "late_large": late}
    return f"Weights: {', '.join(f'{key} {value}' for key, value in values.items() if value) or 'none'}."


def check_exam_timetable(
    problem: ExamProblem, home: Path, path: Path, form: str, everything: bool, findings: Findings
) -> bool:
    """Scores a timetable that was made elsewhere, and returns whether it keeps every hard constraint."""
    findings.warnings.clear()  # the problem's have been shown
    timetable = load_exam_timetable(path, problem, findings, home)
    shell.warn(findings.warnings, None)
    problem = problem.replace(warnings=(*problem.warnings, *map(str, findings.warnings)))
    report = conclude_exams(problem, timetable)
    if form == "json":
        tables = {"tables": [*map(asdict, findings.readings)]}
        shell.emit(shell.json_bytes(exam_report_json(report) | tables), Path("-"))
    else:
        shown = [item for item in findings.readings if everything or item.table == EXAM_TIMETABLE.name]
        print_readings(make_console(), shown)
        print_exam_report(make_console(), report, everything, with_students=False)
    return report.solution.is_complete
