"""Writes the report for other programs: as JSON, and as the rows of violations.csv."""

from dataclasses import asdict
from typing import Any

from soft_tt.formats.sheets.text import Grid
from soft_tt.model.times import clock, day_names, week_numbers
from soft_tt.phrases import count
from soft_tt.reports.costs import CostPart
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import RoomBlocks
from soft_tt.scoring.staffing import unstaffed_fault


def violations(report: Report) -> Grid:
    """Gives a row for each fault and for each cost. The costs add up to the total."""
    result, weights = report.result, report.result.problem.weights
    grid: Grid = [["kind", "class_a", "time_a", "class_b", "time_b", "students", "cost", "detail"]]

    def add(kind: str, names: tuple[str, ...], students: object, cost: object, detail: str) -> None:
        grid.append([kind, *_pair(report, names), students, cost, detail])

    for fault in report.faults:
        add("hard", fault.classes, "", "", fault.text)
    for clash in result.clashes:
        detail = "too little time to walk" if clash.walk_only else "overlap"
        add("conflict", (clash.a, clash.b), clash.students, weights.student * clash.students, detail)
    for item in report.preferences:
        detail = f"{item.has} has penalty {item.penalty}; the least on offer is {item.least}"
        add(item.kind, (item.name,), "", item.cost, detail)
    for rule, cost in report.rules:
        add("rule", rule.classes, len(rule.people) if rule.are_students else "", cost, rule.detail)
    for name, room, capacity, missing, in_term in report.overflows:
        detail = f"room {room} has {count(capacity, 'seat')}; {in_term:,} are missing over the term"
        add("seats", (name,), missing, weights.over_capacity * in_term, detail)
    for filling in report.fillings:
        if weights.balance and filling.to_move:
            names, cost = tuple(cls.id for cls in filling.sections), weights.balance * filling.to_move
            add("balance", names, filling.to_move, cost, f"{filling.label} has {filling.loads}")
    for wish in report.teaching.wishes:
        if wish.kind in ("course", "limit"):  # The others are among the times, rooms and rules.
            add("teaching", wish.classes, "", wish.cost, f"{wish.instructor} {wish.text}")
    for post, missing in report.teaching.unstaffed.items() if weights.unstaffed else ():
        add("unstaffed", post.ids[:1], "", weights.unstaffed * missing, unstaffed_fault(post, missing).text)
    if cost := report.parts.get(CostPart.IDLE, 0):
        add("idle", (), "", cost, f"{count(report.solution.score.idle_hours, 'hour')} in an average week")
    return grid


def _pair(report: Report, names: tuple[str, ...]) -> list[str]:
    """Gives the id and the time of the first two classes, with blanks for any that is missing."""
    return [*(cell for name in names[:2] for cell in (name, report.when(name))), "", "", "", ""][:4]


def as_json(report: Report) -> dict[str, Any]:
    """Gives the whole report as JSON. Other programs rely on its keys."""
    result, solution, blocks = report.result, report.solution, RoomBlocks(report)
    return {
        "status": solution.status,
        "score": solution.score.model_dump(),
        "parts": report.parts,
        **asdict(report.shares),
        "unplaced": result.unplaced,
        "unscheduled": [item.id for item in solution.unscheduled],
        "reasons": solution.reasons,
        "hard_violations": [
            {"kind": fault.kind.value, "classes": fault.classes, "text": fault.text, "walk": fault.walk}
            for fault in report.faults
        ],
        "conflicts": [
            dict(zip(("class_a", "time_a", "class_b", "time_b"), _pair(report, (clash.a, clash.b))))
            | {"students": clash.students, "walk_only": clash.walk_only}
            for clash in result.clashes
        ],
        "classes": [
            {"class": name, "conflicts": result.conflicts[name], "students": report.headcount(name)}
            | {"ratio": float(result.ratio(name))}
            for name in dict.fromkeys([*report.worst_classes, *result.problem.class_by_id])
        ],
        "preferences": [
            {
                "class": item.name,
                "kind": item.kind,
                "has": item.has,
                "penalty": item.penalty,
                "cost": item.cost,
            }
            for item in report.preferences
        ],
        "rules": [
            {"rule": rule.label, "classes": rule.classes, "source": rule.source, "cost": cost}
            | ({"broken_for": rule.people} if rule.people else {})
            for rule, cost in report.rules
        ],
        **report.people.as_json(),
        **report.teaching.as_json(),
        "sections": [
            {"classes": [cls.id for cls in item.sections], "sizes": [cls.size for cls in item.sections]}
            | {"students": item.students, "uneven_by": item.to_move}
            for item in report.fillings
        ],
        "missing_seats": [
            dict(zip(("class", "room", "capacity", "missing", "over_the_term"), item))
            for item in report.overflows
        ],
        "closed_rooms": [
            {"room": room, "days": day_names(time.days), "start": clock(time.start), "end": clock(time.end)}
            | {"weeks": week_numbers(time.weeks)}
            for room in result.problem.room_by_id
            for time in blocks.closed_times(room)
        ],
        "before": solution.before and solution.before.model_dump(),
        "moved": solution.moved,
        "warnings": [*report.notes, *report.remarks, *result.problem.warnings],
    }
