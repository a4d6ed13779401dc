"""Finds the tables in a folder or a workbook."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.files import read_bytes
from soft_tt.formats.tables.schema import COURSES, INPUT_TABLES, Schema
from soft_tt.formats.tables.settings import FILE_NAME, Settings, read_settings
from soft_tt.formats.tables.sheets import WORKBOOK_SUFFIXES, Sheet, csv_sheet, is_workbook, workbook_sheets
from soft_tt.formats.tables.table import Headings, Table
from soft_tt.formats.tables.text import decode
from soft_tt.phrases import listing, suggest

_SUFFIXES = (".csv", ".tsv", ".txt", ".xls", ".ods", *WORKBOOK_SUFFIXES)
_OUR_OUTPUTS = ("timetable", "violations", "sectioning", "readme")


def _stem(path: Path) -> str:
    """`Rooms.csv.gz` and `rooms.csv.csv` are both `rooms`."""
    while path.suffix.lower() in (*_SUFFIXES, ".gz"):
        path = path.with_suffix("")
    return path.name


def _files_in(folder: Path) -> list[Path]:
    try:
        return sorted(
            path for path in folder.iterdir() if not path.name.startswith((".", "~$")) and not path.is_dir()
        )
    except OSError as error:
        raise refuse(str(folder), f"cannot be read ({error.strerror})", "Check the path") from None


def input_files(path: Path) -> list[Path]:
    """The files that reading `path` would use, which no output may replace."""
    if not path.is_dir():
        return [path, path.with_name(FILE_NAME)] if path.name else [path]
    return [
        file
        for file in _files_in(path)
        if file.name.lower() == FILE_NAME
        or (file.suffix.lower() in WORKBOOK_SUFFIXES and _stem(file).lower() not in _OUR_OUTPUTS)
        or (_stem(file) != file.name and _schema_called(_stem(file)))
    ]


def _schema_called(name: str) -> Schema | None:
    return next((schema for schema in INPUT_TABLES if schema.is_called(name)), None)


def read_sheet(data: bytes, file: str, headings: Headings, encoding: str | None, findings: Findings) -> Sheet:
    """The one table of a file. In a workbook, that is the sheet of its name or the only one that fits."""
    if not is_workbook(data):
        return csv_sheet(decode(data, file, encoding, findings), file, headings.recognised)
    sheets = {name: sheet for name, sheet in workbook_sheets(data, file).items() if any(map(any, sheet.rows))}
    fitting = [name for name in sheets if headings.schema.is_called(name)] or [
        name for name, sheet in sheets.items() if any(map(headings.recognised, sheet.rows[:30]))
    ]
    if len(fitting) > 1:
        raise refuse(
            file, f"sheets {listing(fitting)} could each be the table", f"Name one {headings.schema.name}"
        )
    chosen = (fitting or list(sheets) or [""])[0]
    if (others := [name for name in sheets if name != chosen]) and headings.schema in INPUT_TABLES:
        findings.warn(file, f"ignored sheet {listing(others)}")
    return sheets.get(chosen, Sheet(file, []))


class Source:
    def __init__(self, path: Path, data: bytes | None, findings: Findings) -> None:
        """`data` is the content of a workbook, or None for a folder."""
        self.findings, self.settings = findings, Settings()
        self._found: dict[str, list[tuple[bool, str, Callable[[], Sheet]]]] = {}
        files = _files_in(path if data is None else path.parent)
        for file in files:
            if file.name.lower() == FILE_NAME:
                self.settings = read_settings(read_bytes(file), file.name, findings)
        if data is not None:
            self._add_workbook(data, path.name)
        else:
            self._add_files(
                [file for file in files if _stem(file) != file.name and file.suffix.lower() != ".toml"]
            )
        if not self.has(COURSES):
            raise refuse(
                str(path), "has no courses table", "Add courses.csv; `softtt init DIR` writes starter tables"
            )

    def _add_files(self, files: list[Path]) -> None:
        others = []
        for file in files:
            if schema := _schema_called(_stem(file)):
                self._add(schema, _stem(file), file.name, partial(self._read_file, file, schema))
            elif _stem(file).lower() not in _OUR_OUTPUTS:
                others.append(file)
        needs_workbook = not self.has(COURSES)
        for file in others:
            if needs_workbook and file.suffix.lower() in WORKBOOK_SUFFIXES:
                self._add_workbook(read_bytes(file), file.name)
            elif file.suffix.lower() != ".txt":
                self._ignore(_stem(file), file.name)

    def _add_workbook(self, data: bytes, file: str) -> None:
        for name, sheet in workbook_sheets(data, file).items():
            if not any(map(any, sheet.rows)):
                continue
            if schema := _schema_called(name):
                self._add(schema, name, sheet.name, partial(lambda found: found, sheet))
            else:
                self._ignore(name, sheet.name)

    def _add(self, schema: Schema, name: str, where: str, read: Callable[[], Sheet]) -> None:
        # A list of students or of sections often lies beside the table that could go by its name.
        is_far_fetched = name.lower() in ("students", "sections")
        self._found.setdefault(schema.name, []).append((is_far_fetched, where, read))

    def _ignore(self, name: str, where: str) -> None:
        tables = [schema.name for schema in INPUT_TABLES]
        self.findings.warn(
            where, "is not named after a table, and is ignored", suggest(name, tables, "Nothing is needed")
        )

    def _headings(self, schema: Schema) -> Headings:
        return Headings(schema, self.settings.columns.get(schema.name, {}))

    def _read_file(self, file: Path, schema: Schema) -> Sheet:
        return read_sheet(
            read_bytes(file), file.name, self._headings(schema), self.settings.files.encoding, self.findings
        )

    def has(self, schema: Schema) -> bool:
        return schema.name in self._found

    def table(self, schema: Schema) -> Table:
        found = self._found[schema.name]
        likely = [entry for entry in found if not entry[0]] or found
        if len(likely) > 1:
            raise refuse(
                listing(entry[1] for entry in likely), f"each could be the {schema.name} table", "Keep one"
            )
        for entry in found:
            if entry not in likely:
                self.findings.warn(entry[1], f"is ignored in favour of {likely[0][1]}")
        return Table(likely[0][2](), self._headings(schema), self.findings)

    def read(self, schema: Schema, reader: Callable[[Table], None]) -> bool:
        """Read a table if it is there. False if it is there and cannot be read at all."""
        try:
            if self.has(schema):
                reader(self.table(schema))
        except InputError as error:
            self.findings.absorb(error)
            return False
        return True
