import pytest


@pytest.fixture(autouse=True)
def kernels():
    """Overrides the fixture that compiles the search for classes. Exams compile their own when they run."""
