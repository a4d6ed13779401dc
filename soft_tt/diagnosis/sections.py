"""Finds causes in the sectioning: sections that are too small, or that a group cannot attend."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from soft_tt.diagnosis.cause import Basis, Cause, Ground, ids, start_together
from soft_tt.diagnosis.reasons import (
    Blockage,
    CourseTooFull,
    GroupUnavailable,
    NoOpenSection,
    OpenSectionsTooFull,
    SectionClashes,
    TooManyPinned,
)
from soft_tt.model.attending.attendance import Party
from soft_tt.model.attending.packing import has_too_many_ways
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule

_FEW_TIMES = 8  # classes with more are left to the search

Blocked = dict[str, Blockage]  # the sections that somebody cannot attend, each with the reason


class _Confined(NamedTuple):
    """Holds a party that can attend only some sections of a type."""

    party: Party
    open_sections: frozenset[str]
    blockages: list[Blockage]


def _places_under(problem: Problem, parts: list[list[Class]], parent: Class | None) -> int:
    """Counts the most students who can take `parent`, or the config. Each needs a class of every type."""
    most = [] if parent is None else [problem.attendance.free_places(parent)]
    for part in parts:
        if parent is None:
            most.append(sum(_places_under(problem, parts, cls) for cls in part))
        elif all(cls.parent and problem.class_by_id[cls.parent].type == parent.type for cls in part):
            most.append(sum(_places_under(problem, parts, cls) for cls in part if cls.parent == parent.id))
    return min(most)


def _too_few_for_groups(problem: Problem) -> Iterator[Cause]:
    """Finds the types of a course whose sections cannot hold its parties and its students."""
    attendance, wanted = problem.attendance, defaultdict(list)
    for party in attendance.parties.values():
        if len(problem.courses[party.course]) == 1:
            for name in party.first_way:
                wanted[party.course, problem.class_by_id[name].type].append(party)
    for (course, kind), parties in wanted.items():
        (types,) = problem.courses[course].values()
        students = problem.demand[course] + sum(party.crowd.students for party in parties)
        if students > (places := sum(map(attendance.free_places, types[kind]))):
            groups, sections = tuple(dict.fromkeys(party.group for party in parties)), ids(types[kind])
            reason = CourseTooFull(course, students, sections, places, groups)
            yield Cause(reason, Basis(sections, Ground.SIZES))


def too_few_places(problem: Problem) -> Iterator[Cause]:
    """Finds the courses and sections that have more students than they take."""
    yield from _too_few_for_groups(problem)
    yield from _too_few_for_students(problem)
    yield from _too_many_pinned(problem)


def _too_few_for_students(problem: Problem) -> Iterator[Cause]:
    """Finds the courses whose sections cannot hold the students who enrolled."""
    free_places = problem.attendance.free_places
    for course, students in problem.demand.items():
        configs = [list(config.values()) for config in problem.courses[course].values()]
        places = sum(_places_under(problem, parts, None) for parts in configs)
        if places < students:
            tightest = [
                cls for parts in configs for cls in min(parts, key=lambda part: sum(map(free_places, part)))
            ]
            is_enough_to_name = sum(map(free_places, tightest)) == places
            classes = (
                tightest
                if is_enough_to_name
                else [cls for parts in configs for part in parts for cls in part]
            )
            yield Cause(
                CourseTooFull(course, students, ids(classes), places), Basis(ids(classes), Ground.SIZES)
            )


def _too_many_pinned(problem: Problem) -> Iterator[Cause]:
    free_places = problem.attendance.free_places
    pinned = Counter(
        name
        for names in problem.section_pins.values()
        for name in {cls.id for pin in names for cls in problem.lineage(pin)}
    )
    for cls in problem.classes:
        if pinned[cls.id] and pinned[cls.id] > free_places(cls):
            reason = TooManyPinned(cls.id, pinned[cls.id], free_places(cls))
            yield Cause(reason, Basis((cls.id,), Ground.SIZES))


def blocked_sections(problem: Problem) -> Iterator[Cause]:
    """Finds the groups that can attend no section of a course, or only sections that are too small."""
    parties = problem.attendance.parties
    if not parties:
        return
    absences = defaultdict(list)
    for rule, person in problem.rulebook.open:
        if rule.penalty is None and rule.kind == Kind.MAX_DAY_CLASSES and rule.args == (0,):
            absences[person.subject].append(rule)
    of_party: dict[str, Blocked] = defaultdict(dict)
    causes: dict[object, Cause] = {}
    for person in problem.members:
        fixed = [problem.class_by_id[name] for name, holder in person.classes.items() if holder is None]
        fixed = [cls for cls in fixed if problem.group_clashes == "hard" and 0 < len(cls.times) <= _FEW_TIMES]
        if not fixed and not absences[person.subject]:
            continue
        for party in (parties[holder] for holder in dict.fromkeys(person.classes.values()) if holder):
            blocked = _blocked(problem, party, fixed, absences[person.subject])
            of_party[party.id] |= blocked
            blockages = _blockages_of_a_whole_type(problem, party, blocked)
            if blockages and not has_too_many_ways(problem, party.course):
                reason = NoOpenSection(person.name, party.course, blockages)
                causes.setdefault((party.group, blockages), Cause(reason, _basis_of(problem, blockages)))
    yield from causes.values() or _too_few_open_places(problem, of_party)


def _choices(problem: Problem, party: Party) -> dict[tuple[str, str], list[Class]]:
    """Lists the party's sections by config and type."""
    choices = defaultdict(list)
    for cls in map(problem.class_by_id.__getitem__, party.classes):
        if problem.lessons[cls.id][0] is cls:
            choices[cls.config, cls.type].append(cls)
    return choices


def _blocked(problem: Problem, party: Party, fixed: Sequence[Class], absences: Sequence[Rule]) -> Blocked:
    """Finds the sections that a party cannot attend, because of a lesson of theirs or of a parent."""
    blocked = {}
    for section in (cls for sections in _choices(problem, party).values() for cls in sections):
        needed = (lesson for cls in problem.lineage(section.id) for lesson in problem.lessons[cls.id])
        found = (
            blockage
            for lesson in needed
            if lesson.times and lesson.id in party.classes
            for blockage in _blockages(problem, lesson, fixed, absences)
        )
        if blockage := next(found, None):
            blocked[section.id] = blockage
    return blocked


def _blockages(
    problem: Problem, cls: Class, fixed: Sequence[Class], absences: Sequence[Rule]
) -> Iterator[Blockage]:
    if len(cls.times) <= _FEW_TIMES:
        for other in fixed:
            is_clash = all(a.overlaps(b) for a, b in product(cls.times, other.times))
            if is_clash and other is not cls and not problem.may_share(cls.id, other.id):
                yield SectionClashes(cls.id, other.id)
    rules = [rule for rule in absences if cls.id in rule.classes]
    if rules and all(any(rule.counts(time) for rule in rules) for time in cls.times):
        sources = dict.fromkeys(rule.source for rule in rules if any(map(rule.counts, cls.times)))
        yield GroupUnavailable(cls.id, tuple(sources))


def _blockages_of_a_whole_type(problem: Problem, party: Party, blocked: Blocked) -> tuple[Blockage, ...]:
    """Gives what blocks every section of some type in each config. It is empty if a config stays open."""
    choices = _choices(problem, party) if blocked else {}
    closed = {
        config: sections
        for (config, _), sections in reversed(choices.items())
        if all(cls.id in blocked for cls in sections)
    }
    if any(config not in closed for config, _ in choices):
        return ()
    return tuple(dict.fromkeys(blocked[cls.id] for sections in closed.values() for cls in sections))


def _basis_of(problem: Problem, blockages: Sequence[Blockage]) -> Basis:
    classes, grounds, at_any_length = [], Ground.TIMES, True
    for blockage in blockages:
        classes.append(blockage.name)
        if isinstance(blockage, SectionClashes):
            classes.append(blockage.other)
            grounds |= Ground.GROUPS
            at_any_length &= start_together(*(problem.class_by_id[name] for name in classes[-2:]))
        else:
            at_any_length = False
    return Basis(tuple(classes), grounds, holds_at_any_length=at_any_length)


def _confined_parties(
    problem: Problem, of_party: dict[str, Blocked]
) -> dict[tuple[str, str], list[_Confined]]:
    """Gives, for each course and type, the parties that cannot attend all of its sections."""
    attendance, confined = problem.attendance, defaultdict(list)
    for name, blocked in of_party.items():
        party = attendance.parties[name]
        if blocked and len(problem.courses[party.course]) == 1:
            for (_, kind), sections in _choices(problem, party).items():
                offered = [cls for cls in sections if cls.id in party.pins] or sections
                open_sections = frozenset(
                    cls.id
                    for cls in offered
                    if cls.id not in blocked and attendance.free_places(cls) >= party.crowd.students
                )
                if blockages := [blocked[cls.id] for cls in offered if cls.id in blocked]:
                    confined[party.course, kind].append(_Confined(party, open_sections, blockages))
    return confined


def _too_few_open_places(problem: Problem, of_party: dict[str, Blocked]) -> Iterator[Cause]:
    """Finds parties that are confined to some sections, and have more students than those take."""
    for (course, kind), confined in _confined_parties(problem, of_party).items():
        (types,) = problem.courses[course].values()
        for names in sorted(dict.fromkeys(one.open_sections for one in confined), key=len):
            inside = [one for one in confined if one.open_sections <= names]
            students = sum(one.party.crowd.students for one in inside)
            sections = [cls for cls in types[kind] if cls.id in names]
            if students > (places := sum(map(problem.attendance.free_places, sections))):
                groups = tuple(dict.fromkeys(one.party.group for one in inside))
                blockages = tuple(dict.fromkeys(blockage for one in inside for blockage in one.blockages))
                # A larger size would help only in a section that one of these parties can attend.
                too_small = ids(
                    cls for cls in types[kind] if any(cls.id not in of_party[one.party.id] for one in inside)
                )
                basis = _basis_of(problem, blockages)
                basis = basis._replace(
                    classes=basis.classes + too_small,
                    grounds=basis.grounds | Ground.SEATING,
                    too_small=too_small,
                )
                yield Cause(
                    OpenSectionsTooFull(course, groups, students, ids(sections), places, blockages), basis
                )
                break
