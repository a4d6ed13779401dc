import pytest

from tests.editor.web.office import Running, small_term


@pytest.fixture
def start():
    """Starts editors, and ends them after the test."""
    started = []

    def start_one(source="solution.json", output=None):
        started.append(Running(source, output))
        return started[-1]

    yield start_one
    for editor in started:
        editor.end()


@pytest.fixture
def editor(start):
    return start(small_term())
