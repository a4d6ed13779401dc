"""Points out columns of times and dates that were not read, and that may yet say when classes meet."""

import re
from contextlib import suppress

from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values.times import parse_clock
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.formats.vocabulary.exports import NOT_A_MEETING
from soft_tt.importing.account import Account
from soft_tt.importing.questions import Answer, Question, column_flag, examples_of
from soft_tt.importing.rows.date_columns import DATED
from soft_tt.importing.rows.meetings import MeetingReader

_TIME = re.compile(r"(?<![\d:-])(\d\d?:\d\d)(?!\d)")
_SAMPLE = 200


def check_unread_times(table: Columns, reader: MeetingReader, account: Account) -> None:
    """Notes dates that could not be read, and asks about times that differ from those that were."""
    headed = {index: column for column in DATED for _, index in table.rivals.get(column, [])}
    has_dates = any(map(table.has, (*DATED, "weeks")))
    for index, heading, values in table.spare_columns():
        is_aside = Concept.ASIDE in concepts_in(heading) and index not in headed
        if not values or is_aside or NOT_A_MEETING.fullmatch(heading_key(heading)):
            continue
        if index in headed and not has_dates and len(values) > 1:
            account.note(
                f"{heading!r} is not read, since {min(values)[:20]!r} is no whole date. "
                "So every class meets all term. Write dates like 2027-01-18."
            )
        elif _gives_other_times(table, index, reader):
            answers = [
                Answer("something else, such as an exam", (column_flag(None, heading),)),
                Answer("the hours of the classes", (column_flag("start", heading),)),
            ]
            text = f"{heading!r} has other times than those that were read. What are they?"
            account.ask(Question(text, [examples_of(table.distinct(index))], answers))


def _gives_other_times(table: Columns, index: int, reader: MeetingReader) -> bool:
    """Tells whether a column's times are mostly not the start, end or length of the row's meetings."""
    cell, verdicts = cell_at(index), []
    texts = {
        text
        for text in table.distinct(index)[:_SAMPLE]
        if len(text) < 40 and "\n" not in text and _TIME.search(text) and text != "00:00"
    }
    if not texts:
        return False
    for row in [row for row in table.body if cell(row) in texts][:_SAMPLE]:
        with suppress(InputError):
            known = {minute % 720 for m in reader.read(row) for minute in (m.start, m.end, m.end - m.start)}
            verdicts.append(parse_clock(_TIME.findall(cell(row))[0]) % 720 not in known)
    return 2 * sum(verdicts) > len(verdicts)
