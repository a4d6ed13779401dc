"""Builds the tables that the terminal, the web page and the workbook all show."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from soft_tt.model.counting import noun_for
from soft_tt.model.exams.solution import ExamsBefore
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Before
from soft_tt.model.times import DAY_NAMES
from soft_tt.phrases import count, listing, plural
from soft_tt.reports.costs import parts_of
from soft_tt.reports.idle_and_lunch import MOST_LISTED
from soft_tt.reports.report import Report
from soft_tt.reports.room_blocks import RoomBlocks
from soft_tt.reports.teaching import outside_limits, spell_limits


class Listing(NamedTuple):
    """Holds one such table."""

    title: str
    headings: list[str]  # one that starts with `>` is over figures
    rows: Sequence[Sequence[object]]
    note: str = ""
    about: Sequence[str] = ()  # each row's subject, such as `class A1` or `group Y2`
    left_out: int = 0  # further rows, which a page has no room for


def before_and_after(report: Report) -> Listing:
    """Sets the costs of the earlier timetable beside the new ones. It has no rows without an earlier one."""
    before, score, result = report.solution.before, report.solution.score, report.result
    if not before:
        return side_by_side({})
    old, new = (parts_of(one, result.problem) for one in (before.score, score))
    figures = {name: (old[name], new[name]) for name in new if old[name] or new[name]}
    figures["total"] = before.score.total, score.total
    figures |= hard_figures(
        before, len(result.unplaced), len(result.faults), noun_for(result.problem.classes)
    )
    note = "Students with no earlier section count in their new one." if before.borrows_sections else ""
    return side_by_side(figures, note)


def hard_figures(
    before: Before | ExamsBefore, unplaced: int, faults: int, noun: str
) -> dict[str, tuple[int, int]]:
    """Counts what is unplaced and the other hard violations, before and after. `faults` counts both."""
    figures = {
        f"{plural(noun)} not placed": (before.unplaced, unplaced),
        "other hard violations": (before.faults, faults - unplaced),
    }
    return {name: both for name, both in figures.items() if any(both)}


def side_by_side(figures: Mapping[str, tuple[int, int]], note: str = "") -> Listing:
    """Builds the table of figures before and after a run."""
    rows = [
        (name, was, now, f"{now - was:+,}" if now != was else "0") for name, (was, now) in figures.items()
    ]
    return Listing("Before and after", ["Cost", ">before", ">after", ">change"], rows, note)


def worst_weeks(report: Report, with_students: bool) -> Listing:
    """Lists the people with most idle time and most days without lunch."""
    rows = [
        (week.named(with_students), week.students or "", week.idle_hours, week.days_without_lunch)
        for week in report.people.worst
    ]
    note = (
        f"At most {MOST_LISTED}, for one person in an average week. Idle time is what a pause has beyond "
        f"{report.result.problem.pause} minutes. Lunch: {report.people.lunch}."
    )
    headings = ["Who", ">students", ">idle hours"]
    if report.people.lunches:
        headings.append(">days without lunch")
    shown = [column for column in range(len(headings)) if column != 1 or any(row[1] for row in rows)]
    about = [str(week.who.whole) for week in report.people.worst]
    return Listing(
        "Worst weeks", [headings[n] for n in shown], [[row[n] for n in shown] for row in rows], note, about
    )


def sections(report: Report) -> Listing:
    rows = [(filling.label, filling.loads, filling.to_move) for filling in report.fillings]
    note = "The last figure is the fewest students who must change section for each to hold its share."
    about = [f"class {filling.sections[0].id}" for filling in report.fillings]
    return Listing("Sections", ["Course", "students/size", ">uneven by"], rows, note, about)


def missing_seats(report: Report) -> Listing:
    rows = [(report.label(item.name), *item[1:]) for item in report.overflows]
    about = [f"class {item.name}" for item in report.overflows]
    return Listing("Missing seats", ["Class", "room", ">seats", ">missing", ">in the term"], rows, "", about)


def unscheduled(report: Report) -> Listing:
    rows = [(item.id, item.title, "; ".join(item.instructors)) for item in report.solution.unscheduled]
    return Listing("Unscheduled", ["Class", "title", "instructor"], rows, "The input gives them no meeting.")


def teaching_listings(report: Report) -> list[Listing]:
    """Gives the tables of classes to be staffed, loads and wishes that have any rows."""
    return [item for item in (_to_be_staffed(report), _loads(report), _unmet_wishes(report)) if item.rows]


def _to_be_staffed(report: Report) -> Listing:
    teaching = report.teaching
    rows = [
        (post.name, teaching.when(post), missing, listing(post.candidates, 4) or "nobody")
        for post, missing in teaching.unstaffed.items()
    ]
    about = [f"class {post.ids[0]}" for post in teaching.unstaffed]
    return Listing("To be staffed", ["Class", "meets", ">lacks", "open to"], rows, "", about)


def _loads(report: Report) -> Listing:
    teaching, rows = report.teaching, []
    for one in teaching.workloads:
        who, limits = one.instructor, [spell_limits(one.instructor)]
        if who.max_courses is not None:
            limits.append(f"{one.courses} of {count(who.max_courses, 'course')}")
        if outside := outside_limits(one):
            limits.append(outside)
        classes = listing((post.name for post in one.posts), 12)
        # It stays a number, so that a spreadsheet can add it up.
        load = int(one.load) if one.load.denominator == 1 else round(float(one.load), 2)
        rows.append((who.id, load, "; ".join(filter(None, limits)), classes, teaching.costs[who.id]))
    note = "Those outside their limits come first. The cost is that of their wishes that are not met."
    about = [f"instructor {one.instructor.id}" for one in teaching.workloads]
    return Listing("Loads", ["Instructor", ">load", "limits", "teaches", ">cost"], rows, note, about)


def _unmet_wishes(report: Report) -> Listing:
    wishes = report.teaching.wishes
    rows = [(wish.instructor, wish.kind, wish.text, wish.cost) for wish in wishes]
    about = [f"instructor {wish.instructor}" for wish in wishes]
    return Listing("Wishes not met", ["Instructor", "about", "what", ">cost"], rows, "", about)


def closed_rooms(report: Report) -> Listing:
    problem, blocks = report.result.problem, RoomBlocks(report)
    rows = [
        (room, problem.term.label(time)) for room in problem.room_by_id for time in blocks.closed_times(room)
    ]
    note = "Grids show only the closures that lie in teaching hours."
    return Listing("Closed rooms", ["Room", "closed"], rows, note, [f"room {room}" for room, _ in rows])


def swapped_days(problem: Problem) -> list[str]:
    """Tells of the dates that follow another day's timetable, which a week's grid cannot show."""
    return [
        f"{DAY_NAMES[day.weekday()]} {day} follows the timetable of {DAY_NAMES[weekday]} in week {week + 1}."
        for day, (week, weekday) in problem.calendar.followed.items()
    ]


def further_listings(report: Report, with_students: bool) -> list[Listing]:
    """Gives the tables of missing seats, weeks, sections and unscheduled classes that have any rows."""
    found = [missing_seats(report), worst_weeks(report, with_students), sections(report), unscheduled(report)]
    return [listing for listing in found if listing.rows]
