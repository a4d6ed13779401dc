"""Gives the columns their roles, and asks where another reading comes close to the best."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.vocabulary.concepts import Concept
from soft_tt.importing.account import Account
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.profiles import ROLES, Profile, heading_evidence
from soft_tt.importing.columns.role_search import Reading, best_readings
from soft_tt.importing.columns.row_statistics import Overlaps, sample_of
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.questions import about_column
from soft_tt.model.times import Time

_KNOWN_HEADING = 7  # the points for a heading that is known whole
_SURE = 2  # the lead in points by which a reading goes unasked
_WORTH_ASKING = 0.75  # a column is ignored unasked unless a use for it comes this close
_NAMING = ("course", "title")


@dataclass
class Evidence:
    """Holds what is known of a table's columns, for those who look at the ones that are left."""

    profiles: dict[int, Profile]
    overlaps: Overlaps | None

    def of_role(self, table: Columns, role: str) -> Profile | None:
        """Returns the profile of the column that has this role now."""
        return self.profiles.get(table.index[role]) if table.has(role) else None


def gather_evidence(table: Columns, time_of: Callable[[list[str]], Time | None] | None) -> Evidence:
    """Profiles the columns whose roles are open.

    `time_of` gives a row's first meeting, if rows have times.
    """
    rows = sample_of(table.body)
    dismissed, used = table.dismissed, table.used()
    judged = {table.index[role]: role for role in ROLES if table.has(role)}
    values = {index: [*map(table.cell(role), rows)] for index, role in judged.items()}
    for index in range(len(table.header)):
        if index not in used and index not in dismissed and any(texts := [*map(cell_at(index), rows)]):
            values[index] = texts
    overlaps = Overlaps([*map(time_of, rows)], [*values.values()]) if time_of and rows else None
    profiles = {i: Profile(i, table.heading_at(i), texts, overlaps) for i, texts in values.items()}
    return Evidence(profiles, overlaps)


def judge_columns(table: Columns, evidence: Evidence, flat: FlatTable, account: Account) -> None:
    """Starts from the roles that known headings have given, and leaves the best reading in `table.index`."""
    profiles = evidence.profiles
    headed = {role: table.index[role] for role in ROLES if table.has(role)}
    fixed = {role: index for role, index in headed.items() if index < 0 or table.is_mapped(role)}
    scores = {
        role: {
            index: _score(table, profile, role, headed) + flat.hints.get(profile.heading, {}).get(role, 0)
            for index, profile in profiles.items()
            if index not in fixed.values()
        }
        for role in ROLES
    }
    if table.has("enrolled") and "size" not in headed:
        scores["size"] = {}
    if any(map(table.has, ("date", "start_date", "dates"))) and "weeks" not in headed:
        scores["weeks"] = {}
    best, *others = best_readings(profiles, scores, fixed)
    for role in headed.keys() - best.columns.keys():
        del table.index[role]
    table.index |= best.columns
    # What a grid leaves unused is asked about later, with whole cells as examples.
    doubtful = [index for index in profiles if best.role_of(index) or not flat.is_grid]
    _ask_about_doubts(
        {index: profiles[index] for index in doubtful}, best, others, headed, flat.has_header, account
    )


def _score(table: Columns, column: Profile, role: str, headed: Mapping[str, int]) -> float:
    """Returns the evidence that a column has a role, from its values and its heading alone."""
    by_values, by_words = column.evidence(role), heading_evidence(column.concepts, role)
    own = next((its for its, index in headed.items() if index == column.index), None)
    if own == role:
        return _KNOWN_HEADING + _trusted(column, role, by_values)
    if own == "course" and role == "title":  # That frees the course for a column of codes.
        return _KNOWN_HEADING + by_values - 1 if by_values > 0 else -9
    if own == "capacity" and role == "size" and "room" not in headed and not column.overlaps:
        return _KNOWN_HEADING + by_values - 1  # In a teaching list without rooms, it is the class's.
    if own == "class" and role == "groups" and by_values > 0 and _are_groups(column):
        return _KNOWN_HEADING + by_values - 1
    is_section = any(index == column.index for _, index in table.rivals.get("class", []))
    if is_section and role == "groups" and not _are_groups(column):
        return -9
    if own:
        return by_values - 1
    if role == "room" and role in table.rivals and role not in headed and by_words <= 0:
        return -9  # The file has a column for rooms, and gives none yet.
    # Where most headings are known, one that says nothing is seldom that of a column that matters.
    known = {index for places in table.rivals.values() for _, index in places}
    is_understood = 2 * len(known) > sum(map(bool, table.header)) and not headed.keys().isdisjoint(_NAMING)
    return by_values + by_words - (1 if is_understood and by_words <= 0 else 0)


def _are_groups(column: Profile) -> bool:
    """Tells whether a section such as `BCS-2A` is a group, with several classes that never coincide."""
    is_busy = column.filled > 2.5 * len(column.distinct) and column.look(looks.is_label) < 0.5
    return is_busy and (column.exclusiveness > 1.5 or not column.overlaps)


def _trusted(column: Profile, role: str, by_values: float) -> float:
    """Returns the evidence of the values for the role that their heading gives.

    Under a known heading, odd values count for little. A course may be given by its code or its name.
    """
    if role == "course":
        by_values = max(by_values, column.evidence("title") - 0.5)
        is_year = (
            column.look(lambda text: text.isdecimal() and len(text) < 2) > 0.9 and len(column.values) > 20
        )
        return -8 if is_year else max(-5, by_values)
    if role == "instructor" and column.overlaps and column.filled > 60 * len(column.distinct):
        return -12  # Nobody teaches so much: Faculty names a part of the university here.
    if role == "room" and column.concepts & {Concept.WEEK, Concept.SESSIONS} and column.look(len) < 2:
        return -12
    return max(-1, by_values)


def _ask_about_doubts(
    profiles: Mapping[int, Profile],
    best: Reading,
    others: list[Reading],
    headed: Mapping[str, int],
    has_header: bool,
    account: Account,
) -> None:
    """Asks about each column whose role differs in a reading that scores nearly as well as the best."""
    asked: list[int] = []
    for index in sorted(profiles, key=lambda index: (best.role_of(index) is None, index)):
        role, rivals = best.role_of(index), dict[str | None, Reading]()
        for reading in others:
            if _matters(reading, best, index):
                rivals.setdefault(reading.role_of(index), reading)
        if not rivals or (role and headed.get(role) == index):
            continue
        runner_up = next(iter(rivals.values()))
        is_covered = role is None and any(runner_up.role_of(other) != best.role_of(other) for other in asked)
        if best.score - runner_up.score < _margin(profiles[index], role, has_header) and not is_covered:
            asked.append(index)
            roles = {its: ROLES.get(its or "", "") for its in (role, *list(rivals)[:2])}
            account.ask(about_column(profiles[index].heading, profiles[index].values, roles))


def _margin(column: Profile, role: str | None, has_header: bool) -> float:
    """Returns by how much a reading must lead to go unasked.

    Values alone mislead more often than a heading with them.
    """
    if role is None:
        return _WORTH_ASKING if has_header else _SURE
    is_supported = heading_evidence(column.concepts, role) > 0
    return _SURE if is_supported else 2 * _SURE if has_header else 4 * _SURE


def _matters(reading: Reading, best: Reading, index: int) -> bool:
    """Tells whether the two give a column roles that would make different timetables."""

    def effect(one: Reading) -> str | None:
        role = one.role_of(index)
        is_harmless = role in ("type", "capacity") or (role == "title" and "course" in one.columns)
        return None if is_harmless else "course" if role == "title" else role

    are_both_names = {reading.role_of(index), best.role_of(index)} <= set(_NAMING)
    return effect(reading) != effect(best) and not are_both_names
