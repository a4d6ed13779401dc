"""Reads what problems and solutions share: lines of words, and numbered periods."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from soft_tt import limits
from soft_tt.errors import Findings, refuse
from soft_tt.formats.sheets.text import decode
from soft_tt.model.times import Time

PERIOD, MORNING = 60, 8 * 60  # the format has no clock; a day too long for this begins at midnight


class Line(NamedTuple):
    """Holds the words of a line, and reads them with errors that name it."""

    where: str
    words: list[str]

    def number(self, place: int, what: str, least: int = 0, most: int = limits.NUMBER) -> int:
        text = self.words[place] if place < len(self.words) else ""
        if not re.fullmatch(r"[0-9]{1,9}", text) or not least <= int(text) <= most:
            raise refuse(self.where, f"{what} is {text!r}", f"Give a whole number from {least} to {most:,}")
        return int(text)

    def known(self, place: int, what: str, names: Container[str]) -> str:
        if self.words[place] not in names:
            raise refuse(self.where, f"unknown {what} {self.words[place]}", "Correct the name")
        return self.words[place]


def lines_of(data: bytes, file: str) -> Iterator[Line]:
    for number, text in enumerate(decode(data, file, None, Findings()).splitlines(), 1):
        if words := text.split():
            yield Line(f"{file}, line {number}", words)


def opening(data: bytes) -> bytes:
    return data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def period_time(day: int, period: int, first: int) -> Time:
    return Time(1 << day, first + period * PERIOD, first + (period + 1) * PERIOD, 1)
