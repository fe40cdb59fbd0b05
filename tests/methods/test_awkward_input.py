"""What every method on a box must put up with."""

import numpy as np
import pytest
from scipy.optimize import Bounds

import stochopt
from stochopt.methods import registry
from tests.support.methods import ON_A_BOX, Spy, affordable

SQUARE = [(-1, 1), (-1, 1)]
pytestmark = pytest.mark.parametrize("method", ON_A_BOX)


def minimize(fun, method, bounds=SQUARE, **arguments):
    usual = {"seed": 1, "max_evals": affordable(method, 300) if method in registry() else 1}
    return stochopt.minimize(fun, bounds, method, **usual | arguments)


def assert_all_inside(spy, bounds):
    low, high = np.array(bounds).T
    assert np.all((low <= spy.points) & (spy.points <= high))


def test_the_result_is_the_best_point_ever_evaluated(method):
    spy = Spy()
    result = minimize(spy, method, [(-1, 2), (0, 3), (-4, 1)])
    assert result.nfev == len(spy.points) <= 300
    assert result.fun == min(spy.values)
    assert result.x.tolist() == spy.points[np.argmin(spy.values)].tolist()


def test_undefined_points_rank_last(method):
    result = minimize("sqrt(x) + y^2", method, x0=[0.5, 0.5])
    assert result.x[0] >= 0
    assert 0 <= result.fun < np.sqrt(0.5) + 0.25


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
def test_no_finite_value(method, value):
    spy = Spy(lambda x: value)
    result = minimize(spy, method)
    assert not result.success
    assert "No finite value" in result.message
    assert_all_inside(spy, SQUARE)


@pytest.mark.parametrize("fun", [lambda x: 7.0, lambda x: 0.0, lambda x: x @ x - 100])
def test_flat_and_negative_functions(method, fun):
    spy = Spy(fun)
    assert minimize(spy, method).fun == min(spy.values)
    assert_all_inside(spy, SQUARE)


def test_huge_values(method):
    spy = Spy(lambda x: 1e308 * x[0])
    assert minimize(spy, method).fun == min(spy.values)
    assert_all_inside(spy, SQUARE)


@pytest.mark.parametrize("budget", [1, 3, 47])
def test_a_small_budget_is_spent_exactly(method, budget):
    spy = Spy(lambda x: float(np.sum(np.abs(x - 0.3) ** 1.5 - np.cos(9 * x))))
    result = minimize(spy, method, [(-3, 3)] * 4, max_evals=budget, tol=None)
    assert result.nfev == len(spy.points) == budget


def test_seed_zero_repeats_and_leaves_the_global_state_alone(method):
    before = np.random.get_state()  # noqa: NPY002
    first, again, other = Spy(), Spy(), Spy()
    for spy, seed in ((first, 0), (again, 0), (other, 1)):
        minimize(spy, method, seed=seed)
    assert np.array_equal(first.points, again.points)
    assert np.array_equal(first.points, other.points) != registry()[method].random
    assert str(np.random.get_state()) == str(before)  # noqa: NPY002


def test_untidy_objectives_get_the_same_result(method):
    def clean(x):
        return x[0] * x[0] + abs(x[1])

    def spoiling(x):
        value = clean(x)
        x[:] = 99
        return value

    expected = minimize(clean, method)
    for result in (
        minimize(spoiling, method),
        minimize(lambda x: np.array([clean(x)]), method, Bounds([-1, -1], [1, 1])),
        minimize(spoiling, method, vectorized=True),
    ):
        assert (result.fun, result.nfev) == (expected.fun, expected.nfev)
        assert result.x.tolist() == expected.x.tolist()


def test_the_objectives_exception_surfaces_with_the_point(method):
    spy = Spy(lambda x: 1 / (len(spy.points) < 3))
    with pytest.raises(ZeroDivisionError) as raised:
        minimize(spy, method)
    assert str(spy.points[-1].tolist()) in raised.value.__notes__[0]


@pytest.mark.parametrize("x0", [[2.0], [-1.0, 2.0], [2.0] * 5])
def test_a_start_on_the_wall_in_any_dimension(method, x0):
    spy, bounds = Spy(), [(-1, 2)] * len(x0)
    result = minimize(spy, method, bounds, x0=x0)
    assert spy.points[0] == pytest.approx(x0)
    assert result.fun <= spy.values[0]
    assert_all_inside(spy, bounds)


def test_an_optimum_in_the_corner_of_a_lopsided_box(method):
    spy, bounds = Spy(lambda x: -x[0] - x[1]), [(0.1, 0.3), (1e3, 1e6)]
    minimize(spy, method, bounds, max_evals=affordable(method, 600))
    assert_all_inside(spy, bounds)


def test_an_unknown_name_gets_the_nearest(method):
    with pytest.raises(ValueError, match=f"Did you mean .*{method}"):
        minimize(Spy(), method + "x")
    for name in registry()[method].options.specs():
        with pytest.raises(ValueError, match=f"Did you mean .*{name}"):
            minimize(Spy(), method, options={name + "x": 1})
