"""Turns the marks of a sheet of instructors against courses into penalties."""

import re
from collections.abc import Collection, Mapping
from fractions import Fraction

from soft_tt.errors import refuse
from soft_tt.formats.values import cells
from soft_tt.importing.account import Account
from soft_tt.importing.questions import Question, answer, examples_of
from soft_tt.phrases import listing

Penalties = dict[str, int | None]  # by mark; None: they may not teach it
BLANK = "blank"  # stands for an empty cell in --marks

_TICKS = "✓|✔|√|☑|✅|y|yes|true|ok|+|ja|oui|sí|si|sim|tak|ano|evet|да|是|○"
# The words for those who may teach, the keenest first.
_LEVELS = [
    set(words.split("|"))
    for words in (
        "++|xx|preferred|prefer|prefers|want|wants|keen|love|love to|first choice|expert|◎",
        f"x|can|can teach|willing|able|qualified|{_TICKS}",
        "(x)|?|maybe|possibly|if needed|if necessary|backup|reserve|△",
        "rather not|prefer not|reluctant|last resort",
    )
]
_NO = set("n|no|false|-|–|—|n/a|never|cannot|can't|unable|✗|✘|❌|☐|nein|non|não|nie|hayır|нет|否".split("|"))
# This matches `4`, `3.5`, `-1` or a survey's `5 - very keen`.
_NUMBER = re.compile(r"([+-]?[0-9]{1,3}(?:[.,][0-9]{1,2})?)(?:st|nd|rd|th|\s*(?:[-–=:(]|\.\s)\s*[^\W\d].*)?")
_KEEN = r"best|most|highest|top|first|favou?rite|very keen|love|preferred|expert"
_LOATH = r"worst|least|lowest|last|rather not|dislike"
_SAYS_WHO_CANNOT = re.compile(r"(?i)\b(?:cannot|can't|can not|may not|unable|not qualified|exclu\w+)\b")


def mark_key(text: str) -> str:
    return " ".join(text.casefold().replace("\ufe0f", "").replace("’", "'").split()) or BLANK


def number_in(mark: str) -> Fraction | None:
    match = _NUMBER.fullmatch(mark)
    return Fraction(match[1].replace(",", ".")) if match else None


def is_known_mark(text: str) -> bool:
    mark, number = mark_key(text), number_in(text)
    return mark in _NO or any(mark in level for level in _LEVELS) or (number is not None and number <= 100)


def could_be_mark(text: str) -> bool:
    return is_known_mark(text) or (len(text) <= 3 and not re.search(r"\d", text) and len(set(text)) == 1)


def parse_marks(text: str) -> Penalties:
    """Reads the value of --marks, such as `P=0;Q=2;x=no`."""
    penalties: Penalties = {}
    for item in filter(str.strip, text.split(";")):
        mark, equals, meaning = (part.strip() for part in item.rpartition("="))
        if not equals or not (meaning.casefold() == "no" or cells.reads(cells.parse_number, meaning)):
            what = f"{item!r} gives its mark neither a penalty nor `no`"
            raise refuse("--marks", what, 'Write it like "P=0;Q=2;x=no"')
        penalties[mark_key(mark)] = None if meaning.casefold() == "no" else cells.parse_number(meaning)
    return penalties


class MarkReader:
    """Finds the penalty of each mark of one sheet, and asks where the sheet does not settle it."""

    def __init__(self, sheet: str, texts: Collection[str], remarks: list[str], account: Account) -> None:
        """`remarks` are the sheet's name, and the texts around its marks."""
        self._sheet, self._remarks, self._account = sheet, remarks, account
        self._marks = list(dict.fromkeys(map(mark_key, texts)))

    def penalties(self, ratings: str | None, stated: str | None) -> Penalties:
        """Gives the meaning of every mark. The arguments are the values of --ratings and --marks."""
        given = parse_marks(stated or "")
        marks = [mark for mark in self._marks if mark not in given and mark != BLANK]
        numbers = {mark: number for mark in marks if (number := number_in(mark)) is not None}
        words = [mark for mark in marks if mark not in numbers and mark not in _NO]
        found: Penalties = dict.fromkeys(self._marks)
        found |= self._of_numbers(numbers, ratings) | self._of_words(words, bool(numbers), stated or "")
        if not stated and ratings is None:
            self._check_marks_allow([mark for mark in marks if found[mark] is not None])
        found |= {mark: penalty for mark, penalty in given.items() if mark in found}
        self._note(found)
        return found

    def _of_numbers(self, numbers: Mapping[str, Fraction], ratings: str | None) -> Penalties:
        values = set(numbers.values())
        if ratings is None and not values <= {0, 1}:
            ratings = self._direction(numbers) or self._ask_direction(values)
        allowed = {value for value in values if value > 0 or (value == 0 and ratings == "penalty")}
        if ratings == "high" and min(values, default=0) < 0:
            allowed |= values & {Fraction(0)}  # On such a scale, 0 is the middle.
        scale = next(n for n in (1, 2, 10, 100) if all((n * value).denominator == 1 for value in allowed))

        def penalty(value: Fraction) -> Fraction | int:
            match ratings:
                case "high":
                    return max(allowed) - value
                case "rank":
                    return value - min(allowed)
            return value if ratings == "penalty" else 0

        return {mark: int(scale * penalty(n)) if n in allowed else None for mark, n in numbers.items()}

    def _direction(self, numbers: Mapping[str, Fraction]) -> str | None:
        """Tells how the numbers run, if a legend, a title or the marks' own words say so."""
        values, found = set(numbers.values()), set[str]()
        text = "\n".join([*self._remarks, *numbers]).casefold()
        if min(values) < 0:
            return None
        for words, is_keen in ((_KEEN, True), (_LOATH, False)):
            for number in re.findall(rf"(\d+) *(?:[=:(–-]|is|means) *(?:the )?(?:{words})\b(?! not)", text):
                if int(number) <= 1 or int(number) >= max(values):
                    found.add("high" if (int(number) > 1) == is_keen else "rank")
                if is_keen and int(number) == 0:
                    return "penalty"
        if re.search(r"\bhigh\w* (?:is|=) (?:better|good|best)", text):
            found.add("high")
        if re.search(r"\b1st\b", text):
            found.add("rank")
        if not found and re.search(r"\bpenalt", text):
            found.add("penalty")
        # Beside ranks, a 0 could as well be the best of them.
        return found.pop() if len(found) == 1 and not (0 in values and "rank" in found) else None

    def _ask_direction(self, values: Collection[Fraction]) -> str:
        cannot = "below 0" if min(values) < 0 else "0"
        meanings = {
            "high": f"a high number is good; {cannot} or blank: may not teach it",
            "rank": "1 is the first choice; 0 or blank: may not teach it",
            "penalty": "0 is best, and a high number is bad; blank: may not teach it",
            "equal": "any number above 0 says only that they may teach it",
        }
        order = list(meanings)
        if re.search(r"(?i)\b(?:rank|priorit|choice)", " ".join(self._remarks)):
            order.sort(key=lambda name: name != "rank")
        answers = [answer(meanings[name], "ratings", name) for name in order]
        examples = [examples_of((f"{float(value):g}" for value in sorted(values)), 11)]
        self._account.ask(Question(f"What do the numbers in {self._sheet!r} mean?", examples, answers))
        return order[0]

    def _of_words(self, words: list[str], beside_numbers: bool, stated: str) -> Penalties:
        levels = [level for level in _LEVELS if level.intersection(words)]
        found: Penalties = {word: n for n, level in enumerate(levels) for word in words if word in level}
        unknown = sorted(word for word in words if word not in found or beside_numbers)
        # Beside a tick or a number, a cross may as well mean no.
        is_crossed = "x" in words and (beside_numbers or not set(_TICKS.split("|")).isdisjoint(words))
        if is_crossed and "x" not in unknown:
            unknown.append("x")
        if unknown:
            them = "it" if len(unknown) == 1 else "each"
            meanings: dict[str, Penalties] = {
                f"{them} says that they may teach it": dict.fromkeys(unknown, 0)
            }
            if unknown[1:]:
                meanings["they are grades, the best first"] = {word: n for n, word in enumerate(unknown)}
            refusing: dict[str, Penalties] = {f"{them} says that they may not": dict.fromkeys(unknown)}
            meanings = refusing | meanings if unknown == ["x"] else meanings | refusing
            answers = [answer(text, "marks", _spelled(its, stated)) for text, its in meanings.items()]
            text = f"What do these marks in {self._sheet!r} mean?"
            self._account.ask(Question(text, [" | ".join(unknown[:12])], answers))
            found |= next(iter(meanings.values()))
        return found

    def _check_marks_allow(self, marks: list[str]) -> None:
        """Asks about a sheet with one mark whose title speaks of who cannot teach."""
        said = [
            text
            for text in self._remarks
            if _SAYS_WHO_CANNOT.search(text) and not re.search(r"(?i)blank|empty|\b0\b", text)
        ]
        if len(marks) == 1 and said:
            answers = [
                answer("what they may not teach", "marks", _spelled({marks[0]: None, BLANK: 0}, "")),
                answer("what they may teach", "marks", _spelled({marks[0]: 0}, "")),
            ]
            self._account.ask(Question(f"What does {marks[0]!r} mark in {self._sheet!r}?", said[:1], answers))

    def _note(self, found: Penalties) -> None:
        priced = sorted((penalty, mark) for mark, penalty in found.items() if penalty is not None)
        parts = [listing((f"{mark} costs {penalty}" for penalty, mark in priced), 11)]
        if barred := [mark for mark, penalty in found.items() if penalty is None]:
            parts.append(f"with {listing(barred)} they may not teach it")
        self._account.note(f"In {self._sheet!r}, {'; '.join(filter(None, parts))}.")


def _spelled(penalties: Penalties, stated: str) -> str:
    """Writes a value of --marks, which keeps what was `stated` before."""
    items = [f"{mark}={'no' if penalty is None else penalty}" for mark, penalty in penalties.items()]
    return ";".join(filter(None, [stated, *items]))
