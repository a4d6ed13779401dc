"""Holds what the user tells an import, and keeps it in import.toml for the next."""

import json
import os
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from soft_tt import limits
from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.files import read_bytes
from soft_tt.formats.sheets.headings import IGNORE
from soft_tt.formats.sheets.text import clean, decode
from soft_tt.formats.tables.settings import Files
from soft_tt.formats.validation import validating
from soft_tt.formats.values.cells import parse_list
from soft_tt.formats.values.day_words import names_in
from soft_tt.formats.values.days import DayNames
from soft_tt.formats.values.periods import Period, parse_period_hours
from soft_tt.formats.vocabulary.exports import EXPORT, ROOM_LIST
from soft_tt.importing.questions import Flag
from soft_tt.importing.teaching_marks import parse_marks
from soft_tt.model.base import Frozen
from soft_tt.phrases import listing, suggest

CHOICES_FILE = "import.toml"
_OTHER_NAMES = {"group": "groups", "section": "class", "day": "days", "time": "start", "seats": "enrolled"}
_OTHER_NAMES |= {"period": "first_period", "periods": "first_period", "hours": "weekly_hours"}


class Choices(Frozen):
    """Holds the options of an import, whether they came from flags, answers or import.toml."""

    rooms: str | None = None
    sheet: str | None = None
    where: tuple[str, ...] = ()
    date_order: Literal["dmy", "mdy"] | None = None
    monday: int | None = None
    language: str | None = None
    encoding: str | None = None
    shape: Literal["export", "grid", "list"] | None = None
    periods: str | None = None
    day_names: str | None = None
    no_room: str | None = None
    clock: Literal["12", "24"] | None = None
    comma_in_names: Literal["yes", "no"] | None = None
    half_cells: Literal["weeks", "together"] | None = None
    availability: Literal["free", "busy"] | None = None
    teaching: str | None = None
    ratings: Literal["high", "rank", "penalty", "equal"] | None = None
    marks: str | None = None
    load_unit: Literal["hours", "classes"] | None = None
    hours: Annotated[float, Field(gt=0, le=40)] | None = None
    term_weeks: Annotated[int, Field(ge=1, le=limits.WEEKS)] | None = None
    skip_unreadable: bool = False
    accept_clashes: bool = False
    wrote: tuple[str, ...] = ()  # the files of the import that saved these
    columns: dict[str, str] = Field(default_factory=dict)

    def mapping(self, table: str = "") -> dict[str, str]:
        """Returns the headings named for the export's columns, or for those of `rooms`."""
        parts = ((*name.rpartition("."), heading) for name, heading in self.columns.items())
        return {column: heading for its, _, column, heading in parts if its == table and heading}

    def over(self, saved: "Choices") -> "Choices":
        """Returns these choices, with the saved ones where these say nothing.

        Saved filters are applied later.
        """
        given = {name: value for name, value in self if value not in (None, (), {}) and value is not False}
        columns = {name: text for name, text in saved.columns.items() if text not in self.columns.values()}
        ignored = [its[IGNORE] for its in (columns, self.columns) if IGNORE in its]
        columns |= self.columns | ({IGNORE: "+".join(ignored)} if ignored else {})
        return saved.model_copy(update=given | {"where": self.where, "columns": columns})

    def with_flags(self, flags: Iterable[Flag]) -> "Choices":
        values = dict(self)
        for name, value in flags:
            if name == "column":
                named = [f"{ours}={theirs}" for ours, theirs in values["columns"].items()]
                values["columns"] = parse_columns([*named, str(value)])
            elif name == "where":
                values["where"] += (value,)
            else:
                values[name.replace("-", "_")] = True if value is None else value
        return Choices.model_validate(values)

    def as_flags(self) -> list[Flag]:
        flags = [Flag("where", text) for text in self.where]
        flags += [Flag("column", f"{ours}={theirs}") for ours, theirs in self.columns.items()]
        for name, value in self:
            if name not in ("where", "columns", "wrote") and value is not None and value is not False:
                text = f"{value:g}" if isinstance(value, float) else str(value)
                flags.append(Flag(name.replace("_", "-"), None if value is True else text))
        return flags

    def own_days(self) -> dict[str, list[str]]:
        """Returns the words that --day-names gives to each day."""
        days: dict[str, list[str]] = {}
        for item in parse_list(self.day_names or ""):
            name, _, day = (part.strip() for part in item.partition("="))
            days.setdefault(day, []).append(name)
        return days

    def period_hours(self) -> dict[Period, tuple[int, int]]:
        try:
            return parse_period_hours(self.periods or "")
        except InputError as error:
            raise refuse("--periods", error.findings[0].what, error.findings[0].remedy) from None

    def check(self) -> None:
        """Raises InputError for an option whose value cannot be used."""
        with validating("the options"):
            Files.model_validate({"encoding": self.encoding} if self.encoding else {})
        try:
            names_in(self.language or "en")
        except ValueError as error:
            raise refuse("--language", str(error), "Correct it") from None
        self.period_hours()
        parse_marks(self.marks or "")
        try:
            DayNames(self.own_days())
        except ValueError as error:
            raise refuse("--day-names", str(error), 'Write it like "L=Mon;A=Tue"') from None


def parse_columns(flags: Iterable[str]) -> dict[str, str]:
    """Returns the heading that flags such as `room=Venue` give to each of our columns."""
    known = [
        *EXPORT.columns,
        *EXPORT.parts,
        IGNORE,
        *(f"rooms.{name}" for name in [*ROOM_LIST.columns, IGNORE]),
    ]
    columns: dict[str, str] = {}
    for flag in flags:
        name, equals, heading = (part.strip() for part in flag.partition("="))
        name = name.lower().removeprefix("courses.").removeprefix("timetable.")
        name = _OTHER_NAMES.get(name, name)
        if not equals or not heading:
            raise refuse(f"--column {flag}", "names no heading", 'Write it like --column room="Venue"')
        if name not in known:
            remedy = suggest(name, known, f"Use one of {listing(known, 50)}")
            raise refuse(f"--column {flag}", f"there is no column {name!r}", remedy)
        is_further = name.endswith(IGNORE) and name in columns
        columns[name] = f"{columns[name]}+{clean(heading)}" if is_further else clean(heading)
    return columns


def read_choices(folder: Path) -> Choices:
    """Reads the import.toml of a folder."""
    file = folder / CHOICES_FILE
    try:
        values = tomllib.loads(decode(read_bytes(file), str(file), None, Findings()))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refuse(
            str(file), f"is not valid TOML: {error}", "Correct that line, or delete the file"
        ) from None
    with validating(str(file), "See docs/import.md"):
        saved = Choices.model_validate(values)
    columns = parse_columns(f"{name}={heading}" for name, heading in saved.columns.items())
    rooms = saved.rooms and os.path.normpath(folder.resolve() / saved.rooms)
    return saved.model_copy(update={"columns": columns, "rooms": rooms})


def quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "")


def write_choices(choices: Choices, folder: Path) -> bytes:
    """Returns the bytes of the import.toml for a folder."""
    values = dict(choices)
    if choices.rooms:
        try:
            values["rooms"] = os.path.relpath(Path(choices.rooms).resolve(), folder.resolve())
        except ValueError:  # It is on another drive.
            values["rooms"] = str(Path(choices.rooms).resolve())
    lines = [
        "# The choices of `softtt import`. The next import into this folder, or --like it, repeats them."
    ]
    lines += [
        f"{name} = {quoted(value)}"
        for name, value in values.items()
        if value not in (None, ()) and value is not False and name != "columns"
    ]
    lines += [
        "",
        "[columns]",
        *(f"{quoted(name)} = {quoted(text)}" for name, text in choices.columns.items()),
    ]
    return "\n".join([*lines, ""]).encode()
