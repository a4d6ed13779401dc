"""Splits cells into people. Whether a comma separates two of them is judged by the whole column."""

import re
from collections.abc import Callable, Iterable, Sequence

from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.values import cells

# This matches `Staff`, `Department faculty`, `N.N.` and their like.
_STAFF = re.compile(
    r"(?:the |department |dept\.? )?(?:staff|faculty)|none|nobody|no instructor|vacant|n\.\s?n\.?", re.I
)
# How exports mark the first of a class's instructors, or each one's share. It ends a name.
_ROLE = re.compile(r"(?:\s*(?:[(\[](?:P|Primary|Secondary|\d{1,3} ?%)[)\]]|(?<=\s)\d{1,3} ?%))+(\s*,)?")
# This matches what surely parts two people, such as ` and `, ` / ` or `|`.
_AND = re.compile(r",?\s+(?:and|AND|und|och|og|et(?! al\b)|[&+])\s+|\s+/\s*|/\s+|\s*[|、；／]\s*")
_MAYBE_AND = re.compile(r"\s+(?:y|e|en|i|a|ve|ja|dan|и)\s+|\s*，\s*")  # but Ortega y Gasset is one
OR = re.compile(r"\s(?:and/)?(?:or|OR)\s")
EITHER = re.compile(r"^[Ee]ither\s+")
_IDEOGRAPHS = re.compile(r"[\u3400-\u9fff]{2,4}")  # a whole Chinese name
_SLASH_IN_NAME = re.compile(r"(?i)\b(?:a/prof|[sdwc]/o|a/[lp]|n/a)\b")
# This matches `A.`, `A. B.` or `AB`.
_INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?)*[^\W\d_]\.?|[^\W\d_](?: ?[^\W\d_]){1,2}")
# This matches what may follow a name's comma, such as `Jr.` or `Ph.D.`, without dots.
_SUFFIX = re.compile(
    r"jr|sr|ii|iii|iv|phd|dphil|edd|psyd|pharmd|thd|dsc|drsc|csc|msc|bsc|mba|mfa|mph|msw|msn|dnp|dds|dvm|cpa|esq"
    r"|dr|prof|doc|ing|mgr"
)
# This matches a degree such as `S.Kom` or `M.Sc.`.
_DOTTED_DEGREE = re.compile(
    r"(?:[SMB]|Ph|A\.Md)\. ?(?:[A-Z][a-z]{0,2}|[A-Z]{2,3})(?:\.|(?:\.[A-Z][a-z]{0,2})+\.?)"
    r"|[SM]\.(?:Kom|Pd|Si|Sc|Eng|Hum|Cs|Ag|Sn|Ds)"
)
_DEGREE = re.compile(r"M\.?D\.?|J\.?D\.?|M\.?A\.?|M\.?S\.?|R\.?N\.?|P\.?E\.?|M\.?Ed\.?")  # or initials


_TITLE = r"(?:dra?|mrs?|ms|miss|(?:assoc |a/)?prof(?:a|essor)?|ing|mgr|doc|rndr|phdr)"
_TITLES_ALONE = re.compile(rf"(?i){_TITLE}\.?(?: {_TITLE}\.?)*")
_TITLED = re.compile(rf"(?i){_TITLE}\.? \w")
# This matches what a reader could take for a separator: `/`, `and`, `(Primary)`, or a lone name's comma.
_WOULD_BE_SPLIT = re.compile(r"[/&+|]|\s(?:and|or)\s|\(p|^[^;]*,[^;]*$", re.IGNORECASE)


def _is_initials(text: str) -> bool:
    return text.isupper() and bool(_INITIALS.fullmatch(text)) and not re.fullmatch(r"\w{3}", text)


def _is_code(text: str) -> bool:
    return bool(re.search(r"[\d@_]", text)) or _is_initials(text)


def _head(unit: str) -> str:
    return unit.partition(",")[0].strip()


def write_people(names: Sequence[str]) -> str:
    """Returns a cell that reads back as exactly these people.

    One that ends with a semicolon is split at nothing else.
    """
    text = ";".join(names)
    return f"{text};" if _WOULD_BE_SPLIT.search(text) else text


class People:
    """Splits the cells of one column into names."""

    def __init__(
        self,
        column: Iterable[str] = (),
        elsewhere: Callable[[], Iterable[str]] = list,
        comma_in_names: bool | None = None,
        nobody: Iterable[str] = (),
    ) -> None:
        """Weighs how the column uses its commas.

        `elsewhere` gives the cells of other tables, and is called only if they could settle something.
        """
        self._nobody, self._setting = set(map(match_key, nobody)), comma_in_names
        texts = list(column)
        if any(re.search("[,/&]", text) or _MAYBE_AND.search(text) for text in texts):
            texts += elsewhere()
        self._alone: set[str] = set()
        self._alone = {match_key(item) for text in texts for item, _ in self._pieces(text)}
        pieces = dict.fromkeys(piece for text in texts for piece in self._pieces(text))
        pieces = {piece: None for piece in pieces if not self.is_nobody(piece[0])}
        self._alone = {match_key(item) for item, is_whole in pieces if is_whole or "," not in item}
        self._weigh(pieces)
        self._surname_first: dict[str, str] = {}
        for name in [name for text in texts for name in self.split(text) if name.count(",") == 1]:
            self._surname_first.setdefault(match_key("".join(reversed(name.split(",")))), name)

    def is_nobody(self, name: str) -> bool:
        if match_key(name) in self._nobody or cells.is_placeholder(name) or _STAFF.fullmatch(name):
            return True
        words = re.split(r"[\s,-]+", name)
        return len(words) > 1 and all(
            (len(word) > 2 and self.is_nobody(word)) or word.casefold() in ("", ".", "instructor", "faculty")
            for word in words
        )

    def split(self, text: str) -> list[str]:
        if text.isalnum() and not self._surname_first:
            return [text]
        names = []
        for piece, is_whole in self._pieces(text):
            units = [piece] if is_whole or self.is_nobody(piece) else self._units(piece)
            if self._pairs_up(units):
                units = [f"{surname},{first}" for surname, first in zip(units[::2], units[1::2])]
            names += [unit.strip() for unit in units]
        names = [name for name in names if not (name.istitle() and _TITLES_ALONE.fullmatch(name))] or names
        return list(dict.fromkeys(self._surname_first.get(match_key(name), name) for name in names))

    def named(self, text: str) -> list[str]:
        """Returns the people in a cell, without placeholders such as `Staff`."""
        return [name for name in self.split(text) if not self.is_nobody(name)]

    def is_guess(self, text: str) -> bool:
        """Tells whether the cell's commas could as well be read the other way."""
        if self._setting is not None or "," not in text:
            return False
        for piece, is_whole in self._pieces(text):
            units = [] if is_whole or self.is_nobody(piece) else self._units(piece)
            if len(units) > 1 and self._verdict(units) is None and not self._is_settled:
                return True
            if len(units) > 1 and self._has_surnames and not self._pairs_up(units):
                return not any(_is_code(_head(unit)) or "," in unit for unit in units)
        return False

    def _pieces(self, text: str) -> list[tuple[str, bool]]:
        """Returns what is left after every separator but the comma, and whether each is surely one person."""
        if text.isalnum():
            return [(text, False)]
        is_list = bool(re.search(r"[;\n\r]", text))
        items = cells.parse_list(text) if is_list else [text]
        if text.endswith(";"):
            return [(item, True) for item in items]
        found = []
        for item in items:
            parts = (
                [item]
                if self.is_nobody(item)
                else _AND.split(_ROLE.sub(lambda role: "|" if role[1] else "", item))
            )
            parts = [name.strip() for part in parts for name in self._unjoined(part) if name.strip()]
            are_inverted = len(parts) > 1 and all(part.count(",") == 1 for part in parts)
            found += [(part, is_list or are_inverted) for part in parts]
        return found

    def _unjoined(self, text: str) -> list[str]:
        """Splits a text at the separators that are in doubt, if its parts look like whole names.

        Without spaces around it, a slash or an ampersand may be part of an id: CS/017, R&D.
        """
        named = _MAYBE_AND.split(text)
        if named[1:] and all(match_key(part) in self._alone or _IDEOGRAPHS.fullmatch(part) for part in named):
            return named
        parts = re.split("[/&]", text)
        if len(parts) == 1 or _SLASH_IN_NAME.search(text):
            return [text]
        shapes = {re.sub(r"\d+", "0", re.sub(r"[^\d]+", "a", part)) for part in parts}
        are_alike = len(shapes) == 1 and shapes != {"0"} and ("&" not in text or min(map(len, parts)) > 1)
        return parts if are_alike or any(match_key(part) in self._alone for part in parts) else [text]

    def _units(self, piece: str) -> list[str]:
        """Cuts a piece at its commas, but for those before initials and degrees."""
        units: list[str] = []
        for part in filter(str.strip, piece.split(",")):
            word = part.strip()
            if units and self._belongs_to(units[-1], word) and match_key(word) not in self._alone:
                units[-1] += f",{part}"
            else:
                units.append(part)
        return units

    def _belongs_to(self, name: str, word: str) -> bool:
        """Tells whether the word after a name's comma is its initials, a degree or a suffix such as Jr."""
        if _SUFFIX.fullmatch(re.sub(r"[. ]", "", word.casefold())) or _DOTTED_DEGREE.fullmatch(word):
            return True
        if _is_initials(word) and word.endswith("."):
            return True
        if self._setting is False or not (_is_initials(word) or _DEGREE.fullmatch(word)):
            return False
        # In `ABC, DE`, both are the initials of whole people.
        are_both_initials = len(word) > 1 and re.fullmatch(r"[A-Z]{3}", _head(name))
        return not (_is_code(_head(name)) or are_both_initials)

    def _verdict(self, units: list[str]) -> bool | None:
        """Tells whether the units are surnames and first names, as far as they tell by themselves."""
        heads = list(map(_head, units))
        has_initials = any(_is_initials(unit.partition(",")[2].strip()) for unit in units[::2])
        if (
            len(units) % 2
            or has_initials
            or any(map(self.is_nobody, heads))
            or all(map(_TITLED.match, heads))
        ):
            return False
        if self._setting is not None:
            return self._setting
        if any(map(_is_code, heads)) or all(match_key(unit) in self._alone for unit in units):
            return False
        if len(units) == 2:
            surname, first = heads
            if {match_key(f"{first}{surname}"), match_key(",".join(units))} & self._alone:
                return True
            if " " in surname and " " in first and any(match_key(unit) in self._alone for unit in units):
                return False
            if " " not in surname and ("," in units[1] or _is_initials(first.split()[-1])):
                return True
        return None

    def _weigh(self, pieces: Iterable[tuple[str, bool]]) -> None:
        """Finds which way the column's commas lean."""
        for_names = for_lists = 0.0
        open_cases = []
        for piece, is_whole in pieces:
            units = [piece] if is_whole else self._units(piece)
            if len(units) == 1:
                if "," in piece and (is_whole or " " not in _head(piece)):
                    for_names += 1
                elif "," not in piece and len(piece.split()) == 1:
                    for_lists += 0.5
            elif len(units) > 1 and (verdict := self._verdict(units)) is not None:
                if verdict:
                    for_names += 1
                else:
                    for_lists += 1
            elif units:
                open_cases.append(units)
        seconds = {match_key(units[1]) for units in open_cases}
        pairs = {
            match_key("".join(units))
            for units in open_cases
            if not (self._looks_like_a_list(units) or match_key(units[0]) in seconds)
        }
        plain = sum(
            all(match_key(a + b) in pairs for a, b in zip(units[::2], units[1::2])) for units in open_cases
        )
        for_lists += 0.75 * (len(open_cases) - plain)
        self._has_surnames = for_names + plain / 3 > for_lists
        self._is_settled = for_names > 0 and not for_lists if self._has_surnames else not (plain or for_names)
        # Most classes are not taught by two people, of whom neither ever teaches alone.
        halves = [
            units
            for units in open_cases
            if len(units) == 2
            and match_key(units[0]) not in seconds
            and self._alone.isdisjoint(map(match_key, units))
        ]
        if len(halves) >= 4 and len(halves) > 0.9 * len(open_cases) and len(halves) > len(self._alone):
            self._has_surnames = self._is_settled = True

    def _looks_like_a_list(self, units: list[str]) -> bool:
        are_full_names = all(" " in _head(unit) for unit in units)
        return len(units) > 2 or are_full_names or any(match_key(unit) in self._alone for unit in units)

    def _pairs_up(self, units: list[str]) -> bool:
        if len(units) < 2:
            return False
        verdict = self._verdict(units)
        return self._has_surnames if verdict is None else verdict
