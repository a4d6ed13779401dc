"""Causes in the seating: too few places for the students, or no section that a group can attend."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from soft_tt.diagnosis.cause import Cause, Ground, ids, named, start_together
from soft_tt.model.attending.attendance import Party
from soft_tt.model.attending.packing import has_too_many_ways
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import cited

_FEW_TIMES = 8  # classes with more are left to the search

Blocks = dict[str, Cause]  # the sections that somebody cannot attend, each with the reason as a clause


def _places_under(problem: Problem, parts: list[list[Class]], parent: Class | None) -> int:
    """The most students who can take `parent`, or the config: each needs a place in every part."""
    most = [] if parent is None else [problem.attendance.free_places(parent)]
    for part in parts:
        if parent is None:
            most.append(sum(_places_under(problem, parts, cls) for cls in part))
        elif all(cls.parent and problem.class_by_id[cls.parent].type == parent.type for cls in part):
            most.append(sum(_places_under(problem, parts, cls) for cls in part if cls.parent == parent.id))
    return min(most)


def _too_few_for_groups(problem: Problem) -> Iterator[Cause]:
    attendance, wanted = problem.attendance, defaultdict(list)
    for party in attendance.parties.values():
        if len(problem.courses[party.course]) == 1:
            for name in party.first_way:
                wanted[party.course, problem.class_by_id[name].type].append(party)
    for (course, kind), parties in wanted.items():
        (types,) = problem.courses[course].values()
        students = problem.demand[course] + sum(party.crowd.students for party in parties)
        if students > (places := sum(map(attendance.free_places, types[kind]))):
            groups = listing(dict.fromkeys(party.group for party in parties), 4)
            text = (
                f"Course {course} has {count(students, 'student')}, with {groups}, but only "
                f"{count(places, 'place')} in {listing(map(named, types[kind]), 4)}. "
                "Raise a size, or add a section."
            )
            yield Cause(text, ids(types[kind]), Ground.SIZES)


def too_few_places(problem: Problem) -> Iterator[Cause]:
    free_places = problem.attendance.free_places
    yield from _too_few_for_groups(problem)
    for course, students in problem.demand.items():
        configs = [list(config.values()) for config in problem.courses[course].values()]
        places = sum(_places_under(problem, parts, None) for parts in configs)
        if places < students:
            tightest = [
                cls for parts in configs for cls in min(parts, key=lambda part: sum(map(free_places, part)))
            ]
            is_plain = sum(map(free_places, tightest)) == places
            classes = tightest if is_plain else [cls for parts in configs for part in parts for cls in part]
            text = (
                f"Course {course} has {count(students, 'student')} but only {count(places, 'place')} in "
                f"{listing(map(named, classes), 4)}. Raise a size, or add a section."
            )
            yield Cause(text, ids(classes), Ground.SIZES)
    pinned = Counter(
        name
        for names in problem.section_pins.values()
        for name in {cls.id for pin in names for cls in problem.lineage(pin)}
    )
    for cls in problem.classes:
        if pinned[cls.id] and pinned[cls.id] > free_places(cls):
            text = (
                f"Class {named(cls)} has {count(pinned[cls.id], 'student')} pinned to it but only "
                f"{count(free_places(cls), 'place')}. Raise its size, or unpin some."
            )
            yield Cause(text, (cls.id,), Ground.SIZES)


def blocked_sections(problem: Problem) -> Iterator[Cause]:
    """A group can attend no section of a course, or those that it can attend have too few places."""
    parties, absences = problem.attendance.parties, defaultdict(list)
    for rule, person in problem.rulebook.open if parties else ():
        if rule.penalty is None and rule.kind == Kind.MAX_DAY_CLASSES and rule.args == (0,):
            absences[person.label].append(rule)
    of_party: dict[str, Blocks] = defaultdict(dict)
    causes: dict[object, Cause] = {}
    for person in problem.members if parties else ():
        fixed = [problem.class_by_id[name] for name, holder in person.classes.items() if holder is None]
        fixed = [cls for cls in fixed if problem.group_clashes == "hard" and 0 < len(cls.times) <= _FEW_TIMES]
        if not fixed and not absences[person.label]:
            continue
        for party in (parties[holder] for holder in dict.fromkeys(person.classes.values()) if holder):
            blocks = _blocks(problem, party, fixed, absences[person.label])
            of_party[party.id] |= blocks
            if (clauses := _closing(problem, party, blocks)) and not has_too_many_ways(problem, party.course):
                key = party.group, *(clause.text for clause in clauses)
                causes.setdefault(key, _no_section(person.name, party.course, clauses))
    yield from causes.values() or _too_few_open_places(problem, of_party)


def _choices(problem: Problem, party: Party) -> dict[tuple[str, str], list[Class]]:
    """The party's sections, by config and type."""
    choices = defaultdict(list)
    for cls in map(problem.class_by_id.__getitem__, party.classes):
        if problem.lessons[cls.id][0] is cls:
            choices[cls.config, cls.type].append(cls)
    return choices


def _blocks(problem: Problem, party: Party, fixed: Sequence[Class], absences: Sequence[Rule]) -> Blocks:
    blocks = {}
    for section in (cls for sections in _choices(problem, party).values() for cls in sections):
        needed = (lesson for cls in problem.lineage(section.id) for lesson in problem.lessons[cls.id])
        found = (
            clause
            for lesson in needed
            if lesson.times and lesson.id in party.classes
            for clause in _clauses(problem, lesson, fixed, absences)
        )
        if clause := next(found, None):
            blocks[section.id] = clause
    return blocks


def _clauses(
    problem: Problem, cls: Class, fixed: Sequence[Class], absences: Sequence[Rule]
) -> Iterator[Cause]:
    for other in fixed if len(cls.times) <= _FEW_TIMES else ():
        is_clash = all(a.overlaps(b) for a, b in product(cls.times, other.times))
        if is_clash and other is not cls and not problem.may_share(cls.id, other.id):
            text = f"{named(cls)} meets at the same time as {named(other)}"
            grounds = Ground.TIMES | Ground.GROUPS
            yield Cause(text, (cls.id, other.id), grounds, holds_at_any_length=start_together(cls, other))
    rules = [rule for rule in absences if cls.id in rule.classes]
    if rules and all(any(rule.counts(time) for rule in rules) for time in cls.times):
        sources = dict.fromkeys(rule.source for rule in rules if any(map(rule.counts, cls.times)))
        text = cited(f"{named(cls)} meets when the group is not available", "; ".join(sources))
        yield Cause(text, (cls.id,), Ground.TIMES)


def _closing(problem: Problem, party: Party, blocks: Blocks) -> list[Cause]:
    """The reasons that close every section of some type in each config. None if a config stays open."""
    choices = _choices(problem, party) if blocks else {}
    closed = {
        config: sections
        for (config, _), sections in reversed(choices.items())
        if all(cls.id in blocks for cls in sections)
    }
    if any(config not in closed for config, _ in choices):
        return []
    return list(dict.fromkeys(blocks[cls.id] for sections in closed.values() for cls in sections))


def _joined(opening: str, clauses: Sequence[Cause], remedy: str, grounds: Ground = Ground.TIMES) -> Cause:
    for clause in clauses:
        grounds |= clause.grounds
    text = f"{opening}: {'; '.join(clause.text for clause in clauses)}. {remedy}."
    classes = tuple(name for clause in clauses for name in clause.classes)
    return Cause(text, classes, grounds, holds_at_any_length=all(c.holds_at_any_length for c in clauses))


def _no_section(group: str, course: str, clauses: Sequence[Cause]) -> Cause:
    remedy = "Move one of these classes, or add a section"
    return _joined(f"Group {group} can attend no section of {course}", clauses, remedy)


def _too_few_open_places(problem: Problem, of_party: dict[str, Blocks]) -> Iterator[Cause]:
    """The parts of groups that are confined to some sections of a type outnumber their places."""
    attendance = problem.attendance
    confined: dict[tuple[str, str], list[tuple[Party, frozenset[str], list[Cause]]]] = defaultdict(list)
    for name, blocks in of_party.items():
        party = attendance.parties[name]
        if blocks and len(problem.courses[party.course]) == 1:
            for (_, kind), sections in _choices(problem, party).items():
                held = [cls for cls in sections if cls.id in party.pins] or sections
                left = frozenset(
                    cls.id
                    for cls in held
                    if cls.id not in blocks and attendance.free_places(cls) >= party.crowd.students
                )
                if clauses := [blocks[cls.id] for cls in held if cls.id in blocks]:
                    confined[party.course, kind].append((party, left, clauses))
    for (course, kind), found in confined.items():
        (types,) = problem.courses[course].values()
        for names in sorted(dict.fromkeys(left for _, left, _ in found), key=len):
            inside = [(party, clauses) for party, left, clauses in found if left <= names]
            students = sum(party.crowd.students for party, _ in inside)
            sections = [cls for cls in types[kind] if cls.id in names]
            if students > (places := sum(map(attendance.free_places, sections))):
                groups = listing(dict.fromkeys(party.group for party, _ in inside), 4)
                opening = f"No section of {course} is both large enough and free for {groups}"
                if sections:
                    opening = (
                        f"{count(students, 'student')} of {groups} can take {course} only in "
                        f"{listing(map(named, sections), 4)}, with {count(places, 'place')}"
                    )
                clauses = list(dict.fromkeys(clause for _, own in inside for clause in own))
                cause = _joined(
                    opening, clauses, "Raise a size, or move one of these classes", Ground.SEATING
                )
                blocked = [of_party[party.id] for party, _ in inside]
                free = [cls for cls in types[kind] if not all(cls.id in own for own in blocked)]
                yield cause._replace(classes=(*cause.classes, *ids(free)), too_small=ids(free))
                break
