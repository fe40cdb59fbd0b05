import numpy as np
import pytest
import scipy.optimize

import stochopt
from stochopt.engine import Box
from stochopt.methods.shared.pattern import probe
from tests.support.frames import check_frames
from tests.support.methods import Spy, play

MOVES = {"Reflection", "Reflection after all", "Expansion", "Shrink"}
MOVES |= {"Outer contraction", "Inner contraction"}


def test_the_same_points_as_scipy_away_from_the_walls():
    seen = set()
    for name, dim in [("rosenbrock", 2), ("rosenbrock", 5), ("rastrigin", 2), ("ackley", 3)]:
        for seed in range(4):
            fun = stochopt.problem(name, dim)
            ours, theirs = Spy(fun), Spy(fun)
            x0 = np.random.default_rng(seed).uniform(-2, 2, dim)
            arguments = {"x0": x0, "options": {"size": 0.013}, "max_evals": 300}
            trace = stochopt.record(ours, [(-50, 50)] * dim, "nelder-mead", tol=1e-6, **arguments)
            options = {"initial_simplex": ours.points[: dim + 1], "maxfev": len(ours.points)}
            options |= {"xatol": 0, "fatol": 0}
            scipy.optimize.minimize(theirs, x0, method="Nelder-Mead", options=options)
            np.testing.assert_allclose(ours.points, theirs.points, rtol=0, atol=1e-8)
            seen |= {shot.kind.title for shot in trace.shots}
    assert seen >= MOVES


@pytest.mark.parametrize(
    ("values", "tried", "title"),
    [
        ([0.5], [(2, -2)], "Reflection"),
        ([-1, -2], [(2, -2), (3, -4)], "Expansion"),
        ([-1, -1], [(2, -2), (3, -4)], "Reflection after all"),
        ([1.5, 1.5], [(2, -2), (1.5, -1)], "Outer contraction"),
        ([2, 1.9], [(2, -2), (0.5, 1)], "Inner contraction"),
        ([2, 2, 5, 5], [(2, -2), (0.5, 1), (1, 0), (0, 1)], "Shrink"),
        ([1.5, 1.6, 5, 5], [(2, -2), (1.5, -1), (1, 0), (0, 1)], "Shrink"),
    ],
)
def test_each_move_by_hand(values, tried, title):
    script = iter([0, 1, 2, *values])  # b = (0, 0), s = (2, 0), w = (0, 2)
    spy = Spy(lambda _: next(script))
    trace = stochopt.record(spy, [(-5, 5)] * 2, "nelder-mead", x0=[0, 0], max_evals=3 + len(values))
    assert list(map(tuple, spy.points[3:])) == tried
    assert trace.frame(-2).title == title
    check_frames(trace, spy.points)


def test_the_drawn_simplex_moves_only_the_vertices_that_moved():
    trace = stochopt.record("rastrigin", method="nelder-mead", seed=7)
    for frame in map(trace.frame, range(1, len(trace))):
        assert sorted(frame["simplex"].tolist()) == sorted(frame["points"].tolist())
        moved = (frame["simplex"] != trace.frame(frame.index - 1)["simplex"]).any(axis=1).sum()
        assert moved == (frame.title in MOVES) + (frame.title == "Shrink")


def test_the_first_simplex_steps_inwards_from_a_wall():
    spy = Spy()
    stochopt.minimize(spy, [(0, 10)] * 2, "nelder-mead", x0=[10, 0], max_evals=3)
    assert np.array(spy.points).tolist() == [[10, 0], [8, 0], [10, 2]]


def test_equal_values_alone_are_not_convergence():
    result = stochopt.minimize("(x-1)^2 + (y-1)^2", [(-5, 5)] * 2, "nelder-mead", x0=[0, 0])
    assert result.fun < 1e-6  # all three first vertices have the value 2


def test_a_sweep_of_pattern_search_by_hand():
    spy = Spy(lambda x: (x[0] + 3) ** 2 + (x[1] - 9) ** 2 + x[2] ** 2)
    sweep = probe(Box([(-5, 5)] * 3), np.array([0.0, 4, 0]), 34, np.full(3, 2.0))
    (point, value), _ = play(sweep, spy)
    probes = [[2, 4, 0], [-2, 4, 0], [-2, 5, 0], [-2, 5, 2], [-2, 5, -2]]
    assert np.array(spy.points).tolist() == probes
    assert (point.tolist(), value) == ([-2, 5, 0], 17)


def test_pattern_search_halves_its_step_only_on_failure():
    spy = Spy(lambda x: abs(x[0] - 2.4))
    stochopt.minimize(spy, [(-5, 5)], "pattern-search", x0=[0], max_evals=7)
    assert np.ravel(spy.points).tolist() == [0, 2, 4, 0, 3, 1, 2.5]


@pytest.mark.parametrize("method", ["nelder-mead", "pattern-search", "cg"])
class TestEveryLocalMethod:
    def test_a_forbidden_start(self, method):
        rules = {"constraints": "x >= 0", "x0": [-4, 1]}
        trace = stochopt.record("(x-3)^2 + y^2", [(-5, 5)] * 2, method, seed=1, **rules)
        assert trace.result.fun < 1e-6
        assert trace.frame(0).title == "No place to start"
        check_frames(trace, stride=50)

    def test_whole_numbers_in_a_narrow_box(self, method):
        rules = {"integrality": [True, False], "x0": [1, 0.5]}
        result = stochopt.minimize("(x-1.9)^2 + y^2", [(0, 2), (-1, 1)], method, **rules)
        assert result.x[0] == 2
        assert result.success

    def test_an_optimum_on_the_wall(self, method):
        result = stochopt.minimize("(x-3)^2 + (y - x/2)^2", [(-1, 1)] * 2, method, seed=1)
        assert result.x == pytest.approx([1, 0.5], abs=0.01)
        assert result.success


def test_a_budget_that_ends_between_a_new_best_and_its_expansion():
    script = iter([0, 1, 2, -1])
    trace = stochopt.record(
        lambda _: next(script), [(-5, 5)] * 2, "nelder-mead", seed=1, max_evals=4
    )
    assert trace.frame(-1)["f_best"] == -1
