"""Judges the columns that were not understood: most are harmless, some may matter, and some must not pass."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

from soft_tt.formats.sheets.columns import Columns, cell_at, column_letter
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.times import parse_span
from soft_tt.phrases import listing

# This matches the heading of a column of notes or of record keeping.
_REMARK = re.compile(
    r".*(?:note|comment|remark|reason|descr|memo|explanation|justification|updated|created|modified).*"
    r"|(?:requested|added|entered|approved)(?:by|on|at)?|date(?:requested|added|entered|approved)"
    r"|why|label|title|source|status|priority|info|details?|id|no|nr|row|ref|index|unnamed\d*"
    r"|bemerkung|kommentar|notiz|grund|poznamka|uwagi|notas?|observac\w+|comentarios?|motivo|remarques?|opmerking"
)
# Words in a heading that hint at one of our columns.
_HINTS = {
    "instructor": "instr(?!uction)|teach(?!ing)|lecturer|prof|tutor|staff|dozent|docent|enseignant",
    "size": "enrl|enrol|size|cap(?:acity)?$|students|headcount",
    "capacity": "cap|seat|size|places|occupan",
    "duration": "duration|length|(?<!credit)hours|minutes",
    "meetings": "perweek|weekly",
    "days": "days?$",
    "start": "start|begin|time$",
    "end": "^end|end$|endtime|finish",
    "weeks": "weeks",
    "room": "room$|venue|building|bldg",
    "features": "equip|feature|roomtype",
    "penalty": "penal|cost|weight|rating|rank|score|^preference$",
    "max": "max|avail|quantity",
    "min_load": "min|least",
    "max_load": "load|hours|max|most",
}
# This matches a heading that would narrow a row to some people or times.
_NARROWS = re.compile(
    r"each|per|(?:student)?(?:group|cohort|batch)s?|students?(?:id)?|(?:start|end)?dates?|days?|weeks?"
    r"|(?:start|end)(?:time)?"
)
# This matches a heading that may choose whom a row is about.
_SELECTS = re.compile(
    "instr|teach|lectur|prof|tutor|staff|faculty|person|who|name|course|class|section|module|subject|dep[ta]"
    "|program|curricul|year|level|appliesto|building|campus"
)
_TERM = re.compile("(?:acad(?:emic)?)?(?:term|semester)(?:code)?|strm")  # `academicterm`


def warn_of_ignored(table: Columns) -> None:
    """Names the columns that were ignored, with a further warning for each that may matter."""
    spare = [
        (repr(heading) if heading else column_letter(index), heading, values)
        for index, heading, values in table.spare_columns()
        if index < len(table.header) and (heading or values)
    ]
    if spare:
        names = [name for name, _, _ in spare]
        noun = "columns" if len(names) > 1 else "column"
        table.findings.warn(table.name, f"ignored {noun} {listing(names, 40)}")
    for name, heading, values in spare:
        if values and (doubt := _doubt(table, heading_key(heading), values)):
            remedy = f'{doubt[1]}, or write ignore = "{heading}" under [columns.{table.schema.name}]'
            table.findings.warn_of_ignored_column(table.name, name, doubt[0], remedy)


def _doubt(table: Columns, key: str, values: set[str]) -> tuple[str, str] | None:
    """Returns why an ignored column may matter, and what to do about it."""
    if table.schema.name in ("courses", "enrollments", "timetable"):
        if _TERM.fullmatch(key) and len(values) > 1:
            return f"{listing(sorted(values), 4)} are read as one term", "Keep the rows of one"
        if "stat" in key and any(re.match("cancel|drop|withdr", text.casefold()) for text in values):
            return "cancelled rows are read like the others", "Delete them"
    if _REMARK.fullmatch(key):
        return None
    if key.endswith("date"):
        matters = "weeks" in table.schema.columns and not table.has("weeks") and len(values) > 1
        return ("every row is read for the whole term", "Give weeks") if matters else None
    for column, hint in _HINTS.items():
        is_implied = column in ("duration", "end", "meetings") and table.has("start")
        is_implied = is_implied and (table.has("end") or any("-" in text for text in table.distinct("start")))
        if column in table.schema.columns and not (table.has(column) or is_implied) and re.search(hint, key):
            return f"no column gives the {column}", f"Head it {column} if it does"
    return None


def refuse_unread_selectors(table: Columns, known: Mapping[str, Names], selectors: Sequence[str]) -> None:
    """Refuses an unknown column that seems to say whom a row is about.

    A row that loses its selector would bind everybody. `known` holds the names of each column's kind.
    """
    for index, heading, values in table.spare_columns():
        key = heading_key(heading)
        if not values or _REMARK.fullmatch(key) or index >= len(table.header):
            continue
        kind = _kind_of(values, known)
        rows = [row for row in table.body if cell_at(index)(row)]
        if not _NARROWS.fullmatch(key) and (kind is None or table.has(kind)):
            is_sole_hope = key and not any(map(table.has, (*selectors, "room")))
            if not (kind or _SELECTS.search(key) or (is_sole_hope and cells.mostly(_is_like_a_name, values))):
                continue
            rows = [row for row in rows if not any(table.cell(column)(row) for column in selectors)]
        if rows:
            meaning = kind if kind in table.schema.columns else f"one of {listing(table.schema.columns, 12)}"
            table.findings.error(
                f"{table.where()}, column {heading or column_letter(index)}",
                f"is not understood, so the row with {rows[0][index]!r} would bind more than it says",
                f"Head it {meaning}, or notes if it selects nothing. "
                f"[columns.{table.schema.name}] in softtt.toml can name or ignore it too",
            )


def _is_like_a_name(text: str) -> bool:
    return len(text.split()) <= 3


def _kind_of(values: set[str], known: Mapping[str, Names]) -> str | None:
    # Small numbers and single letters match ids and days by chance.
    telling = {text for text in values if len(text) > 1 and not text.isdigit()}
    for kind, names in known.items():
        if cells.mostly(names.__contains__, telling):
            return kind
    if cells.mostly(partial(cells.reads, parse_days), telling - {"all", "All"}):
        return "days"
    is_time = cells.mostly(lambda text: ":" in text and cells.reads(parse_span, text), telling)
    return "start" if is_time else None
