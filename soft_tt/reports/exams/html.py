"""Renders the report on an exam timetable as one web page that needs no network."""

from soft_tt.reports.exams.grid_data import exam_grid_data
from soft_tt.reports.exams.listings import exam_listings, hurt_students
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.summary import exam_summary
from soft_tt.reports.html import fill_page, links_to
from soft_tt.reports.listings import Listing
from soft_tt.reports.next_steps import towards_a_better_one, towards_a_timetable

_MOST_ROWS = 500  # of a table; a large session has tens of thousands of pairs of exams


def render_exam_page(report: ExamReport, with_students: bool = False) -> bytes:
    """Renders the page. It names students only `with_students`, since it may be handed round."""
    solution, problem = report.solution, report.result.problem
    subjects = {
        "exam": problem.exam_by_id.keys(),
        "student": problem.exams_of.keys() if with_students else (),
    }
    steps = [towards_a_timetable(solution)]
    if solution.is_complete:
        steps = [
            "See the session by date and room, or look up an exam, below.",
            *towards_a_better_one(solution),
        ]
    listings = [_shortened(item) for item in exam_listings(report, True, with_students)]
    if with_students and report.loads.worst_days:
        listings.insert(0, hurt_students(report))
    return fill_page(
        "exams",
        solution,
        exam_summary(report, with_students),
        steps,
        listings=listings,
        links=links_to(subjects),
        data=exam_grid_data(report, with_students),
    )


def _shortened(item: Listing) -> Listing:
    if len(item.rows) <= _MOST_ROWS:
        return item
    note = f"{item.note} The text report lists the rest, with --all.".lstrip()
    return item._replace(rows=item.rows[:_MOST_ROWS], note=note, left_out=len(item.rows) - _MOST_ROWS)
