"""Writes the rules table. One rule for many instructors, groups, courses or classes is one row."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from soft_tt.formats.tables.output.classes import ClassWriter
from soft_tt.formats.tables.output.records import Record, when
from soft_tt.formats.tables.readers.rules import LESSON_BY_LESSON
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.people import write_people
from soft_tt.model.kinds import Family, Trait
from soft_tt.model.ordering import without_stages
from soft_tt.model.rules import Rule, spell_rule


def rule_records(writer: ClassWriter) -> Iterator[Record]:
    """Yields the rows of the rules table."""
    problem, owned = writer.problem, _owned(writer)
    rows: dict[object, tuple[Rule, str, list[str]]] = {}
    copies = Counter[object]()
    plain_rules = (plain for rule in problem.rules for plain in without_stages(problem, rule))
    for number, rule in enumerate(plain_rules):
        each, _, owner = rule.subject.partition(" ")
        # Under each, an instructor stands for what they are given and for what they may be chosen for.
        is_a_candidate = each == "instructor" and problem.staffing.open_to.get(owner)
        is_plain = (
            rule.kind.family is not Family.INSTRUCTORS
            and not rule.each
            and rule.taught_by == ((owner,) if is_a_candidate else ())
        )
        if is_plain and not _names_each_lesson(rule) and owned[each].get(owner) == rule.classes:
            alike = each, rule.kind, rule.args, rule.penalty, rule.window, rule.excused, rule.per_term
            copies[alike, owner] += 1
            rows.setdefault((alike, copies[alike, owner]), (rule, each, []))[2].append(owner)
        elif rule.taught_by:
            possible = {name for who in rule.taught_by for name in owned["instructor"].get(who, ())}
            if problem.rulebook.as_taught(rule, possible):
                rows[number] = rule, "", []
        elif rule.classes or rule.each:
            rows[number] = rule, "", []
    for rule, each, owners in rows.values():
        whom: Record
        if each:
            listed = (write_people if each == "instructor" else write_list)(owners)
            is_for_all = each != "group" and len(owners) == len(owned[each])
            whom = {"each": each, each.replace("class", "classes"): "" if is_for_all else listed}
        else:
            names = rule.classes if _names_each_lesson(rule) else writer.briefly(rule.classes)
            whom = {"classes": write_list(names), "about": rule.subject, "each": rule.each}
            whom[rule.each or "group"] = write_list(rule.people)
            whom["instructor"] = write_people([who for who in rule.taught_by if who in owned["instructor"]])
        yield whom | _terms(rule, problem.term.weeks)


def _names_each_lesson(rule: Rule) -> bool:
    """Tells whether the rule would be read differently if a class's id stood for its lessons."""
    return rule.kind in LESSON_BY_LESSON or rule.kind.has(Trait.ORDERED)


def _owned(writer: ClassWriter) -> dict[str, dict[str, tuple[str, ...]]]:
    """Returns the classes of every instructor, course, class and smallest group."""
    owned: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for cls in writer.problem.classes:
        owners = [("course", cls.course), ("class", writer.whole_of(cls))]
        for each, owner in [*owners, *(("instructor", name) for name in (*cls.instructors, *cls.candidates))]:
            owned[each][owner] = (*owned[each].get(owner, ()), cls.id)
    attendance = writer.problem.attendance
    if not attendance.parties:
        for name, classes in attendance.fixed_classes.items():
            if classes and attendance.tree.is_leaf(name):
                owned["group"][name] = tuple(classes)
    return owned


def _terms(rule: Rule, weeks: int) -> Record:
    return when(rule.window, weeks) | {
        "rule": spell_rule(rule.kind, rule.args),
        "penalty": "required" if rule.penalty is None else rule.penalty,
        "excused": "; ".join(time.label(weeks).replace(";", ",") for time in rule.excused),
        "per_term": "yes" if rule.per_term else "",
    }
