"""Writes the courses table, with the times and preferences that its rows need."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from soft_tt.formats.tables.output.offers import Offer, Offers, once_a_week
from soft_tt.formats.tables.output.records import Record, when
from soft_tt.formats.tables.output.staffing import staffing_cells, wish_records
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.people import write_people
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time


class ClassWriter:
    """Turns the classes of a problem into rows."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # The lessons of each class that has several.
        self.wholes = {
            lessons[0].lesson_of or "": lessons
            for lessons in problem.lessons.values()
            if len(lessons) > 1 and lessons[0].lesson_of
        }
        self._times = {cls.id: tuple(cls.times.items()) for cls in problem.classes}
        self.offers = Offers(list(self._times.values()), problem.term.weeks)
        self._prohibited: dict[tuple[Time, ...], list[str]] = defaultdict(list)
        self._fitting: dict[int, set[str]] = {}

    def whole_of(self, cls: Class) -> str:
        is_lesson = cls.lesson_of and self.wholes.get(cls.lesson_of) is self.problem.lessons[cls.id]
        return cls.lesson_of if cls.lesson_of and is_lesson else cls.id

    def briefly(self, names: Sequence[str]) -> list[str]:
        """Shortens a list of ids.

        A class stands for all its lessons, where they come together and in order.
        """
        brief, classes = [], self.problem.class_by_id
        for whole, run in groupby(
            names, lambda name: self.whole_of(classes[name]) if name in classes else name
        ):
            listed = list(run)
            brief += [whole] if listed == [cls.id for cls in self.wholes.get(whole, ())] else listed
        return brief

    def courses(self) -> Iterator[Record]:
        """Yields one row for a class whose lessons are alike, and otherwise a row for each lesson."""
        for whole, run in groupby(self.problem.classes, self.whole_of):
            lessons = list(run)
            rows = [self._cells(cls, whole) for cls in lessons]
            is_whole = len(lessons) == len(self.wholes.get(whole, ()))
            if is_whole and all(row == rows[0] for row in rows) and (times := self._shared_times(lessons)):
                yield rows[0] | times
            else:
                yield from (row | self._own_times(cls) for row, cls in zip(rows, lessons))
        for item in self.problem.unscheduled:
            named: Record = {"course": item.course, "class": item.id, "title": item.title, "type": item.type}
            named |= staffing_cells(self.problem, item.id)
            yield named | {"instructor": write_people(item.instructors), "days": "TBA"}

    def _cells(self, cls: Class, whole: str) -> Record:
        """Returns the cells of a class's row, but for its times."""
        siblings, seats = self.wholes.get(whole, []) if whole != cls.id else [], self._seats(cls)
        number = next((n for n, other in enumerate(siblings, 1) if other is cls), 0)
        instructors = write_people(cls.instructors)
        if not instructors and any(other.instructors for other in siblings):
            instructors = "nobody"  # A blank would take the instructors of another lesson.
        takes_any = cls.rooms is None or cls.rooms.keys() == self._rooms_that_fit(cls, seats)
        return {
            "course": cls.course,
            "class": whole,
            "lesson_id": cls.id if siblings and cls.id != f"{whole}#{number}" else "",
            "title": cls.title,
            "type": cls.type,
            "config": cls.config,
            "department": cls.department,
            "parent": cls.parent and self.whole_of(self.problem.class_by_id[cls.parent]),
            "groups": write_list(cls.groups),
            "size": cls.size,
            "seats": "" if seats == cls.size else seats,
            "instructor": instructors,
            **staffing_cells(self.problem, cls.id),
            "uses": write_list([f"{name}:{amount}" for name, amount in cls.uses.items()]),
            "rooms": "" if takes_any else write_list(list(cls.rooms or ())),
            "room": "none" if cls.rooms is None and self.problem.rooms else "",
            "no_room_penalty": cls.no_room_penalty,
            "cross_listed": write_list(cls.cross_listed),
        }

    def _seats(self, cls: Class) -> int:
        """Returns the seats to state for a class.

        They are fewer than it needs if another format allowed it a room that is too small, at no cost.
        """
        problem = self.problem
        mates = problem.mates.get(cls.id, [cls])
        needed = sum(mate.seats for mate in mates)
        capacities = (problem.room_by_id[name].capacity for mate in mates for name in mate.rooms or ())
        least = min((capacity for capacity in capacities if capacity is not None), default=needed)
        return cls.seats if problem.weights.over_capacity or needed <= least else least // len(mates)

    def _rooms_that_fit(self, cls: Class, seats: int) -> set[str] | None:
        if cls.id in self.problem.mates:
            return None
        seats = 0 if self.problem.weights.over_capacity else seats
        if seats not in self._fitting:
            rooms = self.problem.rooms
            self._fitting[seats] = {r.id for r in rooms if r.capacity is None or r.capacity >= seats}
        return self._fitting[seats]

    def _own_times(self, cls: Class) -> Record:
        return self.offers.cells(self._offer(cls))

    def _offer(self, cls: Class) -> Offer:
        offer = self.offers.of(self._times[cls.id])
        if offer.prohibited:
            self._prohibited[offer.prohibited].append(cls.id)
        return offer

    def _shared_times(self, lessons: list[Class]) -> Record:
        """Returns the cells of one row for all the lessons; none if they need a row each."""
        choices = [self._times[cls.id] for cls in lessons]
        lengths = list(map(once_a_week, choices))
        if not all(lengths):
            return {}
        offers = [self.offers.of(times) for times in choices]
        if any(offer.pin or offer.pattern != offers[0].pattern for offer in offers):
            return {}
        for cls in lessons:
            self._offer(cls)
        runs = ((minutes, len(list(run))) for minutes, run in groupby(lengths))
        text = "+".join(f"{number}x{minutes}" for minutes, number in runs)
        return {"pattern": offers[0].pattern, "lessons": text}

    def preferences(self) -> Iterator[Record]:
        """Yields the rows of the preferences table. `courses` must have run first."""
        problem, weeks = self.problem, self.problem.term.weeks
        for room in problem.rooms:
            for time, cost in [*dict.fromkeys(room.closed, "prohibited").items(), *room.penalties.items()]:
                yield {"room": write_list([room.id]), "penalty": cost} | when(time, weeks)
        for windows, names in self._prohibited.items():
            for window in windows:
                yield {"class": write_list(self.briefly(names)), "penalty": "prohibited"} | when(
                    window, weeks
                )
        wishes: dict[tuple[str, object], list[str]] = defaultdict(list)
        for cls in problem.classes:
            rooms_at: dict[object, list[str]] = defaultdict(list)
            for name, penalty in (cls.rooms or {}).items():
                rooms_at[penalty].append(name)
            if cls.rooms == {} and cls.no_room_penalty is not None:
                rooms_at["prohibited"] = list(problem.room_by_id)
            for price, names in rooms_at.items():
                if price and names:
                    wishes[write_list(names), price].append(cls.id)
            if not cls.times or not cls.room_choices:
                wishes["", "prohibited"].append(cls.id)
        for (rooms, price), names in wishes.items():
            yield {"class": write_list(self.briefly(names)), "room": rooms, "penalty": price}
        yield from wish_records(problem)
