"""Defines a sheet: the text of its cells, and what is merged, hidden or faulty among them."""

import re
from dataclasses import dataclass, field

from soft_tt.errors import InputError, refuse

HEADER_ROWS = 30  # how far down a header is looked for
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods", ".xls")
# As spreadsheets write them into CSV files, in their user's language: #N/A, #NV, #¡VALOR!, #NOM?, Err:502.
ERROR_VALUE = re.compile(
    r"#(?:N/[ABD]|NV|N\.D\.?|I/T|Н/Д|SAKNAS|PUUTTUU|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI"
    r"|[¡¿]?[^\W\da-z_]{2,12}(?:/0)?[!?])|Err:\d{3}"
)
NO_VALUE = "="  # the fault of a formula whose result was not saved

Place = tuple[int, int]  # row and column, from 0


class Shown(str):
    """Holds a number as its format shows it, such as `30 seats`.

    `plain` is for columns that want the number.
    """

    plain: str


@dataclass(frozen=True)
class Sheet:
    """Holds the cells of a CSV file, or of one sheet of a workbook, as text."""

    name: str  # as messages give it
    rows: list[list[str]]  # row 1 first
    faults: dict[Place, str] = field(default_factory=dict)  # an error value such as #N/A, or NO_VALUE
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell
    hidden_rows: list[int] = field(default_factory=list)
    is_hidden: bool = False


def too_many(file: str, what: str, limit: int) -> InputError:
    return refuse(
        file, f"has more than the limit of {limit:,} {what}", "Delete the rows and columns not in use"
    )


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
