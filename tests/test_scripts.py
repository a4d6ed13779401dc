"""Tests the scripts. The benchmarks are too slow to run here, but they must start."""

import subprocess
import sys
from pathlib import Path

import pytest

from soft_tt.formats.loading import load_any
from tests.helpers import ROOT, enrolments, periods


@pytest.mark.parametrize(
    "name",
    ["benchmark.py", "benchmark_exams.py", "benchmark_fet.py", "benchmark_page.py", "benchmark_start_up.py"],
)
def test_a_benchmark_shows_its_help(name):
    command = [sys.executable, ROOT / "scripts" / name, "--help"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.startswith("Usage:")


def test_the_ablation_can_switch_off_each_part_that_it_names(tables):
    folder = tables(courses="course\nA\nB\nC", times=periods(2), enrollments=enrolments(A_B_C=2))
    command = [sys.executable, ROOT / "scripts" / "ablation.py", folder, "--time-limit", "5"]
    _, _, *rows = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert len(rows) > 10
    assert {row.split(" | ")[3] for row in rows} == {"1.000"}


def test_nottinghams_notes_are_stated_in_tables_that_read(shared):
    source = shared / "data" / "exams" / "nottingham"
    command = [sys.executable, ROOT / "scripts" / "nottingham_notes.py", source, "stated"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Cannot be stated: 1\n" in printed and "Contradicts the data: 2\n" in printed
    problem = load_any(Path("stated"))
    assert (len(problem.exams), len(problem.rules), problem.warnings) == (798, 43, ())
    assert (problem.weights.clashes, problem.weights.two_in_a_row) == (None, None)
