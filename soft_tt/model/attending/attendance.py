"""Works out which classes the groups attend, and how many students any two of those classes share.

A crowd is some students of groups. Where a group has no choice of section, its crowd is fixed to the class.
Where a course has several sections, the group becomes one or more parties, which the search seats as it does
students. An atom is the students of a group who are in none of its subgroups.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import ceil

from soft_tt.model.attending.packing import Taker, Way, pack, ways_through
from soft_tt.model.attending.sharing import Sharing
from soft_tt.model.contents import Contents
from soft_tt.model.parts import Class
from soft_tt.model.timetable import Timetable

Spans = dict[str, tuple[int, int]]  # for each atom, a range of its students, who are numbered from 0


@dataclass(frozen=True, eq=False)
class Crowd:
    """Holds some students of groups who attend a class together."""

    spans: Spans
    within: int  # the students of the spans, each counted once
    students: int  # fewer, for an elective
    elective: tuple[str, str] | None = None  # the group and the course


@dataclass(frozen=True, eq=False)
class Party:
    """Holds the students of a group who get the same sections of a course."""

    id: str
    group: str
    course: str
    crowd: Crowd
    classes: tuple[str, ...]  # all that it may sit in, lessons included
    first_way: Way  # one that fits, beside the other parties' first ways
    given: Way  # the course's other classes, in which its group is a fixed crowd or has rows of its own
    pins: Way  # the sections in which it stays with another party of its group


class Attendance:
    """Holds the fixed crowds of each class and the parties of each course, and tells what they share."""

    def __init__(self, problem: Contents) -> None:
        self.problem, self.tree = problem, problem.group_tree
        self.sharing = Sharing(self.tree)
        # For each class, the groups that attend it whole.
        self.whole: dict[str, dict[str, None]] = {
            cls.id: dict.fromkeys(cls.groups) for cls in problem.classes if cls.groups
        }
        self.crowds: dict[str, list[Crowd]] = defaultdict(list)  # the fixed ones of each class
        self.parties: dict[str, Party] = {}
        self._crowd_of: dict[frozenset[str], Crowd] = {}
        choosing: dict[str, list[tuple[str, Crowd, Way, list[Way]]]] = {}
        for course, takers in self._takers().items():
            choosing[course] = []
            for group, crowd in takers:
                given, ways = self._enrol(course, group, crowd)
                if ways:
                    choosing[course].append((group, crowd, given, ways))
        for name, groups in self.whole.items():
            self.crowds[name].append(self._crowd(groups))
        self.crowds = dict(self.crowds)
        # Groups are split last, since the fixed crowds use up some of each section's size.
        for course, with_a_choice in choosing.items():
            self._split(course, with_a_choice)

    def _takers(self) -> dict[str, list[tuple[str, Crowd]]]:
        """Gives for each course the groups that take it, unless a parent does, each with its crowd."""
        takers: dict[str, list[tuple[str, Crowd]]] = defaultdict(list)
        for group in self.problem.groups:
            if not group.courses and not group.electives:
                continue
            _, *parents = self.tree.above[group.id]
            inherited = {course for parent in parents for course in self.tree.by_id[parent].courses}
            everybody = self._crowd([group.id])
            for course in dict.fromkeys([*group.courses, *group.electives]):
                if course in inherited:
                    continue
                crowd = everybody
                if course not in group.courses:
                    crowd = Crowd(crowd.spans, crowd.within, group.electives[course], (group.id, course))
                takers[course].append((group.id, crowd))
        return takers

    def fixed_students(self, name: str) -> int:
        return sum(crowd.students for crowd in self.crowds.get(name, ()))

    def students_in(self, name: str, timetable: Timetable) -> int:
        """Counts a class's students: those of its groups, and those who enrolled one by one."""
        parties = (self.parties[party] for party in timetable.parties.get(name, ()) if party in self.parties)
        seated = len(timetable.students.get(name, ())) + sum(party.crowd.students for party in parties)
        return seated + self.fixed_students(name)

    def headcount(self, cls: Class, timetable: Timetable) -> int:
        """Gives the number of students to show. If a group's size is unknown, the class's seats count."""
        is_guessed = any(self.tree.is_guessed[group] for group in cls.groups)
        return max(self.students_in(cls.id, timetable), cls.seats if is_guessed else 0)

    def groups_in(self, name: str, timetable: Timetable) -> tuple[str, ...]:
        """Lists the groups of which all or some attend a class."""
        electing = (crowd.elective[0] for crowd in self.crowds.get(name, ()) if crowd.elective)
        seated = (
            self.parties[party].group for party in timetable.parties.get(name, ()) if party in self.parties
        )
        return tuple(dict.fromkeys([*self.whole.get(name, ()), *electing, *seated]))

    def free_places(self, cls: Class) -> int:
        """Counts how many more students a section takes. Groups of unknown size use up none of it."""
        return min(map(self._left, self.problem.lessons[cls.id]))

    def _places_as_read(self, name: str) -> int:
        """Gives the free places of a section before any assumed size was raised, by which groups split."""
        before = self.problem.assumed.raised_from
        return min(
            self._left(cls.model_copy(update={"size": before[cls.id]}) if cls.id in before else cls)
            for cls in self.problem.lessons[name]
        )

    def _left(self, cls: Class) -> int:
        if cls.id not in self.crowds:
            return cls.size
        guessed = [name for name in self.whole.get(cls.id, ()) if self.tree.is_guessed[name]]
        return max(0, cls.size - self.fixed_students(cls.id) + self.tree.headcount(guessed))

    def is_strict(self, a: Crowd, b: Crowd) -> bool:
        """Tells whether two neighbours may never clash. They may if their common students are an estimate."""
        is_certain = not a.elective and not b.elective and not a.spans.keys().isdisjoint(b.spans)
        return self.problem.group_clashes == "hard" and is_certain

    def neighbours(self, crowd: Crowd) -> dict[Crowd, int]:
        """Gives the crowds that share students with this one, itself included, and how many."""
        overlaps = self._estimated_overlaps(crowd)
        for atom, (first, end) in crowd.spans.items():
            for other in self._in_atom[atom]:
                common = min(end, other.spans[atom][1]) - max(first, other.spans[atom][0])
                if common > 0 or first == end:
                    overlaps[other] = overlaps.get(other, 0) + max(0, common)
        shared = {}
        for other, common in overlaps.items():
            if self._are_alternatives(crowd, other):
                continue
            if not crowd.elective or crowd.elective != other.elective:
                share = Fraction(crowd.students * other.students, max(1, crowd.within * other.within))
                shared[other] = ceil(min(common, crowd.within, other.within) * share)
            elif crowd is other or crowd in self.classes_of or other in self.classes_of:
                shared[other] = min(crowd.students, other.students)
        return shared

    def _are_alternatives(self, a: Crowd, b: Crowd) -> bool:
        """Tells whether two crowds take different electives of one basket."""
        if not a.elective or not b.elective or a.elective == b.elective or a.elective[0] != b.elective[0]:
            return False
        baskets = self.tree.by_id[a.elective[0]].baskets
        return any(a.elective[1] in basket and b.elective[1] in basket for basket in baskets)

    def _estimated_overlaps(self, crowd: Crowd) -> dict[Crowd, int]:
        """Returns the crowds of other subgroups that share students with this one's, and how many."""
        common: dict[Crowd, Fraction] = defaultdict(Fraction)
        for name, portion in self._portions(crowd).items():
            for partner, students in self.sharing.partners(name):
                for other, their_portion in self._in_sharing_subgroup.get(partner, ()):
                    if crowd.spans.keys().isdisjoint(other.spans):
                        common[other] += students * portion * their_portion
        return {other: ceil(students) for other, students in common.items()}

    def _portions(self, crowd: Crowd) -> dict[str, Fraction]:
        if not self.sharing.siblings:
            return {}
        return self.sharing.portions({atom: end - first for atom, (first, end) in crowd.spans.items()})

    @cached_property
    def _in_sharing_subgroup(self) -> dict[str, list[tuple[Crowd, Fraction]]]:
        crowds = defaultdict(list)
        for crowd in [*self.classes_of, *(party.crowd for party in self.parties.values())]:
            for name, portion in self._portions(crowd).items():
                crowds[name].append((crowd, portion))
        return crowds

    @cached_property
    def classes_of(self) -> dict[Crowd, list[str]]:
        """Gives the classes of each fixed crowd."""
        classes = defaultdict(list)
        for name, crowds in self.crowds.items():
            for crowd in crowds:
                classes[crowd].append(name)
        return dict(classes)

    @cached_property
    def fixed_pairs(self) -> Counter[tuple[str, str]]:
        """Counts the students that two classes share through fixed crowds, where they may clash."""
        pairs: Counter[tuple[str, str]] = Counter()
        has_estimates = self.sharing.siblings or any(crowd.elective for crowd in self.classes_of)
        if self.problem.group_clashes == "soft" or has_estimates:
            for crowd, names in self.classes_of.items():
                for other, students in self.neighbours(crowd).items():
                    if students and not self.is_strict(crowd, other):
                        for a, b in product(names, self.classes_of.get(other, ())):
                            if a < b and not self.problem.may_share(a, b):
                                pairs[a, b] += students
        return pairs

    @cached_property
    def fixed_classes(self) -> dict[str, list[str]]:
        """Lists for each atom the classes that all its students attend, in the problem's order."""
        classes: dict[str, list[str]] = {name: [] for name in self.tree.by_id}
        for name in filter(self.whole.__contains__, self.problem.class_by_id):
            for atom in self._crowd(self.whole[name]).spans:
                classes[atom].append(name)
        return classes

    @cached_property
    def _in_atom(self) -> dict[str, list[Crowd]]:
        crowds = defaultdict(list)
        for crowd in [*self.classes_of, *(party.crowd for party in self.parties.values())]:
            for atom in crowd.spans:
                crowds[atom].append(crowd)
        return crowds

    def _crowd(self, groups: Iterable[str]) -> Crowd:
        names = list(groups)
        if (key := frozenset(names)) not in self._crowd_of:
            spans = {
                atom: (0, size)
                for atom, size in self.tree.atoms(names).items()
                if size or self.tree.is_leaf(atom)
            }
            students = self.tree.headcount(names)
            self._crowd_of[key] = Crowd(spans, students, students)
        return self._crowd_of[key]

    def _enrol(self, course: str, group: str, crowd: Crowd) -> tuple[Way, list[Way]]:
        """Puts a group in the classes of a course in which it has no choice.

        Returns those classes, and each way in which the group could take the other types.
        """

        def own_rows(part: list[Class]) -> list[Class]:
            return [cls for cls in part if any(self.tree.are_related(group, name) for name in cls.groups)]

        configs = [list(config.values()) for config in self.problem.courses[course].values()]
        configs = [parts for parts in configs if any(map(own_rows, parts))][:1] or configs
        given, ways = [], []
        for parts in configs:
            offered = [
                own_rows(part)[:1] or [cls for cls in part if not cls.groups] or part for part in parts
            ]
            for part in offered:
                if len(configs) == len(part) == 1:
                    given.append(part[0].id)
                    if not own_rows(part):
                        self._fix(part[0], group, crowd)
            found = ways_through(self.problem, offered) if len(given) < len(parts) else []
            ways += [tuple(name for name in way if name not in given) for way in found]
        return tuple(given), ways

    def _fix(self, cls: Class, group: str, crowd: Crowd) -> None:
        """Makes a group, or those of it who take an elective, attend every lesson of a class."""
        for lesson in self.problem.lessons[cls.id]:
            if crowd.elective:
                self.crowds[lesson.id].append(crowd)
            else:
                self.whole.setdefault(lesson.id, {})[group] = None

    def _split(self, course: str, takers: list[tuple[str, Crowd, Way, list[Way]]]) -> None:
        """Splits the groups that take a course into parties that its sections can hold."""
        lessons = self.problem.lessons
        leads = {name for *_, ways in takers for way in ways for name in way}
        places = {name: self._places_as_read(name) for name in leads}
        lines = [
            Taker(crowd.students, ways, [end for _, end in crowd.spans.values()])
            for _, crowd, _, ways in takers
        ]
        for (group, crowd, given, ways), parts in zip(takers, pack(lines, places)):
            classes = tuple({lesson.id: None for way in ways for name in way for lesson in lessons[name]})
            uses, first = Counter(name for way, _ in parts for name in way), 0
            for number, (way, students) in enumerate(parts, 1):
                name = f"{group} in {course}"
                if len(parts) > 1:
                    name += f" ({number} of {len(parts)})"
                shared = tuple(lead for lead in way if uses[lead] > 1)
                pins = () if self.problem.assumed.parts_are_free else shared
                part = _part_of(crowd, first, students)
                self.parties[name] = Party(name, group, course, part, classes, way, given, pins)
                first += students


def _part_of(crowd: Crowd, first: int, students: int) -> Crowd:
    """Cuts out of a crowd so many of its students, from the one numbered `first`."""
    if crowd.elective or students == crowd.students:
        return Crowd(crowd.spans, crowd.within, students, crowd.elective)
    sizes = {atom: end for atom, (_, end) in crowd.spans.items()}
    spans, before = {}, 0
    for atom, size in sizes.items():
        if sum(sizes.values()) == crowd.students:
            low, high = max(0, first - before), min(size, first + students - before)
        else:  # the subgroups share students, so the part has its share of each
            low, high = first * size // crowd.students, (first + students) * size // crowd.students
        if low < high:
            spans[atom] = low, high
        before += size
    return Crowd(spans, students, students)
