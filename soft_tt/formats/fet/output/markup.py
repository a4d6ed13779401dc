"""Writes XML as FET does."""

import re
from collections.abc import Iterable
from xml.sax.saxutils import escape

Slot = tuple[str, str]  # the names of a day and an hour
# This matches the characters that XML forbids.
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def fields(**values: object) -> str:
    """Returns an element for each value, or for each item of a list."""
    return "".join(
        f"<{tag}>{escape(_NOT_IN_XML.sub(chr(0xFFFD), str(item)), {chr(13): '&#13;'})}</{tag}>\n"
        for tag, value in values.items()
        for item in (value if isinstance(value, list) else [value])
    )


def element(tag: str, *parts: str) -> str:
    inner = "".join(f"\t{line}\n" for part in parts for line in re.findall(r"(?s)(.*?>)\n", part))
    return f"<{tag}>\n{inner}</{tag}>\n"


def constraint(family: str, *parts: str, weight: str = "100") -> str:
    return element(
        f"Constraint{family}", fields(Weight_Percentage=weight), *parts, fields(Active="true", Comments="")
    )


def slot_list(tag: str, slots: Iterable[Slot], prefix: str = "") -> str:
    items = [element(tag, fields(**{f"{prefix}Day": day, f"{prefix}Hour": hour})) for day, hour in slots]
    return fields(**{f"Number_of_{tag}s": len(items)}) + "".join(items)


def time_lock(activity: object, day: str, hour: str) -> str:
    place = fields(Activity_Id=activity, Preferred_Day=day, Preferred_Hour=hour, Permanently_Locked="false")
    return constraint("ActivityPreferredStartingTime", place)


def room_lock(activity: object, room: str, real: tuple[str, ...] = ()) -> str:
    parts = fields(Number_of_Real_Rooms=len(real), Real_Room=list(real)) if real else ""
    place = fields(Activity_Id=activity, Room=room), parts, fields(Permanently_Locked="false")
    return constraint("ActivityPreferredRoom", *place)
