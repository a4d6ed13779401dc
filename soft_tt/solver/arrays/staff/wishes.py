"""Builds what the wishes of a chosen instructor add to the times and the rooms of each lesson."""

from functools import cache

import numpy as np

from soft_tt.model.instructors import Wish
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.solver.arrays.data import BROKEN, DEAD, Data, TimeOptions
from soft_tt.solver.arrays.moments import gaps, time_table
from soft_tt.solver.arrays.ranges import Array, flatten, integers, spread
from soft_tt.solver.arrays.staff.data import DutyArrays, StaffData
from soft_tt.solver.arrays.staff.posts import Candidacy


def duty_arrays(
    problem: Problem,
    index: dict[str, int],
    times: list[Time],
    options: TimeOptions,
    candidacies: list[Candidacy],
) -> DutyArrays:
    """Price every time option and every room for each duty. Duties with the same costs share them."""
    table, rooms = time_table(times), [None, *(room.id for room in problem.rooms)]
    domains = [own.tobytes() for own in np.split(options.time, options.start[1:-1])]
    time_rows: dict[bytes, int] = {}
    room_rows = {np.zeros(len(rooms), np.int64).tobytes(): 0}

    @cache
    def covered(windows: tuple[Time, ...]) -> Array:
        is_covered: Array = (gaps(table, time_table(windows)) < 0).sum(axis=1) > 0
        return is_covered if windows else np.ones(len(times), bool)

    @cache
    def rows_of(name: str, numbers: tuple[int, ...], domain: bytes) -> tuple[int, int]:
        wishes = [problem.staffing.instructors[name].wishes[number] for number in numbers]
        offered = np.frombuffer(domain, options.time.dtype)
        on_times = [(wish, covered(wish.windows)[offered]) for wish in wishes if not wish.rooms]
        on_rooms = [(wish, np.array([room in wish.rooms for room in rooms])) for wish in wishes if wish.rooms]
        time_costs = _costs(on_times, problem.weights.time, len(offered))
        room_costs = _costs(on_rooms, problem.weights.room, len(rooms))
        return (
            time_rows.setdefault(time_costs.tobytes(), len(time_rows)),
            room_rows.setdefault(room_costs.tobytes(), len(room_rows)),
        )

    def binding(name: str, lesson: str) -> tuple[int, ...]:
        wishes = enumerate(problem.staffing.instructors[name].wishes)
        return tuple(number for number, wish in wishes if not wish.classes or lesson in wish.classes)

    rows = [
        rows_of(name, binding(name, cls.id), domains[index[cls.id]])
        for post, name in candidacies
        for cls in post.lessons
    ]
    row_start, time_cost = flatten([np.frombuffer(row, np.int64).copy() for row in time_rows])
    return DutyArrays(
        first_time_cost=row_start[integers(row for row, _ in rows)],
        time_cost=time_cost,
        room_row=[row for _, row in rows],
        room_cost=[np.frombuffer(row, np.int64) for row in room_rows],
    )


def _costs(wishes: list[tuple[Wish, Array]], weight: int, length: int) -> Array:
    """Add up wishes, each given with what it covers. What any of them prohibits costs BROKEN, once."""
    costs, is_prohibited = np.zeros(length, np.int64), np.zeros(length, bool)
    for wish, is_covered in wishes:
        if wish.penalty is None:
            is_prohibited |= is_covered
        else:
            costs[is_covered] += weight * wish.penalty
    return np.where(is_prohibited, BROKEN, costs)


def least_costs(data: Data, staff: StaffData) -> Array:
    """Return for each candidacy its penalty, and the least that its instructor's wishes can cost.

    That is BROKEN or more if they prohibit every time, or every room, of a lesson.
    """
    posts, duties, times, rooms = staff.posts, staff.duties, data.time_options, data.room_options
    post = staff.candidacies.post
    candidacy, lesson = spread(posts.lesson_start[post], np.diff(posts.lesson_start)[post])

    @cache
    def least(cls: int, first: int, row: int) -> int:
        is_live = times.cost[times.start[cls] : times.start[cls + 1]] < DEAD
        on_times = duties.time_cost[first : first + len(is_live)][is_live]
        on_rooms = duties.room_cost[row, rooms.room[rooms.start[cls] : rooms.start[cls + 1]]] if row else [0]
        return int(on_times.min(initial=BROKEN) + min(on_rooms, default=0))

    costs = staff.candidacies.cost.copy()
    rows = posts.lesson[lesson].tolist(), duties.first_time_cost.tolist(), duties.room_row.tolist()
    np.add.at(costs, candidacy, integers(map(least, *rows)))
    return costs
