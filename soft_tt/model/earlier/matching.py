"""Matches the classes of an earlier timetable with those of a later one."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from soft_tt.model.earlier.identity import Identity, identities, lasting_keys, loose, without_lesson
from soft_tt.model.earlier.lesson_matching import by_class, match_lessons, standing_for
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import count, listing

_Classes = Sequence[Identity]
_STRONG, _LIKELY, _POSSIBLE = 4, 3, 2  # a pin counts as much as the instructors


@dataclass
class Matching:
    """Records which new class each old class has become."""

    new_id: dict[str, str] = field(default_factory=dict)  # by the old id; a removed class is absent
    unsure: list[str] = field(default_factory=list)  # old ids that could as well have gone otherwise

    @property
    def renamed(self) -> dict[str, str]:
        return {old: new for old, new in self.new_id.items() if old != new}

    @property
    def renamed_classes(self) -> dict[str, str]:
        """Gives the changed ids, but for lessons that merely have another number in their class."""
        return {old: new for old, new in self.renamed.items() if without_lesson(old) != without_lesson(new)}

    def doubts(self, most: int = 8) -> list[str]:
        """Words a warning of the unsure matches, if there are any."""
        pairs = listing((f"{old} as {self.new_id[old]}" for old in self.unsure), most)
        text = (
            f"The match of {count(len(self.unsure), 'earlier class')} is unsure, as the files do not tell "
            f"the sections apart: {pairs}. Give each row a lasting id in a class column."
        )
        return [text] if self.unsure else []

    def notes(self) -> list[str]:
        """Words the warnings of changed ids and of unsure matches."""
        pairs = listing(f"{old} is now {new}" for old, new in self.renamed_classes.items())
        changed = [f"Class ids have changed since the earlier timetable: {pairs}."] if pairs else []
        return [*changed, *self.doubts()]

    def carry(self, old: Timetable) -> Timetable:
        """Rewrites the old timetable under the new ids. A removed class stays, under an id that none has."""
        ids = {name: self.new_id.get(name, f"{name} (removed)") for name in old.placements | old.students}
        # A class with no meeting is not matched, and is known by its id alone.
        instructors = {
            name: names
            for name, names in old.instructors.items()
            if name not in ids and name not in self.new_id
        }
        instructors |= {
            new: old.instructors[name] for name, new in self.new_id.items() if name in old.instructors
        }
        return Timetable(
            {ids[name]: placement for name, placement in old.placements.items()},
            {ids[name]: students for name, students in old.students.items()},
            {ids[name]: parties for name, parties in old.parties.items() if name in ids},
            {ids[name]: lock for name, lock in old.locks.items()},
            instructors,
        )

    def hand_down_keys(self, old: _Classes, problem: Problem) -> Problem:
        """Returns the problem with each class known to calendars by the key that it had before."""
        new, before = identities(problem), lasting_keys(old)
        known = [item.id for item in old if item.id in self.new_id and item.instructors is not None]
        keys = lasting_keys(new, {self.new_id[name]: before[name] for name in known})
        if keys == lasting_keys(new):
            return problem
        return problem.replace(
            classes=tuple(cls.model_copy(update={"key": keys[cls.id]}) for cls in problem.classes)
        )


def match_classes(old: _Classes, new: _Classes) -> Matching:
    """Matches whole classes first, and then the lessons of each."""
    before, after = by_class(old, new), by_class(new, old)
    found = _match_whole(*([*itertools.starmap(standing_for, side.items())] for side in (before, after)))
    matching = Matching()
    for was, now in found.new_id.items():
        matching.new_id |= match_lessons(before[was], after[now])
    matching.unsure = [item.id for was in found.unsure for item in before[was] if item.id in matching.new_id]
    return matching


def _match_whole(old: _Classes, new: _Classes) -> Matching:
    """Matches classes by any id that somebody gave, or else by course, type, groups, instructors and pins."""
    given = {item.id for item in new if not item.has_default_id}
    matching = Matching({item.id: item.id for item in old if item.id in given})
    # Where no id at all has stayed, they were all given anew, as in another term's export.
    ids_last = bool({item.id for item in old} & {item.id for item in new})
    for before, after in _grouped(old, new, lambda item: loose(item.course)):
        lone_old, lone_new = list[Identity](), list[Identity]()
        for olds, news in _grouped(before, after, lambda item: loose(item.type)):
            if olds and news:
                _match_within_groups(olds, news, matching, ids_last)
            else:
                lone_old += olds
                lone_new += news
        # A type may have been renamed, or filled in. One that was replaced has other instructors too.
        taught = {item.teachers for item in lone_new}
        kept = [
            item for item in lone_old if not item.type or item.teachers in taught or item.id == item.course
        ]
        _match_sections(kept, lone_new, matching, ids_last)
    return matching


def _grouped(
    old: _Classes, new: _Classes, key: Callable[[Identity], Hashable]
) -> Iterator[tuple[list[Identity], list[Identity]]]:
    groups: dict[Hashable, tuple[list[Identity], list[Identity]]] = defaultdict(lambda: ([], []))
    for side, items in enumerate((old, new)):
        for item in items:
            groups[key(item)][side].append(item)
    return iter(groups.values())


def _match_within_groups(old: _Classes, new: _Classes, matching: Matching, ids_last: bool) -> None:
    """Matches rows that name the same groups first, whoever teaches them, and then the rest."""
    for olds, news in _grouped(old, new, lambda item: frozenset(map(loose, item.groups))):
        if olds and news and olds[0].groups:
            _match_sections(olds, news, matching, ids_last)
    taken = {matching.new_id.get(item.id) for item in old}
    _match_sections(old, [item for item in new if not (item.groups and item.id in taken)], matching, ids_last)


def _match_sections(old: _Classes, new: _Classes, matching: Matching, ids_last: bool) -> None:
    """Matches the sections of one course and type. They keep their ids unless the evidence is against it."""
    by_given_id = {
        item.id for item in new if matching.new_id.get(item.id) == item.id and not item.has_default_id
    }
    old, new = (
        # A timetable may have been sorted; the numbers in its ids still give the order of the rows.
        sorted(items, key=lambda item: (len(item.id), item.id) if item.has_default_id else (0, ""))
        for items in (
            [item for item in old if item.id not in matching.new_id],
            [item for item in new if item.id not in by_given_id],
        )
    )
    if ids_last and not any(item.has_default_id for item in new):
        old = [item for item in old if item.has_default_id and not by_given_id]
    are_same_rows = [(item.id, item.teachers) for item in old] == [(item.id, item.teachers) for item in new]
    if not _are_in_place(old, new) and not (are_same_rows and all(map(_agree, old, new))):
        found = Matching()
        _match_by_evidence(old, new, found)
        _match_by_position(old, new, found)
        after = {item.id: item for item in new}
        # Like sections have changed rows only if that explains everything. Otherwise one was edited.
        if not are_same_rows or all(
            a.id in found.new_id and _agree(a, after[found.new_id[a.id]]) for a in old
        ):
            matching.new_id |= found.new_id
            matching.unsure += found.unsure
            return
    matching.new_id |= {item.id: item.id for item in old}


def _are_in_place(old: _Classes, new: _Classes) -> bool:
    """Tells whether each id has its old place, and at most the instructors have changed among them."""
    if [(item.id, item.placement) for item in old] != [(item.id, item.placement) for item in new]:
        return False
    before, after = (Counter(item.teachers for item in side) for side in (old, new))
    return all(item.placement for item in old) and (before == after or None in before + after)


def _agree(old: Identity, new: Identity) -> bool:
    return old.teachers == new.teachers and _time_fits(old, new) and all(_same_details(old, new))


def _time_fits(old: Identity, new: Identity) -> bool:
    if not (old.placement and new.details):
        return True
    time, times = old.placement.time, new.details.times
    return time in times or any((time.days, time.start) == (other.days, other.start) for other in times)


def _same_details(old: Identity, new: Identity) -> list[bool]:
    a, b, room = old.details, new.details, old.placement and old.placement.room
    same = [not (b and room) or room in (b.rooms or ())] if b else []
    if a and b:
        same += [a.title == b.title, a.size == b.size, a.config == b.config, a.times.keys() == b.times.keys()]
    return same


def _evidence(old: Identity, new: Identity) -> tuple[int, ...] | None:
    """Scores how likely it is that two classes are one. It is None if no instructor or pin suggests it."""
    a, b, cls = old.teachers, new.teachers, new.details
    if a is None or b is None or not a | b:
        teachers = _POSSIBLE
    else:
        teachers = _STRONG if a == b else _LIKELY if a & b else 0
    fits = bool(old.placement and cls and _time_fits(old, new))
    pin = _STRONG if fits and cls and len(cls.times) == 1 else int(fits)
    if not teachers and pin < _STRONG:
        return None
    room_pin = bool(cls and old.placement and list(cls.rooms or ()) == [old.placement.room])
    stays = bool(old.placement and old.placement == new.placement)
    return teachers + pin, sum(_same_details(old, new)) + room_pin, stays


def _match_by_evidence(old: _Classes, new: _Classes, matching: Matching) -> None:
    """Pairs the likeliest classes first, and equally likely ones in the order of their rows."""
    scores = {
        (i, j): found for i, a in enumerate(old) for j, b in enumerate(new) if (found := _evidence(a, b))
    }
    lacks_instructors = any(item.teachers is None for item in (*old, *new))
    old_turn, new_turn = (_turns(side, lacks_instructors) for side in (old, new))

    def merit(pair: tuple[int, int]) -> tuple[int, ...]:
        # Among equals, the class with the fewest times chooses first, as the others can take what is left.
        i, j = pair
        choices = len(cls.times) if (cls := new[j].details) else 0
        return *scores[pair], -choices, -abs(old_turn[i] - new_turn[j])

    free_old, free_new, made = set(range(len(old))), set(range(len(new))), []
    for i, j in sorted(scores, key=merit, reverse=True):
        if i in free_old and j in free_new:
            free_old.remove(i)
            free_new.remove(j)
            rivals = (new[k] for k in free_new if scores.get((i, k)) == scores[i, j])
            made.append((i, j, any(rival.teachers != new[j].teachers for rival in rivals)))
    for i, j, has_rival in sorted(made):
        matching.new_id[old[i].id] = new[j].id
        has_rival |= any(scores.get((k, j)) == scores[i, j] for k in free_old)
        is_guess = (
            lacks_instructors and scores[i, j][0] < _POSSIBLE + _STRONG and any(pair[2] for pair in made)
        )
        if has_rival or is_guess:
            matching.unsure.append(old[i].id)


def _turns(classes: _Classes, lacks_instructors: bool) -> list[int]:
    """Counts for each section how many of the same instructors' sections come before it."""
    counters: dict[Hashable, Iterator[int]] = defaultdict(itertools.count)
    return [next(counters[None if lacks_instructors else item.teachers]) for item in classes]


def _match_by_position(old: _Classes, new: _Classes, matching: Matching) -> None:
    """Pairs the leftover rows that follow the same matched row. Only their instructors have changed."""
    new_id = {item.id: matching.new_id[item.id] for item in old if item.id in matching.new_id}
    gaps: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, items, matched in ((0, old, new_id), (1, new, {name: name for name in new_id.values()})):
        neighbour = ""
        for item in items:
            neighbour = matched.get(item.id, neighbour)
            if item.id not in matched:
                gaps[neighbour][side].append(item.id)
    for before, after in gaps.values():
        matching.new_id |= zip(before, after)
        if len(before) != len(after):
            matching.unsure += before[: len(after)]
