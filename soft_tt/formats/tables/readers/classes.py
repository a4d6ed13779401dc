"""Settles each class's size, times and rooms, once every table is read."""

from soft_tt import limits
from soft_tt.formats.tables.readers.draft import ClassDraft, Draft, Preference
from soft_tt.formats.tables.readers.sizes import default_sizes
from soft_tt.model.consistency import parent_fault
from soft_tt.model.contents import Contents
from soft_tt.model.identity import looks_default
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Room, Unscheduled
from soft_tt.model.times import Time
from soft_tt.phrases import count, listing

Times = tuple[dict[Time, int], dict[Time, str], str]  # those left, those prohibited, and why none is left
Rooms = tuple[dict[str, int], str]


def unscheduled_classes(draft: Draft) -> list[Unscheduled]:
    return [
        Unscheduled.model_validate(
            {"class": cls.id, "course": cls.course, "instructors": cls.instructors}
            | {name: cls.fields[name] for name in ("title", "type", "source")}
        )
        for cls in draft.classes.values()
        if not cls.meets
    ]


def finish_classes(draft: Draft) -> list[Class]:
    meeting = [cls for cls in draft.classes.values() if cls.meets]
    sizes = {cls.id: cls.size for cls in meeting if cls.size is not None}
    if len(sizes) < len(meeting):
        sizes = default_sizes(draft) | sizes
    seats = {cls.id: sizes[cls.id] if cls.seats is None else cls.seats for cls in meeting}
    needed = seats | {name: sum(seats[mate.id] for mate in mates) for name, mates in _mates(draft).items()}
    known_times: dict[object, Times] = {}
    known_rooms: dict[object, Rooms] = {}
    classes = {}
    for cls in meeting:
        key: object = id(cls.times), *(wish for wish in cls.preferences if not wish.rooms)
        if key not in known_times:
            known_times[key] = _times(cls)
        times, prohibited, no_time = known_times[key]
        rooms, no_room = None, ""
        if cls.needs_room:
            least = 0 if draft.settings.weights.over_capacity else needed[cls.id]
            key = (
                least,
                tuple(cls.rooms),
                tuple(cls.features),
                *(wish for wish in cls.preferences if wish.rooms),
            )
            if key not in known_rooms:
                known_rooms[key] = _rooms(draft, cls, least)
            rooms, no_room = known_rooms[key]
            if needed[cls.id] > seats[cls.id]:
                no_room = no_room.replace(
                    "it needs", "with the classes that it meets together with, it needs"
                )
        if cls.preferences and max([*times.values(), *(rooms or {}).values()], default=0) > limits.NUMBER:
            what = f"its penalties add up to more than the limit of {limits.NUMBER:,}"
            cls.row.error("", what, "Use smaller ones")
        uses = {draft.resource_names.find(item, cls.row, "uses"): n for item, n in cls.fields["uses"].items()}
        is_named = bool(cls.row.text("class"))
        finished = Class(
            id=cls.id,
            id_is_given=is_named and looks_default(cls.whole, cls.course, cls.fields["type"]),
            course=cls.course,
            size=sizes[cls.id],
            seats=seats[cls.id],
            instructors=tuple(cls.instructors),
            times={},
            dead_end=no_time or cls.dead_end or no_room * (cls.fields["no_room_penalty"] is None),
            **cls.fields | {"uses": {resource: amount for resource, amount in uses.items() if resource}},
        )
        # Validating the choices would copy them for each class, which takes longer than all the rest.
        choices = {"times": times, "rooms": rooms, "ruled_out": cls.ruled_out | prohibited}
        classes[cls.id] = finished.model_copy(update=choices)
    for name, finished in classes.items():
        if fault := parent_fault(finished, classes):
            draft.classes[name].row.error(
                "parent", fault, "Name a class of another type in the same course and config"
            )
    return list(classes.values())


def _mates(draft: Draft) -> dict[str, list[Class]]:
    if not any(rule.kind == Kind.MEET_TOGETHER for rule in draft.rules):
        return {}
    return Contents.model_construct(classes=draft.outline.classes, rules=tuple(draft.rules)).mates


def _times(cls: ClassDraft) -> Times:
    wishes = [wish for wish in cls.preferences if not wish.rooms]
    times, prohibited = dict(cls.times) if wishes else cls.times, {}
    prohibitions: dict[str, None] = {}
    for wish in wishes:
        for time in [time for time in times if _matches(wish, time)]:
            if wish.penalty is None:
                del times[time]
                prohibited[time] = f"prohibited in {wish.source}"
                prohibitions[wish.source] = None
            else:
                times[time] += wish.penalty
    is_dead_end = bool(prohibitions) and not times
    return times, prohibited, f"every time left to it is prohibited ({'; '.join(prohibitions)})" * is_dead_end


def _matches(wish: Preference, time: Time) -> bool:
    return not wish.windows or any(map(time.overlaps, wish.windows))


def _rooms(draft: Draft, cls: ClassDraft, seats: int) -> Rooms:
    allowed = [draft.rooms[name] for name in cls.rooms] or list(draft.rooms.values())
    equipped = (
        [room for room in allowed if set(cls.features) <= set(room.features)] if cls.features else allowed
    )
    rooms = {room.id: 0 for room in equipped if room.capacity is None or room.capacity >= seats}
    dead_end = "" if rooms else _why_no_room(cls, seats, allowed, equipped)
    prohibitions: dict[str, None] = {}
    for preference in cls.preferences:
        for name in preference.rooms:
            if name in rooms and preference.penalty is None:
                del rooms[name]
                prohibitions[preference.source] = None
            elif name in rooms:
                rooms[name] += preference.penalty or 0
    if prohibitions and not rooms:
        dead_end = f"every room that fits it is prohibited ({'; '.join(prohibitions)})"
    return rooms, dead_end


def _why_no_room(cls: ClassDraft, seats: int, allowed: list[Room], equipped: list[Room]) -> str:
    among = "room allowed to it" if cls.rooms else "room"
    if not allowed:
        return "the rooms table has no rooms"
    if not equipped:
        return f"no {among} has {listing(cls.features)}"
    largest = max(equipped, key=lambda room: room.capacity or 0)
    among += f" with {listing(cls.features)}" if cls.features else ""
    return f"it needs {count(seats, 'seat')}, and the largest {among}, {largest.id}, has {largest.capacity:,}"
