"""The figures that the texts of the race and the lab quote."""

import numpy as np
import pytest
from scipy import stats

import stochopt
from tests.support.methods import Spy, usually


def test_nine_successes_against_six_by_dealing_them_at_random():
    dealt = np.random.default_rng(1).permuted(np.tile(np.arange(20) < 15, (20_000, 1)), axis=1)
    gaps = np.abs(dealt[:, :10].sum(axis=1) - dealt[:, 10:].sum(axis=1))
    assert np.mean(gaps >= 3) == pytest.approx(0.3, abs=0.015)
    assert stats.fisher_exact([[9, 1], [6, 4]])[1] == pytest.approx(0.3, abs=0.005)


def test_most_contenders_begin_with_the_same_points():
    spies = {method: Spy() for method in ("blind", "crs", "de", "es", "soma", "pso", "jde")}
    for method, spy in spies.items():
        stochopt.minimize(spy, [(-2, 2)] * 2, method, seed=3, max_evals=20)
    assert usually([np.array_equal(spy.points, spies["blind"].points) for spy in spies.values()])
