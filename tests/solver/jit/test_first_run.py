"""Compiling and its cache. A whole compilation is slow, so each test takes one entry from a full cache."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from soft_tt.solver.jit.cache import cache_folder
from soft_tt.solver.jit.processes import compile_side_by_side
from tests.helpers import COMMAND, in_subprocess, softtt

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
SOLVE = ["solve", "term", "--iterations", "2000", "-o", "-"]  # A run by iterations is always compiled.
LOAD_ONE_ENTRY = """
from soft_tt.solver.annealing.fusion.min_cut import take_best_set
from soft_tt.solver.jit.cache import cache_folder
from soft_tt.solver.options import Watcher
from soft_tt.solver.start_up import Kernels
kernels = Kernels([take_best_set], 1)
kernels.compile(Watcher())
print(cache_folder(), kernels.missing())
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    softtt("init", "term")
    softtt(*SOLVE)
    if (full := cache_folder()) is None:
        pytest.skip("there is nowhere to cache")
    monkeypatch.setenv("SOFTTT_CACHE_DIR", str(tmp_path / "cache"))
    return shutil.copytree(full, tmp_path / "cache" / full.name)


def files_of(cache, entry):
    found = list(cache.rglob(f"*.{entry}-*"))
    assert found
    return found


def test_two_first_runs_at_once_both_succeed_and_the_next_does_not_compile(cache):
    for file in files_of(cache, "take_best_set"):
        file.unlink()
    runs = [subprocess.Popen([*COMMAND, *SOLVE], **PIPES) for _ in range(2)]
    outputs, messages = zip(*(run.communicate() for run in runs))
    with_full_cache = json.loads(softtt(*SOLVE).stdout)["classes"]
    assert [json.loads(output)["classes"] for output in outputs] == [with_full_cache] * 2
    assert "Compiling" in "".join(messages)
    assert "Compiling" not in in_subprocess(*SOLVE).stderr


@pytest.mark.parametrize("suffixes", [{".nbi", ".nbc"}, {".nbc"}], ids=["index", "code"])
def test_a_damaged_cache_is_compiled_again(cache, suffixes):
    for file in files_of(cache, "take_best_set"):
        if file.suffix in suffixes:
            file.write_bytes(b"damaged")
    result = in_subprocess(*SOLVE)
    assert result.returncode == 0 and "Compiling" in result.stderr
    assert b"damaged" not in [file.read_bytes() for file in files_of(cache, "take_best_set")]


def test_other_processes_leave_their_entries_in_the_cache_even_if_one_fails(tmp_path, monkeypatch):
    monkeypatch.setenv("SOFTTT_CACHE_DIR", str(tmp_path / "cache"))
    compile_side_by_side(["soft_tt.solver.annealing.fusion.min_cut:take_best_set", "soft_tt:nothing"], 2)
    assert {file.suffix for file in files_of(tmp_path / "cache", "take_best_set")} == {".nbi", ".nbc"}


def test_a_compiling_process_ends_with_the_input_from_its_parent(tmp_path):
    empty = os.environ | {"SOFTTT_CACHE_DIR": str(tmp_path / "cache")}
    command = [sys.executable, "-m", "soft_tt.solver.jit.processes"]
    result = subprocess.run(command, input="soft_tt.solver.annealing.loop:anneal\n", env=empty, **PIPES)
    assert result.returncode == 0 and not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize("flags", [[], ["--exams"]], ids=["classes", "exams"])
def test_starter_tables_are_solved_without_compiling(tmp_path, flags):
    softtt("init", "term", *flags)
    empty = os.environ | {"SOFTTT_CACHE_DIR": str(tmp_path / "cache")}
    solution = json.loads(in_subprocess("solve", "term", "--time-limit", 0.01, "-o", "-", env=empty).stdout)
    assert solution["status"] == "optimal" and solution["run"]["time_limit"] == 0.01
    assert not list(tmp_path.rglob("*.nbc"))


def test_it_compiles_with_nowhere_to_cache(tmp_path):
    (tmp_path / "file").touch()
    nowhere = os.environ | {"SOFTTT_CACHE_DIR": str(tmp_path / "file" / "cache")}
    assert subprocess.run([sys.executable, "-c", LOAD_ONE_ENTRY], env=nowhere, **PIPES).stdout == "None []\n"
