"""Reads the fields of one constraint of a FET file, in the ways that its families share."""

import re
from collections.abc import Container
from decimal import Decimal

from soft_tt.errors import refuse
from soft_tt.formats.fet.acceptance_chance import CERTAIN
from soft_tt.formats.fet.element_values import flag_of, id_of, known, name_of, number_of, wrong
from soft_tt.formats.fet.institution import FetActivity, Institution
from soft_tt.formats.xml import Element

_SLOT_LISTS = (
    "Break_Time Not_Available_Time Preferred_Time_Slot Preferred_Starting_Time Selected_Time_Slot".split()
)
_PLAIN_FIELDS = ("Weight_Percentage", "Active", "Comments", "Permanently_Locked")


class UnsupportedError(Exception):
    """Says that the model cannot state a constraint exactly. The text names the case, for the user."""


class Constraint:
    """Gives access to a constraint's fields, and remembers which of them were read."""

    def __init__(self, node: Element, institution: Institution) -> None:
        self.node, self.institution = node, institution
        self.family = node.tag.removeprefix("Constraint")
        self.source = f"{node.where}, {node.tag}"
        self._fields: dict[str, list[Element]] = {}
        for child in node.children:
            self._fields.setdefault(child.tag, []).append(child)
        self._read = set(_PLAIN_FIELDS)
        name_of(node, "Weight_Percentage")
        weight = self._fields["Weight_Percentage"][0]
        if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]*)?", weight.content.strip()) or float(weight.content) > 100:
            raise wrong(weight, "a number from 0 to 100")
        share = Decimal(weight.content.strip()) / 100
        self.weight = None if share == 1 else round(share * CERTAIN)  # None: it is hard

    def must_be_hard(self) -> None:
        if self.weight is not None:
            raise UnsupportedError("with a weight below 100%")

    def must_be_understood(self) -> None:
        """Refuses a constraint with a field that was never read.

        Such a field may change the meaning, as those of later versions of FET do.
        """
        for tag, nodes in self._fields.items():
            is_filled = any(node.children or node.content.strip() for node in nodes)
            if is_filled and tag not in self._read and not tag.startswith("Number_of_"):
                raise UnsupportedError(f"with <{nodes[0].tag}>")

    def fields(self, tag: str) -> list[Element]:
        self._read.add(tag)
        return [node for node in self._fields.get(tag, ()) if node.content or node.children]

    def field(self, tag: str) -> Element:
        if not (nodes := self.fields(tag)):
            raise refuse(self.node.where, f"<{self.node.tag}> has no <{tag}>", "Add it")
        return nodes[0]

    def number(self, tag: str, default: int | None = None) -> int:
        self._read.add(tag)
        return number_of(self.node, tag, default)

    def flag(self, tag: str, default: bool) -> bool:
        self._read.add(tag)
        return flag_of(self.node, tag, default)

    def name(self, tag: str, is_needed: bool = True) -> str:
        if not is_needed and not self.fields(tag):
            return ""
        return known(self.field(tag), *self._names_for(tag))

    def _names_for(self, tag: str) -> tuple[Container[str], str]:
        institution = self.institution
        if tag.endswith("Activity_Tag"):
            return institution.tags, "activity tag"
        if tag == "Students":
            return institution.groups, "students set"
        names: dict[str, Container[str]] = {"Teacher": institution.teachers, "Subject": institution.subjects}
        return (names | {"Room": institution.rooms})[tag], tag.lower()

    def slots(self) -> int:
        slots = 0
        for node in (node for tag in _SLOT_LISTS for node in self.fields(tag)):
            parts = {child.tag: child for child in node.children}
            if not {"Day", "Hour"} <= parts.keys():
                raise refuse(node.where, f"<{node.tag}> needs a day and an hour", "Add them")
            slots |= 1 << self.institution.grid.slot(parts["Day"], parts["Hour"])
        return slots

    def listed(self, *tags: str) -> list[FetActivity]:
        """Returns the active activities among those that the constraint names."""
        return self._active([self.field(tag) for tag in tags] if tags else self.fields("Activity_Id"))

    def listed_in(self, tag: str) -> list[FetActivity]:
        return self._active(list(self.field(tag).all("Activity_Id")))

    def _active(self, nodes: list[Element]) -> list[FetActivity]:
        activities = self.institution.activities
        for node in nodes:
            if id_of(node) not in self.institution.ids:
                what = f"the file has no activity {id_of(node)}"
                raise refuse(node.where, what, "Correct the Id, or remove it from the constraint")
        return [activities[name] for name in dict.fromkeys(map(id_of, nodes)) if name in activities]

    def chosen(self) -> list[FetActivity]:
        """Returns the activities that the constraint names, or that pass its filter."""
        if self.family.startswith("Activity") and not self.family.startswith("ActivityTag"):
            return self.listed("Activity_Id")
        teacher, students, subject, tag = (
            self.name(field, is_needed=False) for field in ("Teacher", "Students", "Subject", "Activity_Tag")
        )
        duration = self.number("Duration", 0)
        component = self.number("Component_Number") if self.family.startswith("Subactivities") else 0
        institution = self.institution
        return [
            activity
            for activity in (institution.of_teacher[teacher] if teacher else institution.activities.values())
            if (not subject or subject == activity.subject)
            and (not tag or tag in activity.tags)
            and (not students or not activity.leaves.isdisjoint(institution.leaves[students]))
            and duration in (0, activity.duration)
            and component in (0, activity.component)
        ]

    def people(self) -> dict[str, list[FetActivity]]:
        """Returns each teacher or smallest students set that the constraint binds, with their activities."""
        institution = self.institution
        if self.family.startswith("Teacher"):
            names = institution.teachers if self.family.startswith("Teachers") else [self.name("Teacher")]
            return {f"instructor {name}": institution.of_teacher[name] for name in names}
        is_one = self.family.startswith("StudentsSet")
        leaves = institution.leaves[self.name("Students")] if is_one else institution.of_leaf
        return {f"group {name}": institution.of_leaf[name] for name in leaves}


def is_active(node: Element) -> bool:
    return flag_of(node, "Active", True)
