"""Chooses the size of a class whose row states none."""

from collections import Counter, defaultdict
from collections.abc import Callable
from heapq import heapreplace

from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.model.attending.attendance import Crowd
from soft_tt.model.parts import Class

Part = tuple[str, str, str]  # a course, a config and a type


def default_sizes(draft: Draft, largest_room: Callable[[str], float]) -> dict[str, int]:
    """Gives each class its own groups, and its share of those who have a choice.

    `largest_room` gives the most students that a class's rooms allow it.
    """
    outline, attendance = draft.outline, draft.attendance
    enrolled = Counter(course for courses in draft.enrollments.values() for course in courses)
    pinned = Counter(outline.lessons[name][0].id for names in draft.pins.values() for name in names)
    joint: Counter[str] = Counter()
    for a, b, students in draft.joint:
        joint[a], joint[b] = max(joint[a], students), max(joint[b], students)
    choosing: dict[Part, list[Crowd]] = defaultdict(list)
    chosen: set[str] = set()
    for party in attendance.parties.values():
        chosen.update(party.classes)
        for part in {
            (cls.course, cls.config, cls.type) for cls in map(outline.class_by_id.__getitem__, party.classes)
        }:
            choosing[part].append(party.crowd)
    sizes: dict[str, int] = {}
    for course, configs in outline.courses.items():
        for config, kind, sections in ((c, k, found) for c in configs for k, found in configs[c].items()):
            open_ones = {cls.id for cls in sections if not cls.groups or cls.id in chosen}
            open_ones = open_ones or {cls.id for cls in sections}
            share = _share(choosing.get((course, config, kind), []), enrolled[course], len(open_ones))
            for cls in sections:
                choosers = share if cls.id in open_ones else 0
                own = attendance.fixed_students(cls.id) + max(pinned[cls.id], choosers)
                lessons = [lesson.id for lesson in outline.lessons[cls.id]]
                sizes |= dict.fromkeys(lessons, max(own, *map(joint.__getitem__, lessons)))
            crowds = choosing.get((course, config, kind), [])
            students = enrolled[course] + sum(crowd.students for crowd in crowds)
            if students and (len(sections) > 1 or len(configs) > 1):
                # Another config may take those for whom this one has no room.
                least = students if len(configs) == 1 else 0
                sizes |= _shared_anew(draft, sections, open_ones, sizes, least, largest_room)
    return sizes


def _shared_anew(
    draft: Draft,
    sections: list[Class],
    open_ones: set[str],
    shares: dict[str, int],
    students: int,
    largest_room: Callable[[str], float],
) -> dict[str, int]:
    """Gives other sizes where an even share fits no room, or leaves some of the students without a place.

    Nothing changes if no other sizes would do either.
    """
    lessons, fixed = draft.outline.lessons, draft.attendance.fixed_students
    stated = {cls.id: draft.classes[cls.id].size for cls in sections}
    free = [name for name, size in stated.items() if size is None and name in open_ones]
    most = {name: min(largest_room(lesson.id) for lesson in lessons[name]) for name in free}
    sizes = {name: shares[name] if size is None else size for name, size in stated.items()}
    sizes |= {name: int(min(sizes[name], most[name])) for name in free}
    lacking = students - sum(max(0, size - fixed(name)) for name, size in sizes.items())
    while lacking > 0 and (growing := [name for name in free if sizes[name] < most[name]]):
        each = -(-lacking // len(growing))
        for name in growing:
            more = int(min(each, lacking, most[name] - sizes[name]))
            sizes[name], lacking = sizes[name] + more, lacking - more
    if lacking > 0 or any(sizes[name] < fixed(name) for name in free):
        return {}
    return {lesson.id: sizes[name] for name in free for lesson in lessons[name]}


def _share(crowds: list[Crowd], students: int, sections: int) -> int:
    """Returns the size of one section.

    It is an even share, but enough for whole groups, or else whole subgroups, if each section can have one.
    """
    even = -(-(students + sum(crowd.students for crowd in crowds)) // sections)
    units = [crowd.students for crowd in crowds]
    if len(units) < sections:
        units = [size for crowd in crowds for size in _subgroups(crowd)]
    if len(units) < sections:
        return even
    loads = [0] * sections
    for size in sorted(units, reverse=True):
        heapreplace(loads, loads[0] + size)
    return max(even, *loads)


def _subgroups(crowd: Crowd) -> list[int]:
    sizes = [end for _, end in crowd.spans.values()]
    return sizes if sum(sizes) == crowd.students else [crowd.students]
