"""Reads the section [exams] of softtt.toml."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from soft_tt import limits
from soft_tt.errors import Findings, InputError
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.settings import FILE_NAME, Settings
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import parse_date, parse_holidays, parse_ranges
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.exams import parse_exam_length, parse_positive, parse_yes
from soft_tt.formats.values.times import DAWN, parse_span
from soft_tt.model.exams.parts import ExamWeights, LateLarge
from soft_tt.phrases import suggest

# These apply where [exams] names no weight.
OFFICE_WEIGHTS = ExamWeights(
    two_in_a_row=10,
    two_in_a_day=3,
    overnight=2,
    three_in_a_day=50,
    split=5,
    split_buildings=10,
    mixed_durations=2,
    overrun=5,
)
_LEAST_CLASH = 1000
_MAY_BE_HARD = ("clashes", "two_in_a_row", "two_in_a_day", "overnight", "three_in_a_day")
_OTHER_KEYS = {
    "first": "start firstdate startdate firstday begin from",
    "last": "end lastdate enddate lastday to until",
    "hours": "periods times slots timeslots sessions sittings starts starttimes dailyperiods",
    "days": "weekdays",
    "holidays": "skip except exclude",
    "duration": "length minutes",
    "clashes": "clash conflicts",
    "students_per_invigilator": "studentsperproctor",
}


@dataclass(frozen=True)
class SessionSettings:
    """Holds the settings under [exams]. `weights` has only those that are named."""

    weights: dict[str, Any]
    name: str = ""
    first: date | None = None
    last: date | None = None
    dates: tuple[tuple[date, date], ...] = ()
    hours: tuple[tuple[int, int | None], ...] = ()
    days: int | None = None  # None: Monday to Friday
    holidays: frozenset[date] | None = None  # None: those of the term
    duration: int | None = None
    max_rooms: int | None = None
    may_overlap: bool = False  # whether periods may
    students_per_invigilator: int = 50

    def exam_weights(self, penalties: Iterable[int]) -> ExamWeights:
        """Fills in the weights that are not named. `penalties` are those of the tables."""
        is_any_named = any(weight is not None for weight in self.weights.values())
        weights = (ExamWeights() if is_any_named else OFFICE_WEIGHTS).model_copy(update=self.weights)
        if "clashes" in self.weights:
            return weights
        plain = [value for value in dict(weights).values() if isinstance(value, int)]
        highest = max(*plain, *weights.spread, weights.late_large.weight, *penalties)
        return weights.model_copy(update={"clashes": min(limits.NUMBER, max(_LEAST_CLASH, 10 * highest))})


def where_set(key: str) -> str:
    return f"{FILE_NAME}, exams.{key}"


def read_session_settings(settings: Settings, findings: Findings) -> SessionSettings:
    """Checks the settings under [exams]. One that cannot be read is noted as an error, and left out."""
    readers, given = _readers(settings), dict(settings.exams)
    if isinstance(given.get("weights"), dict):
        given |= given.pop("weights")
    keys = {word: key for key in readers for word in (heading_key(key), *_OTHER_KEYS.get(key, "").split())}
    values: dict[str, Any] = {}
    for written, value in given.items():
        if (key := keys.get(heading_key(written))) is None:
            remedy = suggest(written, readers, "See docs/exams-reference.md for the settings")
            findings.error(where_set(written), "is not a setting", remedy)
        elif key in values:
            findings.error(where_set(written), f"sets {key} a second time", "Keep one")
        else:
            try:
                values[key] = readers[key](value)
            except InputError as error:
                findings.error(where_set(written), error.findings[0].what, error.findings[0].remedy)
            except ValueError as error:
                findings.error(where_set(written), str(error), "Correct it")
    weights = {key: values.pop(key) for key in ExamWeights.model_fields if key in values}
    return SessionSettings(weights, **values)


def _readers(settings: Settings) -> dict[str, Callable[[object], object]]:
    order = settings.files.date_order

    def days(value: object) -> int:
        return parse_days(settings.day_names().in_english(" ".join(_items(value))))

    return {
        "name": str,
        "first": lambda value: parse_date(str(value), order),
        "last": lambda value: parse_date(str(value), order),
        "dates": lambda value: tuple(parse_ranges(";".join(_items(value, False)), order)),
        "hours": _hours,
        "days": days,
        "holidays": lambda value: frozenset(parse_holidays(value, order)),
        "duration": lambda value: parse_exam_length(str(value)),
        "max_rooms": lambda value: parse_positive(str(value)),
        "may_overlap": lambda value: parse_yes(str(value)),
        "students_per_invigilator": lambda value: parse_positive(str(value)),
        **{key: partial(_weight, key) for key in ExamWeights.model_fields},
        "spread": lambda value: tuple(_weight("spread", item) for item in _items(value)),
        "late_large": _late_large,
    }


def _items(value: object, is_split: bool = True) -> list[str]:
    if isinstance(value, list):
        return ["-".join(map(str, item)) if isinstance(item, list) else str(item) for item in value]
    if not is_split:
        return [str(value)]
    return [item.strip() for item in str(value).replace(";", ",").split(",") if item.strip()]


def _hours(value: object) -> tuple[tuple[int, int | None], ...]:
    spans = tuple(parse_span(item, DAWN) for item in _items(value))
    if not spans or any(end is not None and end <= start for start, end in spans):
        remedy = 'Write it like ["09:00-12:00", "14:00-17:00"]'
        raise cells.unreadable(str(value), "is not the hours of a day", remedy)
    return spans


def _weight(key: str, value: object) -> int | None:
    text = str(value)
    if key in _MAY_BE_HARD and not text[:1].isdigit() and cells.reads(cells.parse_penalty, text):
        return None
    if not cells.reads(cells.parse_number, text):
        remedy = f"Write a whole number from 0 to {limits.NUMBER:,}"
        raise cells.unreadable(
            text, "is not a weight", f'{remedy}, or "hard"' if key in _MAY_BE_HARD else remedy
        )
    return cells.parse_number(text)


def _late_large(value: object) -> LateLarge:
    keys = list(LateLarge.model_fields)
    numbers = [str(value.get(key)) for key in keys] if isinstance(value, dict) else _items(value)
    if len(numbers) != len(keys) or not all(cells.reads(cells.parse_number, text) for text in numbers):
        remedy = "Write [exams, periods, weight], like [20, 6, 5]"
        raise cells.unreadable(str(value), "is not three whole numbers", remedy)
    return LateLarge(**dict(zip(keys, map(cells.parse_number, numbers))))
