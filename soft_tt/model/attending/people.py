"""Lists everyone who has a week of their own: students, and members of a group who share all classes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from soft_tt.model.attending.attendance import Attendance, Party
from soft_tt.model.contents import Contents
from soft_tt.model.subject import Role, Subject
from soft_tt.model.timetable import Timetable


class Person(NamedTuple):
    """Stands for one student, or for members of a group who attend the same classes."""

    name: str  # of the student, or the group
    students: int
    # Each possible class maps to None if it is certain, or else to the student or party it may be given.
    classes: dict[str, str | None]
    is_group: bool = False
    members: str = ""  # which of its group's members, such as `1-20`, where sections divide them

    @property
    def subject(self) -> Subject:
        return Subject(Role.GROUP if self.is_group else Role.STUDENT, self.name, self.members)

    @property
    def label(self) -> str:
        return str(self.subject)

    def attended(self, timetable: Timetable) -> list[str]:
        seats = timetable.classes_of_party if self.is_group else timetable.classes_of
        return [
            name for name, holder in self.classes.items() if holder is None or name in seats.get(holder, ())
        ]


def students_of(problem: Contents, names: Iterable[str]) -> Iterator[Person]:
    """Yields these enrolled students, each with the classes that they must or may attend."""
    offers = {
        course: [
            (lesson.id, len(configs) == len(part) == 1)
            for config in configs.values()
            for part in config.values()
            for cls in part
            for lesson in problem.lessons[cls.id]
        ]
        for course, configs in problem.courses.items()
    }
    for name in names:
        offered = (offer for course in problem.enrollments[name] for offer in offers[course])
        yield Person(name, 1, {cls: None if is_certain else name for cls, is_certain in offered})


def members_of(attendance: Attendance) -> list[Person]:
    """Divides the groups into members who share all their classes.

    Electives are left out, since it is not known who takes them.
    """
    parties: dict[str, list[Party]] = defaultdict(list)
    for party in attendance.parties.values():
        if not party.crowd.elective:
            for atom in party.crowd.spans:
                parties[atom].append(party)
    people = []
    for atom, classes in attendance.fixed_classes.items():
        size = attendance.tree.atom_size[atom]
        if not size and not attendance.tree.is_leaf(atom):
            continue
        cuts = sorted({0, size, *(edge for party in parties[atom] for edge in party.crowd.spans[atom])})
        for first, end in list(zip(cuts, cuts[1:])) or [(0, 0)]:
            mine = [
                party
                for party in parties[atom]
                if party.crowd.spans[atom][0] <= first and end <= party.crowd.spans[atom][1]
            ]
            seats: dict[str, str | None] = {name: party.id for party in mine for name in party.classes}
            members = f"{first + 1}-{end}" if len(cuts) > 2 else ""
            people.append(Person(atom, end - first, seats | dict.fromkeys(classes), True, members))
    return people
