"""Reads the rules that compare instructors, and those that bind a class only if somebody is chosen for it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from soft_tt.formats.tables.readers.draft import ClassDraft
from soft_tt.formats.tables.readers.selectors import SelectedNames, Selectors
from soft_tt.formats.tables.rows.row import Row
from soft_tt.model.kinds import Kind, Trait


def rules_on_instructors(
    selectors: Selectors, row: Row, selection: SelectedNames, each: str, kind: Kind
) -> Iterator[dict[str, Any]]:
    """Yields the classes of each rule that a row of `same_instructor` or `different_instructor` makes."""
    remedy = "List classes, courses or types, and write course under each or leave it blank"
    if each not in ("", "course"):
        row.error("each", f"{kind} cannot hold for each {each}", remedy)
    if selection.instructors:
        row.error("instructor", f"{kind} holds between classes, whoever teaches them", remedy)
    classes = selectors.select(row, selection)[0]
    if selection == selection.without_people:
        classes = selectors.matching(selection)  # A class with no meeting has an instructor too.
    owned: dict[str, list[ClassDraft]] = defaultdict(list)
    for cls in classes:
        owned[cls.course if each else ""].append(cls)
    several = {owner: own for owner, own in owned.items() if len({cls.whole for cls in own}) > 1}
    if classes and not several and not row.failed:
        row.warn("", f"{kind} holds between classes, and the row has no two to compare")
    for owner, own in several.items():
        yield {"classes": tuple(cls.id for cls in own), "subject": f"{each} {owner}".strip()}


def taught_by(
    row: Row, kind: Kind, people: tuple[str, ...], classes: Sequence[ClassDraft]
) -> tuple[str, ...]:
    """Returns the instructors that a rule is about, unless they are given every one of its classes."""
    if not any(map(SelectedNames(instructors=people).waits_for_a_choice, classes)):
        return ()
    if kind.has(Trait.ALWAYS_HARD) and not row.failed:
        what = f"{kind} cannot depend on which instructor is chosen"
        row.error("instructor" if row.text("instructor") else "each", what, "List the classes instead")
    return people
