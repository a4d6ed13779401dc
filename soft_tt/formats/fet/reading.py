"""Reads a FET file as a problem."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import gcd
from typing import Any

from soft_tt import limits
from soft_tt.errors import Findings, InputError
from soft_tt.formats.fet import activity_rules, people_rules, room_choices, time_choices
from soft_tt.formats.fet.acceptance_chance import CERTAIN
from soft_tt.formats.fet.constraint import Constraint, UnsupportedError, is_active
from soft_tt.formats.fet.draft import FetDraft, Translator
from soft_tt.formats.fet.element_values import text_of
from soft_tt.formats.fet.institution import FetActivity, Institution
from soft_tt.formats.fet.normalising import constraint_lists
from soft_tt.formats.fet.packed_file import pack
from soft_tt.formats.fet.parsing import parse
from soft_tt.formats.fet.virtual_rooms import holds_one_activity
from soft_tt.formats.validation import validating
from soft_tt.formats.xml import Element
from soft_tt.model.assumed import Assumed
from soft_tt.model.consistency import too_many
from soft_tt.model.parts import Class, Origin, Room
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.phrases import count

_CHOICES = time_choices.TRANSLATORS | room_choices.TRANSLATORS
_RULES = activity_rules.TRANSLATORS | people_rules.TRANSLATORS  # they rest on the choices
_MOST_COPIES = 20  # of a rule whose penalty is above the limit for one


def read_problem(data: bytes, file: str, skip_unsupported: bool = False) -> Problem:
    """Reads a FET file.

    A constraint that cannot be read exactly is an error, unless `skip_unsupported` is set.
    """
    findings = Findings()
    root = parse(data, file, findings)
    with validating(file):
        draft, left_out = translate(root, findings)
        for name, number in left_out.most_common():
            what = f"{name} ({count(number, 'constraint')})"
            if skip_unsupported:
                findings.warn(file, f"{what} is left out, so FET may not accept the timetable")
            else:
                remedy = "Make it inactive in FET, or pass --skip-unsupported to go on without it"
                findings.error(file, f"{what} cannot be read exactly", remedy)
        findings.raise_errors()
        return _problem(
            root, draft, findings, Origin(format="fet", packed=pack(data), left_out=dict(left_out))
        )


def translate(root: Element, findings: Findings) -> tuple[FetDraft, Counter[str]]:
    """Returns the draft of a problem, and how many constraints of each name were left out."""
    institution = Institution(root, findings)
    options = institution.grid.days * institution.grid.hours * len(institution.activities)
    for finding in too_many("time options", options, limits.TIME_OPTIONS, root.file):
        raise InputError(finding)
    nodes = [node for section in constraint_lists(root) for node in section.children]
    left_out: Counter[str] = Counter()
    while True:
        draft, refused = FetDraft(institution), dict[Element, str]()
        _apply(_CHOICES, draft, nodes, refused, findings)
        for name, activity in institution.activities.items():
            draft.rooms_of[name] = room_choices.weighted_rooms(draft, activity)
        others = [node for node in nodes if node.tag.removeprefix("Constraint") not in _CHOICES]
        _apply(_RULES, draft, others, refused, findings, is_last=True)
        left_out.update(refused.values())
        if not refused or findings.errors:
            return draft, left_out
        # One that was refused halfway must leave nothing behind.
        nodes = [node for node in nodes if node not in refused]


def _apply(
    translators: dict[str, Translator],
    draft: FetDraft,
    nodes: list[Element],
    refused: dict[Element, str],
    findings: Findings,
    is_last: bool = False,
) -> None:
    """Translates the active constraints that `translators` knows. With `is_last`, it refuses all others."""
    for node in nodes:
        translator = translators.get(node.tag.removeprefix("Constraint"))
        try:
            if not (translator or is_last) or not is_active(node):
                continue
            if not translator:
                raise UnsupportedError("")
            constraint = Constraint(node, draft.institution)
            translator(draft, constraint)
            constraint.must_be_understood()
        except UnsupportedError as case:
            refused[node] = f"{node.tag} {case}".strip()
        except InputError as error:
            findings.absorb(error)


class _Scale:
    """Turns FET's weights into penalties: the smallest whole numbers that are proportional to them."""

    def __init__(self, of_choices: set[int], of_rules: set[int]) -> None:
        distinct = of_choices | of_rules
        largest = max(max(of_choices, default=0), max(of_rules, default=0) // _MOST_COPIES)
        exact = gcd(*distinct) or CERTAIN
        self.unit = max(exact, -(-largest // limits.NUMBER))
        self.is_exact = self.unit == exact
        self._penalties = {
            weight: weight and max(1, round(Fraction(weight, self.unit))) for weight in distinct
        }

    def penalty(self, weight: int) -> int:
        return self._penalties[weight]

    def of_times(self, weights: dict[Time, int]) -> dict[Time, int]:
        return {time: self._penalties[weight] for time, weight in weights.items()}


def _problem(root: Element, draft: FetDraft, findings: Findings, origin: Origin) -> Problem:
    """Makes a problem of a draft, with warnings wherever it differs from what FET would do."""
    institution, times = draft.institution, time_choices.weighted_times(draft)
    choices: list[Mapping[Any, int]] = [
        *times.values(),
        *draft.rooms_of.values(),
        *draft.room_weights.values(),
    ]
    weights = {weight for weighted in choices for weight in weighted.values()}
    scale = _Scale(weights, set(draft.rule_weights()))
    assumed = Assumed(
        hardened=tuple(sorted(draft.out_of_reach, key=int)),
        weight_step=0 if scale.is_exact else 100 * scale.unit / CERTAIN,
    )
    if assumed.weight_step:
        findings.warn(root.file, f"weights are rounded to steps of {assumed.weight_step:.2g}%")
    for source, reading in draft.refused_by_fet.items():
        findings.warn(source, f"FET will not generate with this constraint; here {reading}")
    if draft.out_of_reach:
        findings.warn(
            root.file,
            f"some soft constraints count as hard for {len(draft.out_of_reach):,} of the activities, "
            "where FET would need over a million tries to accept a timetable that breaks them",
        )
    return Problem(
        name=text_of(root, "Institution_Name").strip(),
        term=draft.grid.term(),
        hours=draft.grid.spans(draft.grid.everything & ~draft.breaks),
        slot=draft.grid.period,
        pause=0,
        rooms=tuple(_rooms(draft, scale)),
        groups=tuple(institution.groups.values()),
        classes=tuple(_class(draft, one, times[name], scale) for name, one in institution.activities.items()),
        rules=tuple(draft.rules(scale.penalty)),
        resources=tuple(draft.resources),
        assumed=assumed,
        warnings=tuple(map(str, findings.warnings)),
        origin=origin.model_copy(update={"unit": scale.unit / CERTAIN}),
    )


def _rooms(draft: FetDraft, scale: _Scale) -> Iterator[Room]:
    """Yields the rooms. Each way of making a virtual room is a divided room, whose parts are the real ones.

    A virtual room that holds one activity at a time is a further part of all its ways. Any other cannot be,
    so if it is ever closed, each way gets a part of its own to be closed. Closing the way itself would close
    its real rooms.
    """
    institution = draft.institution
    offered = {room for choices in draft.rooms_of.values() for room in choices}
    wholes, stand_ins = defaultdict(list), []
    for virtual, all_ways in institution.virtual_rooms.items():
        ways = [way for way in all_ways if way.name in offered]
        is_shared, closed = holds_one_activity(ways), draft.closures[virtual]
        for way in ways:
            for part in (virtual, *way.real) if is_shared else way.real:
                wholes[part].append(way.name)
            if closed and not is_shared:
                own = {"id": f"{way.name} availability", "parents": (way.name,), "closed": closed}
                stand_ins.append(institution.rooms[virtual].model_copy(update=own))
    for name, room in institution.rooms.items():
        if (
            name in offered
            or name in wholes
            or not (name in institution.ways or name in institution.virtual_rooms)
        ):
            penalties = scale.of_times(draft.room_weights[name])
            yield room.model_copy(
                update={
                    "parents": tuple(wholes.get(name, ())),
                    "closed": draft.closures[name],
                    "penalties": penalties,
                }
            )
    yield from stand_ins


def _class(draft: FetDraft, activity: FetActivity, times: dict[Time, int], scale: _Scale) -> Class:
    """Makes a class of an activity.

    The parts of a split activity are not lessons, since FET does not spread them unless it is asked to.
    """
    choices = draft.rooms_of[activity.id]
    rooms = {room: scale.penalty(weight) for room, weight in choices.items() if room is not None}
    is_roomless = None in choices and not rooms and not choices[None]
    dead_end = ""
    if not times:
        dead_end = "breaks, not-available times and preferred times leave it no time"
    elif not choices:
        dead_end = f"no room is in all of its lists and seats {count(activity.size, 'student')}"
    return Class(
        id=activity.id,
        id_is_given=True,
        course=activity.subject,
        type="+".join(activity.tags),
        groups=activity.students,
        size=activity.size,
        seats=activity.size,
        instructors=activity.teachers,
        uses=draft.uses.get(activity.id, {}),
        times=scale.of_times(times),
        rooms=None if is_roomless else rooms,
        no_room_penalty=scale.penalty(choices[None]) if None in choices and not is_roomless else None,
        dead_end=draft.dead_ends.get(activity.id, dead_end),
        source=activity.source,
    )
