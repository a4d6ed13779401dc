"""Where the cooling schedule starts."""

import numpy as np
import pytest

from soft_tt.solver.annealing.cooling import Cooling

TEMPERATURES = np.geomspace(10_000, 0.1, 16)
CLIMB_RATES = 0.13 * np.minimum(3, TEMPERATURES / 10)  # The timetable is fluid above 10.
FLOWS = TEMPERATURES * np.exp(-(np.log(TEMPERATURES / 1000) ** 2))  # Cost is shed fastest at 1,000.


def settling_at(temperature):
    return 0.07 * np.minimum(10, TEMPERATURES / temperature)


@pytest.mark.parametrize(
    ("mobilities", "hottest"),
    [
        pytest.param(None, 10, id="without idle time, where it stops being fluid"),
        pytest.param(settling_at(100), 100, id="where the largest classes begin to settle"),
        pytest.param(settling_at(1), 10, id="but no colder than without idle time"),
        pytest.param(np.zeros(16), 1000, id="and no hotter than where cost is shed fastest"),
    ],
)
def test_where_cooling_starts(mobilities, hottest):
    assert Cooling(TEMPERATURES, CLIMB_RATES, FLOWS, mobilities).hottest == pytest.approx(hottest, rel=0.15)
