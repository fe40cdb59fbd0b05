import numpy as np
import pytest

from stochopt.engine import Dice
from stochopt.methods.shared.roulette import edges_of, shares_of, spin, spin_many

WHEELS = [
    ([1, 0, 3], [0.25, 0, 0.75]),
    ([2, 2], [0.5, 0.5]),
    ([0, 0], [0.5, 0.5]),
    ([-1, -2], [0.5, 0.5]),
    ([-1, 3, np.nan, 1, -np.inf], [0, 0.75, 0, 0.25, 0]),
    ([np.inf, 5, np.inf], [0.5, 0, 0.5]),
    ([1e308, 1e308, 0], [0.5, 0.5, 0]),
    ([5e-324, 0], [1, 0]),
]


@pytest.mark.parametrize(("weights", "shares"), WHEELS)
def test_the_pointer_stops_in_the_sector_that_is_drawn(weights, shares):
    weights, dice = np.array(weights, dtype=float), Dice(1)
    assert shares_of(weights) == pytest.approx(shares)
    singly = np.array([spin(edges_of(weights), dice) for _ in range(200)]).T
    with np.errstate(over="ignore"):
        together = spin_many(weights, dice, 200)
    for drawn, pointers in (singly, together):
        assert np.array_equal(drawn, np.cumsum(shares).searchsorted(pointers))
        assert set(drawn) == set(np.flatnonzero(shares))
