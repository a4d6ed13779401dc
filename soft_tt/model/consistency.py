"""Checks what must hold across the parts of a problem. Readers catch most of it earlier, with rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from soft_tt import limits
from soft_tt.errors import Finding, InputError
from soft_tt.model.contents import Contents
from soft_tt.model.kinds import Family, Trait
from soft_tt.model.parts import Class
from soft_tt.model.rules import Rule
from soft_tt.model.staffing.consistency import highest_cost, staffing_findings
from soft_tt.model.staffing.staffing import Staffing
from soft_tt.model.times import MIDNIGHT, whole_term
from soft_tt.phrases import listing


def check_problem(problem: Contents) -> None:
    # Each check relies on the ones before it.
    for check in (_sizes, _names, _nesting, _parents, _pins, _staffing, _costs):
        if findings := list(check(problem)):
            raise InputError(*findings)


def too_many(what: str, number: int, limit: int, where: str = "") -> Iterator[Finding]:
    if number > limit:
        yield Finding(
            where,
            f"{number:,} {what} are more than the limit of {limit:,}",
            "Check for a mistake, or split the problem",
        )


def _sizes(problem: Contents) -> Iterator[Finding]:
    """Checks that the problem is within the limits on its size."""
    if not problem.classes and not problem.unscheduled:
        yield Finding("", "there are no classes to place", "Add at least one")
    yield from too_many("classes", len(problem.classes), limits.CLASSES)
    yield from too_many("groups", len(problem.groups), limits.GROUPS)
    for name, lessons in Counter(cls.lesson_of for cls in problem.classes if cls.lesson_of).items():
        yield from too_many(f"lessons of class {name}", lessons, limits.LESSONS_OF_A_CLASS)
    yield from too_many("rooms", len(problem.rooms), limits.ROOMS)
    yield from too_many("distinct times", len(problem.times), limits.DISTINCT_TIMES)
    yield from too_many("time options", sum(len(cls.times) for cls in problem.classes), limits.TIME_OPTIONS)
    for cls in problem.classes:
        yield from too_many(f"times of class {cls.id}", len(cls.times), limits.TIMES_OF_A_CLASS, cls.source)
    for student, courses in problem.enrollments.items():
        if len(courses) > limits.COURSES_OF_A_STUDENT:
            yield from too_many(f"courses of student {student}", len(courses), limits.COURSES_OF_A_STUDENT)
    linking = (r for r in problem.rules if not r.each and (r.kind.is_pairwise or not r.taught_by))
    groups = [*(len(rule.classes) for rule in linking), *map(len, problem.teaching.values())]
    pairs = sum(size * (size - 1) // 2 for size in groups)
    yield from too_many("pairs of classes under a rule or an instructor", pairs, limits.RULE_PAIRS)


def _unknown(what: str, names: Iterable[str], known: Mapping[str, object], where: str) -> Iterator[Finding]:
    if missing := sorted(set(names) - known.keys()):
        yield Finding(where, f"unknown {what} {listing(missing)}", "Correct the name, or add what it names")


def _names(problem: Contents) -> Iterator[Finding]:
    """Checks that every name is defined once, and that everything named exists."""
    yield from _duplicate_ids(problem)
    yield from _names_in_classes_and_rules(problem)
    yield from _names_in_enrollments(problem)
    yield from _weeks_after_the_term(problem)


def _duplicate_ids(problem: Contents) -> Iterator[Finding]:
    for what, items in (("class", problem.classes), ("room", problem.rooms), ("group", problem.groups)):
        for name, uses in Counter(item.id for item in items).items():
            if uses > 1:
                yield Finding("", f"{what} {name} is defined {uses} times", "Give each its own id")


def _names_in_classes_and_rules(problem: Contents) -> Iterator[Finding]:
    classes, rooms = problem.class_by_id, problem.room_by_id
    for cls in problem.classes:
        if cls.rooms and not cls.rooms.keys() <= rooms.keys():
            yield from _unknown("room", cls.rooms, rooms, cls.source or f"class {cls.id}")
        if len(set(cls.instructors)) < len(cls.instructors):
            yield Finding(f"class {cls.id}", "an instructor is named twice", "Name each once")
    groups = {group.id: group for group in problem.groups}
    yield from _unknown("group", (name for cls in problem.classes for name in cls.groups), groups, "classes")
    yield from _unknown("room", (name for room in problem.rooms for name in room.parents), rooms, "rooms")
    for group in problem.groups:
        yield from _unknown("parent", group.parents, groups, group.source or f"group {group.id}")
        yield from _unknown(
            "course", [*group.courses, *group.electives], problem.courses, group.source or f"group {group.id}"
        )
    for rule in problem.rules:
        people = problem.enrollments if rule.each == "student" else groups
        yield from _unknown(rule.each or "group", rule.people, people, rule.source or rule.label)
        if any(name not in classes for name in rule.classes):
            timeless = problem.unscheduled if rule.kind.family is Family.INSTRUCTORS else ()
            known = {**classes, **{item.id: item for item in timeless}}
            yield from _unknown("class", rule.classes, known, rule.source or rule.label)
    yield from _unknown("parent", (cls.parent for cls in problem.classes if cls.parent), classes, "classes")
    yield from _unknown("room", (room for row in problem.travel for room in row[:2]), rooms, "travel")


def _names_in_enrollments(problem: Contents) -> Iterator[Finding]:
    classes = problem.class_by_id
    yield from _unknown("course", problem.demand, problem.courses, "enrollments")
    yield from _unknown("student", problem.section_pins, problem.enrollments, "section pins")
    pinned = (name for names in problem.section_pins.values() for name in names)
    yield from _unknown("class", pinned, classes, "section pins")
    joined = (name for row in problem.joint_enrollments for name in row[:2])
    yield from _unknown("class", joined, classes, "joint enrollments")
    if any(a == b for a, b, _ in problem.joint_enrollments):
        yield Finding("joint enrollments", "a class is paired with itself", "Remove that pair")
    if any(len(set(courses)) < len(courses) for courses in problem.enrollments.values()):
        yield Finding("enrollments", "a student names a course twice", "Name each once")


def _weeks_after_the_term(problem: Contents) -> Iterator[Finding]:
    closures = [time for room in problem.rooms for time in room.closed]
    windows = [time for limit in problem.resources for time in limit.windows]
    if any(time.weeks > whole_term(problem.term.weeks) for time in [*problem.times, *closures, *windows]):
        yield Finding("", f"a time lies after week {problem.term.weeks}, the last", "Lengthen the term")


def cycle_among(parents: Mapping[str, Sequence[str]]) -> list[str]:
    """Finds names that are each part of the next, and the last of the first. It is empty if none are."""
    try:
        TopologicalSorter(parents).prepare()
    except CycleError as error:
        return list(reversed(error.args[1][1:]))
    return []


def depths(parents: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Gives each name's level, which is 1 if it has no parent."""
    found: dict[str, int] = {}
    for name in TopologicalSorter(parents).static_order():
        found[name] = 1 + max((found[parent] for parent in parents[name]), default=0)
    return found


def _nesting(problem: Contents) -> Iterator[Finding]:
    """Checks that groups and rooms nest without a cycle, and that a group's electives fit its size."""
    for what, items in (("group", problem.groups), ("room", problem.rooms)):
        parents = {item.id: item.parents for item in items}
        if cycle := cycle_among(parents):
            yield Finding(
                "", f"{what} {cycle[0]} is part of itself, by way of {listing(cycle)}", "Remove one parent"
            )
            return
        if deep := list(
            too_many(f"levels of {what}s", max(depths(parents).values(), default=0), limits.GROUP_DEPTH)
        ):
            yield from deep
            return
    for group in problem.groups:
        size = problem.group_tree.size(group.id)
        for course, takers in group.electives.items():
            if takers > size:
                what = f"{takers:,} of group {group.id} take {course}, and it has {size:,}"
                yield Finding(group.source, what, "Lower the number, or give the group's size")
        for basket in group.baskets:
            if not basket or len(group.electives.keys() & basket) < len(basket):
                what = f"a basket of group {group.id} does not list some of its electives, once each"
                yield Finding(group.source, what, "Correct the basket, or remove it")
            elif (takers := sum(map(group.electives.__getitem__, basket))) > size:
                what = f"{takers:,} of group {group.id} take one of {listing(basket)}, and it has {size:,}"
                yield Finding(group.source, what, "Lower the numbers, or give the group's size")


def parent_fault(cls: Class, classes: Mapping[str, Class]) -> str:
    """Says why no student could take this class together with its parents. It is empty if one can."""
    types, child = {cls.type}, cls
    while child.parent and child.parent in classes:
        child = classes[child.parent]
        if (child.course, child.config) != (cls.course, cls.config):
            return f"its parent {child.id} is in another course or config"
        if child.type in types:
            return f"its parent {child.id} repeats a type, and a student takes one class of each type"
        types.add(child.type)
    return ""


def _parents(problem: Contents) -> Iterator[Finding]:
    for cls in problem.classes:
        if fault := parent_fault(cls, problem.class_by_id):
            yield Finding(
                cls.source,
                f"class {cls.id}: {fault}",
                "Name a parent of another type in the same course and config",
            )


def _pins(problem: Contents) -> Iterator[Finding]:
    """Checks that each student can be in all the sections that they are pinned to."""
    for student, names in problem.section_pins.items():
        taken = {cls.id: cls for name in names for cls in problem.lineage(name)}.values()
        courses = {cls.course for cls in taken}
        if (
            len({(cls.course, cls.type) for cls in taken}) < len(taken)
            or len({(cls.course, cls.config) for cls in taken}) > len(courses)
            or not courses <= set(problem.enrollments[student])
        ):
            yield Finding(
                "enrollments",
                f"student {student} cannot be in all of {listing(cls.id for cls in taken)}",
                "Pin one class of each type, in one config of a course that the student takes",
            )


def _staffing(problem: Contents) -> Iterator[Finding]:
    return staffing_findings(Staffing(problem))


def _costs(problem: Contents) -> Iterator[Finding]:
    """Checks that a rough estimate of the highest possible total stays within what the search can count."""
    weights = problem.weights
    types = {name: max(map(len, course.values())) for name, course in problem.courses.items()}
    pairs = sum(sum(map(types.__getitem__, courses)) ** 2 // 2 for courses in problem.enrollments.values())
    worst = weights.student * (pairs + sum(students for _, _, students in problem.joint_enrollments))
    members = sum(problem.group_tree.atom_size.values())
    worst += weights.student * sum(
        problem.group_tree.headcount(cls.groups) for cls in problem.classes if cls.groups
    )
    worst += (weights.idle * 7 * 24 + weights.balance * 10) * (members + len(problem.enrollments))
    for cls in problem.classes:
        if weights.over_capacity and cls.times:
            worst += weights.over_capacity * cls.seats * max(map(problem.calendar.meetings, cls.times))
        worst += weights.time * max(cls.times.values(), default=0)
        worst += weights.room * max((cls.rooms or {}).values(), default=0)
    for rule in problem.rules:
        worst += weights.rule * (rule.penalty or 0) * _most_breaches(problem, rule)
    if worst + highest_cost(Staffing(problem)) > limits.COST:
        yield Finding(
            "",
            f"weights times penalties could add up to more than {limits.COST:,}",
            "Use smaller numbers, and `required` or `prohibited` for what must hold",
        )


def _most_breaches(problem: Contents, rule: Rule) -> int:
    """Estimates how many times a rule's penalty could be paid."""
    if rule.each:
        people = rule.people or (problem.enrollments if rule.each == "student" else problem.groups)
        return 7 * 24 * len(people)
    if rule.kind.is_pairwise or rule.kind.family is Family.INSTRUCTORS:
        return len(rule.classes) * (len(rule.classes) // 2)
    each_day = MIDNIGHT // problem.slot if rule.kind.has(Trait.IN_MINUTES) else 1
    return (1 + len(rule.classes)) * 7 * each_day
