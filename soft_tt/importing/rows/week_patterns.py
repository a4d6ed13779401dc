"""Reads the words by which exports say that a class does not meet every week."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

from soft_tt import limits
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.importing.account import Account

FORTNIGHTLY, _EVERY_WEEK = "fortnightly", ""
_WEEK = "(?:weeks?|wochen?|kw|w|semanas?|semaines?|settiman[ae]|tyden|tydzien|tygodnie|weken)?"
_WORDS = {
    _EVERY_WEEK: r"weekly|everyweek|all|each|once|single|woch(?:e?n?tl(?:ich)?)?|jedewoche"
    r"|einzel\w*|einmalig|block\w*"
    r"|semanal(?:mente)?|hebdo(?:madaire)?|settimanale|wekelijks|co(?:tydzien)|kazdy(?:tyden)?|kazdy",
    FORTNIGHTLY: r"fortnightly|biweekly|every(?:other|2|two|second)weeks?|alternate(?:weeks)?|14t\w*"
    r"|(?:2|zwei)woch\w*"
    r"|alle(?:2wochen|14tage)|quin[cz]enal|quindicinale|quinzaine|bimensuel(?:le)?|tweewekelijks|co2tygodnie",
    "odd": _WEEK
    + r"(?:odd|ungerade|impar(?:es)?|impaires?|dispari|oneven|nieparzyst\w|lichy|neparny|a)"
    + _WEEK,
    "even": _WEEK + r"(?:even|gerade|par(?:es)?|paires?|pari|parzyst\w|sudy|parny|b)" + _WEEK,
}
_parse_weeks = partial(parse_weeks, term=limits.WEEKS)
# This matches `First half` or `2nd 8 weeks`.
_HALF = re.compile(
    r"(?i)\b(1st|first|2nd|second|last)[ -](?:half|([4-9])[ -]w(?:ee)?k|(?:seven|eight)[ -]w(?:ee)?k)"
)
# This matches the heading of a column that says how often a class meets.
_HEADING = re.compile(
    r"rhythm|turnus|recurr|repeat|frequen|frecuen|periodicit|interval|week|woche|seman|semain"
)


@lru_cache(maxsize=4096)
def week_pattern_in(text: str) -> str | None:
    key = heading_key(text)
    return next((meaning for meaning, words in _WORDS.items() if re.fullmatch(words, key)), None)


def _find_halves(table: Columns, account: Account) -> None:
    """Turns a column with cells such as `First 8 Weeks` into weeks.

    It is for use where no dates say it better.
    """
    for index, heading, values in table.spare_columns():
        halves = {text: match for text in values if len(values) < 15 and (match := _HALF.search(text))}
        if halves and "title" not in heading.lower():
            length = max(int(match[2] or 0) for match in halves.values()) or 7
            spans = {"1": f"1-{length}", "2": f"{length + 1}-{2 * length}"}
            weeks = {text: spans["1" if m[1][0] in "1fF" else "2"] for text, m in halves.items()}
            # The other rows state the whole term, which so has both halves.
            table.index["weeks"] = index
            table.rewrite("weeks", {text: weeks.get(text, f"1-{2 * length}") for text in values}.__getitem__)
            account.note(
                f"{heading!r} names halves of the term, which are taken to have {length} weeks each."
            )
            return


def find_week_patterns(table: Columns, account: Account) -> None:
    """Turns such words into `weeks`: odd, even, `FORTNIGHTLY`, or blank."""
    if "date" in table.index:
        return
    if not any(map(table.has, ("weeks", "start_date", "dates"))):
        _find_halves(table, account)
    own = table.sources("weeks")
    for index in own or [index for index, _, values in table.spare_columns() if 0 < len(values) < 15]:
        texts = table.distinct(index)
        is_headed = bool(own or _HEADING.search(heading_key(table.heading_at(index))))
        found = {text: meaning for text in texts if (meaning := week_pattern_in(text)) is not None}
        is_telling = any(meaning and (is_headed or len(text) > 3) for text, meaning in found.items())
        if found and (own or (is_telling and cells.mostly(found.__contains__, texts))):
            table.index.setdefault("weeks", index)
            others = {
                text: text if cells.reads(_parse_weeks, text) or own else ""
                for text in table.distinct("weeks")
            }
            table.rewrite("weeks", (others | found).__getitem__)
            if {"odd", "even"} & {*found.values()}:
                account.note("Odd and even weeks are counted from the term's first.")
            return


def note_unread_weeks(table: Columns, account: Account) -> None:
    """Notes each unused column whose heading is about weeks."""
    if table.has("weeks") or table.has("date"):
        return
    for _, heading, values in table.spare_columns():
        if 1 < len(values) < 15 and _HEADING.search(heading_key(heading)):
            account.note(
                f"{heading!r} is ignored, so classes meet in every week of their dates. "
                f'If it lists their weeks, add --column weeks="{heading}".'
            )


def split_weeks_from_days(table: Columns, is_day: Callable[[str], bool], account: Account) -> None:
    """Takes the weeks out of days such as `Mon (odd)` and `Mon A`. The i and p of impar and par count too."""
    found = {}
    if table.has("weeks"):
        return
    for text in table.distinct("days"):
        if is_day(text) or len(text) >= 30:
            continue
        for cut in range(len(text) - 1, 1, -1):
            day, rest = text[:cut].strip(" (-/"), text[cut:].strip(" ()-/")
            which_weeks = {"i": "odd", "p": "even"}.get(rest.casefold()) or week_pattern_in(rest)
            if which_weeks and rest and is_day(day):
                found[text] = day, which_weeks
                break
    if found:
        text, (day, which_weeks) = next(iter(found.items()))
        account.note(f"{text!r} is read as {day} in {which_weeks} weeks, and cells like it likewise.")
        table.derive("weeks", table.cell("days"), table.sources("days"))
        table.rewrite("weeks", lambda text: found[text][1] if text in found else "")
        table.rewrite("days", lambda text: found[text][0] if text in found else text)
