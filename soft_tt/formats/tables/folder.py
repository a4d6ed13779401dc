"""Tells which files of a folder are tables, going by their names."""

from pathlib import Path

from soft_tt.errors import refuse
from soft_tt.formats.sheets.headings import Schema
from soft_tt.formats.sheets.sheet import WORKBOOK_SUFFIXES
from soft_tt.formats.solution_tables import ALL_FILES
from soft_tt.formats.vocabulary.exams import EXAM_TABLES
from soft_tt.formats.vocabulary.schema import INPUT_TABLES

_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES)
_OUR_OUTPUTS = (*(name.removesuffix(".csv") for name in ALL_FILES), "readme")


def stem_of(path: Path) -> str:
    """Returns a name without its suffixes: `rooms.csv.gz` and `rooms.csv.csv` are both `rooms`."""
    while path.suffix.lower() in (*_SUFFIXES, ".gz"):
        path = path.with_suffix("")
    return path.name


def files_in(folder: Path) -> list[Path]:
    """Returns the files of a folder, without hidden ones and the lock files of spreadsheets."""
    try:
        return sorted(
            path for path in folder.iterdir() if not path.name.startswith((".", "~$")) and not path.is_dir()
        )
    except OSError as error:
        raise refuse(str(folder), f"cannot be read ({error.strerror})", "Check the path") from None


def tables_in(folder: Path) -> list[Path]:
    """Returns the files that could hold a table of the input."""
    return [
        file
        for file in files_in(folder)
        if stem_of(file) != file.name and stem_of(file).lower() not in _OUR_OUTPUTS
    ]


def schema_called(name: str) -> Schema | None:
    return next((schema for schema in INPUT_TABLES if schema.is_called(name)), None)


def exam_schema_called(name: str) -> Schema | None:
    return next((schema for schema in EXAM_TABLES if schema.is_called(name)), None)
