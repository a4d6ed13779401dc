"""Settles the rooms that each lesson may take. Its present room is always among them."""

import re
from collections import defaultdict

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values.class_words import SPECIAL_TYPE
from soft_tt.importing.account import Account
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.planning.series import Series
from soft_tt.phrases import count, listing

CLASSROOM = "classroom"


def _alternatives(request: str, listed: set[str]) -> list[str]:
    """Returns the listed features that meet a request, as `Lecture room` meets `Seminar/lecture room`."""

    def words(text: str) -> set[str]:
        return set(map(heading_key, re.findall(r"\w+", text)))

    if not re.search(r"/| or ", request):
        return []
    return sorted(name for name in listed if words(name) and words(name) <= words(request))


class RoomOffers:
    """Decides which rooms a lesson may move to.

    What a class asks for decides. Failing that, labs keep to their course's rooms, and others keep out.
    """

    def __init__(self, series: list[Series], inventory: RoomInventory, account: Account) -> None:
        """Gives the rooms of the inventory the features that make each lesson's present room suit it."""
        self._rooms, self._account = inventory.rooms, account
        housed = [one for one in series if one.room]
        for one in series:
            one.features = tuple(dict.fromkeys(map(inventory.feature, one.features)))
        self._settle_features(housed)
        self._labs: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)  # rooms, by course and type
        for one in filter(self._is_lab, housed):
            self._labs[one.entry.identity.course, one.entry.type][one.room] = None
        reserved = self._reserved_rooms(housed)
        self._usual = (inventory.feature(CLASSROOM),) if reserved else ()
        for name in self._rooms.keys() - reserved:
            self._rooms[name].features |= dict.fromkeys(self._usual)
        self._known: dict[tuple[str, ...], dict[str, None]] = {}

    def _settle_features(self, housed: list[Series]) -> None:
        """Deals with the features that classes ask for and no room is listed with."""
        rooms, account = self._rooms, self._account
        listed = {name for room in rooms.values() for name in room.features}
        unlisted = {name: None for one in housed for name in one.features if name not in listed}
        for name in list(unlisted):
            if either := _alternatives(name, listed):
                del unlisted[name]
                account.note(f"A room with {' or '.join(map(repr, either))} is taken to meet {name!r}.")
                for room in rooms.values():
                    if not room.features.keys().isdisjoint(either):
                        room.features[name] = None
        if unlisted and listed:  # Offices make do with other rooms too often for the export to tell.
            account.note(
                f"No room is listed with {listing(map(repr, unlisted), 4)}, so a class that asks for that "
                "keeps its room. To free it, add the feature to the room list and import again."
            )
        elif unlisted:
            for one in housed:
                rooms[one.room].features |= dict.fromkeys(one.features)
            account.note("A room is taken to have the features that its classes ask for. Check rooms.csv.")

    def _reserved_rooms(self, housed: list[Series]) -> set[str]:
        """Returns the rooms that ordinary classes may not take: labs, and unused ones of unknown size."""
        ordinary = {one.room for one in housed if not self._is_lab(one)}
        reserved = {name for labs in self._labs.values() for name in labs} - ordinary
        if reserved:
            self._account.note(
                f"{count(len(reserved), 'room')} that only labs use ({listing(sorted(reserved), 3)}) stay "
                f"with their courses. Other classes need the feature {CLASSROOM!r}."
            )
        if any(room.capacity for room in self._rooms.values()):
            unsized = {room.id for room in self._rooms.values() if not room.capacity}
            reserved |= unsized - {one.room for one in housed}
        return reserved

    @staticmethod
    def _is_lab(one: Series) -> bool:
        return not one.features and bool(SPECIAL_TYPE.search(one.entry.type))

    def needs(self, one: Series) -> tuple[tuple[str, ...], list[str]]:
        """Returns the features that a lesson needs, or else a list of rooms.

        A listed room would need the features too.
        """
        if self._is_lab(one):
            return (), list(self._labs.get((one.entry.identity.course, one.entry.type), ()))
        features = one.features or self._usual
        if features not in self._known:
            suited = (room.id for room in self._rooms.values() if room.features.keys() >= set(features))
            self._known[features] = dict.fromkeys(suited)
        if not one.room:
            return (features if self._known[features] else ()), []
        return (
            (features, []) if one.room in self._known[features] else ((), [one.room, *self._known[features]])
        )
