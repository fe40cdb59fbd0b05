"""The methods for several objectives: operators by hand, what is shown, and awkward input."""

import json
from collections import Counter

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.engine.spaces.objectives import dominates
from stochopt.methods import searching
from stochopt.methods.pareto.dynamic_neighbours import nearest
from stochopt.methods.pareto.grid import gridded, update_archive
from stochopt.methods.pareto.ranking import crowding_distances, select
from stochopt.methods.pareto.variation import polynomial, simulated_binary
from stochopt.replay.export.payload import pack
from tests.support.frames import check_frames
from tests.support.methods import Spy, play

SQUARE = [(-1, 3), (-2, 2)]
FIVE = np.array([[1.0, 5], [2, 3], [3, 4], [4, 1], [5, 5]])
every_method = pytest.mark.parametrize("method", searching("objectives"))


def bowls(x):
    return [x @ x, (x[0] - 2) ** 2 + x[1:] @ x[1:]]


def arguments(method, **given):
    usual = {"bounds": SQUARE, "seed": 1, "max_evals": 53, "options": {"population": 8}}
    return {"method": method, **usual, **given}


def frames(trace, line):
    every = (trace.frame(index) for index in range(len(trace)))
    return [frame for frame in every if frame.kind.line == line]


def test_fronts_and_crowding_by_hand():
    kept, _ = play(select(FIVE, FIVE, 4, Dice(0), True))
    assert sorted(zip(kept.points[:, 0], kept.fronts, kept.crowding, strict=True)) == [
        (1, 0, np.inf),
        (2, 0, 2),
        (3, 1, np.inf),
        (4, 0, np.inf),
    ]
    line = np.array([[0.0, 100], [1, 60], [2, 50], [10, 0]])
    distances = crowding_distances(line, np.zeros(4, int))
    assert distances == pytest.approx([np.inf, 0.2 + 0.5, 0.9 + 0.6, np.inf])
    assert 1 not in play(select(line, line, 3, Dice(0), True))[0].points[:, 0]


@pytest.mark.parametrize("value", [0.0, np.inf, 1e308])
def test_equal_points_are_equally_crowded(value):
    assert crowding_distances(np.full((4, 2), value), np.zeros(4, int)).tolist() == [0] * 4


def test_the_operators_follow_their_distributions_up_to_the_walls():
    wide, unit, a = Box([(-1e6, 1e6)]), Box([(0, 1)]), np.full((20_000, 1), 0.1)
    beta = np.abs(simulated_binary(a, a + 0.2, 1, 2, wide, Dice(0)) - 0.2) / 0.1
    assert np.mean(np.isclose(beta, 1)) == pytest.approx(0.5, abs=0.02)
    assert np.mean(beta < 0.8) == pytest.approx(0.5 * 0.5 * 0.8**3, abs=0.01)
    steps = np.abs(polynomial(a, 0.25, 20, wide, Dice(0)) - a) / 2e6
    assert np.mean(steps > 0.05) == pytest.approx(0.25 * 0.95**21, abs=0.01)
    for near in (
        simulated_binary(a, a + 0.8, 1, 0, unit, Dice(0)),
        polynomial(a, 1, 0, unit, Dice(0)),
    ):
        assert 0 < near.min() < 0.01 and 0.99 < near.max() < 1


def test_thin_cells_give_guides_and_full_ones_lose_members():
    first = np.array([0, 0.1, 0.2, 1])
    values = np.column_stack([first, 1 - first])
    guides = Counter(gridded(values, values, 2).guides(8000, Dice(0)).tolist())
    assert guides[3] / 8000 == pytest.approx(1 / (1 + 1 / 3), abs=0.02)
    for seed in range(5):
        kept = play(update_archive(values, values, 2, 2, Dice(seed)))[0].values[:, 0]
        assert len(kept) == 2 and 1 in kept


def test_the_nearest_are_those_of_a_full_search():
    line, places = np.random.default_rng(0).random((2, 30))
    for count in (1, 3, 30):
        expected = np.abs(line - places[:, None]).argsort(axis=1)[:, :count]
        assert np.array_equal(nearest(line, places, count), expected)


@every_method
def test_watching_changes_nothing_and_shows_what_was_computed(method):
    watched, unwatched = Spy(bowls), Spy(bowls)
    result = stochopt.minimize(unwatched, **arguments(method, x0=[3, 2]))
    trace = stochopt.record(watched, **arguments(method, x0=[3, 2]))
    assert np.array_equal(watched.points, unwatched.points) and str(trace.result) == str(result)
    assert result.nfev == len(watched.points) == 53 and watched.points[0].tolist() == [3, 2]
    assert np.all(np.abs(np.array(watched.points) - [1, 0]) <= 2)
    check_frames(trace, unwatched.points, stride=3)

    values = np.array(watched.values)
    best = values[~dominates(values[:, None], values).any(axis=0)]
    assert np.array_equal(result.fun, np.unique(best, axis=0))
    assert np.array_equal([bowls(x) for x in result.x], result.fun)
    for frame in map(trace.frame, range(0, len(trace), 7)):
        for box, plane in (("points", "spots"), ("front_x", "front")):
            assert np.allclose([bowls(x) for x in frame[box]], frame[plane])


def test_the_verdicts_are_true():
    for frame in frames(stochopt.record(bowls, **arguments("nsga2")), "tournament")[1::2]:
        ranks = list(zip(frame["rival_fronts"], -frame["rival_crowding"], strict=True))
        assert frame.title == f"{'AB'[ranks.index(min(ranks))]} wins"
    for frame in frames(stochopt.record(bowls, **arguments("mopso")), "remember"):
        y, p = frame["trial_spot"], frame["p_spot"]
        assert frame.kind.ask.answer == (
            "y" if dominates(y, p) else "p" if dominates(p, y) else "Neither"
        )
        assert np.all(frame["cell_from"] - 1e-9 <= frame["g_spot"])
        assert np.all(frame["g_spot"] <= frame["cell_to"] + 1e-9)
    for frame in frames(stochopt.record(bowls, **arguments("vepso")), "remember"):
        own = int(frame["own"])
        assert frame["improves"] == (frame["trial_spot"][own] < frame["p_spot"][own])
        assert frame["previous"] == 1 - own
    for frame in frames(stochopt.record(bowls, **arguments("pso-dynamic-neighbours")), "guide"):
        assert frame["g_spot"][1] == frame["near_spots"][:, 1].min()


@every_method
@pytest.mark.parametrize(
    "formulas",
    [
        "1; 2",
        "x; 0",
        "round(x); -round(x)",
        "sqrt(x); ln(y)",
        "1e300 x; -1e-300 x",
        "5e307 x; -5e307 x",
    ],
)
def test_awkward_objectives_give_no_nan(method, formulas):
    trace = stochopt.record(formulas, **arguments(method, max_evals=30))
    result = trace.result
    assert result.success and np.isfinite(result.fun).all() and result.hypervolume > 0
    assert len(np.unique(result.fun, axis=0)) == len(result.fun)
    assert not dominates(result.fun[:, None], result.fun).any()
    assert np.isfinite(trace.frame(-1)["trial~99"]).all()
    assert json.dumps(pack(trace), allow_nan=False)


@every_method
@pytest.mark.parametrize("fun", ["1/0; x", lambda x: np.nan, lambda x: [0, 0, -np.inf]])
def test_no_finite_value(method, fun):
    trace = stochopt.record(fun, **arguments(method, max_evals=20))
    assert not trace.result.success and "No finite value" in trace.frame(-1).sentence
    assert np.isinf(trace.result.fun).all()
    check_frames(trace)


@every_method
@pytest.mark.parametrize(("dim", "count", "budget"), [(1, 2, 1), (4, 3, 9), (6, 5, 30)])
def test_any_dimension_count_and_budget(method, dim, count, budget):
    spy = Spy(lambda x: [np.sum((x - k) ** 2) for k in range(count)])
    trace = stochopt.record(spy, **arguments(method, bounds=[(0, 4)] * dim, max_evals=budget))
    assert len(spy.points) == budget
    assert (trace.result.x.shape[1], trace.result.fun.shape[1]) == (dim, count)
    check_frames(trace, stride=20)


@every_method
@pytest.mark.parametrize("handling", ["barrier", "penalty", "feasible-first"])
def test_constraints(method, handling):
    spy = Spy(bowls)
    given = arguments(method, constraints="y >= 1", constraint_handling=handling, max_evals=240)
    result = stochopt.minimize(spy, **given)
    assert result.success and result.violation == 0
    assert result.x[:, 1].min() >= 1 and np.median(result.x[:, 1]) < 1.3
    assert handling != "barrier" or min(point[1] for point in spy.points) >= 1


def test_a_front_that_lies_on_a_wall_is_reached_because_velocities_turn_there():
    def volume(**options):
        problem, method = stochopt.problem("zdt1", 10), "pso-dynamic-neighbours"
        run = stochopt.minimize(problem, method=method, seed=1, max_evals=4000, options=options)
        return run.hypervolume

    assert volume() > 0.5 > 0.3 > volume(wall="mirror")
