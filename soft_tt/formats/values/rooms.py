"""Reads the rooms that a cell names."""

import re
from collections.abc import Iterable

from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.values import cells


def in_building(building: str, room: str) -> str:
    is_whole = re.match(rf"{re.escape(building)}(?![^\W\d])", room, re.IGNORECASE) and not room.isdigit()
    return room if is_whole or not room else f"{building} {room}".strip()


class RoomLists:
    """Splits cells into rooms. Whether a slash separates two of them is judged by the whole column."""

    def __init__(self, column: Iterable[str], no_room: Iterable[str] = ()) -> None:
        """Notes the rooms that stand alone in some cell.

        `no_room` are an office's own words for a class that needs none.
        """
        self._no_room = set(map(match_key, no_room))
        self._alone = {match_key(line) for text in column for line in cells.lines(text)}

    def places(self, building: str, room: str) -> tuple[tuple[str, str], ...]:
        """Returns the building and the name of each room that the two cells give."""
        rooms = [name for line in cells.lines(room) for name in self._split(line)]
        buildings = cells.lines(building)
        if len(buildings) != len(rooms):
            buildings = [buildings[0] if buildings else ""] * len(rooms)
        return tuple(
            ("" if cells.is_placeholder(house) else house, name)
            for house, name in zip(buildings, rooms)
            if not cells.is_nowhere(name)
            and match_key(name) not in self._no_room
            and match_key(in_building(house, name)) not in self._no_room
            and not (house and cells.is_nowhere(house) and not re.search("[1-9]", name))
        )

    def _split(self, text: str) -> list[str]:
        """Splits one line of a cell into rooms, if it is a list of them."""
        parts = cells.split_outside_brackets(text, r", *| [/+&] ")
        if len(parts) > 1 and _are_written_alike(parts, text):
            return parts
        words = text.split()
        are_codes = len(words) > 1 and all(re.fullmatch(r"[^\W\d]+-?\d+", word) for word in words)
        if (
            are_codes
            and _are_written_alike(words, text)
            and not self._alone.isdisjoint(map(match_key, words))
        ):
            return words
        if re.fullmatch(r"\w+-(?:None|NULL|TBA)", text):  # It names only a building.
            return []
        parts = cells.split_outside_brackets(text, r"\s*[/+&,]\s*| - ")
        if len(parts) == 1 or cells.is_nowhere(text):
            return [text]
        are_known = [match_key(part) in self._alone or cells.is_no_room(part) for part in parts]
        # The 12 of `A-4/12` is part of a name, and so is the building of `North - 12`.
        may_be_one = " - " in text or "," in text or any(part.isdigit() or len(part) < 2 for part in parts)
        are_described = all(re.fullmatch(r"[^()]+\(.*\)", part) for part in parts)
        is_list = (
            all(are_known)
            or are_described
            or cells.is_no_room(parts[-1])
            or (any(are_known) and not may_be_one)
        )
        return parts if is_list else [text]


def _are_written_alike(parts: list[str], text: str) -> bool:
    """Tells whether the parts are written alike, as rooms in a list are and `Hall 2, Room 14` is not."""
    shapes = {re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", part)) for part in parts}
    names_a_part = re.search(r"(?i), *(?:room|rm|floor|sala|raum)", text)
    is_one_shape = len(shapes) == 1 and "0" in min(shapes) and not names_a_part
    is_long_list = len(parts) > 3 and 2 * sum(bool(re.fullmatch(r"\S*\d\S*", part)) for part in parts) > len(
        parts
    )
    return is_one_shape or is_long_list or len({part.split()[0] for part in parts if part.strip()}) == 1
