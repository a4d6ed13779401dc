"""Flattens an exam session once, and turns timetables into arrays and back."""

from collections import Counter, defaultdict

import numpy as np

from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.exams.blocks import Numbering, flatten_blocks, flatten_graph, flatten_proximity
from soft_tt.solver.exams.data import FORBIDDEN, NONE, Session
from soft_tt.solver.exams.flat_rooms import FlatRooms
from soft_tt.solver.exams.flat_rules import flatten_loads, flatten_rules
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.exams.state import Earlier, Seating, empty_seating


class FlatSession:
    """An exam session beside its arrays."""

    @collected_seldom()
    def __init__(self, problem: ExamProblem) -> None:
        self.problem, self.numbering = problem, Numbering(problem)
        self._rooms = FlatRooms(self.numbering)
        graph, proximity = flatten_graph(self.numbering), flatten_proximity(problem)
        rules, loads = flatten_rules(self.numbering), flatten_loads(self.numbering)
        is_mixed = self._rooms.parts.length.any()
        self.session = Session(
            periods=len(problem.periods),
            words=self.numbering.words,
            has_hidden_costs=is_mixed or (rules.cost < FORBIDDEN).any() or (loads.cost < FORBIDDEN).any(),
            block_of=self.numbering.block_of,
            blocks=flatten_blocks(self.numbering, graph, proximity),
            graph=graph,
            proximity=proximity,
            parts=self._rooms.parts,
            halls=self._rooms.halls,
            rules=rules,
            loads=loads,
        )

    def timetable(self, seating: Seating, earlier: ExamTimetable | None = None) -> ExamTimetable:
        """Name the students of each piece. They keep their earlier room where it has a seat for them."""
        placements = {}
        for exam in self.problem.exams:
            number = self.numbering.number[exam.id]
            period = int(seating.period[self.numbering.block_of[number]])
            if period < self.session.periods:
                old = earlier.placements.get(exam.id) if earlier else None
                placements[exam.id] = ExamPlacement(period, self._allocations(seating, number, old))
        return ExamTimetable(placements)

    def _allocations(self, seating: Seating, exam: int, old: ExamPlacement | None) -> tuple[Allocation, ...]:
        first, students = int(self.session.parts.piece_start[exam]), self.numbering.exams[exam].students
        pieces = range(first, first + seating.pieces[exam])
        rooms = [self.problem.rooms[seating.room[piece]].id for piece in pieces]
        if len(set(rooms)) <= 1:
            return tuple(Allocation(room, students) for room in rooms[:1])
        seats: dict[int, Counter[str]] = defaultdict(Counter)
        for piece, room in zip(pieces, rooms):
            seats[seating.part[piece]][room] += int(seating.size[piece])
        was_in = {student: room for room, names in (old.rooms if old else ()) for student in names}
        room_of = {}
        for part, free in seats.items():
            # In order of their ids, so that a door can say "from A to K".
            members = sorted(self._rooms.all_parts[part].students)
            for student in members:
                if free[was_in.get(student, "")] > 0:
                    room_of[student] = was_in[student]
                    free[was_in[student]] -= 1
            room_of.update(zip([student for student in members if student not in room_of], free.elements()))
        seated: dict[str, list[str]] = {room: [] for room in rooms}
        for student in students:
            seated[room_of[student]].append(student)
        by_size = sorted(seated.items(), key=lambda item: (-len(item[1]), item[0]))
        return tuple(Allocation(room, tuple(names)) for room, names in by_size)

    def seating(self, timetable: ExamTimetable) -> Seating:
        """Flatten a timetable. An exam whose rooms break a constraint of its own gets no pieces."""
        seating = empty_seating(self.session)
        for number, exam in reversed(list(enumerate(self.numbering.exams))):
            if placement := timetable.placements.get(exam.id):
                seating.period[self.numbering.block_of[number]] = placement.period
                pieces, first = self._pieces(number, placement), self.session.parts.piece_start[number]
                seating.pieces[number] = len(pieces)
                for index, ((part, room), size) in enumerate(pieces.items(), first):
                    seating.part[index], seating.room[index], seating.size[index] = part, room, size
        return seating

    def _pieces(self, exam: int, placement: ExamPlacement) -> dict[tuple[int, int], int]:
        parts, halls = self.session.parts, self.session.halls
        room_of = {name: self._rooms.number[room] for room, names in placement.rooms for name in names}
        pieces: Counter[tuple[int, int]] = Counter()
        for number, part in enumerate(self._rooms.parts_of[exam], int(parts.start[exam])):
            pieces.update((number, room_of.get(student, NONE)) for student in part.students)
            if not part.students and placement.rooms:
                pieces[number, self._rooms.number[placement.rooms[0].room]] = 0
        is_suited = all(
            room != NONE and halls.price[parts.offer[part], room] != NONE for part, room in pieces
        )
        main_rooms = {room for part, room in pieces if parts.is_main[part]}
        return pieces if is_suited and len(main_rooms) <= parts.max_rooms[exam] else {}

    def earlier(self, start: ExamStart | None) -> Earlier:
        """Flatten the timetable that a search starts from, for one worker."""
        timetable, exams = start.timetable if start else ExamTimetable(), self.numbering.exams
        places = [timetable.placements.get(exam.id) for exam in exams]
        key, number = self.session.halls.key, self._rooms.number
        return Earlier(
            stays_near=bool(start and start.stays_near),
            seating=self.seating(timetable),
            has_place=[place is not None for place in places],
            keeps_rooms=[bool(place and exam.kept_rooms) for exam, place in zip(exams, places)],
            period=[place.period if place else NONE for place in places],
            room_key=[sum(key[number[room]] for room in place.room_ids) if place else 0 for place in places],
            allowed=(start and start.max_moves) or 0,
        )

    def held_blocks(self) -> Array:
        """Mark the blocks that have one period only. They are placed before those that can give way."""
        return np.diff(self.session.blocks.choice_start) == 1
