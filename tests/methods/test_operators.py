"""The operators of CRS and DE, against values worked out by hand."""

import numpy as np
import pytest

import stochopt
from stochopt.engine import Dice
from stochopt.methods.crs.reflection import Factor, reflect, with_best
from stochopt.methods.shared.crossover import CROSSOVERS, share_taken
from stochopt.methods.shared.differential import MUTATIONS, adaptive_f
from stochopt.methods.shared.duel import duel
from tests.support.methods import play

POINTS = np.array([[0.0, 0], [2, 0], [1, 3], [4, 4], [-2, 1], [0, -6]])
VALUES = np.array([1.0, 2, 9, 5, 0, 7])


class Loaded(Dice):
    """Member i always draws i + 1, i + 2, … as its donors, and a simplex is always 0, 2, 1."""

    def distinct(self, n, k):
        return np.array([0, 2, 1])

    def others(self, n, k):
        return (np.arange(n) + np.arange(1, k + 1)[:, None]) % n


def test_the_worst_vertex_goes_through_the_centroid_of_the_others():
    reflected, shown = reflect(POINTS, VALUES, Loaded(0), Factor(2, 2))
    assert shown["vertex"] == 2
    assert reflected.tolist() == [1, -6]  # (1, 0) + 2 ((1, 0) − (1, 3))


@pytest.mark.parametrize("dim", [1, 2, 5])
def test_the_reflected_point_lies_on_the_ray_that_is_shown(dim):
    trace = stochopt.record(stochopt.problem("sphere", dim), method="crs", seed=1, max_evals=70)
    frames = [frame for k in range(len(trace)) if (frame := trace.frame(k)).kind.line == "reflect"]
    assert frames
    for frame in frames:
        g, v = frame["centroid"], frame["points[vertex]"]
        assert dim * g + v == pytest.approx(frame["points[simplex]"].sum(axis=0))
        assert frame["reflected"] == pytest.approx(g + frame["factor"] * (g - v))


def test_the_best_member_can_be_forced_into_the_simplex():
    dice = Dice(0)
    simplexes = {tuple(with_best(dice.distinct(6, 3).tolist(), VALUES)) for _ in range(500)}
    assert {simplex[0] for simplex in simplexes} == {4}
    assert len(simplexes) == 5 * 4


@pytest.mark.parametrize(
    ("mutation", "member", "mutant"),
    [
        ("rand/1", 0, [0.5, -0.5]),  # (2, 0) + ½ ((1, 3) − (4, 4))
        ("randrl/1", 1, [-3.5, 0.5]),  # (−2, 1) + ½ ((1, 3) − (4, 4))
        ("best/2", 0, [-2.5, 3.5]),  # (−2, 1) + ½ ((2, 0) + (1, 3) − (4, 4) − (0, −6))
        ("current-to-best", 0, [-0.5, -1]),  # (0, 0) + ½ (−2, 1) + ½ ((2, 0) − (1, 3))
    ],
)
def test_mutations(mutation, member, mutant):
    mutants, _ = play(MUTATIONS[mutation].make(POINTS, VALUES, Loaded(0), 0.5))
    assert mutants[member].tolist() == mutant


@pytest.mark.parametrize("crossover", CROSSOVERS)
@pytest.mark.parametrize("CR", [0, 0.3, 0.9, 1])
@pytest.mark.parametrize("dim", [2, 10])
def test_the_chart_shows_the_share_that_crossover_really_takes(crossover, CR, dim):
    taken = CROSSOVERS[crossover](Dice(0), 20_000, dim, CR)
    assert taken.any(axis=1).all()
    assert taken.mean(axis=0) == pytest.approx(float(share_taken(crossover, CR, dim)), abs=0.015)


def test_exponential_crossover_takes_one_unbroken_run():
    taken = CROSSOVERS["exp"](Dice(0), 500, 8, 0.7)
    assert (taken != np.roll(taken, 1, axis=1)).sum(axis=1).max() == 2


@pytest.mark.parametrize(
    ("values", "F"),
    [([1, 4], 0.75), ([-4, -1], 0.75), ([3, 4], 0.45), ([0, 0], 0.45), ([1, np.inf], 1)],
)
def test_adaptive_f(values, F):
    assert adaptive_f(*values, 0.45) == F


def test_a_trial_wins_only_if_strictly_better():
    points, values = np.array([[1.0], [2], [3]]), np.array([1.0, 2, 3])
    play(duel(points, values, np.array([[-1.0], [0.5], [4]])), lambda x: abs(x[0]))
    assert points.ravel().tolist() == [1, 0.5, 3]
