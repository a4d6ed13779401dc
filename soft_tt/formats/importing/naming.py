"""Finds the columns that say what a class is and who attends it."""

import re
from collections import defaultdict
from collections.abc import Callable

from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.timing import TIMING, unsure
from soft_tt.formats.importing.vocabulary import GROUP_OR_SECTION, SHIFT
from soft_tt.formats.tables import cells, codes
from soft_tt.formats.tables.columns import Cell, Columns, cell_at, joined
from soft_tt.formats.tables.layouts import join_people
from soft_tt.formats.tables.schema import heading_key
from soft_tt.phrases import listing

_CODE = r"[^\W\d_]{2,}(?:[ _&][^\W\d_]+)?[ *_.-]?\d{2,5}[A-Z]{0,2}"
_SECTION = re.compile(rf"({_CODE})[-*. /]+(\w{{1,4}})(?: [-–:] (.*))?")
_TITLED = re.compile(rf"({_CODE}) ?[-–:] (.*)")
_SEASON = r"(?:fall|autumn|spring|summer|winter|michaelmas|fa|sp|su|wi|ws|ss|wise|sose)"
_SEASON += r"(?: ?(?:term|semester|quarter))?"
_TERM = re.compile(
    rf"(?i){_SEASON}[ /-]?(?:20)?[123]\d(?:/\d+)?|(?:20)?[123]\d[ /-]?{_SEASON}|fall|spring|summer|winter"
)
_YEAR = re.compile("(?:acad(?:emic)?|term)?(?:year|yr)|ano(?:letivo|lectivo)?|annee|anno|jahr|rok")
_LABEL = re.compile(
    r"(?i)[a-z]|\d{1,3}|(?:g|gr|t|p|l|tp|td|pl|gruppe|groupe?|grupo|turma)\.? ?(?:\d\d?|\b[a-z])"
)
_HAS_DIGIT = re.compile(r"\d").search
_is_number = re.compile(r"\d[\d.,\s]*(?:[eE]\+?\d+)?").fullmatch
_FITS: dict[str, Callable[[str], object]] = {
    "enrolled": _is_number,
    "size": _is_number,
    "capacity": _is_number,
    "duration": _HAS_DIGIT,
    "weeks": lambda text: cells.reads(lambda weeks: cells.parse_weeks(weeks, 60), _bare_weeks(text)),
    "features": lambda text: not _is_number(text) and cells.parse_mark(text) is None,
    "groups": lambda text: cells.parse_mark(text) is None or text.isdigit(),
    "cross_listed": lambda text: cells.parse_mark(text) is None,
}


def _bare_weeks(text: str) -> str:
    """`S37-S42`, `KW 3`."""
    return re.sub(r"(?i)\b(?:s|sem|w|kw|v)\.? ?(?=\d)", "", text)


def drop_misfits(table: Columns) -> None:
    """Of the columns headed alike, takes the first that holds the right kind of values."""
    for column, places in table.rivals.items():
        if column not in TIMING and not table.is_mapped(column):
            fits = _FITS.get(column, bool)
            found = next((i for _, i in places if cells.mostly(fits, table.distinct(i)[:500])), None)
            table.index.pop(column, None)
            if found is not None:
                table.index[column] = found
    if table.has("weeks") and not table.is_mapped("weeks"):
        # Beside dates, a bare number is how many weeks, or the week of the year.
        has_dates = any(column in table.rivals for column in ("date", "start_date", "dates"))
        if has_dates and all(map(str.isdigit, table.distinct("weeks"))):
            del table.index["weeks"]
    if table.has("weeks"):
        table.rewrite("weeks", _bare_weeks)


def split_counts(table: Columns) -> None:
    """`28/30` under `Enrolled/Capacity`."""
    for index, heading, values in table.spare_columns():
        pairs = {text: re.fullmatch(r"(-?\d+) ?/ ?(\d+)", text) for text in values}
        if heading.count("/") == 1 and cells.mostly(pairs.get, pairs):
            for part, name in enumerate(heading.lower().split("/"), 1):
                column = (
                    "enrolled"
                    if re.search("enr|taken|regist", name)
                    else "size" * bool(re.search("cap|max|lim", name))
                )
                if column and not table.has(column):
                    table.index[column] = index
                    table.rewrite(
                        column, {text: m[part] if m else "" for text, m in pairs.items()}.__getitem__
                    )


def find_course(table: Columns) -> None:
    if table.is_mapped("course") or not table.has("subject") or not table.has("number"):
        _prefer_codes(table)
    codes.join_subject(table)
    join_people(table)
    if table.has("course") and not table.is_mapped("course"):
        if not table.has("class") and _mostly(table, "course", _SECTION):
            table.index["class"] = table.index.pop("course")
        elif _mostly(table, "course", _TITLED):
            _extract(table, "course", _TITLED, {"title": 2, "course": 1})
    if not table.has("course") and not table.has("class"):
        named = [index for index in _spare(table) if _mostly(table, index, _SECTION)]
        table.index.update({"class": named[0]} if len(named) == 1 else {})
    if table.has("class") and _mostly(table, "class", _SECTION):
        parts = {"title": 3} | ({} if table.has("course") else {"course": 1})
        _extract(table, "class", _SECTION, parts)
        table.rewrite("class", lambda text: re.sub(" [-–:] .*", "", text))
    if not table.has("course"):
        coded = [index for index in _spare(table) if _mostly(table, index, re.compile(_CODE))]
        if len(coded) == 1 and (table.has("room") or not table.has("title")) and _is_sure(table, coded[0]):
            table.index["course"] = coded[0]
        elif table.has("title") or (table.has("class") and not coded):
            table.index["course"] = table.index["title" if table.has("title") else "class"]
        else:
            raise unsure(table, "course", coded + [i for i in _spare(table) if i not in coded])


def _is_sure(table: Columns, index: int) -> bool:
    """Rooms have codes too. A course's goes with one title, in some other column."""
    if table.has("room"):
        return True
    titles = (i for i in _spare(table) if i != index and len(table.distinct(i)) == len(table.distinct(index)))
    return any(determines(table, cell_at(index), cell_at(other)) for other in titles)


def _prefer_codes(table: Columns) -> None:
    """Where one column names the course and another gives its code, the name is its title."""
    if table.is_mapped("course") or not table.has("course"):
        return
    coded = re.compile(r"\S*\d\S*|" + _CODE)
    rivals = [index for _, index in table.rivals["course"]]
    named = table.index["course"]
    if not _mostly(table, named, coded):
        for index in rivals:
            if _mostly(table, index, coded) and 2 * len(table.distinct(index)) > len(table.distinct(named)):
                table.index["course"] = index
                table.index.setdefault("title", named)
                return


def _mostly(table: Columns, column: str | int, shape: re.Pattern[str]) -> bool:
    return cells.mostly(shape.fullmatch, table.distinct(column)[:500])


def _extract(table: Columns, source: str, shape: re.Pattern[str], parts: dict[str, int]) -> None:
    index, matches = table.index[source], {text: shape.fullmatch(text) for text in table.distinct(source)}
    for column, part in parts.items():
        if column == "course" or (not table.has(column) and any(m and m[part] for m in matches.values())):
            table.index[column] = index
            texts = {t: (m[part] or "") if m else t * (column == "course") for t, m in matches.items()}
            table.rewrite(column, texts.__getitem__)


def _spare(table: Columns) -> list[int]:
    """The columns with values whose headings mean nothing to us."""
    known = {index for places in table.rivals.values() for _, index in places}
    return [index for index, _, values in table.spare_columns() if values and index not in known]


def determines(table: Columns, label: Cell, owner: Cell) -> bool:
    owners: dict[str, str] = {}
    return all(
        owners.setdefault(text, owner(row)) == owner(row) for row in table.body if (text := label(row))
    )


def find_term(table: Columns) -> None:
    """By its values, under any heading. `Fall` alone needs its year beside it."""
    spare = _spare(table)
    named = [index for index in spare if _mostly(table, index, _TERM)]
    if named and not table.has("term"):
        table.index["term"] = named[0]
    years = [
        i for i in spare if _YEAR.fullmatch(heading_key(table.heading_at(i))) and len(table.distinct(i)) > 1
    ]
    years = [index for index in years if _mostly(table, index, re.compile(r"(?:19|20)\d\d(?:[-/]\d+)?"))]
    if years and table.has("term") and not any(re.search(r"\d\d", text) for text in table.distinct("term")):
        table.derive(
            "term", joined([table.cell("term"), cell_at(years[0])]), [*table.sources("term"), years[0]]
        )


def tell_seats_from_limits(table: Columns) -> None:
    """A bare `Capacity` beside a head count is the room's, if all of a room's courses have the same."""
    heading = heading_key(table.heading("size"))
    if table.has("size", "enrolled", "room") and not table.has("capacity") and not table.is_mapped("size"):
        room = joined([table.cell("building"), table.cell("room")])
        is_shared = not determines(table, room, table.cell("course")) and len(table.distinct("size")) > 1
        if (
            re.fullmatch("[ck]apa[csz]it\\w*|capacidade?", heading)
            and is_shared
            and determines(table, room, table.cell("size"))
        ):
            table.index["capacity"] = table.index.pop("size")


def find_classes(table: Columns, account: Account) -> None:
    """Judged by the rows of one term, since the numbers of classes come round again."""
    course = table.cell("course")
    labels = [index for _, index in table.rivals.get("class", [])]
    labels = [
        index
        for index in labels
        if heading_key(table.heading_at(index)) != SHIFT or determines(table, cell_at(index), course)
    ]
    if table.has("groups") and not table.is_mapped("groups"):
        is_vague = heading_key(table.heading("groups")) in GROUP_OR_SECTION
        if is_vague and not _are_cohorts(table, course):
            labels.append(table.index.pop("groups"))
    if not table.is_mapped("class") and table.index.get("class", 0) >= 0:
        labels = labels or [index for index in table.sources("class") if "class" not in table.rivals]
        table.index.pop("class", None)

        def merit(index: int) -> tuple[int, bool]:
            label = cell_at(index)
            classes = {(course(row), label(row)) for row in table.body if label(row)}
            return len(classes), determines(table, label, course)

        if labels := [index for index in labels if any(map(cell_at(index), table.body))]:
            table.index["class"] = max(labels, key=merit) if labels[1:] else labels[0]
    numbers = [index for index in _spare(table) if cells.mostly(_is_count, table.distinct(index))]
    numbers += [index for column in ("enrolled", "size") for _, index in table.rivals.get(column, [])]
    if numbers and not any(map(table.has, ("enrolled", "size"))):
        _note_missing(table, "enrolled", "head count", numbers, account)
    for column in ("room", "instructor"):
        texts = [
            i
            for i in _spare(table)
            if not cells.mostly(_is_number, values := table.distinct(i)) and values[1:]
        ]
        if not table.has(column) and not (column == "room" and table.has("when")) and texts:
            _note_missing(table, column, column, texts, account)


def _note_missing(table: Columns, column: str, what: str, candidates: list[int], account: Account) -> None:
    headings = listing((repr(table.heading_at(i)) for i in candidates), 6).replace("' and '", "' or '")
    account.note(
        f"No column is read as the {what}. If it is {headings}, "
        f'name it, like --column {column}="{table.heading_at(candidates[0])}".'
    )


def _are_cohorts(table: Columns, course: Cell) -> bool:
    """A cohort has several courses. If it is named like a section, `A` or `TP1`, they must never coincide."""
    groups, when = table.cell("groups"), joined(map(table.cell, (*TIMING, "weeks")))
    texts = table.distinct("groups")
    are_labels = cells.mostly(_LABEL.fullmatch, {name for text in texts for name in cells.parse_list(text)})
    rows = {(groups(row), course(row), when(row) if are_labels else "") for row in table.body}
    courses: dict[object, set[str]] = defaultdict(set)
    at_once: dict[object, set[str]] = defaultdict(set)
    for text, name, time in rows:
        for group in cells.parse_list(text):
            courses[group].add(name)
            at_once[group, time if _HAS_DIGIT(time) else name].add(name)
    if are_labels:
        are_busy = sum(map(len, courses.values())) >= 2 * len(courses)
        return are_busy and all(len(names) == 1 for names in at_once.values())
    are_listed = any(len(cells.parse_list(text)) > 1 for text in texts)
    return are_listed or any(len(names) > 1 for names in courses.values())


def find_room_columns(table: Columns) -> None:
    """A room list is given for its capacities, so it is refused if they cannot be told."""
    drop_misfits(table)
    if not table.has("room"):
        raise unsure(table, "rooms.room", _spare(table))
    numeric = [index for index in _spare(table) if cells.mostly(_is_count, table.distinct(index))]
    if not table.has("capacity") and numeric:
        raise unsure(table, "rooms.capacity", numeric)


def _is_count(text: str) -> bool:
    return text.isdigit() and int(text[:9]) > 1
