"""Puts into words why no timetable exists, and what to change."""

from collections.abc import Iterable, Sequence

from soft_tt.diagnosis import reasons
from soft_tt.model.counting import noun_for
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import DAY_NAMES, clock, members
from soft_tt.phrases import count, hours, listing
from soft_tt.reports.wording.staffing_causes import describe_staffing, people
from soft_tt.scoring.hard import cited

IGNORES_DAYS = (
    "The rule different_time ignores days: it forbids the same hour even on different days. "
    "For classes that only must not meet at once, use no_overlap."
)
_LARGER_SECTIONS = "Raise a size, or add a section."
_LOWER_MINIMUM = "Lower the minimum, or narrow its window."


def describe_cause(problem: Problem, reason: reasons.Reason) -> list[str]:
    """Words a reason with its remedy. Only the result of a search takes more than one line."""
    match reason:
        case reasons.ImpossibleSet():
            return _impossible_set(problem, reason)
        case reasons.NoPlace():
            text = _no_place(problem, reason.name)
        case reasons.AllRoomsClosed():
            text = (
                f"Class {named(problem, reason.name)} has no time left: each room that fits it is closed at "
                f"all its times ({listing(reason.sources, 4)}). Open a room, or allow it another time."
            )
        case reasons.IncompatiblePair():
            text = _incompatible_pair(problem, reason)
        case reasons.CourseTooFull():
            with_groups = f", with {listing(reason.groups, 4)}," if reason.groups else ""
            text = (
                f"Course {reason.course} has {count(reason.students, 'student')}{with_groups} but only "
                f"{count(reason.places, 'place')} in {_all_named(problem, reason.sections, 4)}. "
                f"{_LARGER_SECTIONS}"
            )
        case reasons.TooManyPinned():
            text = (
                f"Class {named(problem, reason.name)} has {count(reason.students, 'student')} pinned to it "
                f"but only {count(reason.places, 'place')}. Raise its size, or unpin some."
            )
        case reasons.NoOpenSection():
            text = (
                f"Group {reason.group} can attend no section of {reason.course}: "
                f"{_blockages(problem, reason.blockages)}. Move one of these classes, or add a section."
            )
        case reasons.OpenSectionsTooFull():
            text = _open_sections_too_full(problem, reason)
        case reasons.InstructorOverbooked():
            text = (
                f"Instructor {reason.instructor} {_is_needed(problem, reason.shortage)}. "
                "Give a class to someone else, or allow more times."
            )
        case reasons.RuleOverbooked():
            text = _rule_overbooked(problem, reason)
        case reasons.RoomsOverbooked():
            rooms = reason.rooms
            which = (
                f"Room {rooms[0]}"
                if len(rooms) == 1
                else f"The set of {len(rooms)} rooms {listing(rooms, 5)}"
            )
            text = (
                f"{which} {_is_needed(problem, reason.shortage)}. "
                "Add a room, or allow these classes other rooms or more times."
            )
        case reasons.ResourceOverbooked():
            text = (
                f"{_resource(reason.limits)} {_is_needed(problem, reason.shortage)}. "
                "Raise its maximum, or allow more times."
            )
        case reasons.MinimumMissedAtATime():
            text = _minimum_missed_at_a_time(problem, reason)
        case reasons.MinimumMissedOverTheWeek():
            text = (
                f"{_resource(reason.limits)} must be in use for {hours(reason.required)} a week, "
                f"but its classes give at most {hours(reason.possible)} a week. {_LOWER_MINIMUM}"
            )
        case reasons.TooFewToSpreadOver():
            text = _too_few_to_spread_over(problem, reason)
        case reasons.StaffOverbooked():
            needed, available, classes = _terms_of(problem, reason.shortage)
            text = (
                f"Instructors are needed for {needed} by {classes}. Only {people(reason.people)} can teach "
                f"them, for {available} at their times. Let others teach them, or allow more times."
            )
        case _:
            text = describe_staffing(problem, reason)
    return [text]


def named(problem: Problem, name: str) -> str:
    """Gives a class's id, with the row that states it."""
    return cited(name, (problem.class_by_id.get(name) or problem.staffing.post_of[name]).source)


def _all_named(problem: Problem, names: Iterable[str], most: int) -> str:
    return listing((named(problem, name) for name in names), most)


def _rule(rule: Rule) -> str:
    """Names a rule, or just the person if all it says is that they cannot be in two classes at once."""
    is_a_person = rule.subject and rule.kind == Kind.SAME_ATTENDEES
    return cited(rule.subject if is_a_person else f"the rule {rule.label}", rule.source)


def _resource(limits: Sequence[ResourceLimit]) -> str:
    sources = listing((limit.source for limit in limits if limit.source), 4)
    return cited(f"Resource {limits[0].resource}", sources)


def _no_place(problem: Problem, name: str) -> str:
    cls = problem.class_by_id[name]
    why = cls.dead_end or "it is offered none"
    remedy = "Give it a suitable room, or lower what it needs" if cls.times else "Allow it another time"
    return f"Class {named(problem, name)} has no place: {why}. {cls.remedy or remedy}."


def _incompatible_pair(problem: Problem, reason: reasons.IncompatiblePair) -> str:
    a, b = problem.class_by_id[reason.a], problem.class_by_id[reason.b]
    both = f"Classes {named(problem, a.id)} and {named(problem, b.id)}"
    why = (
        f"under {listing(map(_rule, reason.rules))}" if reason.rules else f"in room {listing(a.rooms or ())}"
    )
    if len(a.times) == len(b.times) == 1:
        times = listing(dict.fromkeys(problem.term.label(time) for time in [*a.times, *b.times]))
        sentences = [f"{both} are limited or pinned to {times}, and cannot both be held {why}."]
        sentences += _remedies_for_pins(problem, reason)
    else:
        which = "one of these" if len(reason.rules) > 1 else "that"
        sentences = [f"{both} cannot both be placed {why}. Relax {which}, or allow more times."]
    if walk := reason.walk:
        way = f"{count(walk.minutes, 'minute')} from {walk.here} to {walk.there}"
        sentences.append(f"The break is too short for the walk: {way}.")
    if any(rule.kind == Kind.DIFFERENT_TIME for rule in reason.rules):
        sentences.append(IGNORES_DAYS)
    return " ".join(sentences)


def _remedies_for_pins(problem: Problem, reason: reasons.IncompatiblePair) -> list[str]:
    """Says how two classes of one time each could both be held."""
    a, b = problem.class_by_id[reason.a], problem.class_by_id[reason.b]
    (one,), (other,) = a.times, b.times
    remedy = "Free a pin or allow another time"
    if a.rooms == b.rooms and (one.days, one.start, one.end) == (other.days, other.start, other.end):
        remedy += ", or add the rule meet_together if they share the meeting"
    # `may_overlap` lets them share a room or a person, but lifts no other rule.
    if one.overlaps(other) and all(rule.kind == Kind.SAME_ATTENDEES for rule in reason.rules):
        return [f"{remedy}.", "If the overlap is meant, give them the rule may_overlap."]
    return [f"{remedy}."]


def _blockages(problem: Problem, blockages: Iterable[reasons.Blockage]) -> str:
    clauses = []
    for blockage in blockages:
        section = named(problem, blockage.name)
        if isinstance(blockage, reasons.SectionClashes):
            clauses.append(f"{section} meets at the same time as {named(problem, blockage.other)}")
        else:
            clauses.append(
                cited(f"{section} meets when the group is not available", "; ".join(blockage.sources))
            )
    return "; ".join(clauses)


def _open_sections_too_full(problem: Problem, reason: reasons.OpenSectionsTooFull) -> str:
    groups = listing(reason.groups, 4)
    opening = f"No section of {reason.course} is both large enough and free for {groups}"
    if reason.sections:
        opening = (
            f"{count(reason.students, 'student')} of {groups} can take {reason.course} only in "
            f"{_all_named(problem, reason.sections, 4)}, with {count(reason.places, 'place')}"
        )
    return f"{opening}: {_blockages(problem, reason.blockages)}. Raise a size, or move one of these classes."


def _terms_of(problem: Problem, shortage: reasons.Shortage) -> tuple[str, str, str]:
    """Words what is needed, what is available, and by which classes."""
    needed, available = (
        f"{hours(amount)} a week" if shortage.unit == "minutes" else count(amount, "period")
        for amount in (shortage.needed, shortage.available)
    )
    noun = noun_for([problem.class_by_id[name] for name in shortage.classes])
    return (
        needed,
        available,
        f"{count(len(shortage.classes), noun)}: {_all_named(problem, shortage.classes, 6)}",
    )


def _is_needed(problem: Problem, shortage: reasons.Shortage) -> str:
    needed, available, classes = _terms_of(problem, shortage)
    return f"is needed for {needed}, but has only {available} at the times open to {classes}"


def _rule_overbooked(problem: Problem, reason: reasons.RuleOverbooked) -> str:
    rule = reason.rule
    if rule.subject:
        who, remedy = rule.subject[0].upper() + rule.subject[1:], "Take a class away"
    else:
        who, remedy = f"The rule {rule.label}", "Make it soft"
    if reason.is_of_a_group:
        needed, available, classes = _terms_of(problem, reason.shortage)
        trouble = f"has {needed} of lessons and only {available} to put them in, for {classes}"
    else:
        trouble = _is_needed(problem, reason.shortage)
    return f"{cited(who, rule.source)} {trouble}. {remedy}, or allow more times."


def _minimum_missed_at_a_time(problem: Problem, reason: reasons.MinimumMissedAtATime) -> str:
    time = reason.time
    if problem.term.has_labels:
        when = problem.term.label(time)
    else:
        when = f"{DAY_NAMES[members(time.days)[0]]} {clock(time.start)}-{clock(time.end)}"
    return (
        f"{_resource(reason.limits)} must have {reason.required} in use on {when}, "
        f"but at most {reason.possible} can be. {_LOWER_MINIMUM}"
    )


def _too_few_to_spread_over(problem: Problem, reason: reasons.TooFewToSpreadOver) -> str:
    rule, needed, available = reason.rule, reason.needed, reason.available
    match reason.unit:
        case "hours":
            need, remedy = f"{needed:,} different hours of a day that has {available:,}", IGNORES_DAYS
        case "minutes":
            need, remedy = f"{hours(needed)} of a day that has {hours(available)}", IGNORES_DAYS
        case "days":
            need = f"{needed:,} different days of a week that has {available}"
            remedy = "Make it soft, or allow more days."
        case "rooms":
            need = f"{needed:,} different rooms, and have {available:,}"
            remedy = "Make it soft, or allow more rooms."
    noun = "lesson" if all(problem.class_by_id[name].lesson_of for name in rule.classes) else "class"
    return (
        f"Under {_rule(rule)}, {count(len(rule.classes), noun)} need {need}: "
        f"{_all_named(problem, rule.classes, 4)}. {remedy}"
    )


def _impossible_set(problem: Problem, reason: reasons.ImpossibleSet) -> list[str]:
    classes = [problem.class_by_id[name] for name in reason.classes if name in problem.class_by_id]
    constraints = [*map(_rule, reason.rules)]
    if reason.some_meet_together:
        constraints.append("that some meet together")
    constraints += [f"that group {reason.group} attends a section of {name}" for name in reason.group_courses]
    constraints += map(_rule, reason.group_rules)
    constraints += [cited(f"the limit on resource {one.resource}", one.source) for one in reason.resources]
    if reason.candidates is not None:
        constraints.append(f"that only {people(reason.candidates)} may be chosen to teach them")
    instructors = problem.staffing.instructors
    constraints += [cited(f"the limits of {name}", instructors[name].source) for name in reason.limited]
    for name in reason.unavailable:
        sources = dict.fromkeys(wish.source for wish in instructors[name].wishes if wish.penalty is None)
        constraints.append(cited(f"when or where {name} cannot teach", "; ".join(filter(None, sources))))
    if reason.uses_caps:
        constraints.append("the cap on a class's conflicts")
    if reason.uses_rooms:
        rooms = dict.fromkeys(room for cls in classes for room in cls.rooms or ())
        constraints.append(f"the {count(len(rooms), 'room')} open to them ({listing(rooms, 6)})")
    if reason.uses_walks:
        constraints.append("the time to walk between those rooms")
    counted = count(len(reason.classes), noun_for(classes))
    lines = [
        f"{counted} cannot all be {'placed' if reason.candidates is None else 'placed and staffed'}: "
        f"{_all_named(problem, reason.classes, 25)}.",
        f"What stops them: {listing(constraints, 25) or 'their own times'}.",
        "Relax one of these, or allow one of the classes more times.",
    ]
    if any(rule.kind == Kind.DIFFERENT_TIME for rule in reason.rules + reason.group_rules):
        lines.append(IGNORES_DAYS)
    return lines
