from functools import partial

import numpy as np
import pytest
from scipy import optimize

import stochopt
from tests.support import methods
from tests.support.methods import Spy, found, outcomes, usually

preset = partial(methods.preset, "other_methods")


def test_no_dice_at_all():
    one, other = (preset("No dice at all", seed=seed).record().frame(-1) for seed in (1, 2))
    assert np.array_equal(one["trial~600"], other["trial~600"])


def test_a_lucky_first_guess():
    assert outcomes(preset("A lucky first guess"), 1)[0].history == [(1, 0)]
    for shift in ("1.3,-2.7", "-3.1,0.4", "1.94,-3.17"):
        history = outcomes(preset("A lucky first guess", shift=shift), 1)[0].history
        assert all(value > 1e-4 for count, value in history if count <= 100)


def test_a_local_method_on_a_rough_landscape():
    title = "A local method on a rough landscape"
    assert usually([each.success and each.fun > 0.9 for each in outcomes(preset(title), 10)])
    assert usually(found(preset(title, method="scipy-dual-annealing"), 10))


@pytest.mark.parametrize(
    ("method", "solve"),
    [
        ("scipy-de", partial(optimize.differential_evolution, seed=np.random.default_rng(5))),
        ("scipy-direct", partial(optimize.direct, maxfun=200)),
    ],
)
def test_the_adapter_evaluates_what_scipy_would(method, solve):
    ours, theirs, bounds = Spy(), Spy(), [(-2, 2), (-1, 3)]
    stochopt.minimize(ours, bounds, method, seed=5, max_evals=200)
    solve(theirs, bounds)
    assert np.array_equal(ours.points, theirs.points[:200])


def test_dual_annealing_makes_half_of_its_jumps_along_one_axis():
    spy = Spy()
    optimize.dual_annealing(spy, [(-2, 2)] * 2, seed=1, maxiter=50, no_local_search=True)
    points = np.array(spy.points)
    along_an_axis = [(points[:k] == points[k]).any() for k in range(1, len(points))]
    assert np.mean(along_an_axis) == pytest.approx(0.5, abs=0.02)
