"""Puts into words what a search moved in an earlier timetable."""

from collections.abc import Iterable
from dataclasses import replace

from soft_tt.model.counting import noun_for
from soft_tt.model.earlier.identity import identities
from soft_tt.model.earlier.lesson_matching import by_class, match_lessons
from soft_tt.model.earlier.restaffing import restaffed
from soft_tt.model.goal import Goal
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.phrases import count, listing, tally
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.hard import placement_faults
from soft_tt.scoring.what_if import WhatIf

_MOST_EXPLAINED = 200


def list_moves(problem: Problem, old: Timetable, new: Timetable) -> list[str]:
    """Counts and lists the moves of `--resume`. Lessons of a class that only swapped places are left out."""
    earlier, now = (by_class(identities(problem, side), ()) for side in (old, new))
    lines, rooms_only = [], 0
    for whole, lessons in earlier.items():
        for before, name in match_lessons([item for item in lessons if item.placement], now[whole]).items():
            was, place = old.placements[before], new.placements.get(name)
            if place and place != was:
                rooms_only += place.time == was.time
                lines.append(f"{name}: {_move(problem, was, place)}.")
    heading = _tally(problem, old, new, len(lines))
    if rooms_only:
        heading += f" {count(rooms_only, noun_for(problem.classes))} only changed room."
    if posts := restaffed(problem, old, new):
        heading += f" {count(len(posts), 'class')} changed instructor."
    return [heading, *lines, *(f"{post.name}: {_handover(problem, post, old, new)}." for post in posts)]


def explain_moves(
    result: Assessment, goal: Goal, old: Timetable, moved: list[str], may_improve: bool
) -> list[str]:
    """Counts the moves of `--from`, and says why each was made. `may_improve` is for `--max-moves`."""
    problem, what_if = result.problem, WhatIf(result, goal)
    lines = [_tally(problem, old, result.timetable, len(moved))]
    posts = {name: post for post in restaffed(problem, old, result.timetable) for name in post.ids}
    otherwise = "to lower the total" if may_improve else "to make way for others"
    earlier_faults = (
        assess(problem, replace(result.timetable, instructors=old.instructors)).faults if posts else []
    )
    for number, name in enumerate(moved):
        was, now = old.placements.get(name), result.timetable.placements.get(name)
        handover = _handover(problem, posts[name], old, result.timetable) if name in posts else ""
        if not (was and now) or was == now:
            why = next(
                (f"otherwise {fault.text}" for fault in earlier_faults if name in fault.classes), otherwise
            )
            lines.append(f"{name}: {handover}; {why}.")
            continue
        faults = list(placement_faults(problem, problem.class_by_id[name], was))
        if was.room is not None and was.room not in problem.room_by_id:
            why = f"room {was.room} is gone"
        else:
            if not faults and number < _MOST_EXPLAINED:
                faults = what_if.outcome({name: was}).faults
            if faults:
                why = faults[0].text if len(faults[0].classes) < 2 else f"otherwise {faults[0].text}"
            else:
                why = otherwise
        changes = [f"from {problem.term.label(*was)} to {problem.term.label(*now)}", handover]
        lines.append(f"{name}: {', and '.join(filter(None, changes))}; {why}.")
    return lines


def _tally(problem: Problem, old: Timetable, new: Timetable, moved: int) -> str:
    noun = noun_for(problem.classes)
    return tally_against_earlier(old.placements, new.placements, problem.class_by_id, moved, noun)


def tally_against_earlier(
    old: Iterable[str], new: Iterable[str], known: Iterable[str], moved: int, noun: str
) -> str:
    """Counts the changes. `old` and `new` name what each timetable places, and `known` all that there is."""
    had, has = set(old), set(new)
    added, removed = has - had, had.difference(known)
    text = f"Against the earlier timetable: {tally(moved, len(added), len(removed), noun)}"
    if lost := len(had - has - removed):
        text += f" {count(lost, noun)} that had a place {'have' if lost > 1 else 'has'} none."
    return text


def _handover(problem: Problem, post: Post, old: Timetable, new: Timetable) -> str:
    was, now = (listing(problem.stated.staffing.chosen(post, side)) for side in (old, new))
    return f"taught by {now or 'nobody'} instead of {was}"


def _move(problem: Problem, was: Placement, now: Placement) -> str:
    if was.time == now.time:
        return f"from {was.room or 'no room'} to {now.room or 'no room'}, on {problem.term.label(now.time)}"
    return f"from {problem.term.label(*was)} to {problem.term.label(*now)}"
