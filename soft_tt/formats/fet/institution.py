"""Reads what a FET file lists apart from its constraints: people, rooms and activities."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.fet.element_values import flag_of, id_of, known, name_of, number_of, text_of
from soft_tt.formats.fet.grid import FetGrid
from soft_tt.formats.fet.virtual_rooms import ways_of
from soft_tt.formats.xml import Element
from soft_tt.model.consistency import too_many
from soft_tt.model.parts import Group, Room

_LEVELS = ("Year", "Group", "Subgroup")


@dataclass(frozen=True, eq=False)
class FetActivity:
    """Holds an activity, which is FET's word for one lesson."""

    id: str
    subject: str
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    leaves: frozenset[str]  # the smallest sets of its students
    tags: tuple[str, ...]
    duration: int  # in FET's hours
    size: int
    component: int  # its place among the parts of a split activity, from 1
    comments: str
    source: str

    def shares_people(self, other: "FetActivity") -> bool:
        return not (self.leaves.isdisjoint(other.leaves) and set(self.teachers).isdisjoint(other.teachers))


class Institution:
    """Holds the subjects, teachers, students sets, rooms and activities of a file."""

    def __init__(self, root: Element, findings: Findings) -> None:
        self.grid = FetGrid(root)
        self.subjects = _by_name(root, "Subject")
        self.tags = _by_name(root, "Activity_Tag")
        self.teachers = _by_name(root, "Teacher")
        self.groups: dict[str, Group] = {}
        self.leaves: dict[str, dict[str, None]] = defaultdict(dict)  # of each students set
        for listed in root.all("Students_List"):
            self._read_sets(listed, ())
        wholes = {parent for group in self.groups.values() for parent in group.parents}
        self.leaves = {
            name: {part: None for part in parts if part not in wholes} for name, parts in self.leaves.items()
        }
        rooms = _by_name(root, "Room")
        self.rooms = {name: _room(node) for name, node in rooms.items()}
        self.virtual_rooms = {
            name: ways_of(node, rooms) for name, node in rooms.items() if flag_of(node, "Virtual", False)
        }
        self.ways = {way.name: way for ways in self.virtual_rooms.values() for way in ways}
        self.rooms |= {
            name: self.rooms[way.virtual].model_copy(update={"id": name}) for name, way in self.ways.items()
        }
        self.activities: dict[str, FetActivity] = {}  # the active ones
        self.ids: set[str] = set()
        self._read_activities(root, findings)
        self.of_teacher: dict[str, list[FetActivity]] = {name: [] for name in self.teachers}
        self.of_leaf: dict[str, list[FetActivity]] = {name: [] for name in self.groups if name not in wholes}
        for activity in self.activities.values():
            for name in activity.teachers:
                self.of_teacher[name].append(activity)
            for name in activity.leaves:
                self.of_leaf[name].append(activity)

    def _read_sets(self, parent: Element, above: tuple[str, ...]) -> None:
        """Reads the years, groups or subgroups inside an element.

        One name is one set, wherever it is listed.
        """
        for node in parent.all(_LEVELS[len(above)]):
            name = name_of(node)
            if name in above:
                raise refuse(node.where, f"students set {name} is part of itself", "Rename one of the two")
            group = self.groups.get(name) or Group(
                id=name, size=number_of(node, "Number_of_Students", 0), source=node.where
            )
            parents = tuple(dict.fromkeys(group.parents + above[-1:]))
            self.groups[name] = group.model_copy(update={"parents": parents})
            for whole in (*above, name):
                self.leaves[whole][name] = None
            if len(above) + 1 < len(_LEVELS):
                self._read_sets(node, (*above, name))

    def _read_activities(self, root: Element, findings: Findings) -> None:
        """Reads the active activities, and raises the errors of all of them together."""
        parts: Counter[str] = Counter()
        nodes = list(root.all("Activities_List", "Activity"))
        for finding in too_many("activities", len(nodes), limits.CLASSES, root.file):
            raise InputError(finding)
        for node in nodes:
            try:
                name_of(node, "Id")
                name = id_of(next(node.all("Id")))
                if name in self.ids:
                    raise refuse(node.where, f"two activities have the Id {name}", "Give each its own")
                self.ids.add(name)
                whole = next(map(id_of, node.all("Activity_Group_Id")), "0")
                parts[whole] += 1
                if flag_of(node, "Active", True):
                    self.activities[name] = self._activity(node, name, 1 if whole == "0" else parts[whole])
            except InputError as error:
                findings.absorb(error)
        findings.raise_errors()

    def _activity(self, node: Element, name: str, component: int) -> FetActivity:
        def listed(tag: str, names: dict[str, Element] | dict[str, Group], what: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(known(child, names, what) for child in node.all(tag) if child.content))

        name_of(node, "Subject")
        students = listed("Students", self.groups, "students set")
        everyone = sum(self.groups[group].size or 0 for group in students)
        return FetActivity(
            id=name,
            subject=listed("Subject", self.subjects, "subject")[0],
            teachers=listed("Teacher", self.teachers, "teacher"),
            students=students,
            leaves=frozenset().union(*(self.leaves[group] for group in students)),
            tags=listed("Activity_Tag", self.tags, "activity tag"),
            duration=number_of(node, "Duration", least=1),
            size=number_of(node, "Number_of_Students", everyone),
            component=component,
            comments=text_of(node, "Comments"),
            source=node.where,
        )


def _by_name(root: Element, tag: str) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for node in root.all(f"{tag}s_List", tag):
        if found.setdefault(name_of(node), node) is not node:
            raise refuse(node.where, f"<{tag}> {name_of(node)} is listed twice", "Keep one")
    return found


def _room(node: Element) -> Room:
    return Room(
        id=name_of(node),
        capacity=number_of(node, "Capacity") if text_of(node, "Capacity") else None,
        building=text_of(node, "Building"),
        source=node.where,
    )
