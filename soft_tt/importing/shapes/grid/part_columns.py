"""Sorts the parts of a grid's cells into columns, by what the cells of the whole grid have in common."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import fmean

from soft_tt.formats.values.class_words import is_a_type
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.row_statistics import dependence
from soft_tt.importing.shapes.grid.cell_parts import Part, PartKind

CODE, TEXT, PERSON, PLACE = "code in cell", "text in cell", "person in cell", "place in cell"
TAG, LABEL, TYPE, WEEKS = "tag in cell", "label in cell", "kind in cell", "weeks in cell"
HOURS, REST = "hours in cell", "rest of cell"
_NUMBER_OR_LETTER = re.compile(r"\d{1,4}|[^\W\d]")
_AFTER_A_CODE = "after a code"  # the rank of a cell's first words, where a code or initials come before them
_MORE_TEXT = "a further line of the text"
HINTS: dict[str, dict[str, float]] = {
    CODE: {"course": 3},
    TEXT: {"title": 3},
    PERSON: {"instructor": 3},
    PLACE: {"room": 2.5},
    TAG: {"groups": 1.5, "class": 1, "room": 1},
    LABEL: {"class": 3},
    TYPE: {"type": 4},
    WEEKS: {"weeks": 8},
    REST: dict.fromkeys(("course", "title", "instructor", "room", "groups", "class"), -3),
}
_PLAIN = {
    PartKind.PERSON: PERSON,
    PartKind.ROOM: PLACE,
    PartKind.TYPE: TYPE,
    PartKind.HOURS: HOURS,
    PartKind.WEEKS: WEEKS,
    PartKind.LABEL: LABEL,
}

Position = tuple[PartKind, object]  # a kind of part, with its shape or its rank among those of its kind


def sort_parts(classes: Sequence[Sequence[Part]]) -> list[dict[str, str]]:
    """Returns, for each class, its text under each heading."""
    classes = _with_numbered_names(_with_short_titles(classes))
    placed = [_positions(parts) for parts in classes]
    found: dict[Position, list[tuple[str, str]]] = defaultdict(list)
    for parts in placed:
        name = next((text for (kind, _), text in parts if kind is PartKind.WORDS), "")
        for position, text in parts:
            found[position].append((name, text))
    headings = {position: _heading(position, pairs) for position, pairs in found.items()}
    _find_course_among_fields(headings, found)
    uses = Counter(part.kind for parts in classes for part in parts)
    if uses[PartKind.ROOM] > 0.7 * len(classes):
        # Rooms are marked as such in this grid, so other codes are something else.
        headings |= {
            key: TAG for key, heading in headings.items() if heading == PLACE and key[0] is PartKind.CODE
        }
    headings |= dict.fromkeys(_unmarked_rooms(placed), PLACE)
    if uses[PartKind.PERSON] > 0.4 * len(classes):
        # People have titles or initials in this grid, so other words are the rest of a course's name.
        headings |= {
            (PartKind.WORDS, 1): _MORE_TEXT,
            (PartKind.WORDS, 2): _MORE_TEXT,
            (PartKind.INITIALS, True): TAG,
        }
    return [_record([(headings[position], text) for position, text in parts]) for parts in placed]


def _find_course_among_fields(
    headings: dict[Position, str], found: dict[Position, list[tuple[str, str]]]
) -> None:
    """Takes a later field of codes for the course, if the first has neither codes nor titles."""

    def look(position: Position, likeness: Callable[[str], float]) -> float:
        return fmean(likeness(text) for _, text in found[position])

    first: Position = PartKind.FIELD, 0
    coded = [key for key in found if key[0] is PartKind.FIELD and look(key, looks.like_a_course_code) > 0.8]
    if coded and first not in coded and look(first, looks.like_a_title) < 0.2:
        headings |= {first: TAG, coded[0]: CODE}


def _unmarked_rooms(placed: list[list[tuple[Position, str]]]) -> set[Position]:
    """Finds codes that are written like the numbers of marked rooms, in cells that have no such room."""
    numbers: set[str] = set()
    alone: dict[Position, list[bool]] = defaultdict(list)
    shapes: dict[Position, str] = {}
    for parts in placed:
        rooms = [text for (kind, _), text in parts if kind is PartKind.ROOM and re.search(r"\d", text)]
        numbers |= {_shape(text.split()[-1]) for text in rooms}
        for position, text in parts[1:]:
            if position[0] is PartKind.CODE:
                alone[position].append(not rooms)
                shapes[position] = _shape(text)
    return {position for position, shape in shapes.items() if shape in numbers and all(alone[position])}


def _shape(code: str) -> str:
    """Returns the shape of a code, which `F-209` and `B-1140` have in common."""
    shape = re.sub(r"\d{3,}", "000", re.sub(r"\d", "0", re.sub(r"[^\W\d_]{2,}", "aa", code)))
    return re.sub(r"(?<!a)[^\W\d_](?!a)", "b", shape)


def _with_numbered_names(classes: Sequence[Sequence[Part]]) -> Sequence[Sequence[Part]]:
    """Joins a word for "room" or "section", in any language, to the number or the letter after it.

    Such a word comes after the course and the teacher, and is nearly always followed by a number or a letter.
    """
    uses: dict[Part, list[bool]] = defaultdict(list)
    for parts in classes:
        for place, part in enumerate(parts):
            if part.kind is PartKind.WORDS and " " not in part.text:
                names = sum(other.kind in (PartKind.WORDS, PartKind.PERSON) for other in parts[:place])
                is_followed = any(_NUMBER_OR_LETTER.fullmatch(other.text) for other in parts[place + 1 :][:1])
                uses[part].append(names > 1 and is_followed)
    words = {part for part, found in uses.items() if sum(found) > max(2, 0.7 * len(found))}

    def joined(parts: Sequence[Part]) -> list[Part]:
        found: list[Part] = []
        for part in parts:
            if not (found and found[-1] in words and _NUMBER_OR_LETTER.fullmatch(part.text)):
                found.append(part)
            elif part.text.isalpha() or concepts_in(found[-1].text) & {Concept.SECTION, Concept.GROUP}:
                found[-1] = Part(PartKind.LABEL, part.text)
            else:
                found[-1] = Part(PartKind.ROOM, f"{found[-1].text} {part.text}")
        return found

    return [*map(joined, classes)] if words else classes


def _with_short_titles(classes: Sequence[Sequence[Part]]) -> Sequence[Sequence[Part]]:
    """Reads a few capitals after the code as a word, if words follow the code in most cells."""
    starts = [[part.kind for part in parts[:2]] for parts in classes]
    if 2 * starts.count([PartKind.CODE, PartKind.WORDS]) <= len(classes):
        return classes
    return [
        [parts[0], Part(PartKind.WORDS, parts[1].text), *parts[2:]]
        if start == [PartKind.CODE, PartKind.INITIALS]
        else parts
        for parts, start in zip(classes, starts)
    ]


def _positions(parts: Sequence[Part]) -> list[tuple[Position, str]]:
    """Gives each part of a class a position, which the like parts of other classes share."""
    positions: list[tuple[Position, str]] = []
    is_named = False
    for kind, text in parts:
        if kind is PartKind.CODE:
            key: object = (not positions, _shape(text))
        elif kind is PartKind.FIELD:
            key = len(positions)
        elif kind is PartKind.WORDS:
            key = min(2, sum(its is PartKind.WORDS for (its, _), _ in positions))
            key = _AFTER_A_CODE if not key and is_named else key
        else:
            key = is_named or any(its is PartKind.WORDS for (its, _), _ in positions)
        is_named = is_named or kind is PartKind.INITIALS or (kind is PartKind.CODE and not positions)
        positions.append(((kind, key), text))
    return positions


def _heading(position: Position, pairs: list[tuple[str, str]]) -> str:
    """Chooses the heading for the parts at one position.

    `pairs` has the course's name and the text of each.
    """
    kind, key = position
    texts = list({text for _, text in pairs})
    if kind in _PLAIN:
        return _PLAIN[kind]
    if kind is PartKind.FIELD:
        return _heading_of_field(key == 0, texts)
    if kind is PartKind.INITIALS:
        return PERSON if key else TEXT
    if kind is PartKind.WORDS:
        person, title = (fmean(map(look, texts)) for look in (looks.like_a_person, looks.like_a_title))
        if key == 0:
            return TEXT
        if person > 0.34 and person > title - 0.2:
            return PERSON
        return TEXT if key == _AFTER_A_CODE else _MORE_TEXT
    code, room, group = (
        fmean(map(look, texts)) for look in (looks.like_a_course_code, looks.like_a_room, looks.like_a_group)
    )
    if isinstance(key, tuple) and key[0] and code >= 0.4 and code >= room - 0.3:
        return CODE
    follows_name = dependence(*zip(*pairs))
    if code > 0.6 and follows_name.share > 0.9 and any(name for name, _ in pairs):
        return CODE
    return TAG if group > room else PLACE if room > 0.3 else REST


def _heading_of_field(is_first: bool, texts: list[str]) -> str:
    def look(likeness: Callable[[str], float]) -> float:
        return fmean(likeness(text) if text else 0 for text in texts)

    if is_first:
        return CODE if look(looks.like_a_course_code) > 0.5 else TEXT
    if look(is_a_type) > 0.5 or (len(texts) < 5 and look(str.isalpha) > 0.7 and look(len) < 2):
        return TYPE
    if look(lambda text: bool(re.search(r"\d", text))) < 0.4:
        return LABEL if look(looks.is_label) > 0.7 else PERSON
    return TAG if look(looks.like_a_group) > look(looks.like_a_room) + 0.35 else PLACE


def _record(parts: list[tuple[str, str]]) -> dict[str, str]:
    """Joins the parts of one class by heading.

    A second value where only one can be goes to the rest of the cell.
    """
    lists: dict[str, list[str]] = defaultdict(list)
    for (before, _), (heading, text) in pairwise([("", ""), *parts]):
        if (
            heading == _MORE_TEXT
            and before in (TEXT, _MORE_TEXT)
            and TEXT in lists
            and looks.like_a_room(text) < 1
        ):
            lists[TEXT][0] += f" {text}"
            continue
        heading = REST if heading == _MORE_TEXT else heading
        if heading == REST and looks.like_a_room(text) == 1 and len(text) < 30:
            heading = PLACE
        is_second = heading in (CODE, TEXT, LABEL, TYPE, WEEKS, HOURS) and heading in lists
        lists[REST if is_second else heading].append(text)
    if CODE not in lists and TEXT not in lists:  # Whatever it is, it takes up its room or its group.
        first = next((heading for heading in lists if heading not in (HOURS, WEEKS)), None)
        lists[TEXT] = lists.pop(first)[:1] if first else []
    return {heading: "; ".join(dict.fromkeys(texts)) for heading, texts in lists.items()}
