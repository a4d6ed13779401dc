"""Parses a FET file of the official mode."""

import re

from soft_tt.errors import Findings, refuse
from soft_tt.formats.fet.element_values import text_of
from soft_tt.formats.fet.normalising import normalise
from soft_tt.formats.xml import Element, parse_xml

# FET 5 had a separate program for each mode, which signed its files after the version.
_MODES_OF_FET_5 = {
    "ma": "Mornings_Afternoons",
    "algeria": "Mornings_Afternoons",
    "morocco": "Mornings_Afternoons",
    "bp": "Block_Planning",
    "mathmake": "Terms",
}


def parse(data: bytes, file: str, findings: Findings | None = None) -> Element:
    """Returns the elements as FET would hold them."""
    root = parse_xml(data, file, "fet", "a FET", has_text=True)
    edition = re.match(r"5[\d.]*-(?!snapshot)([a-z]+)", root.attributes.get("version", ""))
    mode = text_of(root, "Mode").strip() or (_MODES_OF_FET_5.get(edition[1], edition[1]) if edition else "")
    if mode not in ("", "Official"):
        raise refuse(
            file,
            f"is in FET's {mode.replace('_', '-')} mode, and only the official mode is read",
            "Give a file of the official mode",
        )
    normalise(root, findings or Findings())
    return root
