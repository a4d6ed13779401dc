"""Closed pipes, and outputs that cannot be replaced."""

import os
import subprocess
from pathlib import Path

import pytest

import soft_tt
from tests.helpers import COMMAND, softtt

IMPOSSIBLE = {"courses": "course,size\nA,9", "rooms": "room,capacity\nR,1"}


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["check"], 1),
        (["check", "--format", "json"], 1),
        (["solve", "-q"], 1),
        (["solve", "-o", "-"], 1),
        (["report"], 2),
    ],
)
def test_a_closed_pipe_keeps_a_failure(tables, arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([*COMMAND, *arguments, tables(**IMPOSSIBLE)], stdout=writer, stderr=writer)
    os.close(writer)
    assert run.returncode == status


def files():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def hold_open(monkeypatch, name, after):
    """As Windows does with a file that a spreadsheet has open, from some attempt to replace it on."""
    replace, attempts = os.replace, []

    def refusing(source, target):
        attempts.extend([target] * (Path(target).name == name))
        if Path(target).name == name and len(attempts) > after:
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)


@pytest.mark.parametrize("name", ["solution.json", "timetable.csv", "violations.csv"])
@pytest.mark.parametrize("during_the_search", [False, True])
def test_an_output_that_is_held_open_leaves_every_old_file(tables, monkeypatch, name, during_the_search):
    softtt("solve", tables(courses="course\nOLD"), "-o", "out/solution.json")
    before = files()
    hold_open(monkeypatch, name, after=int(during_the_search))
    result = softtt("solve", tables(courses="course\nNEW"), "-o", "out/solution.json", status=2)
    assert f"{name}: cannot be written" in result.stderr
    if during_the_search:
        rescued = Path("out/solution-unsaved-1.json")
        assert soft_tt.load_solution(rescued).classes[0].id == "NEW" and rescued.name in result.stderr
        rescued.unlink()
    assert files() == before


def test_the_sectioning_of_an_earlier_run_does_not_stay(tables):
    softtt(
        "solve", tables(courses="course\nA\nA", enrollments="student,course\nS1,A"), "-o", "out/solution.json"
    )
    softtt(
        "solve", tables(courses="course\nB", enrollments="student,course\nS2,B"), "-o", "out/solution.json"
    )
    assert files()["sectioning.csv"].split()[1:] == [b"S2,B,B"]
