"""Finds the classes that belong in each group's week."""

from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable


def classes_of_groups(problem: Problem, timetable: Timetable) -> dict[str, list[str]]:
    """Lists all that any of a group attends: its own classes, its parents' and its subgroups'."""
    tree, attendance = problem.group_tree, problem.attendance
    weeks: dict[str, list[str]] = {name: [] for name in tree.by_id}
    if not weeks:
        return weeks
    for name in problem.class_by_id:
        crowds = [*attendance.crowds.get(name, ())]
        seated = filter(attendance.parties.__contains__, timetable.parties.get(name, ()))
        crowds += [attendance.parties[party].crowd for party in seated]
        named = attendance.groups_in(name, timetable)
        related = {other for group in named for other in (*tree.above[group], *tree.below[group])}
        present = {whole for crowd in crowds for atom in crowd.spans for whole in tree.above[atom]}
        for group in related & present:
            weeks[group].append(name)
    return weeks
