import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

import stochopt


def test_importing_does_not_load_streamlit():
    check = "import sys, stochopt; stochopt.record('sphere'); sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


def test_a_run_without_a_seed_reports_one_that_repeats_it():
    first = stochopt.minimize("sphere", max_evals=100)
    assert isinstance(first, OptimizeResult)
    assert stochopt.minimize("sphere", max_evals=100, seed=first.seed).fun == first.fun


def test_success_means_that_the_methods_own_stopping_rule_was_met():
    converged = stochopt.minimize("sphere", seed=1)
    assert converged.success
    assert 0 < converged.nfev - 20 * (converged.nit + 1) < 50  # the check of the answer
    assert not stochopt.minimize("sphere", seed=1, max_evals=100).success
    unlimited = stochopt.minimize("x^2", [(-1, 1)], seed=1, tol=None)
    assert (unlimited.success, unlimited.nfev) == (True, 20_000)


def test_a_vectorised_objective_gets_points_as_columns():
    shapes = set()

    def fun(x):
        shapes.add(x.shape)
        return (x**2).sum(axis=0)

    stochopt.minimize(fun, [(-1, 1)] * 3, vectorized=True, max_evals=70)
    assert shapes == {(3, 30), (3, 10)}


def test_an_objective_that_runs_out_of_data_raises_its_own_error():
    readings = iter(range(30))
    with pytest.raises(StopIteration) as raised:
        stochopt.minimize(lambda x: next(readings), [(0, 1)] * 2, seed=1)
    assert "The objective raised this" in raised.value.__notes__[0]


def test_callbacks_follow_scipy():
    seen = []

    def stop_at_three(intermediate_result):
        if intermediate_result.nit == 3:
            raise StopIteration

    assert stochopt.minimize("sphere", seed=1, callback=stop_at_three).nfev == 80
    result = stochopt.minimize("sphere", seed=1, callback=seen.append)
    assert len(seen) == result.nit
    assert np.array_equal(seen[-1], result.x)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"fun": abs, "bounds": None}, "needs bounds"),
        ({"fun": "x + y", "bounds": None}, "needs bounds"),
        ({"fun": "x + y", "bounds": [(0, 1)]}, "uses 2 coordinates"),
        ({"fun": 3}, "fun must be"),
        ({"fun": "rastrigen"}, "Did you mean rastrigin"),
        ({"fun": lambda x: x}, "must return one number"),
        ({"fun": lambda x: None}, "must return one number"),
        ({"fun": lambda x: x, "vectorized": True}, "must return 20 numbers"),
        ({"bounds": (0, 1)}, "pair per coordinate"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"max_evals": 2.5}, "whole number"),
        ({"tol": -1}, "tol must be"),
        ({"x0": [0, 2]}, "x2 of x0"),
        ({"options": {"CR": 2}}, "CR must be at most 1"),
        ({"options": {"F": float("nan")}}, "F must be a finite number"),
        ({"options": {"mutation": "best/2", "population": 5}}, "at least 6"),
        ({"method": "crs", "options": {"population": 2}}, "at least 3"),
        ({"method": "crs", "options": {"margin": 2}}, "below alpha / 2"),
    ],
)
def test_bad_input_raises_value_error(arguments, message):
    with pytest.raises(ValueError, match=message):
        stochopt.minimize(**{"fun": "sphere", "bounds": [(0, 1)] * 2, **arguments})


@pytest.mark.parametrize("interval", [(1, -1), (0, np.inf), (np.nan, 1), (None, 1)])
def test_bad_bounds_name_the_coordinate(interval):
    with pytest.raises(ValueError, match="coordinate x2"):
        stochopt.minimize(sum, [(-1, 1), interval])


def test_no_budget():
    with pytest.raises(ValueError, match="at least 1"):
        stochopt.minimize("sphere", max_evals=0)
