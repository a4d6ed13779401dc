"""Hands a FET file back: its own bytes, with a lock added for each time and room."""

import re

from soft_tt.formats.fet.output.layout import FetWeek
from soft_tt.formats.fet.output.markup import element, room_lock, time_lock
from soft_tt.formats.fet.output.reading_locks import ROOM_LOCK, TIME_LOCK, Locks
from soft_tt.formats.fet.parsing import parse
from soft_tt.formats.xml import Element
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable


def with_locks(original: bytes, problem: Problem, timetable: Timetable) -> bytes:
    """Returns the original file with a lock for each time and room that it does not lock already."""
    root, layout = parse(original, "the FET file that is kept with the problem"), FetWeek(problem)
    stated, times, rooms = Locks(root), [], []
    for name, (time, room) in timetable.placements.items():
        slot = layout.days_of(time)[0], layout.hours[time.start]
        if stated.slots.get(name) != slot:
            times.append(time_lock(name, *slot))
        if room and stated.rooms.get(name) != room:
            way = stated.institution.ways.get(room)
            rooms.append(room_lock(name, way.virtual, way.real) if way else room_lock(name, room))
    edits = [
        _addition(original, root, tag, locks)
        for tag, locks in ((TIME_LOCK[0], times), (ROOM_LOCK[0], rooms))
        if locks
    ]
    for place, text in sorted(edits, reverse=True):
        original = original[:place] + text + original[place:]
    return original


def _addition(original: bytes, root: Element, tag: str, locks: list[str]) -> tuple[int, bytes]:
    """Returns the byte at which the locks go, and their text in the file's own encoding and line ends."""
    codec = {b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}.get(original[:2], "utf-8")
    if re.search(rb"(?i)^[^>]*encoding\s*=\s*.(?!utf-8)", original[:200]):
        codec = "ascii"
    closing = f"</{tag}".encode(codec)
    ends = [node.end for node in root.all(tag) if original.startswith(closing, node.end)]
    text = "".join(locks) if ends else element(tag, *locks)
    if "\r\n".encode(codec) in original[:200]:
        text = text.replace("\n", "\r\n")
    return ends[-1] if ends else root.end, text.encode(codec, "xmlcharrefreplace")
