"""Cells as text: decoding files, and keeping users' text from acting as a formula."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

from soft_tt.errors import Findings, refuse

Grid = list[Sequence[object]]  # a header and its rows

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The most common first: an earlier one wins where the text fits several.
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp1255",
    "cp1256",
    "mac_roman",
    "cp850",
]
_WIDE_CODE_PAGES = ["cp932", "gb18030", "cp949", "big5"]
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060")) | {0xA0: " ", 0x202F: " "}
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def decode(data: bytes, file: str, encoding: str | None, findings: Findings) -> str:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not marked and 20 * data[:2000].count(0) > len(data[:2000]):
        even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
        marked = "utf-16-le" if odd > 4 * even else "utf-16-be" if even > 4 * odd else None
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        lenient = data.decode("utf-8", "replace")
        damaged = lenient.count("\ufffd")
        if not (marked or encoding) and len(re.findall(r"[À-ÿĀ-žА-я]", lenient)) > damaged:
            line = data.count(b"\n", 0, error.start) + 1
            raise refuse(
                f"{file}, row {line}", "is UTF-8 but for a stray byte here", "Type that cell again"
            ) from None
        guess = marked or encoding or _guess_code_page(data)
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


def _guess_code_page(data: bytes) -> str:
    # Codes and numbers would drown the few words that tell code pages apart.
    found = re.findall(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:2_000_000])
    words = b" ".join(dict.fromkeys(found))
    is_latin = 3 * len(re.findall(rb"[\x80-\xff]{4,}", words)) < len(words.split())
    pages = (("cp1252", _WESTERN), ("cp1250", _CENTRAL), ("mac_roman", _WESTERN), ("cp850", _WESTERN))
    for page, alphabets in pages if is_latin else ():
        text = words.decode(page, "replace")
        letters = {letter.lower() for letter in text if not letter.isascii()} - set("–—‘’“”°ºª€\xa0")
        has_odd_capital = any(a.islower() and b.isupper() and not b.isascii() for a, b in zip(text, text[1:]))
        if not has_odd_capital and any(letters <= set(alphabet) for alphabet in alphabets):
            return page
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES + ([] if is_latin else _WIDE_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"


# A handful of accented names is too little for statistics, but enough to test against alphabets.
_WESTERN = ["àâçéèêëîïôûùüœ", "äöüßé", "áéíñóúü¿¡", "áâãàçéêíóôõú", "àèéìòù", "åæøäöé"]
_CENTRAL = ["áčďéěíňóřšťúůýžäľĺôŕ", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"]


def clean(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    cell = cell.strip()
    if cell[:1] == "'" and _FORMULA.match(cell):
        return cell[1:]
    if cell[:2] == '="' and cell[-1] == '"':  # how exports keep leading zeros from a spreadsheet
        return cell[2:-1]
    return cell.replace("\r\n", "\n") if "\r" in cell else cell


def _guarded(cell: str) -> str:
    if cell.isalnum():
        return cell
    return "'" * bool(_FORMULA.match(cell)) + cell.replace("\r\n", "\n").replace("\r", "\n")


def csv_bytes(rows: Iterable[Sequence[object]], for_spreadsheets: bool = True) -> bytes:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which `clean` takes off."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows([_guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    text = stream.getvalue()
    # Without the mark, Excel reads anything beyond ASCII in a legacy code page.
    return text.encode("utf-8-sig" if for_spreadsheets and not text.isascii() else "utf-8")


def defuse_apostrophe(cell: str) -> str:
    """For workbooks, which need no guard: doubles an apostrophe that `clean` would take for one."""
    return f"'{cell}" if cell[:1] == "'" and _FORMULA.match(cell) else cell
