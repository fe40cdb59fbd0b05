from functools import cache, partial

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from tests.support import methods
from tests.support.lessons import lesson_of, opening_run
from tests.support.methods import outcomes, usually

preset = partial(methods.preset, "many_optima")


def shares(lesson, runs=4):
    return np.array([each.extras["share_found"] for each in outcomes(lesson, runs)])


@cache
def species_on_shubert():
    return outcomes(preset("Eighteen minima, in pairs"), 2)


def test_one_swarm_one_answer():
    assert usually(shares(preset("One swarm, one answer")) == 0.25)


def test_a_radius_too_large():
    lesson = preset("A radius too large")
    assert round(pdist(lesson.job.problem.optima).min() / 10, 2) == 0.39
    assert usually(shares(lesson) == 0.75)
    assert usually(shares(preset("A radius too large", radius=0.35)) == 1)


@pytest.mark.parametrize(("radius", "share"), [(0.38, 1), (0.4, 0.75)])
def test_seeds_merge_at_a_gap_of_the_radius_and_not_of_the_diameter(radius, share):
    assert all(shares(preset("A radius too large", radius=radius), 2) == share)


def test_a_radius_too_small():
    lesson = preset("A radius too small")
    runs = outcomes(lesson, 4)
    assert usually([each.extras["share_found"] < 1 for each in runs])
    assert all((each.extras["funl"] < 1e-4).all() for each in runs)


def test_discs_that_swallow_each_other():
    title = "Discs that swallow each other"
    free, limited = shares(preset(title), 6), shares(preset(title, radius=0.05), 6)
    assert free[0] < 1 and (free < 1).sum() > (limited < 1).sum() + 1


def test_eighteen_minima_in_pairs():
    lesson = preset("Eighteen minima, in pairs")
    assert (pdist(lesson.job.problem.optima) < 20 * lesson.job.options.radius).sum() == 9
    assert usually([each.extras["share_found"] <= 0.5 for each in species_on_shubert()])
    assert species_on_shubert()[0].extras["funl"].max() > lesson.job.problem.f_opt + 10


def test_just_start_again():
    restarts = outcomes(preset("Just start again"), 2)
    pairs = zip(restarts, species_on_shubert(), strict=True)
    assert usually([a.extras["share_found"] > b.extras["share_found"] for a, b in pairs])
    assert pdist(restarts[0].extras["xl"]).min() < 1


def test_the_ending_accounts_for_a_collected_minimum_that_does_not_count():
    last = opening_run("many_optima", "pso-deflection").frame(-1)
    assert "collected: 4" in last.sentence
    assert last.title == "Optima found: 3 of 4, and 1 only roughly"
    assert last["missed"].tolist() == [[3, 2]]
    tighter = lesson_of("many_optima", method="pso-deflection", precision=1e-4, seed=2).record()
    assert tighter.frame(-1).title == "Optima found: 4 of 4"


def test_the_ending_marks_the_minima_that_one_swarm_has_missed():
    last = opening_run("many_optima", "pso").frame(-1)
    assert (last.title, [*last["how_missed"]]) == ("Optima found: 1 of 4", ["missed"] * 3)
