"""What the tables are to say: the classes, and the settings under which the export is a timetable of them."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from soft_tt.importing.account import Account
from soft_tt.importing.planning.clashes import Clashes, DoubleBooking, held_together
from soft_tt.importing.planning.classes import Lessons, gather
from soft_tt.importing.planning.folding import Series
from soft_tt.importing.planning.group_sizes import estimate_group_sizes
from soft_tt.importing.planning.offers import RoomOffers, TimeOffers
from soft_tt.importing.planning.premises import Premises
from soft_tt.model.parts import Term
from soft_tt.phrases import count, listing


@dataclass
class Plan:
    term: Term
    classes: list[Lessons]
    together: list[list[Series]]
    premises: Premises
    group_sizes: dict[str, int | None]
    times: TimeOffers
    rooms: RoomOffers
    gives_rooms: bool  # otherwise every class needs one of the room list
    weights: dict[str, int]
    has_soft_clashes: bool
    clashes: dict[str, list[DoubleBooking]]  # the export's own, by the column that they are in
    accepts_clashes: bool


def make_plan(
    series: list[Series],
    term: Term,
    premises: Premises,
    gives_rooms: bool,
    stated_sizes: dict[str, int],
    accepts_clashes: bool,
    account: Account,
) -> Plan:
    premises.settle_capacities()
    group_sizes = estimate_group_sizes(
        [(one.groups, one.size, one.entry.identity) for one in series], stated_sizes, account
    )
    classes = gather(series, premises)
    series = [one for lessons in classes for one in lessons]
    _fill_sizes(classes, group_sizes)
    together = held_together(series)
    if together:
        example = listing((mate.whole for mate in together[0]), 3)
        account.note(
            f"Classes with one time, room and teacher or title are cross-listed, such as {example}. "
            f"That makes {count(len(together), 'meet_together rule')} in rules.csv."
        )
    if split := [one for one in series if one.further_rooms]:
        account.note(
            f"A meeting in several rooms, as of {listing((one.whole for one in split), 3)}, is a class for "
            "each room. Rules keep them at one time, and the first has the instructors and groups."
        )
    weights = {"over_capacity": 1} if _overfills(series, together, premises, account) else {}
    finder = Clashes(series, together, term, account.place, accepts_clashes)
    clashes = {
        "room": finder.of_rooms(premises),
        "instructor": finder.of_instructors(),
        "groups": finder.of_groups(),
    }
    account.clashes = [clash.text for clash in clashes["room"] + clashes["instructor"]]
    account.group_clashes = [clash.text for clash in clashes["groups"]]
    is_soft = bool(account.group_clashes) and not accepts_clashes
    if accepts_clashes and any(clashes.values()):
        account.note("The export's double bookings are may_overlap rules in rules.csv.")
    if is_soft:
        account.note('Groups have classes at once in the export, so clashes = "soft" is set.')
    if is_soft and weights and (usual := _usual_meetings(series)) > 1:
        weights["student"] = usual
        account.note(f"A missing seat counts at each meeting, so a student's clash is weighted {usual}.")
    if roomless := sum(bool(one.time and not one.room) for one in series) * gives_rooms:
        account.note(f"With no room in the export, and so given none: {count(roomless, 'lesson')}.")
    times, rooms = TimeOffers(series, account), RoomOffers(series, premises, account)
    return Plan(
        term,
        classes,
        together,
        premises,
        group_sizes,
        times,
        rooms,
        gives_rooms,
        weights,
        is_soft,
        clashes,
        accepts_clashes,
    )


def _fill_sizes(classes: list[Lessons], group_sizes: dict[str, int | None]) -> None:
    """As the reader of the tables would, so that the seats are counted right."""
    for lessons in classes:
        stated = next((one.size for one in lessons if one.size is not None), None)
        for one in lessons:
            sizes = [group_sizes[name] for name in one.groups]
            if one.size is None:
                one.size = sum(size or 1 for size in sizes) if stated is None and any(sizes) else stated


def _overfills(
    series: list[Series], together: list[list[Series]], premises: Premises, account: Account
) -> bool:
    seats = {one: one.seats or one.size or 0 for one in series if one.room}
    for lead, *riders in together:
        if lead.room:
            seats[lead] += sum(map(seats.pop, riders))
    fullest: dict[str, int] = defaultdict(int)
    for one, students in seats.items():
        fullest[one.room] = max(fullest[one.room], students)
    premises.assume_capacities(fullest)
    meetings = missing = 0
    for one, students in seats.items():
        if one.time and (short := students - (premises.rooms[one.room].capacity or students)) > 0:
            meetings += (times := one.time.days.bit_count() * one.time.weeks.bit_count())
            missing += short * times
    if missing:
        account.note(
            f"The export overfills rooms, by {count(missing, 'seat')} in {count(meetings, 'meeting')}, "
            "so over_capacity = 1 is set."
        )
    return bool(missing)


def _usual_meetings(series: list[Series]) -> int:
    meetings = Counter[int]()
    for time in filter(None, (one.time for one in series)):
        number = time.days.bit_count() * time.weeks.bit_count()
        meetings[number] += number
    return meetings.most_common(1)[0][0]
