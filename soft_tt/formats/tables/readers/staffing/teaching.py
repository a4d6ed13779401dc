"""Reads teaching.csv, which is a list of who may teach what, or a sheet of instructors against courses."""

import re
from collections.abc import Sequence

from soft_tt.errors import refuse
from soft_tt.formats.sheets.columns import cell_at, column_letter
from soft_tt.formats.sheets.keys import heading_key, match_key
from soft_tt.formats.tables.readers.draft import ClassDraft, Draft, Offer
from soft_tt.formats.tables.readers.selectors import SelectedNames, Selectors
from soft_tt.formats.tables.readers.staffing.cells import people_in, without_choices
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.phrases import listing

# These head the figures that offices keep beside the penalties of a sheet. `Max` alone may be a name.
_FIGURE = re.compile(
    r"(?:(?:grand)?totals?|min(?:imum)?|max(?:imum)?|n(?:o|um|umber)(?:of)?|weekly|contact|teaching|class)*"
    r"(?:totals?|count|credits?|ects|units|hours|hrs|load|sections|classes|courses|size|students|capacity"
    r"|enroll?ments?|needs|needed|year|level|semester|term)(?:(?:a|per)week|needed)?"
)
_MAY_TEACH = re.compile(r"(?:can|may|ableto|willingto)teach|qualified|eligible|approved|allowed|willing")


def read_teaching(draft: Draft, table: Table) -> None:
    """Notes for each class who may teach it, and at what penalty."""
    reader = _TeachingReader(draft, table)
    if _is_a_list(table):
        reader.read_list()
    elif table.has("course") or table.has("class"):
        reader.read_columns_of_instructors()
    elif reader.is_about_something_else():
        what = "names no course and has no column instructor, and is ignored"
        table.findings.warn(
            table.name, what, "Head its columns instructor and course if it says who may teach"
        )
    else:
        reader.read_columns_of_courses()
    if reader.skipped:
        what = f"the courses table has no course {listing(map(repr, reader.skipped))}, so that is skipped"
        table.findings.warn(table.name, what)


def _is_a_list(table: Table) -> bool:
    return table.has("instructor") and any(map(table.has, ("course", "class", "type")))


def parse_offer(text: str) -> int | None:
    """Reads the penalty of letting somebody teach a class. None stands for not letting them."""
    if text.casefold() in ("required", "hard"):
        remedy = "To give somebody a class, name them under instructor in the courses table"
        raise cells.unreadable(text, "is not a penalty of the teaching table", remedy)
    if text[:1].isdigit() or text.casefold() in ("prohibited", "forbidden", "unavailable"):
        return cells.parse_penalty(text)
    if (mark := cells.parse_mark(text)) is None:
        raise cells.unreadable(text, "is not a penalty", "Write a whole number, 0 or more, or prohibited")
    return 0 if mark else None


class _TeachingReader:
    """Reads the teaching table in each of its three layouts."""

    def __init__(self, draft: Draft, table: Table) -> None:
        self.draft, self.table = draft, table
        self.selectors = Selectors(draft, table, "class", is_sheet=not _is_a_list(table))
        self.skipped: dict[str, None] = {}

    def is_about_something_else(self) -> bool:
        """Tells whether this is an office's own file of that name, which earlier releases passed over."""
        texts = {text for row in (self.table.header, *self.table.body) for text in row if text}
        return not self.table.has("instructor") and not any(map(self._named_by, texts))

    def read_list(self) -> None:
        spare = self.table.spare_columns()
        permits = {
            index: heading for index, heading, _ in spare if _MAY_TEACH.fullmatch(heading_key(heading))
        }
        self.table.index |= {_key(index): index for index in permits}
        self.table.claim(permits, "whether they may teach it")
        for row in self.table.rows(["instructor"]):
            people, selection = self._people(row), self._selection(row)
            penalty = row.get("penalty", parse_offer, 0)
            if not all(row.get(_key(index), _parse_permit, False) for index in permits):
                penalty = None
            if selection and not row.failed:
                self._offer(row, "penalty", people, self._classes(row, selection), selection, penalty)

    def read_columns_of_instructors(self) -> None:
        """Reads a sheet that has a row for each course, and a column for each instructor."""
        table = self.table
        columns = {
            index: heading
            for index, heading, values in table.spare_columns()
            if heading in self.draft.instructor_names or _may_be_an_instructor(heading, values)
        }
        if table.has("penalty") or not any(columns.values()):
            remedy = "Add one, or give each instructor a column of penalties"
            raise refuse(table.where(), "there is no column instructor", remedy)
        self._claim(columns, "an instructor's penalties")
        header = self._header()
        people = {
            index: people_in(self.draft, header, f"{heading};", _key(index))
            for index, heading in columns.items()
        }
        for row in table.rows([]):
            if (selection := self._selection(row)) and not row.failed:
                classes = self._classes(row, selection)
                for index, names in people.items():
                    self._offer_in_cell(row, index, names, classes, selection)

    def read_columns_of_courses(self) -> None:
        """Reads a sheet that has a row for each instructor, and a column for each course."""
        table = self.table
        if not table.has("instructor") and self._named_by(table.header[0]) is None:
            table.index["instructor"] = 0
        columns, headings = {}, {}
        for index, heading, values in table.spare_columns():
            if selection := self._named_by(heading):
                columns[index], headings[index] = selection, heading
            elif _is_a_figure(heading):
                self._warn_of_limit(heading)
            elif values and _are_offers(values):
                headings[index] = heading
        if not columns or not table.has("instructor"):
            what = "has neither the columns instructor and course, nor a column for each course"
            raise refuse(table.where(), what, "Head the columns instructor, course and penalty")
        self._claim(headings, "a course's penalties")
        for index in headings.keys() - columns.keys():
            self._unknown_course(self._header(), _key(index), headings[index])
        classes = {index: self.selectors.matching(selection) for index, selection in columns.items()}
        for row in table.rows([]):
            people = self._people(row)
            for index, selection in columns.items():
                self._offer_in_cell(row, index, people, classes[index], selection)

    def _warn_of_limit(self, heading: str) -> None:
        if heading_key(heading).startswith(("min", "max")) or Concept.HOURS in concepts_in(heading):
            why = "the teaching table holds no limits"
            remedy = "Move it to instructors.csv, as min_load, max_load or max_courses"
            self.table.findings.warn_of_ignored_column(self.table.name, repr(heading), why, remedy)

    def _header(self) -> Row:
        return Row(self.table, self.table.header_row + 1, self.table.header, 0)

    def _claim(self, headings: dict[int, str], meaning: str) -> None:
        """Takes the columns of a sheet. It objects if their cells look like yes and no."""
        table = self.table
        for index, heading in list(headings.items()):
            table.index[_key(index)] = index
            if not heading and table.distinct(index):
                what = f"column {column_letter(index)} has penalties but no heading"
                raise refuse(table.where(), what, "Give it one, or clear it")
        table.claim(headings, meaning)
        texts = {cell_at(index)(row) for index in headings for row in table.body}
        if texts == {"0", "1"}:
            what = "holds only 0 and 1, which are read as penalties, so everybody may teach everything"
            table.findings.warn(table.name, what, "If 0 means that they may not, leave those cells blank")

    def _named_by(self, heading: str) -> SelectedNames | None:
        """Reads a heading that names a course, a class, or a course and a type, such as `CS1 lab`."""
        draft, header = self.draft, self._header()
        course, _, kind = heading.replace("(", " ").rstrip(")").rpartition(" ")
        if heading in draft.course_names and (name := draft.course_names.lookup(heading, header, "")):
            return SelectedNames(courses=(name,))
        if heading in draft.class_names and (name := draft.class_names.lookup(heading, header, "")):
            return SelectedNames(classes=(name,))
        if course in draft.course_names and kind in self.selectors.types:
            name = draft.course_names.lookup(course.strip(), header, "")
            selection = self._in_any_spelling(SelectedNames(courses=(name or "",), types=(kind,)))
            return selection if name and self.selectors.matching(selection) else None
        return None

    def _people(self, row: Row) -> list[str]:
        parts = without_choices([row.required("instructor")])
        return [name for part in parts for name in people_in(self.draft, row, part.strip(" ,"))]

    def _selection(self, row: Row) -> SelectedNames | None:
        """Returns what a row says may be taught. It is None if the row names nothing that is known."""
        draft = self.draft
        if not any(map(row.text, ("course", "class", "type"))):
            row.error("course", "is blank", "Name a course or a class, or delete the row")
            return None
        courses = []
        for code in draft.course_codes(row.text("course")):
            if name := draft.course_names.lookup(code, row, "course"):
                courses.append(name)
            else:
                self._unknown_course(row, "course", code)
        if row.text("course") and not courses:
            return None
        types = self.selectors.types
        kinds = [t if t in types else types.find(t, row, "type") or "" for t in types.split(row.text("type"))]
        classes = draft.class_names.listed(row, "class")
        return self._in_any_spelling(SelectedNames(tuple(classes), tuple(courses), types=tuple(kinds)))

    def _in_any_spelling(self, selection: SelectedNames) -> SelectedNames:
        """Lets `lab` stand for `Lab` too, as each course has its own spelling of its types."""
        keys, known = set(map(match_key, selection.types)), self.selectors.types.exact
        return selection._replace(types=tuple(known[kind] for kind in known if match_key(kind) in keys))

    def _unknown_course(self, row: Row, column: str, code: str) -> None:
        if self.draft.skip_unknown:
            self.skipped[code] = None
        else:
            remedy = self.draft.course_names.remedy(code, "Add it there, or pass --skip-unknown")
            row.error(column, f"course {code!r} is not in the courses table", remedy)

    def _classes(self, row: Row, selection: SelectedNames) -> list[ClassDraft]:
        if not (classes := self.selectors.matching(selection)):
            filled = [self.table.heading(name) for name in ("course", "class", "type") if row.text(name)]
            row.error("", f"no class matches all of its {listing(filled)}", "Correct or clear one of them")
        return classes

    def _offer_in_cell(
        self, row: Row, index: int, people: list[str], classes: list[ClassDraft], selection: SelectedNames
    ) -> None:
        if row.at(index):
            self._offer(row, _key(index), people, classes, selection, row.get(_key(index), parse_offer, 0))

    def _offer(
        self,
        row: Row,
        column: str,
        people: Sequence[str],
        classes: Sequence[ClassDraft],
        selection: SelectedNames,
        penalty: int | None,
    ) -> None:
        """Lets the people teach the classes. Of two rows about one class, the more precise one holds."""
        precision = 4 if selection.classes else 2 * bool(selection.courses) + bool(selection.types)
        offer = Offer(penalty, precision, row)
        for name in people:
            for whole in dict.fromkeys(cls.whole for cls in classes):
                offers = self.draft.offers.setdefault(whole, {})
                other = offers.setdefault(name, offer)
                if other.precision < precision:
                    offers[name] = offer
                elif other.precision == precision and other.penalty != penalty:
                    what = f"{name} has another penalty for class {whole!r} in row {other.row.number}"
                    row.error(column, what, "Keep one of the two")
                    break


def _key(index: int) -> str:
    """Gives the name by which a row finds one column of a sheet."""
    return f"column {index}"


def _parse_permit(text: str) -> bool:
    if (mark := cells.parse_mark(text)) is None:
        raise cells.unreadable(text, "does not tell whether they may teach it", "Write yes or no")
    return mark


def _is_a_figure(heading: str) -> bool:
    return bool(_FIGURE.fullmatch(heading_key(heading)))


def _may_be_an_instructor(heading: str, values: set[str]) -> bool:
    """Half is enough, so that a slip beside one penalty is reported, and does not drop the person."""
    offers = sum(cells.reads(parse_offer, text) for text in values)
    return not _is_a_figure(heading) and 2 * offers >= len(values)


def _are_offers(values: set[str]) -> bool:
    return not values or cells.mostly(lambda text: cells.reads(parse_offer, text), values)
