"""Builds questions about what a file does not settle, with the flags that each answer stands for."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from soft_tt.formats.sheets.headings import IGNORE


class Flag(NamedTuple):
    """Holds one option of the command line."""

    name: str  # without its hyphens
    value: str | None = None

    @property
    def words(self) -> list[str]:
        return [f"--{self.name}"] if self.value is None else [f"--{self.name}", self.value]


class Answer(NamedTuple):
    """Holds an answer in words, and the flags that give it."""

    text: str
    flags: tuple[Flag, ...]
    remedy: str = ""  # what to do instead, if the answer ends the import

    @property
    def command_line(self) -> str:
        return shlex.join(word for flag in self.flags for word in flag.words)


class Question(NamedTuple):
    """Holds a question for the user, with examples from the file."""

    text: str
    examples: Sequence[str]  # lines that show the file's own cells
    answers: Sequence[Answer]  # the likeliest first
    heading: str = ""  # of the column, if the question is what that holds


def about_column(heading: str, values: Iterable[str], roles: Mapping[str | None, str]) -> Question:
    """Returns the question of what a column holds.

    `roles` has what the column may hold, in words, the likeliest first. None stands for ignoring it.
    """
    roles = {**roles, None: "nothing that the timetable needs"}
    answers = [Answer(words, (column_flag(role, heading),)) for role, words in roles.items()]
    return Question(f"What does {heading!r} hold?", [examples_of(values)], answers, heading)


def next_question(questions: Sequence[Question], asked: int) -> Question:
    """Returns the question to ask next.

    Where there would be more than two, those on columns become one, with the runners-up as its answers.
    """
    # Of two questions on one column, the later knows more.
    on_columns = [*{question.heading: question for question in questions if question.heading}.values()]
    if not questions[0].heading or len(on_columns) < 2 or asked + len(questions) <= 2:
        return questions[0]
    lines = [f"{one.heading!r} holds {one.answers[0].text}: {one.examples[0]}" for one in on_columns]
    answers = [Answer("yes", tuple(flag for one in on_columns for flag in one.answers[0].flags))]
    answers += [
        Answer(f"no: {one.heading!r} holds {other.text}", other.flags)
        for one in on_columns
        for other in one.answers[1:3]
    ]
    return Question("Are these columns read rightly?", lines, answers)


def answer(text: str, flag: str, value: object = None) -> Answer:
    return Answer(text, (Flag(flag, None if value is None else str(value)),))


def keep_or_ignore(role: str, heading: str) -> list[Answer]:
    """Returns the answers to whether a column has a role: yes names it so, and no ignores it."""
    return [Answer("yes", (column_flag(role, heading),)), Answer("no", (column_flag(None, heading),))]


def stop(remedy: str) -> Answer:
    """Returns the answer that ends the import."""
    return Answer(f"no: {remedy}", (), remedy.capitalize())


def column_flag(role: str | None, heading: str) -> Flag:
    return Flag("column", f"{role or IGNORE}={' '.join(heading.split())}")


def examples_of(values: Iterable[str], most: int = 4) -> str:
    """Returns a few different values, from all over a column."""
    texts = [text for text in dict.fromkeys(values) if text]
    chosen = [" ".join(text.split()) for text in texts[:: max(1, len(texts) // most)][:most]]
    return " | ".join(text if len(text) <= 28 else f"{text[:25]}..." for text in chosen)
