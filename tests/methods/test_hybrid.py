import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.methods.hybrid.descent import bfgs, descend
from stochopt.methods.hybrid.evolution import ellipse, within_reach
from stochopt.methods.hybrid.model import Quadratic, Screen, kendall
from stochopt.methods.hybrid.scan import likeliest, scan
from tests.support.battery import attempt
from tests.support.methods import Spy, play

SQUARE = Box([(-5, 5)] * 2)
CURVATURE, BOTTOM = np.array([[5.0, 4], [4, 5]]), np.array([1.0, -2])


def bowl(x):
    return (x - BOTTOM) @ CURVATURE @ (x - BOTTOM) / 2


def ripples(x):
    return float(np.sum((x - 1.3) ** 2 - 10 * np.cos(2 * np.pi * (x - 1.3)) + 10))


def test_bfgs_explains_the_step_and_ignores_a_wrong_bend():
    s, y = np.array([1.0, 2]), np.array([3.0, 1])
    assert bfgs(np.eye(2), s, y) @ y == pytest.approx(s)
    assert np.array_equal(bfgs(np.eye(2), s, -y), np.eye(2))


def test_the_descent_learns_the_curvature_and_the_ellipse_goes_halfway_to_it():
    start = np.array([4.0, 3])
    H, fields = play(descend(SQUARE, start, bowl(start), np.inf), bowl)
    assert fields["here"] == pytest.approx(BOTTOM, abs=1e-6)
    assert pytest.approx(np.linalg.inv(CURVATURE), rel=0.05) == 100 * H
    root = ellipse(SQUARE, np.linalg.inv(CURVATURE))
    assert root @ root.T @ [1, -1] == pytest.approx([100, -100])  # along the valley
    assert root @ root.T @ [1, 1] == pytest.approx([100 / 3, 100 / 3])


def test_a_descent_that_cannot_catch_up_is_dropped():
    start, spent = np.array([4.0, 3]), []
    for record in (np.inf, -1000):
        spy = Spy(lambda x: bowl(x) ** 2)
        play(descend(SQUARE, start, bowl(start) ** 2, record), spy)
        spent.append(len(spy.points))
    assert spent[1] < spent[0] / 2


def test_the_next_point_on_a_line():
    t = np.array([0.0, 1, 3, 7])
    assert likeliest(t, (t - 1.5) ** 2, 0, parabolas=True) == pytest.approx(1.5)
    assert likeliest(t, np.zeros(4), 0, parabolas=False) == 5
    assert likeliest(np.arange(4.0), np.zeros(4), 1, parabolas=True) is None


@pytest.mark.parametrize("seed", range(3))
def test_the_scan_finds_a_dip_beside_the_wall(seed):
    box, start = Box([(-8, 1.4)] * 2), np.full(2, -3.7)
    moved, fields = play(scan(box, Dice(seed), start, ripples(start)), ripples)
    assert moved and fields["here"] == pytest.approx([1.3, 1.3], abs=0.05)


def test_the_scan_gives_up_after_two_lines():
    spy = Spy(lambda x: x @ x)
    moved, _ = play(scan(Box([(-5, 5)] * 9), Dice(1), np.zeros(9), 0.0), spy)
    assert not moved and np.any(spy.points, axis=0).sum() == 2


def test_the_model_recovers_a_bowl_and_has_no_bottom_on_a_hill():
    points = SQUARE.sample(Dice(1), 12)
    values = np.array([bowl(x) for x in points])
    model = Quadratic(points, values, np.ones(2), np.array([[2.0, 0], [1, 3]]))
    assert model(points) + values.min() == pytest.approx(values)
    assert model.bottom() == pytest.approx(BOTTOM)
    assert Quadratic(points, -values, np.ones(2), np.eye(2)).bottom() is None
    assert kendall(np.array([1, 2, 3]), np.array([1, 3, 2])) == pytest.approx(1 / 3)
    assert within_reach(np.array([100.0, 0]), np.zeros(2), np.eye(2))[0] == pytest.approx(
        1 + 2**0.5
    )


def test_the_model_ranks_a_bowl_but_not_noise():
    dice = Dice(1)
    for fun, paid in ((bowl, 1), (lambda x: dice.random(), 9)):
        screen = Screen(2, 9)
        for _ in range(4):
            points = SQUARE.sample(dice, 9)
            (values, true), _ = play(screen.rank(points, np.zeros(2), np.eye(2)), fun)
        assert np.isfinite(true).sum() == paid and values.min() == np.nanmin(true)


def test_it_does_not_depend_on_the_centre_or_on_the_units():
    spy, scale = Spy(lambda x: bowl(x / scale)), np.array([1e-4, 1e5])
    bounds = np.array([(-5, 5)] * 2) * scale[:, None]
    assert stochopt.minimize(spy, bounds, "hybrid", seed=1, max_evals=100).fun < 1e-10
    assert np.abs(spy.points / scale).max(axis=1).min() > 0.01


def test_a_constraint_a_whole_number_and_a_hole_with_success_earned():
    def fun(x):
        return np.nan if x[1] < -1 else (x[0] - 1.4) ** 2 + (x[1] - 2) ** 2

    rules = {"constraints": lambda x: 2.5 - x[0] - x[1], "integrality": [True, False]}
    rules["constraints"] = {"type": "ineq", "fun": rules["constraints"]}
    result = stochopt.minimize(fun, [(-5, 5)] * 2, "hybrid", seed=1, max_evals=10_000, **rules)
    assert result.success and result.x == pytest.approx([1, 1.5], abs=1e-5)
    assert not stochopt.minimize("x^2 + y^2", [(-5, 5)] * 2, "hybrid", seed=1, max_evals=5).success


@pytest.mark.parametrize(("kind", "seed"), [("bowl", 1029), ("flat top", 1010)])
def test_large_generations_leave_room_for_the_check(kind, seed):
    result, right = attempt("hybrid", kind, seed)
    assert right and result.success
