import numpy as np
import pytest

import stochopt
from stochopt.engine import Dice
from stochopt.methods.es.es import inherit
from stochopt.methods.es.one_fifth import one_fifth
from stochopt.methods.es.survival import survivors
from tests.support.methods import Spy, play


@pytest.mark.parametrize(
    ("sigma", "successes", "adapted"),
    [(0.1, 9, 0.082), (0.1, 10, 0.1), (0.1, 11, 0.122), (0.9, 50, 1)],
)
def test_the_one_fifth_rule(sigma, successes, adapted):
    assert play(one_fifth(sigma, successes, 50))[0] == pytest.approx(adapted)


def test_who_survives():
    values = np.array([1.0, 4, 6, 3, 2, np.inf])
    assert survivors(values, 2, "plus").tolist() == [0, 4]
    assert survivors(values, 2, "comma").tolist() == [4, 3]


def test_a_child_inherits_the_mean_sigma_times_a_log_normal_factor():
    sigmas, dice = np.array([[0.01, 0.001], [0.03, 0.003]]), Dice(1)
    children = np.concatenate([play(inherit(sigmas, 2, dice))[0] for _ in range(2000)])
    logs = np.log(children / [0.02, 0.002])
    assert logs.mean(axis=0) == pytest.approx([0, 0], abs=0.04)
    shared, own = 1 / 4, 1 / (2 * 2**0.5)
    assert np.cov(logs.T) == pytest.approx(shared + own * np.eye(2), abs=0.04)


def test_sigma_changes_after_each_sweep_and_the_last_may_be_short():
    options = {"parents": 4, "offspring": 10, "window": 1}
    trace = stochopt.record("1", [(0, 1)] * 2, "es", seed=1, max_evals=14, options=options)
    frames = [trace.frame(k) for k in range(len(trace))]
    adapted = [(each["nfe"], each["sigma"]) for each in frames if each.kind.line == "adapt"]
    assert np.allclose(adapted, [(8, 0.82 / 6), (12, 0.82**2 / 6), (14, 0.82**3 / 6)])


def test_a_lone_parent_is_not_taken_for_a_converged_population():
    options = {"parents": 1, "offspring": 10, "window": 10}
    assert stochopt.minimize("sphere", method="es", seed=1, options=options).fun < 1e-4


def test_every_parent_needs_a_child():
    with pytest.raises(ValueError, match="offspring must be at least 20"):
        stochopt.minimize("sphere", method="es", options={"offspring": 19})


@pytest.mark.parametrize("method", ["es11", "es", "cma-es"])
def test_only_ranks_matter(method):
    plain, cubed = Spy(lambda x: x @ x), Spy(lambda x: (x @ x) ** 3)
    for spy in (plain, cubed):
        stochopt.minimize(spy, [(-1, 2)] * 3, method, seed=1, max_evals=400, tol=None)
    assert np.array_equal(plain.points, cubed.points)
