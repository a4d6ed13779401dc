"""Settles each class's size, times and rooms, once every table is read."""

from collections.abc import Sequence
from functools import cache, partial
from math import inf

from soft_tt import limits
from soft_tt.formats.tables.readers.draft import ClassDraft, Draft, Preference
from soft_tt.formats.tables.readers.sizes import default_sizes
from soft_tt.model.consistency import parent_fault
from soft_tt.model.contents import Contents
from soft_tt.model.earlier.identity import looks_default
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class, Room, Unscheduled
from soft_tt.model.times import Time
from soft_tt.phrases import count, listing, rows_in

Times = tuple[dict[Time, int], dict[Time, str], str]  # those left, those prohibited, and why none is left
Rooms = tuple[dict[str, int], str]


def unscheduled_classes(draft: Draft) -> list[Unscheduled]:
    """Returns the classes that have no meeting."""
    return [
        Unscheduled.model_validate(
            {"class": cls.id, "course": cls.course, "instructors": cls.instructors}
            | {"needs": cls.needs, "candidates": cls.candidates, "load": cls.load}
            | {name: cls.fields[name] for name in ("title", "type", "source")}
        )
        for cls in draft.classes.values()
        if not cls.meets
    ]


def finish_classes(draft: Draft) -> list[Class]:
    """Returns the classes that meet, each with its size, its times and its rooms."""
    meeting = [cls for cls in draft.classes.values() if cls.meets]
    sizes = {cls.id: cls.size for cls in meeting if cls.size is not None}
    if len(sizes) < len(meeting):
        sizes = default_sizes(draft, lambda name: _largest_room(draft, draft.classes[name])) | sizes
    for name in [name for name, size in sizes.items() if size > limits.NUMBER]:
        what = f"it has {sizes[name]:,} students, which is above the limit of {limits.NUMBER:,}"
        draft.classes[name].row.error("", what, "Correct the sizes of its groups")
        sizes[name] = limits.NUMBER
    seats = {cls.id: sizes[cls.id] if cls.seats is None else cls.seats for cls in meeting}
    needed = seats | {name: sum(seats[mate.id] for mate in mates) for name, mates in _mates(draft).items()}
    known_times: dict[object, Times] = {}
    known_rooms: dict[object, Rooms] = {}
    classes = {}
    for cls in meeting:
        wishes = [wish for wish in cls.preferences if not wish.rooms]
        # A row that lists several instructors is explained by those who teach this class.
        key: object = id(cls.times), *wishes, *(name for wish in wishes for name in _people(cls, wish))
        if key not in known_times:
            known_times[key] = _times(cls)
        times, prohibited, no_time = known_times[key]
        rooms, no_room, is_too_large = None, "", False
        if cls.needs_room:
            least = 0 if draft.settings.weights.over_capacity else needed[cls.id]
            is_shared = needed[cls.id] > seats[cls.id]
            key = (
                least,
                is_shared,
                tuple(cls.rooms),
                tuple(cls.features),
                *(wish for wish in cls.preferences if wish.rooms),
            )
            if key not in known_rooms:
                known_rooms[key] = _rooms(draft, cls, least, is_shared)
            rooms, no_room = known_rooms[key]
            is_too_large = not rooms and least > 0 and bool(_rooms(draft, cls, 0)[0])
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
            needs=cls.needs,
            candidates=cls.candidates,
            load=cls.load,
            times={},
            dead_end=no_time or cls.dead_end or (no_room if cls.fields["no_room_penalty"] is None else ""),
            remedy=_remedy(times, prohibited, is_too_large),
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


def _largest_room(draft: Draft, cls: ClassDraft) -> float:
    """Gives the largest size for which the class has a room, where its seats follow its size."""
    is_free = cls.seats is not None or cls.fields["no_room_penalty"] is not None
    if is_free or not cls.needs_room or draft.settings.weights.over_capacity:
        return inf
    capacities = (draft.rooms[name].capacity for name in _rooms(draft, cls, 0)[0])
    return max((inf if capacity is None else capacity for capacity in capacities), default=inf)


def _remedy(times: dict[Time, int], prohibited: dict[Time, str], is_too_large: bool) -> str:
    """Says what else can be done for a class that has no place."""
    if times and is_too_large:
        allow = "over_capacity = 1 under [weights] allows a room that is too small"
        return f"Give it a suitable room, or lower what it needs; {allow}"
    if not times and (weekly := next((time for time in prohibited if time.days.bit_count() > 1), None)):
        lessons = f"{weekly.days.bit_count()}x{weekly.minutes}"
        return f"Allow it another time, or write {lessons} under lessons to place each meeting on its own"
    return ""


def _mates(draft: Draft) -> dict[str, list[Class]]:
    if not any(rule.kind == Kind.MEET_TOGETHER for rule in draft.rules):
        return {}
    return Contents.model_construct(classes=draft.outline.classes, rules=tuple(draft.rules)).mates


def _times(cls: ClassDraft) -> Times:
    """Applies a class's preferences to its times."""
    wishes = [wish for wish in cls.preferences if not wish.rooms]
    times = dict(cls.times) if wishes else cls.times
    bans: dict[Time, list[Preference]] = {}
    for wish in wishes:
        for time in filter(partial(_matches, wish), cls.times):
            if wish.penalty is None:
                times.pop(time, None)
                bans.setdefault(time, []).append(wish)
            elif time in times:
                times[time] += wish.penalty
    why = cache(partial(_why_prohibited, cls))
    prohibited = {time: why(tuple(found), time.days) for time, found in bans.items()}
    if times or not bans:
        return times, prohibited, ""
    sources = dict.fromkeys(_source(cls, wish) for found in bans.values() for wish in found)
    return times, prohibited, f"every time left to it is prohibited ({'; '.join(sources)})"


def _people(cls: ClassDraft, wish: Preference) -> list[str]:
    """Names those of the class's people whom a row is about."""
    return [*(name for name in wish.instructors if name in cls.instructors), *wish.attendees]


def _source(cls: ClassDraft, wish: Preference) -> str:
    return f"{wish.source}, for {listing(people)}" if (people := _people(cls, wish)) else wish.source


def _why_prohibited(cls: ClassDraft, bans: Sequence[Preference], days: int) -> str:
    """Names everybody who is away. Of the rows that say when they can come, only that day's are cited."""
    away = [wish for wish in bans if wish.availability and _people(cls, wish)]
    reasons = [f"prohibited in {_source(cls, wish)}" for wish in bans if wish not in away]
    if away:
        names = list(dict.fromkeys(name for wish in away for name in _people(cls, wish)))
        rows = [(row, its_days) for wish in away for row, its_days in wish.availability]
        where = rows_in(rows[0][0].table.name, (row.number for row, its_days in rows if its_days & days))
        verb = "are" if names[1:] else "is"
        reasons.insert(0, f"{listing(names, len(names))} {verb} not available ({where})")
    return "; ".join(dict.fromkeys(reasons))


def _matches(wish: Preference, time: Time) -> bool:
    return not wish.windows or any(map(time.overlaps, wish.windows))


def _rooms(draft: Draft, cls: ClassDraft, seats: int, is_shared: bool = False) -> Rooms:
    """Returns the rooms that suit a class with their penalties, and the reason if there is none."""
    allowed = [draft.rooms[name] for name in cls.rooms] or list(draft.rooms.values())
    equipped = (
        [room for room in allowed if set(cls.features) <= set(room.features)] if cls.features else allowed
    )
    rooms = {room.id: 0 for room in equipped if room.capacity is None or room.capacity >= seats}
    dead_end = "" if rooms else _why_no_room(cls, seats, is_shared, allowed, equipped)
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


def _why_no_room(
    cls: ClassDraft, seats: int, is_shared: bool, allowed: list[Room], equipped: list[Room]
) -> str:
    """Says which of a class's needs no room meets. With `is_shared`, the seats are for several classes."""
    among = "room allowed to it" if cls.rooms else "room"
    if not allowed:
        return "the rooms table has no rooms"
    if not equipped:
        return f"no {among} has {listing(cls.features)}"
    largest = max(equipped, key=lambda room: room.capacity or 0)
    if cls.features:
        among += f" with {listing(cls.features)}"
    why = f"it needs {count(seats, 'seat')}, and the largest {among}, {largest.id}, has {largest.capacity:,}"
    return f"with the classes that it meets together with, {why}" if is_shared else why
