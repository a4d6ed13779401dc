"""Defines what the input says of an instructor: limits on their load, and wishes about times and rooms."""

from fractions import Fraction
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

from soft_tt import limits
from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.times import StoredTime, Time

LOAD_STEPS = 3000  # A load is a whole number of these to the unit, which allows thousandths and minutes.


def _as_load(value: object) -> Fraction:
    text = str(value)
    try:
        load = Fraction(text) if len(text) < 30 and "e" not in text.lower() else None
    except (ValueError, ZeroDivisionError):
        load = None
    if load is None or not 0 <= load <= limits.LOAD or LOAD_STEPS % load.denominator:
        raise ValueError(f"a load is a number from 0 to {limits.LOAD:,}, with at most three decimals")
    return load


# Files store a load as text, such as "3" or "5/2", so that it stays exact.
Load = Annotated[Fraction, PlainValidator(_as_load), PlainSerializer(str, when_used="json")]


def spell_load(load: Fraction) -> str:
    """Writes a load for people to read, such as `3`, `2.5` or `0.83`."""
    return f"{float(load):,.2f}".rstrip("0").removesuffix(".")


class Wish(Frozen):
    """Holds a penalty on some times or some rooms, which a class pays if this instructor is chosen for it.

    Where the instructor is given, the reader has already put it into the class's `times` or `rooms`.
    """

    windows: tuple[StoredTime, ...] = ()  # with no windows and no rooms, it is about every time
    rooms: tuple[Name, ...] = ()
    penalty: Amount | None = None  # None: prohibited
    classes: tuple[Name, ...] = ()  # the classes and lessons that it is limited to, if any
    source: str = ""

    def covers(self, time: Time) -> bool:
        return not self.rooms and (not self.windows or any(map(time.overlaps, self.windows)))


class Instructor(Frozen):
    """Describes an instructor. One who is given or a candidate needs no record, and then has no limits."""

    id: Name
    min_load: Load = Fraction(0)
    max_load: Load | None = None
    max_courses: Amount | None = None
    penalty: Amount | None = None  # for each unit of load, and each course, outside the limits; None: hard
    is_student: bool = False  # they are the student of this id, and cannot teach during their own classes
    wishes: tuple[Wish, ...] = ()
    source: str = ""  # of the limits

    @property
    def has_limits(self) -> bool:
        return self.min_load > 0 or self.max_load is not None or self.max_courses is not None

    def load_outside(self, load: Fraction) -> Fraction:
        """Gives by how much a load lies below the minimum or above the maximum."""
        above = Fraction(0) if self.max_load is None else load - self.max_load
        return max(Fraction(0), self.min_load - load, above)

    def courses_outside(self, courses: int) -> int:
        return 0 if self.max_courses is None else max(0, courses - self.max_courses)
