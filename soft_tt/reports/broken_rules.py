"""Turns broken rules into the lines of a report."""

from collections.abc import Iterable
from dataclasses import dataclass

from soft_tt.model.rules import spell_rule
from soft_tt.model.subject import Role
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import cited
from soft_tt.scoring.rules import Breach

_MOST_NAMED = 3


@dataclass(frozen=True)
class BrokenRule:
    """Holds one line, which may stand for the same rule broken for many people."""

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
        """Lists the classes that break it. For several people it is empty, as that would be most classes."""
        names = () if self.people[1:] else (name for breach in self.breaches for name in breach.classes)
        return tuple(dict.fromkeys(names))

    @property
    def detail(self) -> str:
        """Words the line in full. It names no student, as it goes into files that are handed round."""
        if self.classes:
            return cited(f"{self.label} on {';'.join(self.classes)}", self.source)
        return cited(
            self.label if self.are_students else f"{self.label}: {listing(self.people)}", self.source
        )


def fold(breaches: Iterable[Breach]) -> list[BrokenRule]:
    """Turns breaches into lines, the costliest first. One rule that many people break takes one line."""
    alike: dict[object, list[Breach]] = {}
    for number, breach in enumerate(breaches):
        rule, about = breach.rule, breach.rule.about
        # Each clash of a group stays on a line of its own, since each needs its own remedy.
        if about and not rule.is_a_groups_own:
            key = (rule.kind, rule.args, rule.window, rule.penalty, rule.source, about.role)
            alike.setdefault(key, []).append(breach)
        else:
            alike[number] = [breach]
    lines = [line for same in alike.values() for line in _lines_of_one_rule(same)]
    return sorted(lines, key=lambda line: -line.penalty)


def _lines_of_one_rule(breaches: list[Breach]) -> list[BrokenRule]:
    """Names a few people singly and counts many. Students are always counted, to keep their ids private."""
    rule, about = breaches[0].rule, breaches[0].rule.about
    subjects = (breach.rule.about for breach in sorted(breaches, key=lambda breach: -breach.penalty))
    people = tuple(dict.fromkeys(subject.name for subject in subjects if subject))
    if about and (about.role is Role.STUDENT or len(people) > _MOST_NAMED):
        label = f"{spell_rule(rule.kind, rule.args)} for {count(len(people), about.role.value)}"
        return [BrokenRule(label, rule.source, breaches, people, about.role is Role.STUDENT)]
    return [BrokenRule(breach.rule.label, rule.source, [breach]) for breach in breaches]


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
    """Says for how many people the rule is broken, or else how often."""
    subjects = [breach.rule.about for breach in breaches]
    roles = {subject.role if subject else None for subject in subjects}
    if len(roles) == 1 and (role := roles.pop()):
        return f"for {count(len({subject.name for subject in subjects if subject}), role.value)}"
    return "once" if len(breaches) == 1 else count(len(breaches), "time")
