"""Reads softtt.toml."""

import codecs
import re
import tomllib
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator, Field, field_validator, model_validator

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.sheets.headings import IGNORE
from soft_tt.formats.sheets.text import clean, decode
from soft_tt.formats.tables.follows import parse_follows
from soft_tt.formats.validation import validating
from soft_tt.formats.values.dates import parse_holidays
from soft_tt.formats.values.day_words import names_in
from soft_tt.formats.values.days import DayNames, first_day_listed, parse_days
from soft_tt.formats.values.times import parse_clock, parse_minutes
from soft_tt.formats.vocabulary.exams import EXAM_TIMETABLE, PERIODS, SESSION_TABLES, STUDENTS
from soft_tt.formats.vocabulary.schema import INPUT_TABLES, SECTIONING, TIMETABLE
from soft_tt.model.base import Amount, Frozen
from soft_tt.model.parts import Slot, Term, Weights
from soft_tt.model.times import members
from soft_tt.phrases import listing

FILE_NAME = "softtt.toml"


def _as_in_a_cell(parse: Callable[[str], int]) -> BeforeValidator:
    def read(value: object) -> int:
        try:
            return parse(" ".join(map(str, value)) if isinstance(value, list) else str(value))
        except ValueError as error:
            raise ValueError(str(error).removesuffix(".")) from None

    return BeforeValidator(read)


def _as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


class Grid(Frozen):
    """Holds the times on offer where times.csv gives none."""

    days: Annotated[int, _as_in_a_cell(parse_days)] = 0b11111
    start: Annotated[int, _as_in_a_cell(parse_clock)] = 8 * 60
    end: Annotated[int, _as_in_a_cell(parse_clock)] = 18 * 60
    step: Annotated[int, Field(ge=5, le=24 * 60)] = 60
    duration: Annotated[int, Field(ge=5, le=24 * 60)] = 50
    first_listed: int = 0  # of its days; not a setting

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end is not after start")
        return self


class Files(Frozen):
    """Holds the settings under [files], which say how the tables are written."""

    encoding: str | None = None
    language: str | None = None  # of the names of days
    comma_in_names: bool | None = None  # whether `Lee, Ann` is one person; None: judge by the column
    nobody: tuple[str, ...] = ()  # further words for an instructor who is not yet known
    date_order: Literal["dmy", "mdy", "ymd"] | None = None

    @field_validator("date_order", mode="before")
    @classmethod
    def _in_letters(cls, order: object) -> object:
        """Brings `DD/MM/YYYY` and `day-first` to `dmy`."""
        words = re.sub(r"day|month|year", lambda word: word[0][0], str(order).casefold())
        letters = "".join(dict.fromkeys(re.sub(r"first|[\W_]", "", words)))
        return {"d": "dmy", "m": "mdy", "y": "ymd", "dm": "dmy", "md": "mdy"}.get(letters, letters)

    @field_validator("language")
    @classmethod
    def _has_day_names(cls, language: str) -> str:
        names_in(language)
        return language

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, name: str) -> str:
        try:
            b"a".decode(codecs.lookup(name).name, "ignore")
        except (LookupError, ValueError):
            raise ValueError(f"{name!r} is not an encoding such as cp1250") from None
        return name


class GroupSettings(Frozen):
    """Holds the settings under [groups]."""

    clashes: Literal["hard", "soft"] = "hard"
    shared_students: Literal["estimated", "ignored"] = "estimated"


class PeopleSettings(Frozen):
    pause: Annotated[Amount, _as_in_a_cell(parse_minutes)] = 30


class Settings(Frozen):
    """Holds all of softtt.toml."""

    name: str = ""
    slot: Slot = 5
    term: Term = Term()
    weights: Weights = Weights()
    grid: Grid = Grid()
    files: Files = Files()
    groups: GroupSettings = GroupSettings()
    people: PeopleSettings = PeopleSettings()
    exams: dict[str, Any] = Field(default_factory=dict)  # checked only when the exams are read
    columns: dict[str, dict[str, list[str]]] = Field(default_factory=dict)
    days: dict[str, list[str]] = Field(default_factory=dict)

    def day_names(self) -> DayNames:
        return DayNames(self.days, self.files.language, self.term_teaching(0b1111111).first_day)

    def term_teaching(self, days: int) -> Term:
        """Returns the term with its first day settled, given the days that classes may take."""
        term = self.term
        first = term.start.weekday() if term.start else self.grid.first_listed
        if "first_day" in term.model_fields_set or first < 5 or not days >> first & 1:
            return term
        return term.model_copy(update={"first_day": first})

    @field_validator("days", mode="before")
    @classmethod
    def _days_are_named_once(cls, days: object) -> object:
        if not isinstance(days, dict):
            return days
        lists = {day: [str(name) for name in _as_list(names)] for day, names in days.items()}
        DayNames(lists)
        return lists

    @field_validator("columns", mode="before")
    @classmethod
    def _headings_are_lists(cls, columns: object) -> object:
        if not isinstance(columns, dict):
            return columns
        return {
            table: {column: _as_list(theirs) for column, theirs in mapping.items()}
            if isinstance(mapping, dict)
            else mapping
            for table, mapping in columns.items()
        }

    @field_validator("term")
    @classmethod
    def _zone_is_known(cls, term: Term) -> Term:
        if term.timezone is not None:
            time_zone(term.timezone)
        return term

    @field_validator("columns")
    @classmethod
    def _columns_are_known(cls, columns: dict[str, dict[str, list[str]]]) -> dict[str, dict[str, list[str]]]:
        checked: dict[str, dict[str, list[str]]] = {}
        tables = (*INPUT_TABLES, TIMETABLE, SECTIONING, *SESSION_TABLES, EXAM_TIMETABLE)
        for table, mapping in columns.items():
            schema = next((schema for schema in tables if schema.is_called(table)), None)
            # These two names may stand for a table of the term or for one of the exams.
            twin = {"periods": PERIODS, "students": STUDENTS}.get(table.lower())
            if twin and mapping.keys() <= {*twin.columns, IGNORE}:
                checked.setdefault(twin.name, {key: [*map(clean, words)] for key, words in mapping.items()})
                if schema and not mapping.keys() <= {*schema.columns, IGNORE}:
                    continue
            if schema is None:
                raise ValueError(
                    f"{table!r} is not one of the tables {listing((s.name for s in tables), 30)}"
                )
            if unknown := mapping.keys() - {*schema.columns, *schema.parts, IGNORE}:
                raise ValueError(
                    f"{table} has no column {listing(sorted(unknown))}, only {listing(schema.columns, 30)}"
                )
            checked[schema.name] = {column: [*map(clean, theirs)] for column, theirs in mapping.items()}
        return checked


def time_zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name!r} is not a time zone such as Europe/Prague") from None


def read_settings(data: bytes, file: str, findings: Findings) -> Settings:
    """Reads and checks the bytes of softtt.toml."""
    try:
        values: dict[str, Any] = tomllib.loads(decode(data, file, None, findings))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refuse(
            file, f"is not valid TOML: {error}", "Correct that line; text needs straight quotes"
        ) from None
    with validating(file, "See docs/input.md for the settings"):
        grid, term = values.get("grid"), values.get("term")
        if isinstance(term, dict):
            _read_term(term, Settings.model_validate(values | {"grid": {}, "term": {}}), file)
        if isinstance(grid, dict):
            grid["first_listed"] = 0
        if isinstance(grid, dict) and "days" in grid:
            names = Settings.model_validate(values | {"grid": {}}).day_names()
            grid["days"] = names.in_english(" ".join(map(str, _as_list(grid["days"]))))
            grid["first_listed"] = first_day_listed(grid["days"])
        settings = Settings.model_validate(values)
    for key, dates in (("holidays", settings.term.holidays), ("follows", settings.term.follows)):
        if dates and not settings.term.start:
            raise refuse(f"{file}, term.{key}", "the term has no dates", "Set start under [term]")
    return settings


def _read_term(term: dict[str, Any], others: Settings, file: str) -> None:
    """Turns names of days, ranges of dates and times of day into what the model holds."""

    def day(name: object) -> int:
        first, *more = members(parse_days(others.day_names().in_english(str(name))))
        if more:
            raise ValueError(f"{name!r} is not one day")
        return first

    def hours(labels: object) -> object:
        return {parse_clock(key): str(labels[key]) for key in labels} if isinstance(labels, dict) else labels

    readers: dict[str, tuple[Callable[[object], object], str]] = {
        "first_day": (day, '"Sun"'),
        "holidays": (
            lambda days: parse_holidays(days, others.files.date_order),
            '[2027-01-18, "2027-03-01..2027-03-07"]',
        ),
        "follows": (
            lambda dates: parse_follows(dates, others.files.date_order, day),
            '{"2027-12-20" = "Wed"}',
        ),
        "hour_labels": (hours, '{"08:00" = "1st"}'),
    }
    for key in readers.keys() & term.keys():
        read, example = readers[key]
        try:
            term[key] = read(term[key])
        except ValueError as error:
            what = error.findings[0].what if isinstance(error, InputError) else str(error)
            raise refuse(f"{file}, term.{key}", what, f"Write it like {key} = {example}") from None
