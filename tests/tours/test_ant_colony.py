from dataclasses import replace
from functools import partial
from math import factorial

import numpy as np
import pytest

from stochopt.lessons.lesson import resolve
from tests.support import tours
from tests.support.routes import watch

stop_at = partial(tours.stop_at, "ant_colony")
evidence_at = partial(tours.evidence_at, "ant_colony")


def colony(stop, **changes):
    return watch(resolve(stop.lesson.chapter, stop.lesson.query | changes).job)


def test_the_round_trips_are_too_many_to_try():
    cities = stop_at("A route, not a point")[0].lesson.job.problem.space.size
    assert cities == 26 and f"{factorial(cities - 1) / 2:.0e}" == "8e+24"


def test_the_roulette_follows_the_cube_of_nearness_and_does_not_insist():
    _, first, last = stop_at("Near is likely")
    weights = first.trace.problem.space.costs[int(first["here"])] ** -3.0
    assert first["chance"] == f"{weights.max() / weights.sum():.0%}"
    titles = {first.trace.frame(k).title for k in range(first.index, last.index + 1)}
    assert {"Ant 1 explores", "Ant 1 takes the likeliest edge"} <= titles


def test_a_shorter_route_gets_more():
    _, first, last = stop_at("Writing on the ground")
    assert (first["nfe"], last["depositors"]) == (25, 25)
    assert last["most_added"] / last["least_added"] == pytest.approx(16 / 10)


def test_blind_ants_find_the_short_way_by_pheromone_alone():
    stop, _, _ = stop_at("Ants that cannot see")
    by_a, unguided = (colony(stop, alpha=alpha).routes[:, 1] == 1 for alpha in (1, 0))
    assert not by_a[0] and by_a[-100:].mean() > 0.9
    assert unguided[-500:].mean() == pytest.approx(0.5, abs=0.06)


def test_the_trail_gathers_on_a_route_that_is_seldom_quite_the_shortest():
    stop, _, last = stop_at("A route emerges")
    assert last.title == "Optimum found"
    route = last["best"].astype(int)
    tau = watch(stop.lesson.job).pheromone[-1]
    assert tau[route[:-1], route[1:]].mean() > 10 * np.median(tau)
    others = [watch(replace(stop.lesson.job, seed=seed)).outcome.fun for seed in range(100, 106)]
    assert 1.001 < np.median(others) / last["f_best"] < 1.05


def test_without_evaporation_good_edges_hardly_stand_out():
    stop, slow, fast = stop_at("Why forget?")
    tau = watch(stop.lesson.job).pheromone[-1]
    assert tau.min() > 0.7 * tau.max()
    assert slow["f_best"] > 1.1 * fast["f_best"]
    excess = evidence_at("Twenty colonies each")[1].finals
    assert 0.001 < np.median(excess) / fast["f_shortest"] < 0.05


def test_a_high_alpha_locks_in_an_early_route():
    stop, _, last = stop_at("Trust the trail")
    for alpha in (3, 4, 5):
        lengths = colony(stop, alpha=alpha).lengths
        assert np.isclose(lengths[250:], lengths[:100].min()).mean() > 0.95
        assert lengths.min() > 1.1 * last["f_shortest"]


def test_with_alpha_at_one_a_tenth_of_the_steps_stray():
    _, first, last = stop_at("Leave room for doubt")
    before, after = (
        np.mean(each.trace.reader.history("agreement", len(each.trace) - 1, 20))
        for each in (first, last)
    )
    assert before > 99 and 87 < after < 93
    assert last["f_best"] < 1.05 * last["f_shortest"]


def test_twenty_colonies_need_some_trust_but_not_too_much():
    ignoring, advised, obeying = evidence_at("Twenty colonies each")
    assert (round(advised.problem.f_opt), advised.problem.near) == (518, round(0.05 * 518))
    assert max(ignoring.reliability, obeying.reliability) < 0.2 and advised.reliability > 0.9
