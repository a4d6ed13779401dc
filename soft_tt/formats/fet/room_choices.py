"""Translates the constraints on where one activity may meet, and works out the rooms that they leave it."""

from soft_tt.formats.fet.acceptance_chance import log_tries, within_reach
from soft_tt.formats.fet.constraint import Constraint, UnsupportedError
from soft_tt.formats.fet.draft import FetDraft, RoomWish, Translator
from soft_tt.formats.fet.element_values import known
from soft_tt.formats.fet.institution import FetActivity
from soft_tt.formats.fet.virtual_rooms import MOST_WAYS


def _not_available(draft: FetDraft, constraint: Constraint) -> None:
    room, slots = constraint.name("Room"), constraint.slots()
    if constraint.weight is None:
        draft.closures[room] |= dict.fromkeys(draft.grid.spans(slots), constraint.source)
    elif constraint.weight:
        ways = (way.name for way in draft.institution.ways.values() if room in (way.virtual, *way.real))
        for name in (room, *ways):
            weights, difficulty = draft.room_weights[name], draft.room_closure_log_tries[name]
            for time in (time for slot, time in draft.grid.starts(1) if slots >> slot & 1):
                weights[time] = weights.get(time, 0) + constraint.weight
                difficulty[time] = max(difficulty.get(time, 0), log_tries(constraint.weight))


def _wish(draft: FetDraft, constraint: Constraint, activities: list[FetActivity]) -> RoomWish:
    """Returns the rooms that a constraint names. A virtual room stands for each way of making it."""
    institution = draft.institution
    is_list = constraint.family.endswith("Rooms")
    nodes = constraint.fields("Preferred_Room") if is_list else [constraint.field("Room")]
    rooms = tuple(dict.fromkeys(known(node, institution.rooms, "room") for node in nodes))
    if real := {known(node, institution.rooms, "room") for node in constraint.fields("Real_Room")}:
        constraint.must_be_hard()
    names = []
    for room in rooms:
        if (ways := institution.virtual_rooms.get(room)) is None:
            names.append(room)
        elif activities and not ways:
            raise UnsupportedError(
                f"with a virtual room that can be made in over {MOST_WAYS:,} ways, or in none"
            )
        else:
            names += (way.name for way in ways if real in (set(), set(way.real)))
    return RoomWish(tuple(names), constraint.weight)


def _fits(draft: FetDraft, activity: FetActivity, room: str) -> bool:
    capacity = draft.institution.rooms[room].capacity
    return capacity is None or capacity >= activity.size


def _preferred(draft: FetDraft, constraint: Constraint) -> None:
    activities = constraint.chosen()
    wish = _wish(draft, constraint, activities)
    for activity in activities:
        draft.preferred_rooms[activity.id].append(wish)
        if wish.weight is not None and not any(_fits(draft, activity, room) for room in wish.rooms):
            reading = f"activity {activity.id} always breaks it, since none of its rooms is large enough"
            draft.refused_by_fet.setdefault(constraint.source, reading)


def _home(draft: FetDraft, constraint: Constraint) -> None:
    """Gives a home room to the activities of one teacher alone, or of exactly one students set."""
    institution = draft.institution
    if constraint.family.startswith("Teacher"):
        teacher = constraint.name("Teacher")
        person = f"instructor {teacher}"
        activities = [activity for activity in institution.of_teacher[teacher] if len(activity.teachers) == 1]
    else:
        students = constraint.name("Students")
        person = f"group {students}"
        activities = [one for one in institution.activities.values() if one.students == (students,)]
    if person in draft.has_home:
        draft.refused_by_fet[constraint.source] = f"the home of {person} must be in each of several lists"
    draft.has_home.add(person)
    wish = _wish(draft, constraint, activities)
    for activity in activities:
        draft.home_rooms[activity.id].append(wish)


TRANSLATORS: dict[str, Translator] = {
    "RoomNotAvailableTimes": _not_available,
    **{
        f"{whose}Preferred{what}": _preferred
        for whose in ("Activity", "Subject", "ActivityTag", "SubjectActivityTag")
        for what in ("Room", "Rooms")
    },
    **{f"{whose}Home{what}": _home for whose in ("Teacher", "StudentsSet") for what in ("Room", "Rooms")},
}


def weighted_rooms(draft: FetDraft, activity: FetActivity) -> dict[str | None, int]:
    """Returns the rooms that an activity may take, with the weight of each.

    None stands for no room, which FET allows unless a hard constraint asks for one.
    """
    preferred, homes = draft.preferred_rooms.get(activity.id, []), draft.home_rooms.get(activity.id, [])
    required = [wish for wish in preferred if wish.weight is None]
    names = (
        _in_all(required)
        if required
        else [*(name for wish in preferred for name in wish.rooms), *_in_all(homes)]
    )
    choices: dict[str | None, int] = {
        name: sum(wish.weight or 0 for wish in preferred if name not in wish.rooms)
        for name in names
        if _fits(draft, activity, name)
    }
    if all(wish.weight is not None for wish in preferred + homes):
        choices[None] = sum(wish.weight or 0 for wish in preferred + homes)
    likely = within_reach({room: room_log_tries(draft, activity.id, room) for room in choices})
    if len(likely) < len(choices):
        draft.out_of_reach.add(activity.id)
    return {room: choices[room] for room in likely}


def room_log_tries(draft: FetDraft, activity: str, room: str | None) -> float:
    """Returns the `log_tries` that FET needs to accept a room.

    It draws lots for each list that the room is not in, and once for going without a home room.
    """
    lists = (wish for wish in draft.preferred_rooms.get(activity, ()) if room not in wish.rooms)
    homes = draft.home_rooms.get(activity, ()) if room is None else ()
    return sum(log_tries(wish.weight) for wish in lists) + max(
        (log_tries(wish.weight) for wish in homes), default=0
    )


def _in_all(wishes: list[RoomWish]) -> list[str]:
    return [
        name for wish in wishes[:1] for name in wish.rooms if all(name in other.rooms for other in wishes)
    ]
