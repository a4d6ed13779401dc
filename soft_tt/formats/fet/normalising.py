"""Rewrites a file's elements to what FET holds after it has opened the file.

FET writes files that need none of this. Files that people or other programs wrote often do, and FET's
reading of them is not always the obvious one. Each such reading gets a warning.
"""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from soft_tt.errors import Findings, refuse
from soft_tt.formats.fet.element_values import flag_of, text_of
from soft_tt.formats.xml import Element

_YES, _NO = ("true", "yes", "1"), ("false", "no", "0")
_FLAGS = {
    "Active",
    "Allow_Empty_Days",
    "Allow_Empty_Slots",
    "Allow_One_Day_Exception_of_Plus_One",
    "Circular",
    "Consecutive_If_Same_Day",
    "Virtual",
}
_SIZES = ("Number_of_Students", "Capacity")
# Families and versions of FET spell one field in several ways.
_SPELLINGS = re.compile(r"^(?:Preferred_Starting_|Preferred_|Selected_)(?=Day$|Hour$)|(?<!^Long)_Name$")
_NEW_NAMES = {"Number_Of_Students": "Number_of_Students"}
# Each tag that gives the length of a list, and the tag of the list's items.
_COUNTS = {
    "Number_of_Activities": "Activity_Id",
    "Number_of_Activity_Tags": "Activity_Tag",
    "Number_of_Break_Times": "Break_Time",
    "Number_of_Not_Available_Times": "Not_Available_Time",
    "Number_of_Preferred_Rooms": "Preferred_Room",
    "Number_of_Preferred_Starting_Times": "Preferred_Starting_Time",
    "Number_of_Preferred_Time_Slots": "Preferred_Time_Slot",
    "Number_of_Real_Rooms": "Real_Room",
    "Number_of_Selected_Time_Slots": "Selected_Time_Slot",
    "Number_of_Sets_of_Real_Rooms": "Set_of_Real_Rooms",
}
_LABELS = "Name Long_Name Code Comments"
_KNOWN_TAGS = {
    part: set(tags.split())
    for part, tags in {
        "Activity": "Teacher Subject Activity_Tag Students Duration Total_Duration Id Activity_Group_Id "
        "Number_of_Students Active Comments",
        "Room": f"{_LABELS} Building Capacity Virtual Number_of_Sets_of_Real_Rooms Set_of_Real_Rooms",
        "Year": f"{_LABELS} Number_of_Students Group Number_of_Categories Category "
        "First_Category_Is_Permanent Separator",
        "Group": f"{_LABELS} Number_of_Students Subgroup",
        "Subgroup": f"{_LABELS} Number_of_Students",
    }.items()
}
_ONE_LIST_FOR_EACH = {
    "ConstraintBreakTimes": "",
    "ConstraintTeacherNotAvailableTimes": "Teacher",
    "ConstraintStudentsSetNotAvailableTimes": "Students",
}
_BASIC = ("ConstraintBasicCompulsoryTime", "ConstraintBasicCompulsorySpace")


class _Remark(NamedTuple):
    """Holds the words of a warning, which is given once however many elements it is about."""

    what: str
    remedy: str


_Remarks = dict[_Remark, list[Element]]  # each with the elements that it is about


def normalise(root: Element, findings: Findings) -> None:
    """Gives each field one spelling and one value, and removes the constraints that FET drops."""
    remarks: _Remarks = defaultdict(list)
    for path in (("Activities_List", "Activity"), ("Rooms_List", "Room"), ("Students_List", "Year")):
        for node in root.all(*path):
            _normalise_fields(node, remarks)
    seen: set[object] = set()
    active = set()
    for section in constraint_lists(root):
        for node in section.children:
            _normalise_fields(node, remarks)
            _activate_partial_start(node, remarks)
        section.children = [
            node
            for node in section.children
            if _is_in_its_list(node, section, remarks) and _is_first(node, seen, remarks)
        ]
        active |= {node.tag for node in section.children if flag_of(node, "Active", True)}
    for (what, remedy), nodes in remarks.items():
        others = f" and {len(nodes) - 1:,} more" if len(nodes) > 1 else ""
        findings.warn(nodes[0].where + others, what, remedy)
    for tag in _BASIC:
        if tag not in active:
            findings.warn(root.file, f"has no active <{tag}>; it is assumed, but FET will ask for it")


def constraint_lists(root: Element) -> list[Element]:
    return [section for section in root.children if section.tag.endswith("_Constraints_List")]


def _normalise_fields(node: Element, remarks: _Remarks) -> None:
    """Brings the tags and values in an element to what FET reads, and removes those it overwrites."""
    known, last = _KNOWN_TAGS.get(node.tag), dict[str, Element]()
    replaced = set()
    for child in node.children:
        child.tag = _NEW_NAMES.get(child.tag, child.tag) if known else _plain(child.tag)
        if known and child.tag not in known:
            if child.children or child.content.strip():
                what = f"<{child.tag}> in <{node.tag}> is not known, and is ignored"
                remarks[_Remark(what, "Check its spelling")].append(child)
            continue
        if child.children:
            _normalise_fields(child, remarks)
        elif child.tag in _FLAGS:
            _normalise_flag(child, node, remarks)
        elif child.tag in _SIZES and not child.content.strip():
            child.content = "0"
            what = f"an empty <{child.tag}> counts as 0, as in FET"
            remarks[_Remark(what, "Write a number, or remove the tag")].append(child)
        if (earlier := last.get(child.tag)) and not _may_repeat(child, node):
            replaced.add(earlier)
            if earlier.content != child.content:
                if child.tag in _FLAGS:  # FET lets the first win for some flags, and the last for others.
                    raise refuse(child.where, f"<{child.tag}> is both true and false", "Keep one")
                what = f"<{node.tag}> has <{child.tag}> twice; as in FET, the last one counts"
                remarks[_Remark(what, "Keep one")].append(child)
        last[child.tag] = child
    if replaced:
        node.children = [child for child in node.children if child not in replaced]
    for tag in (tag for tag in last if tag in _COUNTS):
        if last[tag].content.strip() != str(len(list(node.all(_COUNTS[tag])))):
            what = f"<{tag}> is not the number listed; the list counts, but FET will not open the file"
            remarks[_Remark(what, "Make the two agree")].append(last[tag])


def _may_repeat(child: Element, parent: Element) -> bool:
    if child.tag == "Activity_Id":
        return not re.match("ConstraintActivity(?!Tag)", parent.tag)
    if child.tag == "Activity_Tag":
        return parent.tag == "Activity" or "ActivityTags" in parent.tag
    if child.children or child.tag in _COUNTS.values():
        return True
    if parent.tag == "Activity":
        return child.tag in ("Teacher", "Students")
    return parent.tag not in _KNOWN_TAGS and any(parent.all(f"Number_of_{child.tag}s"))


@lru_cache(maxsize=256)
def _plain(tag: str) -> str:
    return _SPELLINGS.sub("", tag)


def _normalise_flag(flag: Element, parent: Element, remarks: _Remarks) -> None:
    """Sets a flag to exactly "true" or "false".

    Each of FET's flags looks for its own words, with their case and without spaces around them.
    """
    text = flag.content
    if flag.tag == "Circular" or (flag.tag == "Active" and parent.tag != "Activity"):
        value = text != "false"
    elif flag.tag in ("Active", "Consecutive_If_Same_Day") or (
        flag.tag == "Allow_Empty_Days" and "ActivityTag" not in parent.tag
    ):
        value = text in _YES
    else:
        value = text == "true"
    flag.content = "true" if value else "false"
    if text.strip().lower() not in (_YES if value else _NO):
        what = f"<{flag.tag}> holds {text[:40]!r}, which counts as {flag.content}, as in FET"
        remarks[_Remark(what, "Write exactly true or false")].append(flag)


def _is_partial_start(node: Element) -> bool:
    """Tells whether a starting time lacks its day or its hour. FET turns those into lists of times."""
    return node.tag == "ConstraintActivityPreferredStartingTime" and not (
        text_of(node, "Day") and text_of(node, "Hour")
    )


def _activate_partial_start(node: Element, remarks: _Remarks) -> None:
    if not _is_partial_start(node):
        return
    for flag in node.all("Active"):
        if flag.content == "false":
            flag.content = "true"
            what = "a starting time without a day or an hour is always active, as in FET"
            remarks[_Remark(what, "Remove the constraint")].append(flag)


def _is_in_its_list(node: Element, section: Element, remarks: _Remarks) -> bool:
    proper = (
        "Space_Constraints_List" if re.search("Room|Building|Space", node.tag) else "Time_Constraints_List"
    )
    if section.tag != proper:
        what = f"<{node.tag}> is in <{section.tag}>; as in FET, it is ignored there"
        remarks[_Remark(what, f"Move it to <{proper}>")].append(node)
    return section.tag == proper


def _is_first(node: Element, seen: set[object], remarks: _Remarks) -> bool:
    """Tells whether FET keeps the constraint. An earlier one can displace it even while inactive."""
    if (key := _identity(node)) is None:
        return True
    if key not in seen:
        seen.add(key)
        return True
    if node.tag in _ONE_LIST_FOR_EACH and flag_of(node, "Active", True):
        whose = f" for {name}" if (name := text_of(node, _ONE_LIST_FOR_EACH[node.tag])) else ""
        what = f"a second <{node.tag}>{whose} is ignored, as in FET"
        remarks[_Remark(what, "Put all the times in the first")].append(node)
    return False


def _identity(node: Element) -> tuple[object, ...] | None:
    """Returns what FET compares to find a repeated constraint, or None if it keeps all of the family."""
    if node.tag in _ONE_LIST_FOR_EACH:
        return node.tag, text_of(node, _ONE_LIST_FOR_EACH[node.tag])
    if node.tag == "ConstraintMinDaysBetweenActivities":
        flag, numbers = flag_of(node, "Consecutive_If_Same_Day", True), ["MinDays"]
    elif node.tag in ("ConstraintActivityPreferredRoom", "ConstraintActivityPreferredStartingTime"):
        if _is_partial_start(node):
            return None
        flag, numbers = flag_of(node, "Active", True), []
    else:
        return None
    values = [
        _number(one.content)
        for tag in ("Weight_Percentage", "Activity_Id", *numbers)
        for one in node.all(tag)
    ]
    names = [one.content for tag in ("Day", "Hour", "Room", "Real_Room") for one in node.all(tag)]
    return node.tag, flag, *values, *names


def _number(text: str) -> float | str:
    """Returns the number in a text. Text that is no number is left for the constraint's reader to refuse."""
    try:
        return float(text)
    except ValueError:
        return text
