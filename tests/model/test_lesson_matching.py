from soft_tt.model.earlier.identity import Identity
from soft_tt.model.earlier.matching import match_classes
from soft_tt.model.timetable import Placement
from tests.cohorts import at, lesson


def known(cls, time=None):
    return Identity(
        cls.id, cls.course, cls.type, cls.instructors, time and Placement(time, None), cls, cls.groups
    )


def test_a_row_follows_its_group_with_all_its_lessons():
    def rows(*groups):
        return [
            known(lesson(f"A-{row}#{number}", groups=[group], instructors=["T"]))
            for row, group in enumerate(groups, 1)
            for number in (1, 2)
        ]

    assert match_classes(rows("X", "Y"), rows("Y")).new_id == {"A-2#1": "A-1#1", "A-2#2": "A-1#2"}


def test_a_lesson_goes_by_its_length_before_its_number():
    old = [known(lesson("A#1", 120), at("Mon", 8, 120)), known(lesson("A#2"), at("Tue", 8))]
    matching = match_classes(old, [known(lesson("A#1")), known(lesson("A#2", 120)), known(lesson("A#3"))])
    assert matching.new_id == {"A#1": "A#2", "A#2": "A#1"} and not matching.notes()


def test_a_class_that_is_split_keeps_its_meeting():
    matching = match_classes([known(lesson("A"), at("Mon", 8))], [known(lesson("A#1")), known(lesson("A#2"))])
    assert matching.new_id == {"A": "A#1"}


def test_an_id_that_only_looks_like_a_lessons_is_believed():
    times = {"Lab#1": at("Mon", 8), "Lab#2": at("Tue", 8)}
    old = [Identity(name, "Lab", placement=Placement(time, None)) for name, time in times.items()]
    new = [known(lesson(name, lesson_of=None), time) for name, time in zip(times, reversed(times.values()))]
    assert match_classes(old, new).new_id == {name: name for name in times}
