"""Works out who sits each exam, from enrolments, groups and sizes.

Students are individuals in an exam session, so the members of a group who are not named get made-up ids.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping

from soft_tt import limits
from soft_tt.errors import Findings, refuse
from soft_tt.formats.tables.exams.draft import SessionDraft
from soft_tt.formats.tables.exams.people import exam_key
from soft_tt.formats.values import cells
from soft_tt.model.groups import GroupTree
from soft_tt.phrases import count, listing

Students = dict[str, None]  # a set that keeps its order


class Candidates:
    """Gives the groups their members, and the exams their students."""

    def __init__(self, draft: SessionDraft, findings: Findings) -> None:
        self.draft, self.findings, self.tree = draft, findings, GroupTree(draft.groups.values())
        self._named = {*draft.enrollments, *(name for names in draft.members.values() for name in names)}
        self._made_up = 0
        self._choices: dict[str, list[str]] = defaultdict(list)  # the subgroups and electives dealt to each
        self.takers: dict[str, Students] = defaultdict(dict)  # by course
        for student, courses in draft.enrollments.items():
            for course in courses:
                self.takers[course][student] = None

    def settle(self) -> None:
        draft = self.draft
        draft.members = self._members()
        for group in draft.groups.values():
            for course in group.courses:
                self.takers[course] |= dict.fromkeys(draft.members[group.id])
            self._deal_electives(group.id)
        for cls in draft.classes.values():
            self.takers[cls.course] |= self._in_groups(cls.fields["groups"])
        for name in draft.exams:
            draft.change(name, students=tuple(self._students_of(name)))

    def _in_groups(self, groups: Iterable[str]) -> Students:
        return {student: None for group in groups for student in self.draft.members[group]}

    def _make_up(self, owner: str, number: int, where: str) -> list[str]:
        self._made_up += max(0, number)
        if self._made_up > limits.NUMBER:
            raise refuse(where, f"the sizes add up to more than {limits.NUMBER:,} students", "Check them")
        names = [f"{owner} #{place}" for place in range(1, number + 1)]
        while not self._named.isdisjoint(names):
            names = [f"{name}'" for name in names]
        self._named.update(names)
        return names

    def _members(self) -> dict[str, list[str]]:
        """Fills each group up to its size, beginning with the students who are named as its members."""
        tree, named = self.tree, self.draft.members
        own: dict[str, list[str]] = {}  # those of a group who are in none of its subgroups
        for name in tree.above:
            group = tree.by_id[name]
            if group.shares_students and name not in own:
                known = list({student: None for part in tree.below[name] for student in named.get(part, ())})
                pool = own[name] = known + self._make_up(name, tree.size(name) - len(known), group.source)
                for part in [part for part in tree.below[name] if part not in own]:
                    given = named.get(part, [])
                    rest = [student for student in pool if student not in given]
                    busy = {student: len(self._choices[student]) for student in rest}
                    own[part] = given + self._deal(part, rest, tree.atom_size[part] - len(given), busy)
        for name in reversed(tree.above):
            if name not in own:
                inside = {student for part in tree.below[name] if part != name for student in own[part]}
                given = list(
                    dict.fromkeys(student for student in named.get(name, ()) if student not in inside)
                )
                lacking = min(tree.atom_size[name], tree.size(name) - len(inside)) - len(given)
                own[name] = given + self._make_up(name, lacking, tree.by_id[name].source)
        return {
            name: list({student: None for part in tree.below[name] for student in own[part]})
            for name in tree.by_id
        }

    def _deal(self, choice: str, pool: list[str], number: int, busy: Mapping[str, int]) -> list[str]:
        """Picks students for a subgroup or an elective, the least busy first.

        They are taken evenly from those with different earlier choices, so overlaps are in proportion.
        """
        picked: list[str] = []
        for level in sorted({busy.get(student, 0) for student in pool}):
            tier = sorted((s for s in pool if busy.get(s, 0) == level), key=self._choices.__getitem__)
            wanted = min(len(tier), number - len(picked))
            picked += [tier[(2 * place + 1) * len(tier) // (2 * wanted)] for place in range(wanted)]
        for student in picked:
            self._choices[student].append(choice)
        return picked

    def _deal_electives(self, name: str) -> None:
        group, members = self.draft.groups[name], self.draft.members[name]
        for part in self.tree.below[name] if group.electives else ():
            for student in self.draft.members[part]:
                self._choices[student].append(part)
        for course, number in group.electives.items():
            rivals = {other for basket in group.baskets if course in basket for other in basket} - {course}
            busy = Counter(student for other in rivals for student in self.takers[other])
            free = [student for student in members if student not in self.takers[course]]
            dealt = self._deal(course, free, number - (len(members) - len(free)), busy)
            self.takers[course] |= dict.fromkeys(dealt)
        if len(group.electives) > max(map(len, group.baskets), default=1):
            what = (
                "who takes which electives is estimated from their numbers, so real students may still clash"
            )
            self.draft.named_groups[name].row.warn("electives", what, "List their enrolments to be sure")

    def _students_of(self, name: str) -> Students:
        draft = self.draft
        row, students = draft.exam_rows[name], self._in_groups(draft.exam_groups[name])
        for course in (*draft.exams[name].courses, exam_key(name)):
            students |= self.takers.get(course, {})
        for section in draft.exam_classes.get(name, ()):
            students |= self._in_section(name, section)
        size = None if cells.is_placeholder(row.text("size")) else row.get("size", cells.parse_number, None)
        if size is not None and size < len(students):
            row.warn("size", f"is below the exam's {count(len(students), 'student')}, who are all seated")
        elif size is None and not students:
            what = f"exam {name!r} has no students"
            row.warn("", what, "Check that enrolments or groups name its course, or give it a size")
        return students | dict.fromkeys(self._make_up(name, (size or 0) - len(students), row.where("size")))

    def _in_section(self, exam: str, section: str) -> Students:
        draft = self.draft
        lessons = draft.lessons[section]
        first, takers = lessons[0], self.takers[lessons[0].course]
        alike = [cls for cls in draft.sections[first.course] if cls.type == first.type]
        if all(cls.whole == first.whole for cls in alike):
            return takers
        found, placed = Students(), set[str]()
        for cls in alike:
            pinned = {student: None for student in takers if cls.id in draft.pins.get(student, ())}
            attending = pinned | self._in_groups(cls.fields["groups"])
            placed.update(attending)
            if cls.whole == first.whole:
                found |= attending
        if unknown := len(takers.keys() - placed):
            what = f"the section of {count(unknown, 'student')} of {first.course} is not known"
            draft.exam_rows[exam].error("course", what, "Name the course, or give enrolments their class")
        return found

    def unexamined(self, examined: Collection[str]) -> str:
        """Words which courses have students and no exam, or nothing if there are none."""
        courses = [course for course, takers in self.takers.items() if takers and course not in examined]
        if not courses:
            return ""
        verb = "have" if courses[1:] else "has"
        return f"{count(len(courses), 'course')} with students {verb} no exam: {listing(courses, 5)}"
