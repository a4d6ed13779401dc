"""Reads the values of a FET file, which are the texts of child elements."""

import re
from collections.abc import Container

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.xml import Element


def text_of(node: Element, tag: str) -> str:
    """Returns the text of a child element, or a blank. Spaces are part of a name in FET, so they are kept."""
    for child in node.children:
        if child.tag == tag:
            return child.content
    return ""


def name_of(node: Element, tag: str = "Name") -> str:
    if not (name := text_of(node, tag)):
        raise refuse(node.where, f"<{node.tag}> has no <{tag}>", "Add it")
    return name


def whole_number(node: Element, least: int = 0, most: int = limits.NUMBER) -> int:
    if not re.fullmatch(r"[0-9]{1,10}", node.content.strip()) or not least <= int(node.content) <= most:
        raise wrong(node, f"a whole number from {least} to {most:,}")
    return int(node.content)


def number_of(node: Element, tag: str, default: int | None = None, least: int = 0) -> int:
    """Returns the whole number in a child element. Without a default, the element must be there."""
    for child in node.children:
        if child.tag == tag and (child.content.strip() or default is None):
            return whole_number(child, least)
    if default is None:
        raise refuse(node.where, f"<{node.tag}> has no <{tag}>", "Add it")
    return default


def id_of(node: Element) -> str:
    return str(whole_number(node, most=2**31))


def flag_of(node: Element, tag: str, default: bool) -> bool:
    """Reads a flag that `normalise` has made "true" or "false"."""
    return next((child.content == "true" for child in node.all(tag)), default)


def known(node: Element, names: Container[str], what: str) -> str:
    if node.content not in names:
        raise refuse(
            node.where, f"the file has no {what} {node.content!r}", "Correct the name, or add what it names"
        )
    return node.content


def wrong(node: Element, expected: str) -> InputError:
    return refuse(node.where, f"<{node.tag}> holds {node.content[:40]!r}", f"Write {expected}")
