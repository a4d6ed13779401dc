"""Puts the candidates of a class, and the instructors' loads, as the page wants them."""

from soft_tt.editor.editor import Editor
from soft_tt.editor.staffing import offers
from soft_tt.editor.web.base_presenter import Json
from soft_tt.model.staffing.posts import Post
from soft_tt.phrases import printable
from soft_tt.reports.teaching import TeachingReport, load_and_limits, outside_limits
from soft_tt.reports.wording.teaching import handovers, load_afterwards, newcomer
from soft_tt.scoring.assessment import assess


def candidates_of(editor: Editor, post: Post) -> Json:
    """Gives who teaches a class, and the price of each change. The page names a change by its position."""
    prices = editor.reassignments
    return {
        "name": printable(post.name),
        "chosen": [[printable(name), load_and_limits(prices.workload(name))] for name in prices.chosen(post)],
        "offers": [
            {
                "kind": "swap" if len(change.choices) > 1 else "candidate" if change.joining else "vacancy",
                "who": printable(newcomer(prices, change)),
                "text": printable(handovers(prices, change)),
                "load": load_afterwards(change),
                "difference": change.difference,
                "reasons": [printable(fault.text) for fault in change.faults],
            }
            for change in offers(prices, post)
        ],
    }


def loads_of(editor: Editor) -> Json:
    """Gives everybody's load, and the classes that lack an instructor or cannot be picked in a grid."""
    result = assess(editor.problem, editor.timetable, editor.goal, editor.result)
    teaching, prices = TeachingReport(result), editor.reassignments
    return {
        "posts": [
            {"post": number, "name": printable(post.name), "when": printable(teaching.when(post))}
            | {"who": printable("; ".join(prices.chosen(post))), "is_vacant": post in teaching.unstaffed}
            for number, post in enumerate(editor.problem.stated.staffing.open_posts)
            if post in teaching.unstaffed or not post.lessons
        ],
        "people": [
            {"name": printable(one.instructor.id), "load": load_and_limits(one)}
            | {"outside": outside_limits(one), "cost": teaching.costs[one.instructor.id]}
            for one in teaching.workloads
        ],
    }
