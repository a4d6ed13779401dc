"""Lists the rules in force: those stated, spelled out for each person, and those that are implied."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from soft_tt.model.attending.attendance import Attendance
from soft_tt.model.attending.people import Person, students_of
from soft_tt.model.contents import Contents
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.ordering import without_stages
from soft_tt.model.parts import Class
from soft_tt.model.rules import Rule
from soft_tt.model.staffing.staffing import Staffing
from soft_tt.model.subject import Role, Subject
from soft_tt.model.timetable import Timetable


class OpenRule(NamedTuple):
    """Holds a rule that binds only those of its classes that the person turns out to attend."""

    rule: Rule
    person: Person


class Rulebook:
    """Holds the `fixed` rules, the `open` ones that depend on the sectioning, and those `if_taught`.

    The last depend on the choice of instructors; see `as_taught`. `Problem.staffed` has none of them.
    No rule here has an `each` or stages. That an instructor teaches one class at a time is not among them,
    nor are `Staffing.rules`.
    """

    def __init__(
        self,
        problem: Contents,
        attendance: Attendance,
        members: Sequence[Person],
        staffing: Staffing,
        stated: Contents,
    ) -> None:
        self.problem, self.members = problem, members
        self.fixed: list[Rule] = []
        self.open: list[OpenRule] = []
        self.if_taught: list[Rule] = []
        for rule in problem.rules:
            if rule.each:
                self._add_for_each(rule)
            elif rule.taught_by:
                self._add_if_taught(rule)
            elif not rule.kind.has(Trait.ALWAYS_HARD) and rule.kind.family is not Family.INSTRUCTORS:
                self.fixed += map(self._as_single_meetings, without_stages(problem, rule))
        self.fixed += _meeting_together(problem)
        # How far lessons must spread follows from their own times, whoever is chosen to teach them.
        self.fixed += _lessons_apart(stated)
        for person in staffing.students.values():
            self._add_for_teaching_student(person)
        if problem.group_clashes == "hard":
            self.fixed += _groups_apart(attendance)

    def in_force(self, timetable: Timetable) -> list[Rule]:
        """Lists all the rules that hold under the sectioning of this timetable, but for `if_taught`."""
        rules = list(self.fixed)
        for rule, person in self.open:
            attended = set(person.attended(timetable))
            names = tuple(filter(attended.__contains__, rule.classes))
            if rule.kind != Kind.PRECEDENCE_OF_ANY or names == rule.classes:
                rules.append(rule.model_copy(update={"classes": names}))
        return rules

    def as_taught(self, rule: Rule, taught: Container[str]) -> Rule | None:
        """Gives the rule, if any, that one of `if_taught` becomes if its instructors teach these classes."""
        names = tuple(filter(taught.__contains__, rule.classes))
        if not names or (rule.kind == Kind.PRECEDENCE_OF_ANY and names != rule.classes):
            return None
        return self._as_single_meetings(rule.model_copy(update={"classes": names, "taught_by": ()}))

    def _add_if_taught(self, rule: Rule) -> None:
        """Adds a rule about instructors, on the classes that they are given or may be chosen for."""
        classes, people = [self.problem.class_by_id[name] for name in rule.classes], set(rule.taught_by)
        given = {cls.id for cls in classes if not people.isdisjoint(cls.instructors)}
        possible = given | {cls.id for cls in classes if cls.needs and not people.isdisjoint(cls.candidates)}
        for whole in without_stages(self.problem, rule):
            names = tuple(filter(possible.__contains__, whole.classes))
            if given.issuperset(names):
                self.fixed += filter(None, [self.as_taught(whole, given)])
            elif whole.kind != Kind.PRECEDENCE_OF_ANY or names == whole.classes:
                self.if_taught.append(whole.model_copy(update={"classes": names}))

    def _add_for_teaching_student(self, person: Person) -> None:
        """Keeps the classes that a student is given to teach apart from those that they attend."""
        subject = f"{person.name}, who both teaches and studies"
        for taught in self.problem.teaching.get(person.name, ()):
            for name, holder in person.classes.items():
                if name == taught.id:
                    rule = _implied(Kind.MAX_DAY_CLASSES, [name], subject, taught.source, 0)
                else:
                    rule = _implied(Kind.SAME_ATTENDEES, [taught.id, name], subject, taught.source)
                if holder is None:
                    self.fixed.append(rule)
                else:
                    self.open.append(OpenRule(rule, person._replace(classes={taught.id: None, name: holder})))

    def _add_for_each(self, rule: Rule) -> None:
        """Adds a copy of the rule for each student or group that it is about."""
        problem, tree = self.problem, self.problem.group_tree
        people: Iterable[Person]
        if rule.each == "student":
            people = students_of(problem, rule.people or problem.enrollments)
        else:
            atoms = {name for name in tree.atoms(rule.people or tree.by_id) if tree.has_own_week(name)}
            people = [person for person in self.members if person.name in atoms]
        order = {name: place for place, name in enumerate(rule.classes or problem.class_by_id)}
        for person in people:
            names = tuple(sorted(person.classes.keys() & order.keys(), key=order.__getitem__))
            if not names or (rule.kind == Kind.PRECEDENCE_OF_ANY and len(names) < len(order)):
                continue
            stages = tuple(tuple(filter(person.classes.__contains__, stage)) for stage in rule.stages)
            whom = {"classes": names, "stages": stages, "each": None, "people": (), "subject": person.label}
            for own in without_stages(problem, rule.model_copy(update=whom)):
                if any(person.classes[name] for name in own.classes):
                    self.open.append(OpenRule(own, person))
                else:
                    self.fixed.append(self._as_single_meetings(own))

    def _as_single_meetings(self, rule: Rule) -> Rule:
        """Keeps just one of the classes that meet together, as they are one meeting in a day."""
        problem = self.problem
        if rule.kind.is_pairwise or rule.kind.has(Trait.ORDERED) or not problem.mates:
            return rule
        kept = [
            name
            for name in rule.classes
            if not (problem.rides_along(name) and problem.mates[name][0].id in rule.classes)
        ]
        return rule.model_copy(update={"classes": tuple(kept)})


def _implied(kind: Kind, classes: Iterable[str], subject: str, source: str, *args: int) -> Rule:
    return Rule(kind=kind, args=args, classes=tuple(classes), subject=subject, source=source)


def _groups_apart(attendance: Attendance) -> Iterator[Rule]:
    """Yields the rules that keep a group's classes apart. Groups with the same classes share one."""
    tree = attendance.tree
    leaves = {
        tuple(names): atom for atom, names in reversed(attendance.fixed_classes.items()) if tree.is_leaf(atom)
    }
    for names, atom in reversed(leaves.items()):
        if len(names) > 1:
            yield _implied(
                Kind.SAME_ATTENDEES, names, str(Subject(Role.GROUP, atom)), tree.by_id[atom].source
            )


def _meeting_together(problem: Contents) -> Iterator[Rule]:
    """Yields the rules that give classes that meet together one start, one set of days and one room."""
    sources = {
        rule.classes[0]: rule.source
        for rule in problem.rules
        if rule.kind == Kind.MEET_TOGETHER and rule.classes
    }
    for lead, source in {problem.mates[name][0].id: source for name, source in sources.items()}.items():
        for kind in (Kind.SAME_START, Kind.SAME_DAYS, Kind.SAME_ROOM):
            yield _implied(
                kind, (cls.id for cls in problem.mates[lead]), "classes that meet together", source
            )


def _lessons_apart(problem: Contents) -> Iterator[Rule]:
    """Yields the rules that keep a class's lessons apart, and spread them over as many days as can be.

    Two lessons that may overlap may share a day as well, or they could not overlap.
    """
    classes: dict[tuple[str, str], list[Class]] = defaultdict(list)
    for cls in problem.classes:
        if cls.lesson_of:
            classes[cls.course, cls.lesson_of].append(cls)
    min_days = [rule for rule in problem.rules if rule.kind == Kind.MIN_DAYS and not rule.each]
    ruled = {frozenset(rule.classes) for rule in min_days if not rule.taught_by}
    for (_, name), lessons in classes.items():
        subject, source = f"the lessons of {name}", lessons[0].source
        if len(lessons) > 1:
            yield _implied(Kind.SAME_ATTENDEES, (cls.id for cls in lessons), subject, source)
        if frozenset(cls.id for cls in lessons) in ruled:
            continue
        by_weeks: dict[frozenset[int], dict[str, set[int]]] = defaultdict(dict)
        for cls in lessons:
            by_weeks[frozenset(time.weeks for time in cls.times)][cls.id] = {time.days for time in cls.times}
        for alike in by_weeks.values():
            is_apart, days = _best_spread(alike.values())
            if len(alike) > 1 and is_apart:
                for some in problem.without_overlaps(list(alike)):
                    yield _implied(Kind.DIFFERENT_DAYS, some, subject, source)
                continue
            if len(exclusive := problem.exclusive(alike)) < len(alike):
                _, days = _best_spread(alike[lesson] for lesson in exclusive)
            if len(alike) > 1 and days > 1:
                yield _implied(Kind.MIN_DAYS, alike, subject, source, days)


def _best_spread(choices: Iterable[set[int]]) -> tuple[bool, int]:
    """Tells from each lesson's possible days whether no two need share a day, and the most days in use."""
    apart, used = {0}, {0}
    for offered in choices:
        apart = {taken | days for taken in apart for days in offered if not taken & days}
        used = {taken | days for taken in used for days in offered}
    return bool(apart), max(map(int.bit_count, used), default=0)
