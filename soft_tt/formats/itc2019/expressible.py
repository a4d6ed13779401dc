"""Works out what ITC 2019 can state exactly, and refuses all else by name."""

from collections.abc import Iterable, Mapping
from math import gcd

from soft_tt.errors import Findings
from soft_tt.formats.itc2019.slots import slot_for
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import listing

_PARTIES = "groups that choose between sections"


def rules_to_state(problem: Problem) -> list[Rule]:
    """Returns the rules to write, with those that instructors, groups and lessons imply.

    The format has no `may_overlap`, so a rule on people is stated without the pairs that may overlap.
    """
    teaching = [
        Rule(kind=Kind.SAME_ATTENDEES, classes=tuple(cls.id for cls in classes))
        for classes in problem.teaching.values()
        if len(classes) > 1
    ]
    rules: list[Rule] = []
    for rule in [*problem.rulebook.fixed, *teaching]:
        if rule.kind == Kind.SAME_ATTENDEES:
            rules += (
                rule.model_copy(update={"classes": some}) for some in problem.without_overlaps(rule.classes)
            )
        elif not _always_holds(rule):
            rules.append(rule)
    return rules


def _always_holds(rule: Rule) -> bool:
    """Tells whether a rule cannot be broken, like the min_days(1) that lets lessons share a day."""
    is_plain = bool(rule.classes) and not rule.window and not rule.each
    return rule.kind == Kind.MIN_DAYS and rule.args[0] <= 1 and is_plain


def check_timetable(timetable: Timetable) -> None:
    _refuse(_named({_PARTIES: timetable.classes_of_party}), "Use --format csv")


def check_problem(problem: Problem) -> None:
    _refuse(_lacks(problem), "Use --to json, or remove them")


def solution_warnings(problem: Problem) -> list[str]:
    """Returns a warning for each thing that the format cannot state.

    A solution holds only places and students, which may be of use though its problem cannot be stated.
    """
    return [f"{lack}, so its programs would judge this timetable otherwise." for lack in _lacks(problem)]


def _lacks(problem: Problem) -> list[str]:
    return _named(_of_rules(problem) | _of_people(problem) | _of_places(problem))


def _named(lacks: Mapping[str, Iterable[str]]) -> list[str]:
    found = {what: dict.fromkeys(names) for what, names in lacks.items()}
    return [f"ITC 2019 cannot state {what} ({listing(names, 3)})" for what, names in found.items() if names]


def _refuse(lacks: list[str], remedy: str) -> None:
    findings = Findings()
    for lack in lacks:
        findings.error("", lack, remedy)
    findings.raise_errors()


def _of_rules(problem: Problem) -> dict[str, Iterable[str]]:
    """Returns the rules and weights that the format lacks, under a description of each kind."""
    slot, weights = slot_for(problem), problem.weights
    stated = [rule for rule in problem.rules if not _always_holds(rule) and rule.kind != Kind.MAY_OVERLAP]
    known = [rule for rule in stated if rule.kind.itc2019]
    implied = [] if any(rule.each for rule in stated) else rules_to_state(problem)
    return {
        "some weights": [name for name in ("idle", "over_capacity", "balance") if getattr(weights, name)],
        "some rules": [rule.label for rule in [*stated, *implied] if not rule.kind.itc2019],
        "rules for each student or group": [rule.label for rule in stated if rule.each],
        "rules within a window of time": [rule.label for rule in known if rule.window or rule.excused],
        "limits over the whole term": [rule.label for rule in known if rule.per_term],
        "an order in a week that does not begin on Monday": [
            rule.label for rule in known if rule.kind.has(Trait.ORDERED) and problem.term.first_day
        ],
        "a soft max_day_load off its grid of slots": [
            rule.source or rule.label
            for rule in known
            if rule.kind.has(Trait.IN_MINUTES)
            and rule.penalty
            and not problem.slot == slot == gcd(slot, rule.args[0])
        ],
    }


def _of_people(problem: Problem) -> dict[str, Iterable[str]]:
    """Returns the facts about students and groups that the format lacks, under a description of each kind."""
    return {
        "a choice of instructors": [post.name for post in problem.stated.staffing.open_posts],
        "limits on teaching": [one.id for one in problem.instructors if one.has_limits],
        "instructors who are students": problem.staffing.students,
        "joint enrollments": [f"{a} with {b}" for a, b, _ in problem.joint_enrollments],
        "students pinned to sections": problem.section_pins,
        "soft clashes of groups": [group.id for group in problem.groups if problem.group_clashes == "soft"],
        "electives": [f"{course} of {group.id}" for group in problem.groups for course in group.electives],
        "subgroups that share students": problem.attendance.sharing.siblings,
        _PARTIES: problem.attendance.parties,
        "sections of one course with different numbers of lessons": [
            name
            for name in problem.demand
            for config in problem.courses[name].values()
            for sections in config.values()
            if len({len(problem.lessons[cls.id]) for cls in sections}) > 1
        ],
    }


def _of_places(problem: Problem) -> dict[str, Iterable[str]]:
    """Returns the facts about times and rooms that the format lacks, under a description of each kind."""
    classes = problem.class_by_id
    return {
        "shared resources": [limit.resource for limit in problem.resources],
        "divided rooms": [room.id for room in problem.rooms if room.parents],
        "may_overlap for classes that could share a room": [
            f"{a} with {b}"
            for rule in problem.rules
            if rule.kind == Kind.MAY_OVERLAP
            for a, b in rule.pairs()
            if not set(classes[a].rooms or ()).isdisjoint(classes[b].rooms or ())
        ],
        "a room's own penalties at some times": [room.id for room in problem.rooms if room.penalties],
        "classes that no room fits": [cls.id for cls in problem.classes if not cls.room_choices],
        "classes that may go without their room": [
            cls.id for cls in problem.classes if cls.rooms is not None and cls.no_room_penalty is not None
        ],
        "two lengths at one start": [
            cls.id
            for cls in problem.classes
            if len({(t.days, t.start, t.weeks) for t in cls.times}) < len(cls.times)
        ],
        "unscheduled classes": [item.id for item in problem.unscheduled],
        "holidays": map(str, problem.term.holidays),
        "dates that follow another day": map(str, problem.term.follows),
    }
