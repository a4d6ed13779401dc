"""Defines the one error that bad input raises, and gathers the findings that go into it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from soft_tt.phrases import listing

_PLACE = re.compile(r"(.*?), row (\d+)(.*)", re.DOTALL)
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""


@dataclass(frozen=True)
class Finding:
    """Describes something wrong or doubtful in the input: where it is, what it is and what to do."""

    where: str
    what: str
    remedy: str = ""
    ignored_column: str = field(default="", repr=False)  # if it warns of one that may change the problem

    def __str__(self) -> str:
        text = f"{self.where}: {self.what}" if self.where else self.what
        return f"{text}. {self.remedy}." if self.remedy else f"{text}."


class InputError(ValueError):
    """Says that the input cannot be used. `findings` holds every error that was found."""

    def __init__(self, *findings: Finding, command: str = "") -> None:
        """Takes the errors, and perhaps a `command` that gets further with the same input."""
        super().__init__(*findings)
        self.findings, self.command = findings, command

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def refuse(where: str, what: str, remedy: str = "") -> InputError:
    """Builds the error for a single finding. The caller raises it."""
    return InputError(Finding(where, what, remedy))


@dataclass(frozen=True)
class ColumnReading:
    """Records what a column was taken to mean, with a value from it."""

    heading: str
    meaning: str
    example: str


@dataclass(frozen=True)
class TableReading:
    """Records how a table was understood, so that `check` can show it."""

    file: str
    table: str
    columns: list[ColumnReading]
    ignored: list[str]


def folded(findings: Iterable[Finding]) -> list[Finding]:
    """Merges the findings of one mistake that many rows of a column make."""
    kinds: dict[object, list[Finding]] = {}
    for finding in findings:
        place = _PLACE.fullmatch(finding.where)
        kind = (place[1], place[3], re.sub(rf"{_QUOTED}|\d+", "", finding.what)) if place else finding
        kinds.setdefault(kind, []).append(finding)
    result = []
    for alike in kinds.values():
        # A few mistakes are listed singly, and more of them if each has its own remedy.
        if len(alike) > (5 if len({finding.remedy for finding in alike}) == 1 else 20):
            result.append(_as_one(alike))
            continue
        same: dict[tuple[str, str], list[Finding]] = {}
        for finding in alike:
            same.setdefault((finding.what, finding.remedy), []).append(finding)
        result += map(_as_one, same.values())
    return result


def _as_one(alike: list[Finding]) -> Finding:
    """Turns like findings into one, which lists their rows and their other values."""
    first = alike[0]
    rows = dict.fromkeys(place[2] for finding in alike if (place := _PLACE.fullmatch(finding.where)))
    if len(alike) == 1:
        return first
    _, *others = dict.fromkeys(value[0] if (value := re.search(_QUOTED, f.what)) else "" for f in alike)
    notes = [f"{len(rows):,} rows: {listing(rows, 5)}"] if len(rows) > 1 else []
    notes += [f"likewise {listing(others, 10)}"] if others else []
    return Finding(first.where, f"{first.what} ({'; '.join(notes)})", first.remedy) if notes else first


@dataclass
class Findings:
    """Gathers errors and warnings during a reading, so that the user sees them all in one go."""

    errors: dict[Finding, None] = field(default_factory=dict)
    warnings: dict[Finding, None] = field(default_factory=dict)
    readings: list[TableReading] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what `check` says besides, of nothing doubtful
    lacks_courses: bool = False  # then the input may be an office's own file, which needs importing

    def error(self, where: str, what: str, remedy: str = "") -> None:
        self.errors[Finding(where, what, remedy)] = None

    def warn(self, where: str, what: str, remedy: str = "") -> None:
        self.warnings[Finding(where, what, remedy)] = None

    def warn_of_ignored_column(self, file: str, column: str, why: str, remedy: str) -> None:
        """Warns of a column that is not read though it may matter. Every summary then names it too.

        `column` is the heading in quotes, or the column's letter if it has no heading.
        """
        what = f"column {column} is ignored, though it may change the problem: {why}"
        self.warnings[Finding(file, what, remedy, ignored_column=column)] = None

    @property
    def ignored_columns(self) -> tuple[tuple[str, str], ...]:
        """Gives the file and the name of each column that `warn_of_ignored_column` was told of."""
        return tuple((one.where, one.ignored_column) for one in self.warnings if one.ignored_column)

    def absorb(self, error: InputError) -> None:
        self.errors.update(dict.fromkeys(error.findings))

    def raise_errors(self) -> None:
        """Ends a reading: it merges repeated findings, and raises the errors if there are any."""
        self.warnings = dict.fromkeys(folded(self.warnings))
        if self.errors:
            raise InputError(*folded(self.errors))
