"""Broken rules as lines of a report. One that is broken for many people takes one line."""

from collections.abc import Iterable
from dataclasses import dataclass

from soft_tt.model.kinds import Kind
from soft_tt.model.rules import Rule, spell_rule
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import cited
from soft_tt.scoring.rules import Breach

_SUBJECTS = ("student", "group", "instructor", "course", "class")
_MOST_NAMED = 3


@dataclass(frozen=True)
class BrokenRule:
    label: str
    source: str
    breaches: list[Breach]
    people: tuple[str, ...] = ()  # where they are only counted in the label
    are_students: bool = False

    @property
    def penalty(self) -> int:
        return sum(breach.penalty for breach in self.breaches)

    @property
    def classes(self) -> tuple[str, ...]:
        """None where it stands for several people, whose classes would be most of the timetable."""
        names = () if self.people[1:] else (name for breach in self.breaches for name in breach.classes)
        return tuple(dict.fromkeys(names))

    @property
    def detail(self) -> str:
        """It names no student, as it goes into files that are handed round."""
        if self.classes:
            return cited(f"{self.label} on {';'.join(self.classes)}", self.source)
        return cited(
            self.label if self.are_students else f"{self.label}: {listing(self.people)}", self.source
        )


def fold(breaches: Iterable[Breach]) -> list[BrokenRule]:
    """The costliest first. Students are always counted, so that their ids stay out of the web page."""
    alike: dict[object, list[Breach]] = {}
    for number, breach in enumerate(breaches):
        rule, (noun, _) = breach.rule, _subject(breach.rule)
        key = (rule.kind, rule.args, rule.window, rule.penalty, rule.source, noun)
        is_own_clash = rule.kind == Kind.SAME_ATTENDEES and noun == "group"  # each needs its own remedy
        alike.setdefault(key if noun in _SUBJECTS and not is_own_clash else number, []).append(breach)
    lines = []
    for same in alike.values():
        rule, noun = same[0].rule, _subject(same[0].rule)[0]
        worst_first = sorted(same, key=lambda breach: -breach.penalty)
        people = tuple(dict.fromkeys(_subject(breach.rule)[1] for breach in worst_first))
        if noun == "student" or len(people) > _MOST_NAMED:
            label = f"{spell_rule(rule.kind, rule.args)} for {count(len(people), noun)}"
            lines.append(BrokenRule(label, rule.source, same, people, noun == "student"))
        else:
            lines += [BrokenRule(breach.rule.label, rule.source, [breach]) for breach in same]
    return sorted(lines, key=lambda line: -line.penalty)


def summary_of(breaches: Iterable[Breach], weight: int) -> str:
    """Names every soft rule that is broken in one sentence, the costliest first. It is empty if none is."""
    alike: dict[str, list[Breach]] = {}
    for breach in breaches:
        alike.setdefault(spell_rule(breach.rule.kind, breach.rule.args), []).append(breach)
    costs = {name: weight * sum(breach.penalty for breach in same) for name, same in alike.items()}
    parts = [
        f"{name} {_extent(alike[name])} (cost {costs[name]:,})"
        for name in sorted(alike, key=lambda name: -costs[name])
    ]
    return f"Soft rules broken: {'; '.join(parts)}." if parts else ""


def _extent(breaches: list[Breach]) -> str:
    subjects = {_subject(breach.rule) for breach in breaches}
    noun, *others = {noun for noun, _ in subjects}
    if noun in _SUBJECTS and not others:
        return f"for {count(len(subjects), noun)}"
    return "once" if len(breaches) == 1 else count(len(breaches), "time")


def _subject(rule: Rule) -> tuple[str, str]:
    noun, _, name = rule.subject.partition(" (members ")[0].partition(" ")
    return noun, name
