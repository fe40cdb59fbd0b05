from functools import partial

import numpy as np

from stochopt.lessons.lesson import resolve
from tests.support import tours
from tests.support.swarms import flights, plain_flights
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "swarm_variants")
evidence_at = partial(tours.evidence_at, "swarm_variants")
SECOND_DIP = 0.99


def test_three_personal_bests_pull_at_once():
    _, first, last = stop_at("A promising idea")
    assert first["topology"] == "ring" and sorted(first["heard"] + 1) == [1, 2, 20]
    assert len(last["heads"]) == 3


def test_the_ring_loses_this_race_and_the_global_topology_keeps_up():
    stop, _, ring = stop_at("Race the original")
    (plain,) = plain_flights(stop.lesson, 1)
    assert round(plain.error, 4) == 0.0002 and ring["f_best"] > 100 * plain.error
    assert stop_at("One change at a time")[2]["f_best"] < plain.error


def test_the_ring_is_to_blame_and_the_pulls_gain_nothing():
    plain, ring, everyone = (each.reliability for each in evidence_at("Or was it luck?"))
    assert 2 * ring < everyone <= plain


def test_four_particles_collapse_in_a_wrong_dip_and_time_does_not_help():
    stop, _, last = stop_at("Name the weakness")
    assert last.title == "Converged too early" and last["f_best"] > SECOND_DIP
    assert np.abs(np.vstack([last["bests"], last["points"]]) - last["best"]).max() < 0.01
    endless = resolve(stop.lesson.chapter, stop.lesson.query | {"tol": "none", "evals": 4000})
    (longer,) = flights(endless, 1)
    assert longer.outcome.nfev == 4000 and longer.error > last["f_best"] - 1e-4


def test_chaos_throws_one_coordinate_and_leaves_the_memory():
    _, first, last = stop_at("Aim a cure at it")
    moved = np.sort(np.abs(last["y"] - last["planned"]))
    assert moved[0] == 0 and moved[1] > 2
    assert np.array_equal(last.trace.frame(last.index + 2)["bests"], first["bests"])


def test_the_same_swarm_reaches_the_deepest_dip_with_chaos():
    stop, _, last = stop_at("Test the cure")
    assert last["f_best"] < 0.01 and last["nfe"] == 1000
    assert stop.lesson.query == stop_at("Name the weakness")[0].lesson.query
    assert ends(stop, "cx", (0,))[0].fun > SECOND_DIP


def test_much_chaos_ends_with_a_worse_value():
    _, _, last = stop_at("Now try to break it")
    assert last["f_best"] > 0.1 > stop_at("Test the cure")[2]["f_best"]
    assert np.median(last["width~50"]) > 3


def test_only_the_small_dose_helps():
    plain, little, much = (each.reliability for each in evidence_at("Count, then believe"))
    assert much <= plain < little - 0.3
