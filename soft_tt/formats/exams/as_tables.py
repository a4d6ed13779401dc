"""Writes an exam session as tables that read back to the same choices and costs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from soft_tt.errors import Findings
from soft_tt.formats.sheets.text import Grid, csv_bytes
from soft_tt.formats.tables.output.records import Record
from soft_tt.formats.tables.settings import FILE_NAME
from soft_tt.formats.tables.writing import quoted
from soft_tt.formats.values.cells import write_list
from soft_tt.model.exams.parts import DatedSpan, Exam, ExamPeriod, ExamRoom, Needs
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import ExamRule
from soft_tt.model.rules import spell_rule
from soft_tt.model.times import MIDNIGHT, clock

_ORDER = (
    "rule each exam invigilator student course title department date start end duration instructor groups "
    "extra_time alone room rooms capacity features building parent exclusive max_rooms max_duties "
    "exam_penalty penalty about"
).split()


def session_files(problem: ExamProblem, findings: Findings) -> dict[str, bytes]:
    """Returns the tables and softtt.toml, by their file names."""
    overlaps = any(a.date == b.date and b.start < a.end for a, b in pairwise(problem.periods))
    by_course = all(exam.courses in ((), (exam.id,)) for exam in problem.exams)
    preferences = list(_preferences(problem))
    if overlaps and any("exam" in row and "date" in row for row in preferences):
        findings.warn("", "Some periods overlap, so a preference about one of them also binds the other")
    records: dict[str, Iterable[Record]] = {
        "exams": (_exam(problem, exam) for exam in problem.exams),
        "periods": map(_period, problem.periods),
        "rooms": map(_room, problem.rooms),
        "students": _students(problem),
        "invigilators": (
            {"invigilator": one.id, "max_duties": one.max_duties} for one in problem.invigilators
        ),
        "preferences": preferences,
        "rules": _rules(problem),
    }
    tables = {name: _grid(rows) for name, rows in records.items()}
    sits = ([student, exam] for student, exams in problem.exams_of.items() for exam in exams)
    tables["enrollments"] = [["student", "course" if by_course else "exam"], *sits]
    files = {f"{name}.csv": csv_bytes(grid) for name, grid in tables.items() if len(grid) > 1}
    return files | {FILE_NAME: _settings(problem, overlaps).encode()}


def _grid(records: Iterable[Record]) -> Grid:
    rows = list(records)
    used = {column for row in rows for column, value in row.items() if value not in ("", None)}
    header = sorted(used, key=_ORDER.index)
    return [header, *([row.get(column) for column in header] for row in rows)]


def _when(span: DatedSpan) -> Record:
    return {"date": str(span.date), "start": clock(span.start), "end": clock(min(span.end, MIDNIGHT))}


def _length(minutes: int | None) -> object:
    return f"{minutes} min" if minutes and minutes < 5 else minutes


def _period(period: ExamPeriod) -> Record:
    late: Record = {"end": "", "duration": period.minutes} if period.end > MIDNIGHT else {}
    return _when(period) | late | {"penalty": period.penalty or None}


def _pin(problem: ExamProblem, exam: Exam) -> ExamPeriod | None:
    if len(exam.ruled_out) != len(problem.periods) - 1 or not exam.ruled_out:
        return None
    return next(period for number, period in enumerate(problem.periods) if number not in exam.ruled_out)


def _exam(problem: ExamProblem, exam: Exam) -> Record:
    pin, rooms = _pin(problem, exam), exam.kept_rooms or exam.rooms
    return {
        "exam": exam.id,
        "course": "" if exam.courses == (exam.id,) else write_list(exam.courses),
        "title": exam.title,
        "department": exam.department,
        "date": pin and str(pin.date),
        "start": pin and clock(pin.start),
        "duration": _length(exam.duration),
        "instructor": write_list(exam.instructors),
        "features": write_list(exam.features),
        "rooms": "none" if rooms == () else write_list(rooms or ()),
        "exclusive": "yes" if exam.exclusive else "",
        "max_rooms": exam.max_rooms,
    }


def _room(room: ExamRoom) -> Record:
    lists: Record = {"features": write_list(room.features), "parent": write_list(room.parents)}
    return lists | {
        "room": room.id,
        "capacity": room.seats,
        "building": room.building,
        "exam_penalty": room.penalty or None,
    }


def _extra_time(needs: Needs) -> str:
    parts = [
        (needs.extra_percent, f"{needs.extra_percent:g}%"),
        (needs.extra_minutes, f"{needs.extra_minutes} min"),
    ]
    return " + ".join(text for amount, text in parts if amount)


def _students(problem: ExamProblem) -> Iterator[Record]:
    groups = defaultdict(list)
    for group, members in problem.groups.items():
        for student in members:
            groups[student].append(group)
    for student in dict.fromkeys([*problem.needs, *groups]):
        needs = problem.needs_of(student)
        yield {
            "student": student,
            "groups": write_list(groups[student]),
            "extra_time": _extra_time(needs),
            "features": write_list(needs.features),
            "alone": "yes" if needs.alone else "",
        }


def _preferences(problem: ExamProblem) -> Iterator[Record]:
    """Yields the penalties and prohibitions of the exams, the rooms and the invigilators."""
    periods = problem.periods
    for exam in problem.exams:
        ruled_out = () if _pin(problem, exam) else sorted(exam.ruled_out)
        for number, penalty in (*((n, "prohibited") for n in ruled_out), *exam.period_penalties.items()):
            yield {"exam": exam.id, "penalty": penalty} | _when(periods[number])
        for name, cost in (
            *((room, "prohibited") for room in exam.barred_rooms),
            *exam.room_penalties.items(),
        ):
            yield {"exam": exam.id, "room": write_list([name]), "penalty": cost}
    # Closing a whole room would close all its parts, whereas closing a part closes the whole anyway.
    implied = {
        (whole, span.date, span.start, span.end)
        for room in problem.rooms
        for whole in room.parents
        for span in room.closed
    }
    for room in problem.rooms:
        for span in room.closed:
            if (room.id, span.date, span.start, span.end) not in implied:
                yield {"room": write_list([room.id]), "penalty": "prohibited"} | _when(span)
        for number, cost in room.period_penalties.items():
            yield {"room": write_list([room.id]), "penalty": cost} | _when(periods[number])
    for person in problem.invigilators:
        for span in person.unavailable:
            yield {"invigilator": write_list([person.id]), "penalty": "prohibited"} | _when(span)


def _rules(problem: ExamProblem) -> Iterator[Record]:
    def for_students(students: tuple[str, ...]) -> list[Record]:
        """Gives the cells that name them, or no row if none of them sits an exam."""
        sitting = [student for student in students if student in problem.exams_of]
        return [{"student": write_list(sitting), "each": "student"}] if sitting or not students else []

    for rule in problem.rules:
        for who in [{}] if rule.each_student is None else for_students(rule.each_student):
            yield from (who | record for record in _rule(rule))
    for limit in problem.load_limits:
        for who in for_students(limit.students):
            yield who | {
                "rule": limit.label,
                "exam": write_list(limit.exams),
                "penalty": _penalty(limit.penalty),
            }


def _rule(rule: ExamRule) -> Iterator[Record]:
    for exams in rule.pairs() if rule.stages else [rule.exams]:
        yield {
            "rule": spell_rule(rule.kind, rule.args),
            "exam": write_list(exams),
            "penalty": _penalty(rule.penalty),
            "about": rule.subject,
        }


def _penalty(penalty: int | None) -> object:
    return "required" if penalty is None else penalty


def _settings(problem: ExamProblem, overlaps: bool) -> str:
    weights = problem.weights
    values = {key: '"hard"' if value is None else value for key, value in weights}
    values |= {"spread": list(weights.spread), "late_large": [value for _, value in weights.late_large]}
    values["students_per_invigilator"] = problem.students_per_invigilator
    if overlaps:
        values["may_overlap"] = "true"
    lines = [f"name = {quoted(problem.name)}"]
    if problem.timezone:
        lines += ["", "[term]", f"timezone = {quoted(problem.timezone)}"]
    return "\n".join([*lines, "", "[exams]", *(f"{key} = {value}" for key, value in values.items())]) + "\n"
