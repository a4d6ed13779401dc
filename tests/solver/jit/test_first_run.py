"""Compiling and its cache. A whole compilation is slow, so each test takes one entry from a full cache."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from soft_tt.solver.jit.cache import cache_folder
from tests.helpers import COMMAND, in_subprocess, softtt

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
LOAD_ONE_ENTRY = """
from soft_tt.solver.annealing.fusion import min_cut
from soft_tt.solver.jit import cache, compiler
compiler.load_entries()
print(cache.cache_folder(), compiler.missing_entries())
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    softtt("init", "term")
    softtt("solve", "term", "-o", "-")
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
    runs = [subprocess.Popen([*COMMAND, "solve", "term", "-o", "-"], **PIPES) for _ in range(2)]
    outputs, messages = zip(*(run.communicate() for run in runs))
    assert [json.loads(output)["status"] for output in outputs] == ["optimal", "optimal"]
    assert "Compiling" in "".join(messages)
    assert "Compiling" not in in_subprocess("solve", "term").stderr


def test_a_damaged_cache_is_compiled_again(cache):
    for file in files_of(cache, "take_best_set"):
        file.write_bytes(b"damaged")
    result = in_subprocess("solve", "term", "-o", "-")
    assert json.loads(result.stdout)["status"] == "optimal" and "Compiling" in result.stderr
    assert "Compiling" not in in_subprocess("solve", "term").stderr


def test_the_second_process_leaves_its_half_in_the_cache(cache):
    for file in files_of(cache, "seat_everyone"):
        file.unlink()
    subprocess.run([sys.executable, "-m", "soft_tt.solver.warm_up"], check=True)
    assert "Compiling" not in in_subprocess("solve", "term").stderr


def test_it_compiles_with_nowhere_to_cache(tmp_path):
    (tmp_path / "file").touch()
    nowhere = os.environ | {"SOFTTT_CACHE_DIR": str(tmp_path / "file" / "cache")}
    assert subprocess.run([sys.executable, "-c", LOAD_ONE_ENTRY], env=nowhere, **PIPES).stdout == "None []\n"
