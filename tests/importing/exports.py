"""Imports synthetic exports, and says what a user of the resulting tables would find."""

import csv
import textwrap
from pathlib import Path

import soft_tt
from soft_tt.errors import Findings
from soft_tt.formats.timetables import load_timetable
from soft_tt.scoring.assessment import assess
from tests.helpers import softtt, squeezed


def save(text, name="export.csv"):
    Path(name).write_text(textwrap.dedent(text).lstrip("\n"), "utf-8")
    return name


class Imported:
    def __init__(self, text, *flags, folder="out"):
        source = text if isinstance(text, Path) else save(text)
        self.said = squeezed(softtt("import", source, "-o", folder, *flags).output)
        self.folder, self.problem = Path(folder), soft_tt.load(folder)
        self.timetable = load_timetable(self.folder / "timetable.csv", self.problem, Findings(), self.folder)
        self.result = assess(self.problem, self.timetable)
        self.faults = [fault.text for fault in self.result.faults]

    @property
    def meetings(self):
        """`course | time and room | instructors | groups | size`, without the blank ones at the end."""
        lines, has_sizes = [], "size" in self.table("courses")[0]
        for cls in self.problem.classes:
            place = self.timetable.placements[cls.id].label(self.problem.term.weeks)
            parts = [
                cls.course,
                place,
                "; ".join(cls.instructors),
                "; ".join(cls.groups),
                str(cls.size) * has_sizes,
            ]
            lines.append(" | ".join(filter(None, parts)))
        return sorted(lines)

    @property
    def unscheduled(self):
        return [cls.course for cls in self.problem.unscheduled]

    def table(self, name):
        with (self.folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


def refusal(text, *flags):
    said = squeezed(softtt("import", save(text), "-o", "out", *flags, status=2).output)
    assert not Path("out").exists()
    return said
