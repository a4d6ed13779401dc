"""Reads groups.csv, and the groups that other tables name."""

import re

from soft_tt import limits
from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import cell_at, joined
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.readers.draft import Draft, GroupDraft
from soft_tt.formats.tables.readers.electives import check_electives, read_courses_taken
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.model.attending.sharing import overfull_groups
from soft_tt.model.consistency import cycle_among, depths, too_many
from soft_tt.model.groups import GroupTree
from soft_tt.model.parts import Group
from soft_tt.phrases import listing

_VAGUE = ("programme", "programmes", "program", "programs", "curriculum", "curricula")


def group_named(draft: Draft, text: str, row: Row, column: str) -> GroupDraft:
    """Returns the group that a cell names, and adds it if it is new."""
    name = (
        draft.group_names.exact.get(text)
        or _listed_group(draft, text, row, column)
        or draft.group_names.unify(text, row, column)
    )
    if name not in draft.named_groups:
        draft.named_groups[name] = GroupDraft(name, row, column)
        for finding in too_many("groups", len(draft.named_groups), limits.GROUPS, row.where(column)):
            raise InputError(finding)
    return draft.named_groups[name]


def _spelling(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+|[^\W\d_]+", name.casefold()))


def _listed_group(draft: Draft, text: str, row: Row, column: str) -> str | None:
    """Returns the one listed group that differs only in punctuation, as `KL 100 A` from `KL100-A`."""
    if row.table.schema.name == "groups" or text in draft.group_names:
        return None
    found = draft.group_spellings.get(_spelling(text), [])
    if len(found) != 1:
        return None
    row.warn(column, f"group {text!r} is taken to be {found[0]!r}")
    draft.group_names.add(text, found[0])
    return found[0]


def _join_naming_columns(table: Table) -> None:
    """Names the groups by several columns, where one name has several sizes.

    The columns beside it, such as a year and a section, then tell its groups apart.
    """
    group, size = table.cell("group"), table.cell("size")
    stated = {(group(row), size(row)) for row in table.body if size(row)}
    if len(stated) == len(dict(stated)) or table.is_mapped("group"):
        return
    spare = [
        index for index, _, values in table.spare_columns() if len(values) > 1 and max(map(len, values)) < 12
    ]
    whole = joined([group, *map(cell_at, spare)])
    if spare and len(set(map(whole, table.body))) == len(table.body):
        table.derive("group", whole, [*table.sources("group"), *spare])
        what = f"a group is named by {table.heading('group')} together, such as {whole(table.body[0])!r}"
        table.findings.warn(
            table.name, what, "To choose others, set group under [columns.groups] in softtt.toml"
        )


def read_size(group: GroupDraft, row: Row) -> None:
    """Takes a group's size from a row, and reports one that differs from an earlier row's."""
    size = None if cells.is_placeholder(row.text("size")) else row.get("size", cells.parse_number, None)
    if size is not None and group.size not in (None, size):
        what = f"group {group.id!r} has the size {group.size} in {group.row.where()}"
        row.error("size", what, "Give it one size")
    elif size is not None:
        group.size, group.row = size, row


def read_groups(draft: Draft, table: Table) -> None:
    """Reads the names and sizes of the groups table.

    A group may have several rows, such as one for each course.
    """
    says_more = any(map(table.has, ("parent", "courses", "electives")))
    is_ours = table.has("group") and heading_key(table.heading("group")) not in ("id", "code", "name")
    if not says_more and (table.has("student") or not (is_ours or table.has("group", "size"))):
        remedy = "If it lists groups of students, give it the columns group and size"
        table.findings.warn(table.name, "does not look like a table of groups, and is ignored", remedy)
        return
    _join_naming_columns(table)
    draft.has_joined_groups = len(table.sources("group")) > 1
    for row in table.rows():
        if name := row.required("group"):
            group = group_named(draft, name, row, "group")
            group.rows.append(row)
            read_size(group, row)
    for name in draft.named_groups:
        draft.group_spellings.setdefault(_spelling(name), []).append(name)


def judge_groups_column(draft: Draft, table: Table) -> None:
    """Decides by its values whether a column really names groups.

    In the courses table, the heading may as well stand over section numbers or a field of study.
    """
    if draft.has_joined_groups and not table.has("groups"):
        for index, _, values in table.spare_columns():
            named = [name for text in values for name in cells.parse_list(text)]
            if cells.mostly(lambda name: _spelling(name) in draft.group_spellings, named):
                table.index["groups"] = index
                return
    texts, heading = table.distinct("groups"), table.heading("groups")
    if not texts or heading_key(heading) == "groups" or table.is_mapped("groups"):
        return
    if any(name in draft.group_names for text in texts for name in cells.parse_list(text)):
        return
    are_labels = draft.has_enrollments and all(text.isdigit() or len(text) == 1 for text in texts)
    if are_labels or heading_key(heading) in _VAGUE:
        table.dismissed.add(table.index.pop("groups"))
        why = "no column gives the groups"
        table.findings.warn_of_ignored_column(
            table.name, repr(heading), why, "Head it groups if these students attend each row together"
        )


def groups_in(draft: Draft, row: Row) -> tuple[str, ...]:
    """Returns the groups that a row of the courses table names."""
    known = draft.group_names
    text = row.text("groups")
    names = [text] if text in known.exact else known.split(text)
    if len(names) == 1 and not text.endswith(";") and text not in known.exact:
        words = text.replace("+", " ").replace("/", " ").split()
        names = words if words and all(word in known.exact for word in words) else names
    names = [name for name in names if name in known.exact or not cells.is_placeholder(name)]
    return tuple({group_named(draft, name, row, "groups").id: None for name in names})


def settle_groups(draft: Draft) -> None:
    """Gives each group its parents, courses and electives.

    Every table that can name one must have been read.
    """
    named = draft.named_groups
    parents = {
        name: {parent: row for row in group.rows for parent in draft.group_names.listed(row, "parent")}
        for name, group in named.items()
    }
    if not is_a_hierarchy("group", parents):
        parents = {name: {} for name in named}
    electives = {name: read_courses_taken(draft, group) for name, group in named.items()}
    for name, group in named.items():
        takers = {course: n for course, n in electives[name].takers.items() if draft.meets(course)}
        baskets = (tuple(filter(takers.__contains__, basket)) for basket in electives[name].baskets)
        draft.groups[name] = Group(
            id=name,
            size=group.size,
            parents=tuple(parents[name]),
            courses=tuple(filter(draft.meets, group.courses)),
            electives=takers,
            baskets=tuple(basket for basket in baskets if len(basket) > 1),
            source=group.row.where(),
        )
    tree = GroupTree(draft.groups.values())
    for name in named:
        check_electives(draft, tree, name, electives[name])
    _settle_sharing(draft, tree)
    _warn_of_unknown_sizes(draft, tree)


def _settle_sharing(draft: Draft, tree: GroupTree) -> None:
    """Marks the groups whose subgroups add up to more than they hold, and says what is assumed of them."""
    is_counted = draft.settings.groups.shared_students == "estimated"
    for name, siblings in overfull_groups(tree).items():
        draft.groups[name] = draft.groups[name].model_copy(update={"shares_students": is_counted})
        what = f"the subgroups of {name!r} add up to {siblings.total:,}, so they are taken to share students"
        if not is_counted:
            what += ", and clashes between them are not checked"
        elif siblings.divisions:
            apart = "; ".join(listing(names, 4) for names in siblings.divisions[:4] if len(names) > 1)
            what += ". Their conflicts are estimated from their sizes"
            if apart:
                what += f", and none is counted among those that make up the whole group ({apart})"
        else:
            what += ". Their conflicts are estimated from their sizes, to the nearest student"
        remedy = "Correct the sizes if they share none, or list choices under electives, like A:30|B:30"
        draft.named_groups[name].row.warn("size", what, remedy)


def is_a_hierarchy(what: str, parents: dict[str, dict[str, Row]]) -> bool:
    """Tells whether the parents make a hierarchy, and reports a cycle or too many levels.

    `parents` has the row that names each.
    """
    links = {name: list(found) for name, found in parents.items()}
    if cycle := cycle_among(links):
        way = f", by way of {listing(cycle[1:])}" if cycle[1:] else ""
        row = parents[cycle[0]][cycle[1 % len(cycle)]]
        row.error("parent", f"{what} {cycle[0]!r} is part of itself{way}", "Remove one of these parents")
        return False
    for name, depth in depths(links).items():
        if depth > limits.GROUP_DEPTH:
            deep = f"{what} {name!r} is nested deeper than the limit of {limits.GROUP_DEPTH} levels"
            next(iter(parents[name].values())).error("parent", deep, "Leave out some of the levels")
            return False
    return True


def _warn_of_unknown_sizes(draft: Draft, tree: GroupTree) -> None:
    """Warns of groups without a size, and of those that the groups table lacks."""
    unknown = [name for name in tree.by_id if tree.is_leaf(name) and tree.is_guessed[name]]
    if unknown:
        first = draft.named_groups[unknown[0]]
        if len(unknown) > 1:
            what = f"the size of groups {listing(unknown)} is unknown, and counts as 1 each"
        else:
            what = f"the size of group {unknown[0]} is unknown, and counts as 1"
        first.row.table.findings.warn(first.row.table.name, what, "Give sizes in the groups table")
    listed = [name for name, group in draft.named_groups.items() if group.rows]
    for group in [group for group in draft.named_groups.values() if listed and not group.rows][:50]:
        if group.column == "groups":
            group.row.warn(
                "groups", f"group {group.id!r} is not in the groups table", "Correct it, or add it there"
            )
