import os
import shutil
from collections import Counter

import pytest
from hypothesis import settings

from soft_tt.solver.options import Watcher, all_cores
from soft_tt.solver.start_up import Kernels
from tests.helpers import ROOT, SHARED, softtt, write_tables

NO_BROWSER = "in a browser (install Chromium, and run: python3 scripts/run.py pip install playwright)"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers(config):
    """Uses every core, unless only some files are asked for."""
    return 0 if all(".py" in argument for argument in config.args) else all_cores()


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compiles all the kernels once, or each worker would do so for itself."""
    if session.config.pluginmanager.has_plugin("dsession") and not os.environ.get("NUMBA_DISABLE_JIT"):
        from soft_tt.solver.exact.node import cumulative_bound
        from soft_tt.solver.exams.search import EXAM_KERNELS
        from soft_tt.solver.warm_up import class_kernels

        for_classes = class_kernels(chooses_instructors=True, prices_patterns=True)
        entries = {*for_classes.entries, *EXAM_KERNELS.entries, cumulative_bound}
        Kernels(list(entries), usual_seconds=30).compile(Watcher())


def pytest_terminal_summary(terminalreporter):
    """Says in one line what was skipped. Each reason says how to run those tests."""
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ") for report in terminalreporter.stats.get("skipped", [])
    )
    if reasons:
        terminalreporter.write_line("Skipped: " + "; ".join(f"{n} {why}" for why, n in reasons.most_common()))


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)


@pytest.fixture
def tables(tmp_path):
    """Writes tables, given as text by name, into a new folder."""
    folders = (tmp_path / f"tables{number}" for number in range(10_000))
    return lambda **texts: write_tables(next(folders), **texts)


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("on real data (put it in ../shared)")
    return SHARED


@pytest.fixture(scope="session")
def faculty(tmp_path_factory):
    """A solution of the sample faculty."""
    path = tmp_path_factory.mktemp("faculty") / "solution.json"
    softtt("solve", ROOT / "data", "--iterations", 150_000, "--workers", 1, "-o", path)
    return path


@pytest.fixture
def no_wait(monkeypatch):
    """Spares the wait for the next second, by which calendars are numbered."""
    monkeypatch.setattr("soft_tt.cli.export.time.sleep", lambda _: None)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason=NO_BROWSER)
    path = shutil.which("chromium") or pytest.skip(NO_BROWSER)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-quic"]
        )
