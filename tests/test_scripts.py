"""The benchmarks are too slow to run here, but they must start."""

import subprocess
import sys

import pytest

from tests.helpers import ROOT


@pytest.mark.parametrize("name", ["benchmark.py", "benchmark_fet.py", "benchmark_page.py"])
def test_a_benchmark_shows_its_help(name):
    command = [sys.executable, ROOT / "scripts" / name, "--help"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.startswith("Usage:")
