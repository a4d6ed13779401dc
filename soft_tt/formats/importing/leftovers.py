"""Columns of times and dates that were not read, and that may yet say when classes meet."""

import re
from contextlib import suppress

from soft_tt.errors import InputError
from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.dating import DATED
from soft_tt.formats.importing.hours import read_clock
from soft_tt.formats.importing.meetings import MeetingReader
from soft_tt.formats.importing.vocabulary import NOT_A_MEETING
from soft_tt.formats.tables.columns import Columns, cell_at
from soft_tt.formats.tables.schema import heading_key

_TIME = re.compile(r"(?<![\d:-])(\d\d?:\d\d)(?!\d)")
_SAMPLE = 200


def note_unread_times(table: Columns, reader: MeetingReader, account: Account) -> None:
    headed = {index: column for column in DATED for _, index in table.rivals.get(column, [])}
    has_dates = any(map(table.has, (*DATED, "weeks")))
    for index, heading, values in table.spare_columns():
        if not values or NOT_A_MEETING.fullmatch(heading_key(heading)):
            continue
        if index in headed and not has_dates and len(values) > 1:
            account.note(
                f"{heading!r} is not read, since {min(values)[:20]!r} is no whole date. "
                "So every class meets all term. Write dates like 2027-01-18."
            )
        elif _gives_other_times(table, index, reader):
            account.note(f"{heading!r} is ignored, though it holds other times than those that were read.")


def _gives_other_times(table: Columns, index: int, reader: MeetingReader) -> bool:
    cell, verdicts = cell_at(index), []
    texts = {text for text in table.distinct(index)[:_SAMPLE] if len(text) < 40 and _TIME.search(text)}
    for row in [row for row in table.body if cell(row) in texts][:_SAMPLE] if texts else ():
        with suppress(InputError):
            known = {minute % 720 for m in reader.read(row) for minute in (m.start, m.end, m.end - m.start)}
            verdicts.append(read_clock(_TIME.findall(cell(row))[0]) % 720 not in known)
    return 2 * sum(verdicts) > len(verdicts)
