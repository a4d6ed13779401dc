"""Defines what an export can be asked for. It imports no writer, so the commands can list the choices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Literal, NamedTuple

# "html" is one of the lists of an exam session, laid out for printing. "report" is the report's web page.
Format = Literal["csv", "xlsx", "ics", "html", "itc2019", "itc2007", "fet", "report", "json"]
ExamList = Literal["exams", "session", "doors", "students", "invigilators", "cover", "crowded"]
Role = Literal["student", "invigilator"]


@dataclass(frozen=True)
class ExportChoices:
    """Holds the options of one export. The defaults give the whole timetable."""

    filters: Mapping[str, Sequence[str]] = field(default_factory=dict)
    output: Path | None = None  # the file that will be written, if that is known
    is_piped: bool = False  # another program reads it, so a CSV file gets no byte order mark
    own_columns: bool = False
    exam_list: ExamList | None = None
    with_students: bool = False

    # These are for calendars.
    made: datetime = field(default_factory=lambda: datetime.now(UTC).replace(microsecond=0))
    start: date | None = None
    timezone: str | None = None
    weeks: int | None = None
    term_name: str | None = None
    previous: Path | None = None

    @property
    def is_filtered(self) -> bool:
        return any(self.filters.values())


class Exported(NamedTuple):
    """Holds the content of a file, and what its user should know."""

    data: bytes
    warnings: list[str]
