"""Finds the classes that an export holds together on purpose, under several codes."""

from collections import defaultdict

from soft_tt.formats.sheets.keys import match_key
from soft_tt.importing.planning.series import Series


def held_together(series: list[Series]) -> list[list[Series]]:
    """Returns the sets of series that are one cross-listed meeting.

    Cross-listed classes have one time and room, and something more in common. The longest comes first.
    """
    alike: dict[object, list[list[Series]]] = defaultdict(list)
    timed = [(one, one.time) for one in series if one.time]
    for one, time in sorted(timed, key=lambda pair: -pair[1].weeks.bit_count()):
        sets = alike[time[:3], one.room]
        for mates in sets:
            lead = mates[0].time
            if lead and not time.weeks & ~lead.weeks and any(_are_linked(one, mate) for mate in mates):
                mates.append(one)
                break
        else:
            sets.append([one])
    return [mates for sets in alike.values() for mates in sets if len(mates) > 1]


def _are_linked(a: Series, b: Series) -> bool:
    if a.whole == b.whole:
        return False
    if set(a.instructors) & set(b.instructors):
        return True
    if any(_lists(one, other) for one, other in ((a, b), (b, a)) if one.entry.cross_listed):
        return True
    is_same = (
        a.entry.title and a.entry.title == b.entry.title
    ) or a.entry.identity.course == b.entry.identity.course
    return bool(a.room and is_same and not (a.instructors and b.instructors))


def _lists(one: Series, other: Series) -> bool:
    names = (*other.entry.cross_listed, other.entry.identity.course, other.entry.identity.label)
    return not set(map(match_key, one.entry.cross_listed)).isdisjoint(map(match_key, names))
