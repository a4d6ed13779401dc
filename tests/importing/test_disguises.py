"""However a timetable is written out, the import gives it back or asks. It never gives another one."""

import shlex
from collections import Counter
from pathlib import Path
from random import Random

import pytest
from click.testing import CliRunner

import soft_tt
from soft_tt.cli import main
from soft_tt.errors import Findings
from soft_tt.formats.timetables import load_timetable
from tests.helpers import softtt
from tests.importing.disguises import Disguise, generate

SHAPES = ["export", "grid", "teaching_list"]


def disguised(shape, seed):
    random = Random(f"{shape} {seed}")
    meetings = generate(random)
    return meetings, getattr(Disguise(random), shape)(meetings)


def written(shape, meetings):
    """The minutes of each meeting. In a teaching list, a course's meetings have no time or room."""
    minutes = Counter()
    for one in meetings:
        place = () if shape == "teaching_list" else (one.day, 60 * one.start, (one.room,))
        minutes[one.code, (one.teacher,), (one.group,), *place] += 60 * (one.end - one.start)
    return minutes


def read_back(shape, meetings, folder):
    problem, minutes = soft_tt.load(folder), Counter()
    codes = {name: one.code for one in meetings for name in (one.title, f"{one.code} - {one.title}")}
    if shape != "teaching_list":
        timetable = load_timetable(folder / "timetable.csv", problem, Findings(), folder)
    for cls in problem.classes:
        who = codes.get(cls.course, cls.course), tuple(cls.instructors), tuple(cls.groups)
        if shape == "teaching_list":
            time = next(iter(cls.times))
            minutes[who] += time.minutes * time.days.bit_count()
            continue
        place = timetable.placements[cls.id]
        for day in (day for day in range(7) if place.time.days >> day & 1):
            minutes[*who, day, place.time.start, (place.room,)] += place.time.minutes
    return minutes


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("shape", SHAPES)
def test_status_0_means_the_same_timetable(shape, seed):
    meetings, path = disguised(shape, seed)
    result = CliRunner().invoke(main, ["import", str(path), "-o", "out"], catch_exceptions=False)
    if result.exit_code == 0:
        assert read_back(shape, meetings, Path("out")) == written(shape, meetings)
    else:
        assert result.exit_code == 2 and not Path("out").exists()
        program, *arguments = shlex.split(result.output.splitlines()[-1])
        assert program == "softtt", result.output
        softtt(*arguments)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_likeliest_answers_are_mostly_right(shape):
    right = 0
    for seed in range(20):
        meetings, path = disguised(shape, seed)
        softtt("import", path, "-o", f"out{seed}", "--yes")
        right += read_back(shape, meetings, Path(f"out{seed}")) == written(shape, meetings)
    assert right >= 16
