"""Matches the lessons of a class across two files. A lesson's number is only its position, and may shift."""

from collections.abc import Sequence
from dataclasses import replace

from soft_tt.model.earlier.identity import Identity


def by_class(items: Sequence[Identity], other_side: Sequence[Identity]) -> dict[str, list[Identity]]:
    """Gathers the lessons of each class. The other file may know that an id like `Lab#2` is no lesson's."""
    single = {item.id for item in other_side if item.details and item.whole == item.id}
    ids = {item.id for item in items}
    classes: dict[str, list[Identity]] = {}
    for item in items:
        is_alone = item.whole in ids or (item.id in single and not item.details)
        classes.setdefault(item.id if is_alone else item.whole, []).append(item)
    return classes


def standing_for(name: str, lessons: list[Identity]) -> Identity:
    """Builds one identity for a whole class, from its first lesson and the instructors of all."""
    first = min(lessons, key=lambda item: (len(item.id), item.id))
    if first.id == name:
        return first
    everybody = tuple({teacher: None for item in lessons for teacher in item.instructors or ()})
    return replace(first, id=name, instructors=None if first.instructors is None else everybody)


def match_lessons(old: Sequence[Identity], new: Sequence[Identity]) -> dict[str, str]:
    """Gives the new id of each old lesson, by pairing the likeliest first."""
    if len(old) == len(new) == 1:
        return {old[0].id: new[0].id}
    new_id: dict[str, str] = {}
    free = {item.id for item in new}
    for a, b in sorted(((a, b) for a in old for b in new), key=lambda pair: _likeness(*pair), reverse=True):
        if a.id not in new_id and b.id in free:
            new_id[a.id] = b.id
            free.remove(b.id)
    return {item.id: new_id[item.id] for item in old if item.id in new_id}


def _likeness(old: Identity, new: Identity) -> tuple[bool, ...]:
    """Compares two lessons point by point. The most telling point comes first."""
    was, now = (item.placement and item.placement.time for item in (old, new))
    offered = new.details.times if new.details else {}
    like = now or next(iter(offered), None)
    return (
        was is not None and old.placement == new.placement,
        bool(was and now and was[:2] == now[:2] and was.minutes in (0, now.minutes)),  # 0: it is not known
        was in offered and len(offered) == 1,
        was in offered,
        bool(was and like and was.minutes == like.minutes),
        old.teachers == new.teachers,
        old.id.removeprefix(old.whole) == new.id.removeprefix(new.whole),
    )
