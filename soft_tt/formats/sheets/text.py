"""Decodes files into text, and keeps users' text from acting as a formula."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from soft_tt.errors import Findings, refuse
from soft_tt.formats.sheets.code_pages import guess_code_page
from soft_tt.formats.sheets.double_byte import DOUBLE_BYTE_PAGES

Grid = list[Sequence[object]]  # a header and its rows

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060")) | {0xA0: " ", 0x202F: " "}
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def decode(
    data: bytes,
    file: str,
    encoding: str | None,
    findings: Findings,
    neighbours: Callable[[], Iterable[bytes]] = tuple,
) -> str:
    """Returns the text of a file, and warns if its encoding had to be guessed.

    `neighbours` gives the tables that were saved with this one, which help to guess its code page.
    """
    marked = _marked(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        guess = marked or encoding or guess_code_page(data, filter(_is_legacy, neighbours()))
        if not (marked or encoding) and _is_damaged_utf8(data, guess):
            line = data.count(b"\n", 0, error.start) + 1
            raise refuse(
                f"{file}, row {line}", "is UTF-8 but for a stray byte here", "Type that cell again"
            ) from None
        try:
            text = data.decode(guess)
        except UnicodeError:
            raise refuse(file, f"is not {guess} text", "Save it as CSV UTF-8") from None
        if not encoding:
            sample = re.findall(r"\w*[^\x00-\x7f]\w*", text[:100_000])[:3]
            findings.warn(
                file,
                f"is not UTF-8, and was read as {guess} ({', '.join(sample)})",
                "If that looks wrong, save it as CSV UTF-8, or set encoding under [files] in softtt.toml",
            )
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise refuse(file, "is not a text file", "Save it as CSV UTF-8")
    return text


def _marked(data: bytes) -> str | None:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not marked and 20 * data[:2000].count(0) > len(data[:2000]):
        even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
        return "utf-16-le" if odd > 4 * even else "utf-16-be" if even > 4 * odd else None
    return marked


def _is_legacy(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return not _marked(data) and b"\0" not in data.rstrip(b"\0")
    return False


def _is_damaged_utf8(data: bytes, guess: str) -> bool:
    lenient = data.decode("utf-8", "replace")
    damaged = lenient.count("\ufffd")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 5 * damaged:
        return True
    # Some double-byte characters happen to be UTF-8 for a letter.
    return guess not in DOUBLE_BYTE_PAGES and len(re.findall(r"[À-ÿĀ-žА-я]", lenient)) > damaged


def clean(cell: str) -> str:
    """Returns a cell without invisible characters, outer spaces, or a guard against formulas."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    cell = cell.strip()
    if cell[:1] == "'" and _FORMULA.match(cell):
        return cell[1:]
    if cell[:2] == '="' and cell[-1] == '"':  # Exports write ="007" to keep leading zeros.
        return cell[2:-1]
    return cell.replace("\r\n", "\n") if "\r" in cell else cell


def _guarded(cell: str) -> str:
    if cell.isalnum():
        return cell
    guard = "'" if _FORMULA.match(cell) else ""
    return guard + cell.replace("\r\n", "\n").replace("\r", "\n")


def csv_bytes(rows: Iterable[Sequence[object]], for_spreadsheets: bool = True) -> bytes:
    """Returns the rows as a CSV file.

    Text that a spreadsheet would run as a formula gets an apostrophe, which `clean` takes off.
    """
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows([_guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    text = stream.getvalue()
    # Without the mark, Excel reads anything beyond ASCII in a legacy code page.
    return text.encode("utf-8-sig" if for_spreadsheets and not text.isascii() else "utf-8")


def defuse_apostrophe(cell: str) -> str:
    """Doubles an apostrophe that `clean` would take for a guard. It is for workbooks, which need no guard."""
    return f"'{cell}" if cell[:1] == "'" and _FORMULA.match(cell) else cell
