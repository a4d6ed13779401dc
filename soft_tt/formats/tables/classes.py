"""Settles each class's size, times and rooms, once every table is read."""

from collections import Counter

from soft_tt import limits
from soft_tt.formats.tables.draft import ClassDraft, Draft
from soft_tt.model.consistency import parent_fault
from soft_tt.model.identity import looks_default
from soft_tt.model.parts import Class, Room
from soft_tt.phrases import count, listing


def finish_classes(draft: Draft) -> list[Class]:
    sizes = _default_sizes(draft)
    classes = {}
    for name, cls in draft.classes.items():
        size = sizes[name] if cls.size is None else cls.size
        seats = size if cls.seats is None else cls.seats
        _apply_time_preferences(cls)
        rooms = _rooms(draft, cls, seats) if cls.needs_room else None
        if max([*cls.times.values(), *(rooms or {}).values()], default=0) > limits.NUMBER:
            cls.row.error(
                "", f"its penalties add up to more than the limit of {limits.NUMBER:,}", "Use smaller ones"
            )
            cls.times, rooms = {}, None
        uses = {
            draft.resource_names.find(item, cls.row, "uses"): n for item, n in cls.fields.pop("uses").items()
        }
        classes[name] = Class(
            id=name,
            id_is_given=bool(cls.row.text("class")) and looks_default(name, cls.course, cls.fields["type"]),
            course=cls.course,
            size=size,
            seats=seats,
            instructors=tuple(cls.instructors),
            uses={resource: amount for resource, amount in uses.items() if resource},
            times=cls.times,
            rooms=rooms,
            ruled_out=cls.ruled_out,
            dead_end=cls.dead_end,
            **cls.fields,
        )
    for name, finished in classes.items():
        if fault := parent_fault(finished, classes):
            draft.classes[name].row.error(
                "parent", fault, "Name a class of another type in the same course and config"
            )
    return list(classes.values())


def _default_sizes(draft: Draft) -> dict[str, int]:
    enrolled = Counter(course for courses in draft.enrollments.values() for course in courses)
    least = Counter(name for names in draft.pins.values() for name in names)
    for a, b, students in draft.joint:
        least[a], least[b] = max(least[a], students), max(least[b], students)
    parts = {
        name: (cls.course, cls.fields["config"], cls.fields["type"]) for name, cls in draft.classes.items()
    }
    sections = Counter(parts.values())
    return {name: max(least[name], -(-enrolled[part[0]] // sections[part])) for name, part in parts.items()}


def _apply_time_preferences(cls: ClassDraft) -> None:
    prohibitions: dict[str, None] = {}
    for preference in cls.preferences:
        if preference.rooms:
            continue
        for time in [
            time for time in cls.times if preference.window is None or preference.window.overlaps(time)
        ]:
            if preference.penalty is None:
                del cls.times[time]
                cls.ruled_out[time] = f"prohibited in {preference.source}"
                prohibitions[preference.source] = None
            else:
                cls.times[time] += preference.penalty
    if prohibitions and not cls.times:
        cls.dead_end = f"every time left to it is prohibited ({'; '.join(prohibitions)})"


def _rooms(draft: Draft, cls: ClassDraft, seats: int) -> dict[str, int]:
    allowed = [draft.rooms[name] for name in cls.rooms] or list(draft.rooms.values())
    equipped = (
        [room for room in allowed if set(cls.features) <= set(room.features)] if cls.features else allowed
    )
    rooms = {room.id: 0 for room in equipped if room.capacity is None or room.capacity >= seats}
    if not rooms:
        cls.dead_end = cls.dead_end or _why_no_room(cls, seats, allowed, equipped)
    prohibitions: dict[str, None] = {}
    for preference in cls.preferences:
        for name in preference.rooms:
            if name in rooms and preference.penalty is None:
                del rooms[name]
                prohibitions[preference.source] = None
            elif name in rooms:
                rooms[name] += preference.penalty or 0
    if prohibitions and not rooms:
        cls.dead_end = f"every room that fits it is prohibited ({'; '.join(prohibitions)})"
    return rooms


def _why_no_room(cls: ClassDraft, seats: int, allowed: list[Room], equipped: list[Room]) -> str:
    among = "room allowed to it" if cls.rooms else "room"
    if not allowed:
        return "the rooms table has no rooms"
    if not equipped:
        return f"no {among} has {listing(cls.features)}"
    largest = max(equipped, key=lambda room: room.capacity or 0)
    among += f" with {listing(cls.features)}" if cls.features else ""
    return f"it needs {count(seats, 'seat')}, and the largest {among}, {largest.id}, has {largest.capacity:,}"
