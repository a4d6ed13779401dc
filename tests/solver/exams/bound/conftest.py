import pytest


@pytest.fixture(autouse=True)
def kernels():
    """Overrides the solver's fixture, because the bound has nothing to compile."""
