"""Words who teaches what, for the summary and for a change of instructors."""

from collections.abc import Sequence

from soft_tt.model.staffing.posts import Post
from soft_tt.phrases import count, listing
from soft_tt.reports.teaching import TeachingReport, load_and_limits, outside_limits
from soft_tt.reports.wording.summary import Figure
from soft_tt.scoring.reassignment import Reassignment, Reassignments


def teaching_figures(teaching: TeachingReport) -> list[Figure]:
    """Gives the summary's lines on staffing, loads and wishes."""
    figures, everybody = [], teaching.workloads
    if teaching.unstaffed:
        names = [post.name for post in teaching.unstaffed]
        figures.append(Figure("Classes to be staffed", f"{len(names):,}", listing(names, 3)))
    if limited := [one for one in everybody if one.instructor.has_limits]:
        outside = [f"{one.instructor.id} ({text})" for one in limited if (text := outside_limits(one))]
        note = f"of {len(limited):,}: {listing(outside, 2)}" if outside else f"of {len(limited):,}"
        figures.append(Figure("Loads outside limits", f"{len(outside):,}", note))
    if everybody:
        hurt = sum(map(bool, teaching.costs.values()))
        note = f"for {hurt:,} of {count(len(everybody), 'instructor')}"
        figures.append(Figure("Wishes not met", f"{len(teaching.wishes):,}", note))
    if worst := teaching.served_worst:
        note = f"is the cost for {'each of ' if worst[1:] else ''}{listing(worst, 3)}"
        figures.append(Figure("Served worst", f"{teaching.costs[worst[0]]:,}", note))
    return figures


def handover(post: Post, was: Sequence[str], now: Sequence[str]) -> str:
    """Gives `A goes from T1 to T2`. Those who stay are not named."""
    leaving, joining = [name for name in was if name not in now], [name for name in now if name not in was]
    if leaving and joining:
        return f"{post.name} goes from {listing(leaving)} to {listing(joining)}"
    if leaving:
        return f"{post.name} loses {listing(leaving)}"
    return f"{post.name} goes to {listing(joining)}" if joining else f"{post.name} keeps its instructors"


def handovers(prices: Reassignments, change: Reassignment) -> str:
    return "; ".join(handover(post, prices.chosen(post), now) for post, now in change.choices.items())


def newcomer(prices: Reassignments, change: Reassignment) -> str:
    """Names who would join a class, and whom they would replace if there could be any doubt."""
    post, names = next(iter(change.choices.items()))
    leaving = [name for name in prices.chosen(post) if name not in names]
    return f"{change.joining}, for {listing(leaving)}" if leaving and post.needs > 1 else change.joining


def load_afterwards(change: Reassignment) -> str:
    return load_and_limits(change.workloads[change.joining]) if change.joining else ""
