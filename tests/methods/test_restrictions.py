"""Constraints, whole numbers and maximising, for every method on a box."""

import numpy as np
import pytest

import stochopt
from tests.support.frames import check_frames
from tests.support.methods import ON_A_BOX, Spy, affordable

BOX = [(-2.5, 2.5), (-2.5, 2.5)]
pytestmark = pytest.mark.parametrize("method", ON_A_BOX)


def test_a_barrier_keeps_the_objective_from_forbidden_points(method):
    spy = Spy()
    result = stochopt.minimize(
        spy,
        BOX,
        method,
        seed=1,
        max_evals=affordable(method, 300),
        constraints="x + y >= 1",
        x0=[2, 1],
    )
    assert np.sum(spy.points, axis=1).min() >= 1
    assert (result.fun, result.violation) == (min(spy.values), 0)


@pytest.mark.parametrize("handling", ["penalty", "feasible-first"])
def test_feasible_points_rank_first(method, handling):
    spy = Spy()
    rules = {"constraints": "x + y >= 1", "constraint_handling": handling}
    trace = stochopt.record(
        spy, BOX, method, seed=1, max_evals=affordable(method, 150), x0=[2, 1], **rules
    )
    points, values = np.array(spy.points), np.array(spy.values)
    assert trace.result.fun == values[points.sum(axis=1) >= 1].min()
    check_frames(trace, stride=20)


@pytest.mark.parametrize("handling", ["barrier", "penalty"])
def test_an_empty_region_is_never_a_success(method, handling):
    rules = {"constraints": ["x >= 1", "x <= -1"], "constraint_handling": handling}
    result = stochopt.minimize(
        "sphere", method=method, seed=1, max_evals=affordable(method, 120), **rules
    )
    assert not result.success
    assert "No feasible point" in result.message


def test_whole_numbers(method):
    spy = Spy()
    trace = stochopt.record(
        spy, BOX, method, seed=1, max_evals=affordable(method, 150), integrality=[True, False]
    )
    assert set(np.array(spy.points)[:, 0]) <= {-2, -1, 0, 1, 2}
    assert trace.result.fun == min(spy.values)
    check_frames(trace, stride=20)


def test_maximising_is_minimising_the_negative(method):
    down, up = Spy(), Spy(lambda x: -Spy().fun(x))
    lowest = stochopt.minimize(down, BOX, method, seed=1, max_evals=affordable(method, 200))
    highest = stochopt.minimize(
        up, BOX, method, seed=1, max_evals=affordable(method, 200), maximize=True
    )
    assert np.array_equal(down.points, up.points)
    assert highest.fun == -lowest.fun == max(up.values)
