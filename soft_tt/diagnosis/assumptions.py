"""Names the values that a verdict rests on though the input does not state them, and how to lift each."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from soft_tt.diagnosis.cause import Basis, Ground, sized_classes
from soft_tt.model.attending.packing import MOST_WAYS, has_too_many_ways
from soft_tt.model.earlier.keeping import BY_A_LOCK, by_keeping
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.resizing import binding_sizes
from soft_tt.model.rules import Rule
from soft_tt.model.times import whole_term
from soft_tt.phrases import listing

_MOST_NAMES = 3
_Assumption = tuple[str, str]  # what is assumed, and how to lift it


def assumptions_behind(problem: Problem, bases: Sequence[Basis], frozen: Collection[str] = ()) -> list[str]:
    """Words each assumption that one of the proofs uses, with how to lift it.

    `frozen` are the classes that cannot move. Which other times and rooms they were offered plays no part.
    """
    placed = _classes_under(bases, Ground.TIMES | Ground.ROOMS)
    kept = _classes_under(bases, Ground.INSTRUCTORS) & problem.assumed.kept.keys()
    return _in_words([*_used_by(problem, bases, frozen), *_of_held_classes(problem, placed, kept)])


def _classes_under(bases: Sequence[Basis], ground: Ground) -> set[str]:
    return {name for basis in bases if basis.grounds & ground for name in basis.classes}


def _used_by(problem: Problem, bases: Sequence[Basis], frozen: Collection[str] = ()) -> list[_Assumption]:
    """Lists the defaults that the proofs use."""
    rules = [rule for basis in bases for rule in basis.rules]
    found = [
        *_of_sizes(problem, sized_classes(bases), _classes_under(bases, Ground.ROOMS).difference(frozen)),
        *_of_splits(problem, _classes_under(bases, Ground.SPLIT)),
        *_of_times(problem, _classes_under(bases, Ground.TIMES).difference(frozen)),
        *_of_lengths(problem, bases),
        *_of_loads(problem, _classes_under(bases, Ground.LOADS)),
        *_of_dates(problem, _classes_under(bases, Ground.TIMES), rules),
        *_of_rules(problem, rules),
        *_of_high_weights(problem, _classes_under(bases, Ground.ALL)),
    ]
    if problem.assumed.group_clashes and _classes_under(bases, Ground.GROUPS):
        lift = 'To allow it at a cost, set clashes = "soft" under [groups] in softtt.toml'
        found.append(("a group never has two classes at once", lift))
    return found


def assumptions_behind_bound(
    problem: Problem, has_conflicts: bool, frozen: Collection[str] = ()
) -> list[str]:
    """Words the assumptions that the bound rests on. Of `frozen` classes it says only that they are held."""
    held = {name for names in problem.assumed.held.values() for name in names}
    movable = tuple(name for name in problem.class_by_id if name not in frozen)
    rules = tuple(rule for rule in problem.rulebook.fixed if any(name not in frozen for name in rule.classes))
    found = [*_used_by(problem, [Basis(movable, Ground.ALL, rules)]), *_of_held_classes(problem, held)]
    found += _of_rounded_weights(problem)
    if has_conflicts:  # their number also rests on who is in each group
        found += _of_headcounts(problem)
    return _in_words(found)


def whole_problem(problem: Problem) -> Basis:
    """Gives the basis of a proof that searched the whole problem, and so may have used any of it."""
    hard = tuple(rule for rule in problem.rulebook.fixed if rule.penalty is None)
    return Basis(tuple(problem.class_by_id), Ground.ALL, hard)


def _of_held_classes(problem: Problem, placed: set[str], kept: Collection[str] = ()) -> Iterator[_Assumption]:
    """Yields what holds the classes whose places a proof uses, or whose kept instructors it does."""
    for flags, held in problem.assumed.held.items():
        holds_instructors = flags not in (by_keeping("times"), by_keeping("rooms"))
        if names := [name for name in held if name in placed or (holds_instructors and name in kept)]:
            what = f"{flags} holds {_list_classes(problem, names)} to the earlier timetable"
            how = "unlock it with `softtt move --unlock`" if flags == BY_A_LOCK else f"leave out {flags}"
            yield what, f"To allow a change, {how}"


def raised_sizes(problem: Problem) -> list[str]:
    """Says which assumed sizes had to give way."""
    before = problem.assumed.raised_from
    sizes = {
        f"{cls.lesson_of or cls.id} from {before[cls.id]:,} to {cls.size:,}": None
        for cls in problem.classes
        if cls.id in before
    }
    text = f"Sections without a size were made larger than an even share: {listing(sizes, _MOST_NAMES)}."
    return [text] if sizes else []


def _in_words(found: Iterable[_Assumption]) -> list[str]:
    return [f"It is assumed that {what}. {lift}." for what, lift in found]


def _list_classes(problem: Problem, names: Iterable[str]) -> str:
    """Lists classes, each once however many of its lessons are named."""
    classes = problem.class_by_id
    wholes = (classes[name].lesson_of or name if name in classes else name for name in names)
    return listing(dict.fromkeys(wholes), _MOST_NAMES)


def _list_sizes(problem: Problem, names: Iterable[str]) -> str:
    classes = map(problem.class_by_id.__getitem__, names)
    return listing(
        dict.fromkeys(f"{cls.size:,} for {cls.lesson_of or cls.id}" for cls in classes), _MOST_NAMES
    )


def _of_sizes(problem: Problem, by_size: set[str], by_room: set[str]) -> Iterator[_Assumption]:
    """Yields the assumed sizes that limit a section's students (`by_size`) or its rooms (`by_room`)."""
    if limiting := [name for name in binding_sizes(problem) if name in by_size]:
        yield (
            f"a section without a size takes its share of the students: {_list_sizes(problem, limiting)}",
            "To allow more, fill in size in the courses table",
        )
    capacities = [room.capacity for room in problem.rooms if room.capacity is not None]
    sections = [problem.class_by_id[name] for name in problem.assumed.seats if name in by_room]
    if choosy := [
        cls.id
        for cls in sections
        if capacities
        and cls.rooms is not None
        and sum(mate.seats for mate in problem.mates.get(cls.id, [cls])) > min(capacities)
    ]:
        yield (
            f"a section without a size needs seats for its share: {_list_sizes(problem, choosy)}",
            "To allow smaller rooms, fill in size or seats in the courses table",
        )


def _of_splits(problem: Problem, classes: set[str]) -> Iterator[_Assumption]:
    """Yields how groups were split into parties, in the courses of these classes."""
    parties = problem.attendance.parties.values()
    courses = {party.course for party in parties if classes.intersection(party.classes)}
    parts: dict[tuple[str, str], list[int]] = {}
    for party in parties:
        if party.course in courses:
            parts.setdefault((party.group, party.course), []).append(party.crowd.students)
    splits = [
        f"{group} {'splits ' + '+'.join(map(str, sizes)) if sizes[1:] else 'stays whole'} in {course}"
        for (group, course), sizes in parts.items()
        if sum(sizes) > 1 or len(problem.group_tree.below[group]) > 1
    ]
    if splits:
        yield (
            f"each group splits over as few sections as hold it: {listing(splits, _MOST_NAMES)}",
            "To split a group otherwise, list the course under its subgroups in the groups table",
        )
    if vast := listing(sorted(name for name in courses if has_too_many_ways(problem, name)), _MOST_NAMES):
        yield (
            f"groups take one of the first {MOST_WAYS:,} combinations of sections in {vast}",
            "To open the others, tie sections together with parent in the courses table",
        )


def _of_times(problem: Problem, classes: set[str]) -> Iterator[_Assumption]:
    assumed = problem.assumed
    if names := [name for name in assumed.grid if name in classes]:
        yield (
            f"the default grid holds for {_list_classes(problem, names)}: {assumed.grid_values}",
            "For other times, set [grid] in softtt.toml, or add a times table",
        )
    if names := [name for name in assumed.day_pairs if name in classes]:
        yield (
            f"the meetings of {_list_classes(problem, names)} are on Mon Wed, Tue Thu or Mon Wed Fri",
            "For other days, fill in days or lessons in the courses table, or add a times table",
        )


def _of_lengths(problem: Problem, bases: Sequence[Basis]) -> Iterator[_Assumption]:
    timed = (basis for basis in bases if basis.grounds & Ground.TIMES and not basis.holds_at_any_length)
    classes = {name for basis in timed for name in basis.classes}
    if names := [name for name in problem.assumed.length if name in classes]:
        yield (
            f"each meeting of {_list_classes(problem, names)} has the default length",
            "For another, fill in duration in the courses table",
        )


def _of_loads(problem: Problem, classes: set[str]) -> Iterator[_Assumption]:
    is_limited = any(one.min_load or one.max_load is not None for one in problem.instructors)
    if is_limited and (names := [name for name in problem.assumed.load if name in classes]):
        yield (
            f"the load of {_list_classes(problem, names)} is the weekly hours",
            "To count in another unit, fill in load in the courses table",
        )


def _of_dates(problem: Problem, classes: set[str], rules: Sequence[Rule]) -> Iterator[_Assumption]:
    used = {problem.class_by_id[name].source for name in classes & problem.class_by_id.keys()} | {
        rule.source for rule in rules
    }
    # A row that is neither a class's nor a rule's is one of the times table, which any class may use.
    unused = {*(cls.source for cls in problem.classes), *(rule.source for rule in problem.rules)} - used
    if classes and (rows := [row for row in problem.assumed.widened if row not in unused]):
        yield (
            f"dates take in their whole weeks ({'; '.join(rows[:_MOST_NAMES])})",
            "To keep to the dates, give each day of the week a row of its own",
        )


def _of_rules(problem: Problem, rules: Sequence[Rule]) -> Iterator[_Assumption]:
    """Yields the defaults behind rules on different days and different weeks."""
    stated = {(rule.kind, rule.source) for rule in problem.rules}
    spread = [
        rule.classes[0]
        for rule in rules
        if rule.kind in (Kind.DIFFERENT_DAYS, Kind.MIN_DAYS)
        and (rule.kind, rule.source) not in stated
        and rule.classes
    ]
    if spread:
        yield (
            f"the lessons of {_list_classes(problem, spread)} fall on different days",
            "To let them share a day, give the class the rule min_days(1)",
        )
    every_week = whole_term(problem.term.weeks)
    if weekly := [
        name
        for rule in rules
        if rule.kind == Kind.DIFFERENT_WEEKS
        for name in rule.classes
        if all(time.weeks == every_week for time in problem.class_by_id[name].times)
    ]:
        yield (
            f"every week of the term has a meeting of {_list_classes(problem, weekly)}",
            "To give them a choice, set weeks under [term], and offer times with weeks in a times table",
        )


def _of_high_weights(problem: Problem, classes: set[str]) -> Iterator[_Assumption]:
    if names := [name for name in problem.assumed.hardened if name in classes]:
        yield (
            "soft constraints that FET would hardly ever break are hard "
            f"for activity {_list_classes(problem, names)}",
            "To let them be broken, lower the weights near 100% in the FET file",
        )


def _of_rounded_weights(problem: Problem) -> Iterator[_Assumption]:
    if step := problem.assumed.weight_step:
        yield (
            f"the weights are multiples of {step:.2g}%",
            "For exact totals, give the weights in the FET file at most four decimals",
        )


def _of_headcounts(problem: Problem) -> Iterator[_Assumption]:
    """Yields the guesses about how many students the groups have, and have in common."""
    tree = problem.group_tree
    if unknown := [name for name in tree.by_id if tree.is_leaf(name) and tree.is_guessed[name]]:
        yield (
            f"a group without a size has one student: {listing(unknown, _MOST_NAMES)}",
            "To count its students, fill in size in the groups table",
        )
    if sharing := list(problem.attendance.sharing.siblings):
        yield (
            f"the subgroups of {listing(sharing, _MOST_NAMES)} overlap at random",
            "To give the true numbers, add a subgroup for each combination, with both as its parents",
        )
    if choosing := [group.id for group in problem.groups if len(group.electives) > 1]:
        yield (
            f"the students of {listing(choosing, _MOST_NAMES)} combine their electives at random",
            "To say who takes which, make the takers subgroups, or enrol them one by one",
        )
