import numpy as np
import pytest

import stochopt
from stochopt.methods.es.cma_es import Rates


def test_the_constants_at_two_dimensions():
    rates = Rates(2, 6)
    assert rates.weights == pytest.approx([0.6370, 0.2846, 0.0784], abs=1e-4)
    assert (rates.mass, rates.c_sigma, rates.c_c, rates.c_1) == pytest.approx(
        (2.0286, 0.4462, 0.6246, 0.1548), abs=1e-4
    )


def test_the_mean_moves_to_the_weighted_mean_of_the_better_half():
    trace = stochopt.record("rosenbrock", method="cma-es", x0=[2, 2], seed=1, max_evals=100)
    moves = [f for k in range(len(trace)) if (f := trace.frame(k)).kind.line == "move"]
    assert len(moves) == 16
    for frame in moves:
        better_half = frame["trial~6"][frame["f_trial~6"].argsort()[:3]]
        assert frame["mean"] == pytest.approx(frame["weights"] @ better_half)


def test_the_covariance_learns_the_shape_of_the_contours():
    valley = "(x + y)^2 + 10000 (x - y)^2"
    last = stochopt.record(valley, [(-3, 3)] * 2, "cma-es", seed=1, tol=1e-12).frame(-1)
    assert abs(np.linalg.eigh(last["inner"])[1][:, 1].sum()) == pytest.approx(2**0.5, abs=1e-3)
    assert 50 < last["elongation"] < 200


def test_rosenbrock_in_ten_dimensions():
    result = stochopt.minimize(stochopt.problem("rosenbrock", 10), method="cma-es", seed=1)
    assert result.fun < 1e-6
    assert result.nfev < 9000


@pytest.mark.parametrize("formula", ["x + y", "x + 1000 (y - x/2)^2", "x^2 + y^2"])
def test_an_optimum_on_the_wall_is_reached(formula):
    assert stochopt.minimize(formula, [(0, 1)] * 2, "cma-es", seed=1).fun < 1e-5


@pytest.mark.parametrize("formula", ["x^2 + y^2", "(x - 0.3)^2", "(x + y)^2", "1"])
def test_a_run_without_a_convergence_test_ends_cleanly(formula):
    result = stochopt.minimize(formula, [(-1, 1)] * 2, "cma-es", seed=1, tol=None, max_evals=15_000)
    assert result.success
    assert result.fun % 1 < 1e-20


def test_the_negative_weights_at_ten_dimensions():
    rates = Rates(10, 10)
    assert rates.blame.sum() == pytest.approx(1 + rates.c_1 / rates.c_mu)
    assert rates.blame / rates.blame[-1] == pytest.approx(
        np.log(np.arange(6, 11) / 5.5) / np.log(10 / 5.5)
    )


def test_the_active_update_learns_a_narrow_valley_sooner():
    discus, box = "1000000 (x1 + x2 + x3 + x4)^2 + x1^2 + x2^2 + x3^2 + x4^2", [(-3, 3)] * 4
    plain, active = (
        sum(stochopt.minimize(discus, box, "cma-es", seed=s, options=o).nfev for s in range(3))
        for o in ({"active": False}, {})
    )
    assert active < 0.85 * plain


@pytest.mark.parametrize("formula", ["x^2 + y^2", "1e-20 (1 + x^2 + y^2)", "1e9 + x^2 + y^2"])
def test_restarts_double_the_samples_at_any_scale_and_use_the_whole_budget(formula):
    trace = stochopt.record(
        formula, [(-1, 1)] * 2, "cma-es", seed=1, max_evals=1500, options={"restarts": "ipop"}
    )
    sizes, rests = trace.frame(-1)["population~9"], trace.frame(-1)["rests"]
    assert sizes.tolist() == [6 * 2**k for k in range(len(rests) + 1)]
    assert np.abs(rests).max() < 0.05
    assert (trace.result.nfev, trace.outcome.reason) == (1500, "budget")


def test_the_active_update_follows_a_slope_into_its_corner():
    slopes = 10 ** np.linspace(0, 1, 10)
    for seed in (1, 2):
        arguments = {"seed": seed, "max_evals": 12_000}
        result = stochopt.minimize(lambda x: slopes @ x, [(0, 10)] * 10, "cma-es", **arguments)
        assert result.fun < 1e-3
