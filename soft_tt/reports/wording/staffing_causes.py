"""Puts into words why the instructors cannot be chosen, and what to change."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import assert_never

from soft_tt.diagnosis import staffing_reasons as reasons
from soft_tt.diagnosis.staffing_reasons import Hindrance
from soft_tt.model.instructors import spell_load
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import cited

_OR_UNSTAFFED = "To timetable a class that has nobody yet, set unstaffed under [weights] in softtt.toml."


def describe_staffing(problem: Problem, reason: reasons.StaffingReason) -> str:
    match reason:
        case reasons.TooFewCandidates():
            return _too_few_candidates(problem, reason)
        case reasons.GivenTooMuch():
            return _given_too_much(problem, reason)
        case reasons.TooMuchToTeach():
            return _too_much_to_teach(problem, reason.imbalance)
        case reasons.TooLittleToTeach():
            return _too_little_to_teach(problem, reason.imbalance)
        case reasons.TooFewCourses():
            who = problem.staffing.instructors[reason.instructor]
            return (
                f"Instructor {who.id} has {cited(f'a min_load of {spell_load(who.min_load)}', who.source)}, "
                f"but within their max_courses of {who.max_courses} can get only {spell_load(reason.most)}. "
                "Lower min_load, raise max_courses, or give the limits a penalty."
            )
        case reasons.TooFewAtOnce():
            return (
                f"On {problem.term.label(reason.moment)}, {_classes(problem, reason.lessons)} need "
                f"{count(reason.needed, 'instructor')} at once, and only {people(reason.people)} can teach "
                "them then. Move a class, or let somebody else teach one."
            )
        case reasons.InstructorsCannotAgree():
            rule = cited(f"the rule {reason.rule.label}", reason.rule.source)
            is_same = reason.rule.kind == Kind.SAME_INSTRUCTOR
            why = "the same instructors" if is_same else "different instructors"
            return (
                f"Under {rule}, {_classes(problem, reason.classes)} need {why}, which their choice of "
                f"{people(reason.people)} does not allow. Make the rule soft, or let others teach them."
            )
        case _:
            assert_never(reason)


def people(names: Sequence[str]) -> str:
    """Names a few people, and counts many."""
    names = sorted(names)
    return listing(names) if len(names) < 4 else f"{len(names):,} people ({listing(names, 6)})"


def _classes(problem: Problem, names: Iterable[str]) -> str:
    posts = dict.fromkeys(map(problem.staffing.post_of.__getitem__, names))
    return listing((cited(post.name, post.source) for post in posts), 5)


def _by_course(problem: Problem, names: Sequence[str]) -> str:
    """Words classes as `14 classes of CS1 and CS2`, and names them if their courses have others."""
    posts = [problem.staffing.post_of[name] for name in names]
    if len(posts) == 1:
        return f"class {_classes(problem, names)}"
    courses = dict.fromkeys(post.course for post in posts)
    is_all = len(posts) == sum(post.course in courses for post in problem.staffing.open_posts)
    some = "" if is_all else f" ({listing((post.name for post in posts), 6)})"
    return f"{len(posts):,} classes of {listing(courses)}{some}"


def _limit_rows(problem: Problem, names: Iterable[str]) -> str:
    """Cites where these people's limits are stated: the one row, or else the table."""
    sources = dict.fromkeys(filter(None, (problem.staffing.instructors[name].source for name in names)))
    return "; ".join(sources) if len(sources) < 3 else f"{next(iter(sources))}, and others"


def _too_few_candidates(problem: Problem, reason: reasons.TooFewCandidates) -> str:
    post, name = problem.staffing.post_of[reason.name], _classes(problem, [reason.name])
    opening = f"Nobody {'can' if reason.hindered else 'may'} teach class {name}"
    if reason.able:
        needed = count(post.needs, "instructor")
        opening = f"Class {name} needs {needed}, and only {people(reason.able)} can teach it"
    alike: dict[Hindrance, list[reasons.Hindered]] = defaultdict(list)
    for one in reason.hindered:
        alike[one.hindrance].append(one)
    clauses = [_hindrance(problem, reason.name, some) for some in alike.values()]
    remedy = "Let somebody else teach it" + (", or relax one of these" if clauses else "")
    return f"{opening}{': ' if clauses else ''}{'; '.join(clauses)}. {remedy}. {_OR_UNSTAFFED}"


def _hindrance(problem: Problem, name: str, some: list[reasons.Hindered]) -> str:
    who, share = listing((one.name for one in some), 5), spell_load(problem.staffing.post_of[name].share)
    others = listing(dict.fromkeys(other for one in some for other in one.classes), 4)
    clause = {
        Hindrance.LOAD: f"its load of {share} would take {who} above max_load",
        Hindrance.COURSES: f"it would take {who} above max_courses",
        Hindrance.ATTENDS: f"{who} must attend it",
        Hindrance.TIMES: f"{who} cannot come at any of its times",
        Hindrance.BUSY: f"{who} cannot come at any of its times, for {others} or otherwise",
        Hindrance.ROOMS: f"{who} may use none of its rooms",
    }[some[0].hindrance]
    sources = list(dict.fromkeys(filter(None, (source for one in some for source in one.sources))))
    if some[0].hindrance is Hindrance.BUSY and not sources:
        return f"{who} must be in {others} at its times"
    return cited(clause, "; ".join(sources[:3]))


def _given_too_much(problem: Problem, reason: reasons.GivenTooMuch) -> str:
    staffing, name = problem.staffing, reason.instructor
    who, load = staffing.instructors[name], staffing.given_load[name]
    what = (
        f"{count(len(staffing.given_courses[name]), 'course')}, above their max_courses of {who.max_courses}"
    )
    if who.max_load is not None and load > who.max_load:
        what = f"a load of {spell_load(load)}, above their max_load of {spell_load(who.max_load)}"
    return (
        f"Instructor {name} already has {cited(what, who.source)}, in {_classes(problem, reason.classes)}. "
        "Give a class to somebody else, raise the limit, or give it a penalty."
    )


def _too_much_to_teach(problem: Problem, found: reasons.Imbalance) -> str:
    needed, available = spell_load(found.needed), spell_load(found.available)
    classes = f"The {_by_course(problem, found.classes)}"
    if found.is_load:
        classes, available = f"{classes}, with a load of {needed},", f"a load of {available}"
    elif found.needed != len(found.classes):
        classes += f", which need {needed} instructors in all,"
    if any(problem.staffing.given_load[name] for name in found.people):
        available += " beside what they already have"
    limits = cited(f"who can take {available}", _limit_rows(problem, found.people))
    return (
        f"{classes} can be taught only by {people(found.people)}, {limits}. Raise a limit or give it a "
        f"penalty, or let somebody else teach them. {_OR_UNSTAFFED}"
    )


def _too_little_to_teach(problem: Problem, found: reasons.Imbalance) -> str:
    needed, available = spell_load(found.needed), spell_load(found.available)
    lack = f"a further load of {needed}" if found.is_load else count(int(found.needed), "more class")
    offer = "no class is open to them"
    if found.classes:
        offer = f"can get only {available} from the {_by_course(problem, found.classes)}"
    minimum = cited("to reach min_load", _limit_rows(problem, found.people))
    return (
        f"{people(found.people)} {'need' if found.people[1:] else 'needs'} {lack} {minimum}, but {offer}. "
        "Lower a minimum or give it a penalty, or let them teach more courses."
    )
