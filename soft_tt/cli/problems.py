"""Defines the commands that take a problem and do not search: init, check, matrix and convert."""

import sys
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import Findings, InputError, TableReading, refuse
from soft_tt.phrases import count, listing

if TYPE_CHECKING:
    from soft_tt.model.exams.problem import ExamProblem
    from soft_tt.model.problem import Problem


@click.command()
@click.argument("target", metavar="DIR", type=click.Path(path_type=Path))
@shell.format_option("csv", "xlsx")
@click.option("--groups", "by_groups", is_flag=True, help="Timetable by groups, before anyone enrols.")
@click.option("--exams", is_flag=True, help="Write an exam session, or add one to a term's tables.")
def init(target: Path, form: str, by_groups: bool, exams: bool) -> None:
    """Write starter tables that solve as they are.

    They start from students' enrolments, or with --groups from two small tables: groups and courses.
    With --format xlsx, or a name that ends in .xlsx, they are the sheets of one workbook.
    With --exams, a folder that holds a term gets an exam for each course, and periods. Nothing is replaced.

    \b
    Examples:
      softtt init term/
      softtt init term/ --groups
      softtt init term/tables.xlsx
      softtt init term/ --exams
    """
    from soft_tt.formats.exams.starter import starter_session
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.formats.starter import BY_ENROLMENTS, BY_GROUPS
    from soft_tt.formats.tables.settings import FILE_NAME
    from soft_tt.formats.workbook import write_workbook

    if exams and _holds_tables(target):
        _add_session(target, form)
        return
    tables, settings = BY_GROUPS if by_groups else BY_ENROLMENTS
    if exams:
        tables, settings = starter_session(by_groups)
    names_a_workbook = target.suffix.lower() == ".xlsx"
    if names_a_workbook or form == "xlsx":
        files = {target.name if names_a_workbook else "tables.xlsx": write_workbook(tables)}
    else:
        files = {f"{name}.csv": csv_bytes(grid) for name, grid in tables.items()}
    _write_new_tables(target.parent if names_a_workbook else target, files | {FILE_NAME: settings.encode()})
    if not (by_groups or exams):
        shell.say("If nobody has enrolled yet, `softtt init DIR --groups` starts from groups instead.")
    shell.say(f"Next: softtt solve {target}")


def _holds_tables(folder: Path) -> bool:
    from soft_tt.formats.tables.source import input_files

    return folder.is_dir() and bool(input_files(folder))


def _add_session(folder: Path, form: str) -> None:
    """Writes the exams and the periods into a folder that holds a term's tables."""
    from soft_tt.formats.exams.starter import session_for_term
    from soft_tt.formats.files import write_files
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.formats.workbook import write_workbook

    tables = session_for_term(folder)
    if form == "xlsx":
        files = {"exams.xlsx": write_workbook(tables)}
    else:
        files = {f"{name}.csv": csv_bytes(grid) for name, grid in tables.items()}
    if names := [name for name in files if (folder / name).exists()]:
        raise refuse(str(folder), f"already holds {listing(names)}", "Rename it, or name another folder")
    write_files({folder / name: data for name, data in files.items()})
    shell.say(f"Wrote {listing(files)} in {folder}. The lengths and the dates in there are guesses.")
    shell.say(
        f"Next: correct them, remove the courses that have no exam, and run softtt solve {folder} --exams"
    )


def _write_new_tables(folder: Path, files: dict[str, bytes]) -> None:
    from soft_tt.formats.files import write_files
    from soft_tt.formats.tables.source import input_files

    there = [*(input_files(folder) if folder.is_dir() else []), *(folder / name for name in files)]
    if names := sorted({path.name for path in there if path.exists()}):
        raise refuse(str(folder), f"already holds {listing(names)}", "Name a new or empty folder")
    write_files({folder / name: data for name, data in files.items()})
    shell.say(f"Wrote {listing(files, 20)} in {folder}.")


@click.command()
@click.argument("path", type=PATH)
@click.option(
    "--timetable", type=PATH, metavar="FILE", help="Score this CSV, solution or competition solution."
)
@shell.exams_option
@shell.format_option("text", "json")
@shell.all_option
@shell.skip_unknown_option
@shell.skip_unsupported_option
def check(
    path: Path,
    timetable: Path | None,
    exams: bool,
    form: str,
    everything: bool,
    skip_unknown: bool,
    skip_unsupported: bool,
) -> None:
    """Validate the input, or score a timetable made elsewhere.

    It shows how each table was read.
    The exit status is 1 if the problem is plainly impossible, or the timetable breaks a hard constraint.

    \b
    Examples:
      softtt check data/
      softtt check data/ --exams
      softtt check data/ --timetable timetable.csv --format json
    """
    findings = Findings()
    try:
        problem = shell.open_any_problem(path, exams, skip_unknown, None, skip_unsupported, findings)
        is_good = _check(problem, path, timetable, form, everything, findings)
    except InputError:
        shell.show_readings_before_errors(findings.readings)
        raise
    if not is_good:
        sys.stdout.flush()
        sys.exit(shell.NO_TIMETABLE)


def _check(
    problem: "Problem | ExamProblem",
    home: Path,
    timetable: Path | None,
    form: str,
    everything: bool,
    findings: Findings,
) -> bool:
    from soft_tt.model.exams.problem import ExamProblem

    if isinstance(problem, ExamProblem):
        from soft_tt.cli.exams.checking import check_exam_timetable, check_session

        if timetable:
            return check_exam_timetable(problem, home, timetable, form, everything, findings)
        return check_session(problem, form, findings)
    if timetable:
        return _check_timetable(problem, home, timetable, form, everything, findings)
    return _check_problem(problem, form, findings.readings)


def _check_problem(problem: "Problem", form: str, readings: list[TableReading]) -> bool:
    """Shows how the input was read, and returns whether nothing plainly rules out a timetable."""
    from soft_tt.diagnosis.assumptions import assumptions_behind
    from soft_tt.diagnosis.attempts import attempts
    from soft_tt.reports.printed.readings import print_readings, print_verdict
    from soft_tt.reports.report import NOT_MEASURED
    from soft_tt.reports.terminal import make_console, plain
    from soft_tt.reports.wording.causes import describe_cause
    from soft_tt.reports.wording.input_gaps import input_gaps

    first = next(attempts(problem))
    causes = [line for cause in first.causes for line in describe_cause(first.problem, cause.reason)]
    causes += assumptions_behind(first.problem, [cause.basis for cause in first.causes])
    sizes = {"classes": problem.classes, "courses": problem.courses, "rooms": problem.rooms}
    sizes |= {"students": problem.enrollments, "rules": problem.rules}
    sizes |= {"groups": problem.groups, "unscheduled": problem.unscheduled}
    shell.warn([] if problem.measures_conflicts else [NOT_MEASURED])
    if form == "json":
        verdict = {"status": "infeasible" if causes else "valid", "score": None, "reasons": causes}
        counts = {name: len(items) for name, items in sizes.items()}
        understood = {
            "warnings": [*input_gaps(problem), *problem.warnings],
            "tables": [*map(asdict, readings)],
        }
        shell.emit(shell.json_bytes(verdict | counts | understood), Path("-"))
        return not causes
    console = make_console()
    print_readings(console, readings)
    console.print(f"Read {_contents(problem)}.")
    for gap in input_gaps(problem):
        console.print(plain(gap, "yellow"))
    print_verdict(console, causes)
    return not causes


def _contents(problem: "Problem") -> str:
    """Counts what the problem holds, for the line that `check` prints."""
    from soft_tt.model.counting import whole_classes

    classes, lessons = whole_classes(problem.classes), len(problem.classes)
    parts = [count(classes, "class")]
    if classes < lessons:
        parts[0] += f" in {count(lessons, 'lesson')}"
    if problem.unscheduled:
        parts.append(f"{len(problem.unscheduled):,} with no meeting")
    parts += [count(len(problem.courses), "course"), count(len(problem.rooms), "room")]
    if posts := problem.staffing.open_posts:
        candidates = count(len({name for post in posts for name in post.candidates}), "candidate")
        parts.append(f"{candidates} to teach {count(len(posts), 'class')}")
    if problem.groups:
        parts.append(count(len(problem.groups), "group"))
    if problem.enrollments or not problem.groups:
        parts.append(count(len(problem.enrollments), "student"))
    return listing([*parts, count(len(problem.rules), "rule")])


def _check_timetable(
    problem: "Problem", home: Path, path: Path, form: str, everything: bool, findings: Findings
) -> bool:
    """Scores a timetable that was made elsewhere, and returns whether it keeps every hard constraint."""
    from soft_tt.cli.progress import Display
    from soft_tt.formats.timetable_tables import with_named_rooms
    from soft_tt.formats.timetables import load_timetable
    from soft_tt.model.resizing import fitted
    from soft_tt.model.solution import Run
    from soft_tt.reports.json_and_csv import as_json
    from soft_tt.reports.printed.readings import print_readings
    from soft_tt.reports.printed.report import print_report
    from soft_tt.reports.terminal import make_console
    from soft_tt.solver.options import Options
    from soft_tt.solver.sectioning_alone import seat_with_fewest_faults
    from soft_tt.verdict import conclude

    findings.warnings.clear()  # the problem's have been shown
    timetable = load_timetable(path, problem, findings, home=home)
    shell.warn(findings.warnings, None)
    problem = with_named_rooms(problem, timetable)
    problem = problem.replace(
        warnings=(*problem.warnings, *map(str, findings.warnings)),
        ignored_columns=problem.ignored_columns + findings.ignored_columns,
    )
    lacks_parties = problem.attendance.parties and not timetable.parties
    if (problem.demand and not timetable.classes_of) or lacks_parties:
        if problem.has_sections:
            shell.say("No sectioning came with the timetable, so the students are sectioned first.")
        seated = seat_with_fewest_faults(problem.staffed(timetable), timetable, Display())
        timetable = replace(seated, instructors=timetable.instructors)
    report = conclude(
        fitted(problem, timetable), timetable, Options(), "feasible", 0, [], Run(method="given")
    )
    if form == "json":
        shell.emit(
            shell.json_bytes(as_json(report) | {"tables": [*map(asdict, findings.readings)]}), Path("-")
        )
    else:
        shown = [
            item for item in findings.readings if everything or item.table in ("timetable", "sectioning")
        ]
        print_readings(make_console(), shown)
        print_report(make_console(), report, everything)
    return report.solution.is_complete


@click.command()
@click.argument("path", type=PATH)
@shell.output_option
@shell.skip_unknown_option
@shell.exams_option
def matrix(path: Path, output: Path, exams: bool, skip_unknown: bool) -> None:
    """Print the joint-enrollment matrix.

    It has the form of joint_enrollments.csv, and holds no student ids.
    For exams, it counts the students who sit both of each pair.

    \b
    Examples:
      softtt matrix data/ | sort -t, -k3 -nr | head
      softtt matrix data/ -o shared/joint_enrollments.csv
    """
    from soft_tt.cli.progress import Display
    from soft_tt.formats.sheets.text import csv_bytes
    from soft_tt.formats.tables.source import input_files
    from soft_tt.model.exams.problem import ExamProblem
    from soft_tt.model.timetable import Timetable
    from soft_tt.solver.arrays.matrix import joint_matrix
    from soft_tt.solver.sectioning_alone import seat_students

    shell.check_output(output, input_files(path))
    problem = shell.open_any_problem(path, exams, skip_unknown)
    if isinstance(problem, ExamProblem):
        pairs = sorted(problem.shared, key=lambda pair: [problem.position[name] for name in pair])
        grid = [("exam_a", "exam_b", "students"), *((*pair, problem.shared[pair]) for pair in pairs)]
        shell.emit(csv_bytes(grid, not shell.is_standard(output)), output)
        return
    if problem.has_sections:
        shell.say(
            "Where a course has sections, the figures are for one sectioning, with like students together."
        )
    names, joint = (
        list(problem.class_by_id),
        joint_matrix(problem, seat_students(problem, Timetable(), Display())),
    )
    rows = ((names[a], names[b], students) for a, b, students in zip(*(column.tolist() for column in joint)))
    shell.emit(csv_bytes([("class_a", "class_b", "students"), *rows], not shell.is_standard(output)), output)


@click.command()
@click.argument("path", type=PATH)
@click.option(
    "--to", "form", type=click.Choice(["csv", "json", "itc2019"]), required=True, help="csv writes a folder."
)
@shell.output_option
@shell.skip_unknown_option
@shell.skip_unsupported_option
@shell.exams_option
def convert(
    path: Path, form: str, output: Path, exams: bool, skip_unknown: bool, skip_unsupported: bool
) -> None:
    """Write the problem in another format.

    \b
    Examples:
      softtt convert term/ --to itc2019 -o problem.xml
      softtt convert problem.xml --to csv -o tables/
      softtt convert data/ --to json | softtt check -
    """
    import gzip

    from soft_tt.formats import json_files
    from soft_tt.formats.exam_json import write_exam_problem
    from soft_tt.formats.exams.as_tables import session_files
    from soft_tt.formats.itc2019 import writing as itc2019
    from soft_tt.formats.itc2019.portability import portability_warnings
    from soft_tt.formats.tables.source import input_files
    from soft_tt.formats.tables.writing import problem_files
    from soft_tt.model.exams.problem import ExamProblem

    if form == "csv":
        if shell.is_standard(output):
            raise refuse("", "--to csv writes several files", "Name a folder with -o")
    else:
        shell.check_output(output, input_files(path))
    problem = shell.open_any_problem(path, exams, skip_unknown, skip_unsupported=skip_unsupported)
    if form == "csv":
        findings = Findings()
        if isinstance(problem, ExamProblem):
            _write_new_tables(output, session_files(problem, findings))
        else:
            _write_new_tables(output, problem_files(problem, findings))
        shell.warn(findings.warnings)
        return
    if isinstance(problem, ExamProblem):
        if form == "itc2019":
            raise refuse(
                str(path), "holds exams, which ITC 2019 has no place for", "Use --to csv or --to json"
            )
        data = write_exam_problem(problem)
    else:
        data = (json_files if form == "json" else itc2019).write_problem(problem)
        shell.warn(portability_warnings(problem) if form == "itc2019" else [])
    shell.emit(gzip.compress(data, 6) if output.suffix == ".gz" else data, output)
