"""Settles what the tables are to say: the classes, and settings under which the export is valid."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from soft_tt.importing.account import Account
from soft_tt.importing.planning.classes import Lessons, gather_into_classes
from soft_tt.importing.planning.cross_listing import held_together
from soft_tt.importing.planning.double_bookings import DoubleBooking, DoubleBookingFinder
from soft_tt.importing.planning.group_sizes import estimate_group_sizes
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.planning.room_offers import RoomOffers
from soft_tt.importing.planning.series import Series
from soft_tt.importing.planning.time_offers import TimeOffers
from soft_tt.model.parts import Term
from soft_tt.phrases import count, listing

_MOST_LISTED = 10_000  # double bookings of one kind; a misread column can make millions


@dataclass
class Plan:
    """Holds all that the tables of an imported timetable are written from."""

    term: Term
    classes: list[Lessons]
    together: list[list[Series]]
    inventory: RoomInventory
    group_sizes: dict[str, int | None]
    times: TimeOffers
    rooms: RoomOffers
    gives_rooms: bool  # otherwise every class needs one of the room list
    weights: dict[str, int]
    has_soft_clashes: bool
    double_bookings: dict[str, list[DoubleBooking]]  # the export's own, by the column that they are in
    accepts_clashes: bool


def make_plan(
    series: list[Series],
    term: Term,
    inventory: RoomInventory,
    gives_rooms: bool,
    stated_sizes: dict[str, int],
    accepts_clashes: bool,
    account: Account,
) -> Plan:
    """Makes classes of the series, and chooses settings under which the export is a timetable of them."""
    inventory.settle_capacities()
    attended = [(one.groups, one.size, one.entry.identity) for one in series]
    group_sizes = estimate_group_sizes(attended, stated_sizes, account)
    classes = gather_into_classes(series, inventory)
    series = [one for lessons in classes for one in lessons]
    _fill_sizes(classes, group_sizes)
    together = held_together(series)
    _note_linked_classes(series, together, account)
    weights = {"over_capacity": 1} if _overfills(series, together, inventory, account) else {}

    finder = DoubleBookingFinder(series, together, inventory, term, account.place)
    _list_double_bookings(finder, account)
    # Rules need every pair. The checks need only to know how many of the lessons are double-booked.
    double_bookings = finder.find(every_pair=accepts_clashes)
    is_soft = bool(double_bookings["groups"]) and not accepts_clashes
    if accepts_clashes and any(double_bookings.values()):
        account.note("The export's double bookings are may_overlap rules in rules.csv.")
    if is_soft:
        account.note('Groups have classes at once in the export, so clashes = "soft" is set.')
    if is_soft and weights and (usual := _usual_meetings(series)) > 1:
        weights["student"] = usual
        account.note(f"A missing seat counts at each meeting, so a student's conflict is weighted {usual}.")

    if gives_rooms and (roomless := [one for one in series if one.time and not one.room]):
        account.note(f"With no room in the export, and so given none: {count(len(roomless), 'lesson')}.")
    return Plan(
        term=term,
        classes=classes,
        together=together,
        inventory=inventory,
        group_sizes=group_sizes,
        times=TimeOffers(series, account),
        rooms=RoomOffers(series, inventory, account),
        gives_rooms=gives_rooms,
        weights=weights,
        has_soft_clashes=is_soft,
        double_bookings=double_bookings,
        accepts_clashes=accepts_clashes,
    )


def _note_linked_classes(series: list[Series], together: list[list[Series]], account: Account) -> None:
    """Tells the user of the rules for cross-listed classes, and for meetings in several rooms."""
    if together:
        example = listing((mate.whole for mate in together[0]), 3)
        account.note(
            f"Classes with one time, room and instructor or title are cross-listed, such as {example}. "
            f"That makes {count(len(together), 'meet_together rule')} in rules.csv."
        )
    if split := [one for one in series if one.further_rooms]:
        account.note(
            f"A meeting in several rooms, as of {listing((one.whole for one in split), 3)}, is a class for "
            "each room. Rules keep them at one time, and the first has the instructors and groups."
        )


def _list_double_bookings(finder: DoubleBookingFinder, account: Account) -> None:
    """Gives the account every pair of lessons that is double-booked, whether or not they are accepted."""
    for column, bookings in finder.find(every_pair=True, most=_MOST_LISTED + 1).items():
        account.double_bookings[column] = [booking.text for booking in bookings[:_MOST_LISTED]]
        if len(bookings) > _MOST_LISTED:
            account.note(
                f"Only the first {_MOST_LISTED:,} double bookings of each kind are counted and listed."
            )


def _fill_sizes(classes: list[Lessons], group_sizes: dict[str, int | None]) -> None:
    """Fills in missing sizes as the reader of the tables would, so that the seats are counted right."""
    for lessons in classes:
        stated = next((one.size for one in lessons if one.size is not None), None)
        for one in lessons:
            sizes = [group_sizes[name] for name in one.groups]
            if one.size is None:
                one.size = sum(size or 1 for size in sizes) if stated is None and any(sizes) else stated


def _overfills(
    series: list[Series], together: list[list[Series]], inventory: RoomInventory, account: Account
) -> bool:
    """Tells whether the export puts classes in rooms that are too small, and notes it if so."""
    seats = {one: one.seats or one.size or 0 for one in series if one.room}
    for lead, *riders in together:
        if lead.room:
            seats[lead] += sum(map(seats.pop, riders))
    fullest: dict[str, int] = defaultdict(int)
    for one, students in seats.items():
        fullest[one.room] = max(fullest[one.room], students)
    inventory.assume_capacities(fullest)
    meetings = missing = 0
    for one, students in seats.items():
        if one.time and (short := students - (inventory.rooms[one.room].capacity or students)) > 0:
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
