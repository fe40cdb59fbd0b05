from collections import deque

import numpy as np
import pytest

import stochopt
from stochopt.engine.showing.expression import evaluator
from stochopt.methods.soft_selection.erosion import crunch, deepest_weights, trapped
from stochopt.methods.soft_selection.esss import zero_of_fitness
from stochopt.methods.soft_selection.gaussians import GaussianSum
from tests.support.frames import check_frames
from tests.support.methods import Spy, play


def test_crunch_splits_the_widest_axis_at_its_mean_until_groups_are_narrow():
    points = np.array([[0, 0], [0.1, 0], [0, 2], [9, 1], [9, 1.1]])
    clusters, last = play(crunch(points, np.arange(5), 0.3))
    assert [each.tolist() for each in clusters] == [[0, 1], [2], [3, 4]]
    assert (last["axis"], last["members"].tolist()) == (1, [0, 1, 2])


def test_crunch_leaves_copies_of_one_point_together():
    clusters, _ = play(crunch(np.full((7, 2), 0.1), np.arange(7), 1e-6))
    assert len(clusters) == 1


@pytest.mark.parametrize("scale", [1, 1e-30, 1e30])
@pytest.mark.parametrize(
    ("heights", "fitness", "weights"),
    [
        ([[1], [0.8], [0.5]], [0.9, 0.8, 0.3], [0.6]),
        ([[1, 0.5], [0.5, 1]], [2, 2.5], [1, 2]),
        ([[1, 0], [0.5, 1]], [0, 3], [0, 3]),
    ],
)
def test_the_deepest_erosion(heights, fitness, weights, scale):
    found = deepest_weights(np.array(heights, float), scale * np.array(fitness, float))
    assert found / scale == pytest.approx(weights)


@pytest.mark.parametrize(
    ("earlier", "now", "expected"),
    [
        ([1, 9], 1.04, True),
        ([1, 9], 0.96, True),
        ([1, 1.06], 1.06, False),
        ([1, 1], 0.9, False),
        ([0, 0], 0, False),
        ([1], 1, False),
    ],
)
def test_the_trap_test(earlier, now, expected):
    assert play(trapped(deque(earlier, maxlen=3), np.array([0, now]), 0.05))[0] is expected


def test_fitness_is_the_height_or_the_lead_over_the_worst_start():
    assert zero_of_fitness(np.array([-2, -0.5])) == 0
    assert zero_of_fitness(np.array([-2, 7, np.inf])) == 7


def test_a_sum_of_gaussians_misses_no_term_as_the_points_wander():
    rng = np.random.default_rng(0)
    centres, deviations = rng.random((300, 3)), rng.uniform(0.01, 0.05, (300, 3))
    total = GaussianSum(3)
    total.add(centres, deviations, np.full(300, 2.0))
    for middle in np.linspace(0, 1, 200):
        points = middle + 0.02 * rng.standard_normal((8, 3))
        exact = 2 * np.exp(-(((points[:, None] - centres) / deviations) ** 2).sum(axis=2) / 2)
        assert total(points) == pytest.approx(exact.sum(axis=1), abs=1e-9)


def test_three_peaks_starts_in_the_corner_and_steps_are_cut():
    last = stochopt.record("three-peaks", method="esss", seed=1, max_evals=200).frame(-1)
    assert last["trial~200"][:20].max() < 1
    assert abs(last["mutant~180"] - last["parent~180"]).max() == pytest.approx(0.2)


@pytest.mark.parametrize("function", ["three-peaks", "himmelblau"])
def test_the_eroded_backdrop_is_the_fitness_that_the_roulette_used(function):
    trace = stochopt.record(function, method="esss-dof", seed=7, max_evals=1300)
    shown = [k for k, shot in enumerate(trace.recorder.frame_shots) if is_survey(trace.shots[shot])]
    for frame in map(trace.frame, shown):
        drawn = evaluator(trace.plane.backdrop.tree, frame)(frame["points"].T)
        fitness = frame["zero"] - trace.problem.sign * drawn
        assert fitness == pytest.approx(frame["fitness"], abs=1e-9)
        if frame.kind.line == "erode":
            assert frame["fitness"].min() == pytest.approx(0, abs=1e-6 * frame["bars_before"][0])
            assert sorted(frame["bell_colours"]) == np.unique(frame["clusters"]).tolist()
    assert len(trace.frame(-1)["gaussians"]) > 3
    assert trace.result.fun == pytest.approx(trace.problem(trace.result.x))


def is_survey(shot):
    return shot.kind.line in ("next", "erode")


@pytest.mark.parametrize("dim", [1, 2, 4])
def test_erosion_is_shown_truly_and_changes_no_evaluation(dim):
    options = {"window": 1, "stagnation": 1}
    arguments = {"method": "esss-dof", "seed": 1, "max_evals": 130, "options": options}
    watched, unwatched = Spy(), Spy()
    stochopt.minimize(unwatched, [(-1, 2)] * dim, **arguments)
    trace = stochopt.record(watched, [(-1, 2)] * dim, **arguments)
    assert np.array_equal(watched.points, unwatched.points)
    assert {"crunch", "fit", "erode"} <= {shot.kind.line for shot in trace.shots}
    check_frames(trace, unwatched.points, stride=23)


@pytest.mark.parametrize("fun", [lambda x: 1e308 * x[0], lambda x: -1e-320, lambda x: -7.0])
@pytest.mark.parametrize("dim", [2, 300])
def test_erosion_copes_with_extreme_values(fun, dim):
    spy, options = Spy(fun), {"window": 1, "stagnation": 1, "cluster": 1}
    result = stochopt.minimize(
        spy, [(-1, 1)] * dim, "esss-dof", seed=1, max_evals=300, options=options
    )
    assert result.fun == min(spy.values)
