import pytest

from soft_tt.solver.options import Watcher
from soft_tt.solver.warm_up import prepare_kernels


@pytest.fixture(autouse=True)
def kernels():
    prepare_kernels(Watcher())
