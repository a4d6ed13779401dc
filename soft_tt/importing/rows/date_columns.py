"""Judges the dates of an export as a whole, and reads those of a meeting."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_unsettled, lines
from soft_tt.formats.values.dates import parse_date
from soft_tt.formats.values.dates_in_text import (
    DATE,
    SERIAL,
    YEARLESS_IN_TEXT,
    DatesInText,
    is_yearless_range,
    with_years,
)
from soft_tt.formats.values.day_words import language_name
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.questions import Question, answer, examples_of

DATED = ("date", "dates", "start_date", "end_date")


class DateColumns:
    """Reads the columns of dates, once their years, language and order are settled."""

    def __init__(
        self,
        table: Columns,
        choices: Choices,
        days: Callable[[str], int],
        language: str | None,
        account: Account,
    ) -> None:
        """Settles how the dates are written.

        `days` gives those that a cell names, or 0, and `language` is the one that they are in.
        """
        self._table, self._days, self._account = table, days, account
        for column in DATED:
            if any(map(SERIAL.fullmatch, table.distinct(column))):
                table.rewrite(column, lambda text: str(parse_date(text)) if SERIAL.fullmatch(text) else text)
        self.has_years = not self._supply_years(choices.date_order)
        texts = [text for column in (*DATED, "when") for text in table.distinct(column)]
        self._dates = DatesInText(texts, "", choices.language or language)
        self._ask_about_language(texts)
        self._dates.order = choices.date_order or self._date_order(texts)
        if table.has("date") and not table.is_mapped("date") and self._agreement() < 0.5:
            account.note(f"{table.heading('date')!r} is ignored: its dates do not fall on the rows' days.")
            del table.index["date"]

    def _supply_years(self, order: str | None) -> bool:
        """Returns whether the dates lacked them."""
        table = self._table
        column = "dates" if table.has("dates") else "when"
        texts = [line for text in table.distinct(column) for line in lines(text)]
        if column == "when":
            texts = [found for text in texts for found in YEARLESS_IN_TEXT.findall(text)]
        if not cells.mostly(is_yearless_range, texts):
            return False
        heading = table.heading(column).lower()
        order = order or (
            "mdy" if "mm/dd" in heading else "dmy" if "." in texts[0] or "dd/mm" in heading else None
        )
        if (dated := with_years(texts, order)) is None:
            dated = with_years(texts, self._ask_about_order(texts[0])) or {}
        ranges = re.compile("|".join(map(re.escape, sorted(dated, key=len, reverse=True))))
        table.rewrite(column, partial(ranges.sub, lambda match: dated[match[0]]))
        self._account.note("The dates have no year. For calendars, set start under [term] in softtt.toml.")
        return True

    def _ask_about_order(self, example: str) -> str:
        """Asks whether the day or the month comes first, and returns the likelier.

        Dates with the month first mostly go with a clock that has AM and PM.
        """
        answers = [answer("the day", "date-order", "dmy"), answer("the month", "date-order", "mdy")]
        hours = self._table.distinct("start") + self._table.distinct("when")
        if any(re.search(r"(?i)\d ?[ap]m", text) for text in hours):
            answers.reverse()
        self._account.ask(Question("Which comes first in the dates?", [example], answers))
        return str(answers[0].flags[0].value)

    def _ask_about_language(self, texts: list[str]) -> None:
        if len(languages := self._dates.languages) > 1:
            answers = [answer(language_name(code), "language", code) for code in languages[:5]]
            self._account.ask(Question("In which language are the months?", [examples_of(texts)], answers))

    def _date_order(self, texts: list[str]) -> str:
        """Returns the order of day and month, by dates that read only one way or by the rows' days."""
        unclear = [m[0] for text in texts for m in DATE.finditer(text) if re.match(r"\d\d?\W+\d", m[0])]
        if all("." in text for text in unclear):
            return "dmy"
        scores = {}
        for order in ("dmy", "mdy"):
            self._dates.order = order
            readable = sum(cells.reads(self._dates.all_in, text) for text in unclear)
            scores[order] = readable, self._agreement(), -self._reversed_ranges()
        if scores["dmy"] == scores["mdy"] and (
            open_ := [t for t in unclear if len({*re.findall(r"[1-9]\d*", t)[:2]}) > 1]
        ):
            return self._ask_about_order(open_[0])
        return max(scores, key=scores.__getitem__)

    def _agreement(self) -> float:
        """Returns the share of the rows whose one date falls on their one day."""
        days, dated = self._table.cell("days"), self._table.cell("date")
        verdicts = [
            [1 << day.weekday() for day in self._dates.all_in(text)[:1]] == [self._days(name)]
            for name, text in {(days(row), dated(row)) for row in self._table.body}
            if self._days(name) and text and cells.reads(self._dates.all_in, text)
        ]
        return sum(verdicts) / len(verdicts) if verdicts else 1

    def _reversed_ranges(self) -> int:
        columns = [self._table.cell(column) for column in DATED[1:]]
        texts = {" - ".join(cell(row) for cell in columns) for row in self._table.body}
        ranges = [self._dates.all_in(text) for text in texts if cells.reads(self._dates.all_in, text)]
        return sum(len(days) == 2 and days[0] > days[1] for days in ranges)

    def read(self, own: str, *texts: str) -> Sequence[tuple[date | None, date | None]]:
        """Returns ranges of dates, from a meeting's own cell or else from the cells of `DATED`."""
        single, ranges, since, until = texts
        for text in texts:
            if text and not DATE.search(text) and not is_unsettled(text):
                raise cells.unreadable(text, "is not a date", "Write it like 2027-01-18")
        if not own and (since or until):
            firsts, lasts = self._dates.all_in(since), self._dates.all_in(until)
            if firsts and len(firsts) == len(lasts):
                return [(min(pair), max(pair)) for pair in zip(firsts, lasts)]
            return [(min(firsts, default=None), max(lasts, default=None))]
        text = own or single or ranges
        days = self._dates.all_in(text)
        is_list = all(re.search("[,;\n]", gap) for gap in DATE.split(text)[1:-1])
        if is_list or len(days) % 2:
            return [(day, day) for day in days] or [(None, None)]
        return [(min(pair), max(pair)) for pair in zip(days[::2], days[1::2])]
