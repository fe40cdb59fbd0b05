import numpy as np
import pytest

from stochopt.engine import Dice
from stochopt.methods.shared.gaussian import GaussianMutation, share_within
from tests.support.methods import play

MUTATE = GaussianMutation()


def test_one_mutant_is_the_parent_plus_sigma_times_the_draw():
    mutant, shown = MUTATE.one(np.array([1.0, -2]), np.array([0.5, 3]), np.array([2, -1]))
    assert mutant.tolist() == shown["mutant"].tolist() == [2, -5]


@pytest.mark.parametrize("dim", [1, 2])
def test_the_outer_ellipse_holds_the_share_that_is_claimed(dim):
    sigma = np.array([0.5, 3])[:dim]
    mutants, _ = play(MUTATE.each(np.ones((20_000, dim)), sigma, Dice(1)))
    inside = np.linalg.norm((mutants - 1) / sigma, axis=1) < 2
    assert inside.mean() == pytest.approx(share_within(2, dim), abs=0.015)


def test_a_limit_cuts_each_coordinate_of_the_step():
    mutants, shown = play(MUTATE.each(np.zeros((50, 2)), 1.0, Dice(1), limit=0.5))
    assert np.array_equal(mutants, shown["z"].clip(-0.5, 0.5))
