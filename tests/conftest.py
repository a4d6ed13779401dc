import pytest
from hypothesis import settings

from tests.helpers import ROOT, SHARED, softtt, write_tables

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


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
        pytest.skip("the real data is not here")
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
