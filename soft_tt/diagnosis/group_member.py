"""Follows one member of a group, who must be able to attend a section of each course however it is split."""

from collections.abc import Sequence

from soft_tt.model.attending.packing import has_too_many_ways
from soft_tt.model.attending.people import Person
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import Class, Group
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule


class Member:
    """Holds a member's courses and own rules, which the shrinking adds to its smaller problems."""

    def __init__(self, problem: Problem, person: Person) -> None:
        self.problem, self.person = problem, person
        holders = dict.fromkeys(filter(None, person.classes.values()))
        # Courses that are not wholly open to choice are left out, which only makes the problem easier.
        self.parties = [
            party
            for party in map(problem.attendance.parties.__getitem__, holders)
            if not any(problem.class_by_id[name].groups for name in party.classes)
            and not has_too_many_ways(problem, party.course)
        ]
        self.rules = [rule for rule, who in problem.rulebook.open if who is person and rule.penalty is None]

    def added_to(self, part: Problem, parties: Sequence[int], rules: Sequence[int]) -> Problem:
        """Puts the member with some of their courses and rules into a part of the problem that has no groups.

        A course counts only if the part has all of its sections.
        """
        present = part.class_by_id.keys()
        taken = [self.parties[number] for number in parties if present >= set(self.parties[number].classes)]
        offered = {name for party in taken for name in party.classes}
        fixed = {name for name, holder in self.person.classes.items() if holder is None} & present
        classes = [self._with_role(cls, offered, fixed) for cls in part.classes]
        # The spread of lessons over days is a rule of its own, which must not come back unnamed.
        lessons = {tuple(cls.id for cls in self.problem.lessons[name]) for name in offered}
        added = [Rule(kind=Kind.MIN_DAYS, args=(1,), classes=names) for names in sorted(lessons) if names[1:]]
        for rule in (self.rules[number] for number in rules):
            names = tuple(name for name in rule.classes if name in offered or name in fixed)
            is_weakened = (names != rule.classes and (rule.may_fall or rule.kind.has(Trait.CHAINED))) or (
                not part.rooms and rule.kind.has(Trait.NEEDS_ROOMS)
            )
            if names and not is_weakened:
                added.append(rule.model_copy(update={"classes": names, "each": "group"}))
        group = Group(id=self.person.name, size=1, courses=tuple(party.course for party in taken))
        return part.replace(classes=tuple(classes), groups=(group,), rules=(*part.rules, *added))

    def _with_role(self, bare: Class, offered: set[str], fixed: set[str]) -> Class:
        cls = self.problem.class_by_id[bare.id]
        if cls.id in offered:
            parent = cls.parent if cls.parent in offered else None
            return bare.model_copy(update={"parent": parent, "lesson_of": cls.lesson_of})
        # In a course of its own, it is neither an alternative nor a lesson of any other class.
        groups = (self.person.name,) if cls.id in fixed else ()
        return bare.model_copy(update={"course": f"{cls.id} alone", "groups": groups})


def members_with_a_choice(problem: Problem, suspects: Sequence[str], most: int) -> list[Member]:
    """Picks members who differ in their classes. Those in the first suspects come first."""
    rank = {name: place for place, name in enumerate(suspects)}
    people: dict[tuple[str, ...], Person] = {}
    for person in problem.members:
        if any(person.classes.values()):
            people.setdefault(tuple(person.classes), person)
    ranked = sorted(people.values(), key=lambda person: min(map(rank.__getitem__, person.classes)))
    return [Member(problem, person) for person in ranked[:most]]
