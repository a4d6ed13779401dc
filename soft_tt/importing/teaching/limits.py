"""Reads the limits on instructors' loads, beside their names in any sheet."""

import re
from collections.abc import Sequence

from soft_tt.errors import refuse
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.questions import Question, answer, examples_of
from soft_tt.importing.teaching.cross_table import Edge

Limits = dict[str, dict[str, str]]  # by instructor, and then by the column of the instructors table
_LEAST = re.compile(r"(?i)(?<![a-z])(?:min|mín|least)")
_MOST = re.compile(r"(?i)(?<![a-z])(?:max|máx|most|limit)")
_LOAD = re.compile(r"(?i)load|carga|charge|deputat|^(?:min|max)(?:imum)?\.?$")
_CLASSES = re.compile(r"(?i)section|class")
_AMOUNT = re.compile(r"([0-9]{1,4}(?:[.,][0-9]{1,3})?) ?h?")
_FEW = 6  # a load of at most so many is more likely in classes than in hours


def limit_named(heading: str) -> str | None:
    """Returns the column of the instructors table that a heading stands for, if any."""
    concepts = concepts_in(heading)
    if Concept.DAY in concepts or Concept.STUDENTS in concepts or Concept.TOTAL in concepts:
        return None
    if _LOAD.search(heading) or _CLASSES.search(heading) or Concept.HOURS in concepts:
        return "min_load" if _LEAST.search(heading) else "max_load"
    return "max_courses" if Concept.COURSE in concepts and _MOST.search(heading) else None


class LimitReader:
    """Gathers limits from one sheet after another, and finds whether they count hours or classes."""

    def __init__(self, choices: Choices, account: Account) -> None:
        self.limits: Limits = {}
        self.unit: str | None = choices.load_unit
        self._account = account

    def read(self, file: str, people: Edge, names: Sequence[str]) -> bool:
        """Reads the details of these people, who go by `names`. Tells whether any of them is a limit."""
        columns: dict[str, int] = {}
        for index, heading in enumerate(people.headings):
            texts = [line[index] for line in people.details if line[index]]
            if index != people.label and (column := limit_named(heading)):
                is_explicit = _MOST.search(heading) and column in columns
                if cells.mostly(_AMOUNT.fullmatch, texts) and (column not in columns or is_explicit):
                    columns[column] = index
        for column, index in columns.items():
            heading, texts = people.headings[index], [line[index] for line in people.details]
            self._account.note(f"{heading!r} in {file} gives each instructor's {column}.")
            for name, text, place in zip(names, texts, people.places):
                if text and not cells.is_placeholder(text):
                    if not (match := _AMOUNT.fullmatch(text)):
                        where = f"{file}, {place}, under {heading}"
                        raise refuse(
                            where, f"{text!r} is not a number", "Write one like 3, or leave it blank"
                        )
                    self.limits.setdefault(name, {})[column] = match[1].replace(",", ".")
        loads = {people.headings[n]: n for column, n in columns.items() if column != "max_courses"}
        if loads and not self.unit:
            self.unit = self._unit_of(
                " ".join(loads), [line[n] for n in loads.values() for line in people.details]
            )
        return bool(columns)

    def _unit_of(self, headings: str, texts: list[str]) -> str:
        if _CLASSES.search(headings) and not re.search(r"(?i)hour|hrs", headings):
            return "classes"
        if Concept.HOURS in concepts_in(_LOAD.sub("", headings)):
            return "hours"
        amounts = [float(match[1].replace(",", ".")) for match in map(_AMOUNT.fullmatch, texts) if match]
        units = ["classes", "hours"] if max(amounts) <= _FEW else ["hours", "classes"]
        words = {"classes": "classes", "hours": "hours a week"}
        answers = [answer(words[unit], "load-unit", unit) for unit in units]
        self._account.ask(Question("What do the instructors' loads count?", [examples_of(texts)], answers))
        return units[0]
