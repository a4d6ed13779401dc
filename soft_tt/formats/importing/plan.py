"""What the tables are to say: the classes, and the settings under which the export is a timetable of them."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import median_low

from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.clashes import Clashes, held_together
from soft_tt.formats.importing.classes import Lessons, gather
from soft_tt.formats.importing.folding import Series
from soft_tt.formats.importing.offers import RoomOffers, TimeOffers
from soft_tt.formats.importing.premises import Premises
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


def make_plan(
    series: list[Series], term: Term, premises: Premises, gives_rooms: bool, account: Account
) -> Plan:
    premises.settle_capacities()
    group_sizes = _group_sizes(series, account)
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
    clashes = Clashes(series, together, term)
    account.clashes = clashes.of_rooms(premises) + clashes.of_instructors()
    account.group_clashes = clashes.of_groups()
    if account.group_clashes:
        account.note('Groups have classes at once in the export, so clashes = "soft" is set.')
    if account.group_clashes and weights and (usual := _usual_meetings(series)) > 1:
        weights["student"] = usual
        account.note(f"A missing seat counts at each meeting, so a student's clash is weighted {usual}.")
    if roomless := sum(bool(one.time and not one.room) for one in series) * gives_rooms:
        account.note(f"With no room in the export, and so given none: {count(roomless, 'lesson')}.")
    times, rooms = TimeOffers(series, account), RoomOffers(series, premises, account)
    is_soft = bool(account.group_clashes)
    return Plan(term, classes, together, premises, group_sizes, times, rooms, gives_rooms, weights, is_soft)


def _group_sizes(series: list[Series], account: Account) -> dict[str, int | None]:
    """From the classes that a group attends alone, or else from its share of others."""
    shares: dict[str, dict[object, tuple[bool, int]]] = {name: {} for one in series for name in one.groups}
    for one in series:
        for name in one.groups if one.size else ():
            shares[name][one.entry.identity] = len(one.groups) == 1, -(-(one.size or 0) // len(one.groups))
    sizes: dict[str, int | None] = {}
    for name, found in shares.items():
        numbers = [size for is_alone, size in found.values() if is_alone] or [n for _, n in found.values()]
        sizes[name] = median_low(numbers) if numbers else None
    if any(sizes.values()):
        account.note("The sizes in groups.csv are estimates from the groups' classes.")
    return sizes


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
    seats = {one: one.size or 0 for one in series if one.room}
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
