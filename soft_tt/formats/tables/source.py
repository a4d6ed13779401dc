"""Finds the tables in a folder, a workbook or a lone file."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.files import name_of, read_bytes
from soft_tt.formats.sheets.csv_files import csv_sheet
from soft_tt.formats.sheets.headings import Headings, Schema
from soft_tt.formats.sheets.merged import as_table
from soft_tt.formats.sheets.opening import refuse_disguised
from soft_tt.formats.sheets.sheet import HEADER_ROWS, WORKBOOK_SUFFIXES, Sheet, is_workbook
from soft_tt.formats.sheets.text import decode
from soft_tt.formats.sheets.workbooks.reading import workbook_sheets
from soft_tt.formats.tables.folder import exam_schema_called, files_in, schema_called, stem_of, tables_in
from soft_tt.formats.tables.found import Found, for_exams_alone, sort_out_exam_tables
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.tables.settings import FILE_NAME, Settings, read_settings
from soft_tt.formats.vocabulary.exams import EXAM_TABLES, EXAMS, PERIODS, SESSION_TABLES
from soft_tt.formats.vocabulary.exports import EXPORT, ROOM_LIST
from soft_tt.formats.vocabulary.schema import (
    AVAILABILITY,
    COURSES,
    ENROLLMENTS,
    INPUT_TABLES,
    INSTRUCTORS,
    PREFERENCES,
    ROOMS,
    TEACHING,
)
from soft_tt.phrases import listing, suggest

KINDS_OF_PROBLEM = (
    "Give a table of courses, a folder of tables, a workbook, ITC 2019 XML, or JSON from `softtt convert`"
)


def input_files(path: Path) -> list[Path]:
    """Returns the files that reading `path` would use, which no output may replace."""
    if not path.is_dir():
        return [path, path.with_name(FILE_NAME)] if path.name else [path]
    tables = tables_in(path)
    has_courses = any(COURSES.is_called(stem_of(file)) for file in tables)
    return [file for file in files_in(path) if file.name.lower() == FILE_NAME] + [
        file
        for file in tables
        if not has_courses
        or file.suffix.lower() in WORKBOOK_SUFFIXES
        or schema_called(stem_of(file))
        or exam_schema_called(stem_of(file))
    ]


def read_sheet(
    data: bytes,
    file: str,
    headings: Headings,
    encoding: str | None,
    findings: Findings,
    neighbours: Callable[[], Iterable[bytes]] = tuple,
) -> Sheet:
    """Returns the one table of a file.

    In a workbook, that is the sheet of its name or the only one that fits.
    """
    if not is_workbook(data):
        if Path(file).suffix.lower() in WORKBOOK_SUFFIXES:
            refuse_disguised(data, file)
        return csv_sheet(decode(data, file, encoding, findings, neighbours), file, headings.recognised)
    sheets = workbook_sheets(data, file)
    fitting = [name for name in sheets if headings.schema.is_called(name)] or [
        name for name, sheet in sheets.items() if any(map(headings.recognised, sheet.rows[:HEADER_ROWS]))
    ]
    fitting = [name for name in fitting if not sheets[name].is_hidden] or fitting
    if len(fitting) > 1:
        raise refuse(
            file, f"sheets {listing(fitting)} could each be the table", f"Name one {headings.schema.name}"
        )
    chosen = (fitting or list(sheets) or [""])[0]
    others = [
        f"{name} (hidden)" if sheet.is_hidden else name for name, sheet in sheets.items() if name != chosen
    ]
    if others and headings.schema in (*INPUT_TABLES, *SESSION_TABLES):
        findings.warn(file, f"ignored sheet {listing(others)}")
    return as_table(sheets.get(chosen, Sheet(file, [])), headings, findings)


class Source:
    """Finds which file or sheet holds each table, and opens it on request."""

    def __init__(
        self,
        path: Path,
        data: bytes | None,
        findings: Findings,
        exams: bool = False,
        may_be_partial: bool = False,
    ) -> None:
        """Reads the settings and lists the tables.

        `data` is the content of a workbook or a lone table, or None for a folder. `exams` asks for the exam
        session. Unless the tables `may_be_partial`, they must include courses or exams.
        """
        self.path, self.name = path, path.resolve().name if data is None else path.stem
        self._wants_exams, self._is_foreign = exams, False
        self.findings, self.settings = findings, Settings()
        self._found: dict[str, list[Found]] = {}
        self._unnamed: list[Found] = []
        self._files: list[Path] = []  # those named after a table
        for file in files_in(path if data is None else path.parent):
            if file.name.lower() == FILE_NAME:
                self.settings = read_settings(read_bytes(file), file.name, findings)
        if data is None:
            self._add_files(tables_in(path))
        else:
            self._add_lone_file(path, data)
        if self._sees_exams():
            sort_out_exam_tables(self._found, self._unnamed, self._headings)
        elif exams:
            remedy = f"`softtt init {path} --exams` writes one" if data is None else "Add a sheet named exams"
            raise refuse(str(path), "has no exams table", remedy)
        # An office may keep a list of exams beside a term whose courses table has a name of its own.
        is_session = self.has(EXAMS) and (
            exams
            or self.settings.exams
            or self.has(PERIODS)
            or not any(map(self._has_course_column, self._unnamed))
        )
        if not (self.has(COURSES) or is_session or may_be_partial):
            if not any(map(self._has_course_column, self._unnamed)):
                # An office may well give one of these names to its only list of classes.
                self._unnamed += [*self._found.pop(TEACHING.name, ()), *self._found.pop(INSTRUCTORS.name, ())]
            self._choose_courses(path, is_folder=data is None)
        self.is_for_exams = self.has(EXAMS) and (exams or not self.has(COURSES))
        tables = [schema.name for schema in (*INPUT_TABLES, *(EXAM_TABLES if self.has(EXAMS) else [EXAMS]))]
        for found in self._unnamed:
            if not found.where.lower().endswith(".txt"):
                what = "is not named after a table, and is ignored"
                if found.is_hidden:
                    what = f"is hidden, {what}"
                findings.warn(found.where, what, suggest(found.name, tables, "Nothing is needed"))

    def _add_files(self, files: list[Path]) -> None:
        """Enters the files of a folder. Other workbooks are opened only until a courses table is found."""
        self._files = [file for file in files if schema_called(stem_of(file))]
        of_exams = [file for file in files if EXAMS.is_called(stem_of(file))]
        others = [file for file in files if file not in (*self._files, *of_exams)]
        for file in self._files:
            self._add(Found(stem_of(file), file.name, partial(self._read_file, file, None)))
        # An .ods or .xls beside an .xlsx is most likely what that was saved from.
        for suffixes in (".xlsx", ".xlsm"), WORKBOOK_SUFFIXES:
            if self.has(COURSES) and (of_exams or self._sees_exams() or not self._wants_exams):
                break
            for file in [file for file in others if file.suffix.lower() in suffixes]:
                if is_workbook(data := read_bytes(file)):
                    self._add_workbook(data, file.name)
                    others.remove(file)
        for file in others:
            self._add(Found(stem_of(file), file.name, partial(self._read_file, file, None)))
        for file in of_exams:
            self._add_exams(file)

    def _add_exams(self, file: Path) -> None:
        """Enters the file named exams. As a workbook, it may hold the session's other tables too."""
        sheets: dict[str, Sheet] = {}
        with suppress(InputError):  # It is reported when the exams are read.
            if file.suffix.lower() in WORKBOOK_SUFFIXES and is_workbook(data := read_bytes(file)):
                sheets = workbook_sheets(data, file.name)
        if not any(map(EXAMS.is_called, sheets)):
            self._add(Found(stem_of(file), file.name, partial(self._read_file, file, None)))
            return
        for name, sheet in sheets.items():
            found = Found(name, sheet.name, partial(as_table, sheet), sheet.is_hidden)
            self._add(for_exams_alone(found, self._headings) if self.has(COURSES) else found)

    def _sees_exams(self) -> bool:
        return any(EXAMS.is_called(found.name) for found in self._unnamed)

    def _add_lone_file(self, path: Path, data: bytes) -> None:
        """Enters the one file that was given, and objects if it belongs with other tables beside it."""
        file = name_of(path)
        if is_workbook(data):
            self._add_workbook(data, file)
        else:
            self._add(Found(stem_of(path), file, partial(self._read_file, path, data)))
        schema = schema_called(stem_of(path))
        if self._sees_exams() and not is_workbook(data):
            beside = [other.name for other in tables_in(path.parent) if schema_called(stem_of(other))]
            if beside:
                what = f"is one table of a folder, which also holds {listing(beside)}"
                raise refuse(file, what, "Give the folder, so that all are read")
        if schema and schema not in (COURSES, TEACHING) and not (self.has(COURSES) or self._sees_exams()):
            what = f"is named as the {schema.name} table, which is not a problem by itself"
            raise refuse(file, what, "Give the folder that holds it and the courses table")
        if len(self._found) + (not self.has(COURSES)) == 1 and stem_of(path) != path.name:
            beside = [
                other.name
                for other in tables_in(path.parent)
                if schema_called(stem_of(other)) not in (None, COURSES)
            ]
            # A list of staff often lies beside the courses, and need say nothing of their teaching.
            matters = any(schema_called(stem_of(Path(name))) is not INSTRUCTORS for name in beside)
            if matters and schema is COURSES and not is_workbook(data):
                what = f"is one table of a folder, which also holds {listing(beside)}"
                raise refuse(file, what, "Give the folder, so that all are read")
            if (
                schema is TEACHING
                and not self.has(COURSES)
                and any(COURSES.is_called(stem_of(other)) for other in tables_in(path.parent))
            ):
                raise refuse(file, "is one table of a folder", "Give the folder, so that all are read")
            if beside:
                what = f"is read alone, without {listing(beside)}"
                self.findings.warn(file, what, "To read them together, give their folder")

    def _add_workbook(self, data: bytes, file: str) -> None:
        for name, sheet in workbook_sheets(data, file).items():
            self._add(Found(name, sheet.name, partial(as_table, sheet), sheet.is_hidden))

    def _add(self, found: Found) -> None:
        schema = schema_called(found.name)
        (self._found.setdefault(schema.name, []) if schema else self._unnamed).append(found)

    def _choose_courses(self, path: Path, is_folder: bool) -> None:
        """Chooses the courses table where none is named so. It must be the only one left that could be."""
        visible = [found for found in self._unnamed if not found.is_hidden] or self._unnamed
        is_lone = len(visible) == 1 and not self._found
        is_table = not is_folder and (
            stem_of(path) != path.name or any(f.where != name_of(path) for f in visible)
        )
        fitting = visible if is_lone and is_table else [*filter(self._has_course_column, visible)]
        if not fitting:
            self._is_foreign = True
            fitting = [*filter(self._has_course_column, visible)]
        if len(fitting) == 1 and self._is_foreign:
            self._choose_rooms([found for found in visible if found not in fitting])
        self.findings.lacks_courses = len(fitting) != 1
        if len(fitting) == 1:
            self._unnamed.remove(fitting[0])
            self._found[COURSES.name] = fitting
            if not is_lone:
                self.findings.warn(fitting[0].where, "is taken for the courses table", "Name it courses")
        elif is_lone and not is_folder:
            raise refuse(name_of(path), "is not a problem", KINDS_OF_PROBLEM)
        elif visible:
            names = listing(repr(found.name) for found in fitting or visible)
            raise refuse(str(path), "has no courses table", f"If it is among {names}, name that one courses")
        else:
            first = "Add courses.csv" if is_folder else "Add a sheet named courses"
            raise refuse(
                str(path), "has no courses table", f"{first}; `softtt init DIR` writes starter tables"
            )

    def _choose_rooms(self, others: list[Found]) -> None:
        """Takes the first unnamed table with rooms and capacities for the rooms table, if there is none."""
        headings = self._headings(ROOMS)
        if self.has(ROOMS):
            return
        for found in others:
            with suppress(InputError):
                rows = found.read(headings, Findings()).rows[:HEADER_ROWS]
                if any({"room", "capacity"} <= headings.candidates(row).keys() for row in rows):
                    self._unnamed.remove(found)
                    self._found[ROOMS.name] = [found]
                    self.findings.warn(found.where, "is taken for the rooms table", "Name it rooms")
                    return

    def _has_course_column(self, found: Found) -> bool:
        headings = self._headings(COURSES)
        try:
            rows = found.read(headings, Findings()).rows[:HEADER_ROWS]
        except InputError:
            return False
        header = max(rows, key=headings.recognised, default=[])
        # A list of who takes what has a course column too.
        is_enrollments = headings.recognised(header) < self._headings(ENROLLMENTS).recognised(header)
        return "course" in headings.candidates(header) and not is_enrollments

    def _headings(self, schema: Schema, is_foreign: bool = False) -> Headings:
        # A lone table of either kind takes the headings that are given for the other.
        twin = {PREFERENCES.name: AVAILABILITY, AVAILABILITY.name: PREFERENCES}.get(schema.name)
        columns = self.settings.columns
        spare = columns.get(twin.name, {}) if twin and not self.has(twin) else {}
        further = (ROOM_LIST if schema is ROOMS else EXPORT) if is_foreign or self._is_foreign else None
        return Headings(schema, columns.get(schema.name, spare), further)

    def _read_file(self, file: Path, data: bytes | None, headings: Headings, findings: Findings) -> Sheet:
        data, neighbours = read_bytes(file) if data is None else data, partial(self._contents_beside, file)
        return read_sheet(data, name_of(file), headings, self.settings.files.encoding, findings, neighbours)

    def _contents_beside(self, file: Path) -> Iterator[bytes]:
        for other in self._files:
            if other != file:
                with suppress(InputError):  # It is reported when its own turn comes.
                    yield read_bytes(other)

    def has(self, schema: Schema) -> bool:
        return schema.name in self._found

    def table(self, schema: Schema, home: Schema | None = None, findings: Findings | None = None) -> Table:
        """Opens a table that is known to be there, perhaps under the name of another, its `home`."""
        found, findings = self._found[(home or schema).name], findings or self.findings
        # A list of students or of sections often lies beside the table that could go by its name.
        likely = [entry for entry in found if entry.name.lower() not in ("students", "sections")] or found
        if schema.name == "groups":
            likely = [entry for entry in found if entry.name.lower() == "groups"] or found
        if len(likely) > 1:
            raise refuse(
                listing(entry.where for entry in likely), f"each could be the {schema.name} table", "Keep one"
            )
        for entry in found:
            if entry not in likely:
                findings.warn(entry.where, f"is ignored in favour of {likely[0].where}")
        headings = self._headings(schema)
        sheet = likely[0].read(headings, findings)
        # A table that opens with our own headings keeps its meaning, so further words are tried only if it
        # would not.
        if schema in (COURSES, ROOMS) and _lacks_its_key(sheet, headings):
            headings = self._headings(schema, is_foreign=True)
            self.findings.lacks_courses |= schema is COURSES and _lacks_its_key(sheet, headings)
        return Table(sheet, headings, findings)

    def values(self, schema: Schema, column: str) -> list[str]:
        """Returns a column's distinct values, or none if the table is missing or cannot be read."""
        with suppress(InputError):  # It is reported when the table's turn comes.
            if self.has(schema):
                return self.table(schema, findings=Findings()).distinct(column)
        return []

    def read(self, schema: Schema, reader: Callable[[Table], None], home: Schema | None = None) -> bool:
        """Reads a table if it is there. Returns False if it is there and cannot be read at all."""
        try:
            if self.has(home or schema):
                reader(self.table(schema, home))
        except InputError as error:
            self.findings.absorb(error)
            return False
        return True


def _lacks_its_key(sheet: Sheet, headings: Headings) -> bool:
    keys = {*headings.schema.required, "subject", "number", "class"}
    return all(keys.isdisjoint(headings.candidates(row)) for row in sheet.rows[:HEADER_ROWS])
