"""softtt.toml."""

import codecs
import tomllib
from collections.abc import Callable
from typing import Annotated, Any, Self
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator, Field, field_validator, model_validator

from soft_tt.errors import Findings, refuse
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.schema import INPUT_TABLES
from soft_tt.formats.tables.text import clean, decode
from soft_tt.formats.validation import validating
from soft_tt.model.base import Frozen
from soft_tt.model.parts import Slot, Term, Weights
from soft_tt.phrases import listing

FILE_NAME = "softtt.toml"


def _as_in_a_cell(parse: Callable[[str], int]) -> BeforeValidator:
    def read(value: object) -> int:
        try:
            return parse(" ".join(map(str, value)) if isinstance(value, list) else str(value))
        except ValueError as error:
            raise ValueError(str(error).removesuffix(".")) from None

    return BeforeValidator(read)


class Grid(Frozen):
    """The times on offer where times.csv gives none."""

    days: Annotated[int, _as_in_a_cell(cells.parse_days)] = 0b11111
    start: Annotated[int, _as_in_a_cell(cells.parse_clock)] = 8 * 60
    end: Annotated[int, _as_in_a_cell(cells.parse_clock)] = 18 * 60
    step: Annotated[int, Field(ge=5, le=24 * 60)] = 60
    duration: Annotated[int, Field(ge=5, le=24 * 60)] = 50

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end is not after start")
        return self


class Files(Frozen):
    encoding: str | None = None

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, name: str) -> str:
        try:
            b"a".decode(codecs.lookup(name).name, "ignore")
        except (LookupError, ValueError):
            raise ValueError(f"{name!r} is not an encoding such as cp1250") from None
        return name


class Settings(Frozen):
    name: str = ""
    slot: Slot = 5
    term: Term = Term()
    weights: Weights = Weights()
    grid: Grid = Grid()
    files: Files = Files()
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)

    @field_validator("term")
    @classmethod
    def _zone_is_known(cls, term: Term) -> Term:
        if term.timezone is not None:
            time_zone(term.timezone)
        return term

    @field_validator("columns")
    @classmethod
    def _columns_are_known(cls, columns: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
        checked = {}
        for table, mapping in columns.items():
            schema = next((schema for schema in INPUT_TABLES if schema.is_called(table)), None)
            if schema is None:
                raise ValueError(
                    f"{table!r} is not one of the tables {listing((s.name for s in INPUT_TABLES), 20)}"
                )
            if unknown := mapping.keys() - schema.columns.keys():
                raise ValueError(
                    f"{table} has no column {listing(sorted(unknown))}, only {listing(schema.columns, 30)}"
                )
            checked[schema.name] = {column: clean(heading) for column, heading in mapping.items()}
        return checked


def time_zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name!r} is not a time zone such as Europe/Prague") from None


def read_settings(data: bytes, file: str, findings: Findings) -> Settings:
    try:
        values: dict[str, Any] = tomllib.loads(decode(data, file, None, findings))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise refuse(
            file, f"is not valid TOML: {error}", "Correct that line; text needs straight quotes"
        ) from None
    with validating(file, "See docs/input.md for the settings"):
        return Settings.model_validate(values)
