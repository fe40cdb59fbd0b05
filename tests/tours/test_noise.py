from functools import partial

import numpy as np
import pytest

from tests.support import tours
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "noise")
evidence_at = partial(tours.evidence_at, "noise")


def luck(frame):
    return frame["f_there"] - frame["f_seen"]


def test_one_simulation_is_not_the_mean():
    stop, _, last = stop_at("A shop, simulated")
    assert last["f_true"] == stop.lesson.job.problem(last["trial"]) != last["f_trial"]
    assert last["stock"].shape == (60, 2)
    counter = last.fill(stop.lesson.job.problem.plotted.template)
    assert counter == last.fill("answer so far: long-run mean {f_there:value}")


def test_the_best_value_seen_is_below_what_is_possible():
    stop, _, last = stop_at("Too good to be true")
    assert round(stop.lesson.job.problem.f_opt, 1) == 16.4
    assert last["f_best"] < 13 and last["f_there"] > 17


def test_the_ending_is_honest_but_not_good():
    _, first, last = stop_at("An honest ending")
    assert (first["nfe"], last["nfe"]) == (510, 600)
    assert abs(last["f_best"] - last["f_there"]) < 2 * last["standard_error"]
    assert last["f_there"] > 17.2


def test_repeats_narrow_the_gap():
    stop, _, last = stop_at("Ask more than once")
    plain = stop_at("An honest ending")[2]
    assert luck(last) < luck(plain) / 2
    assert last["luck_view"] == pytest.approx(plain["luck_view"])  # on the same scale
    assert all(e.extras["fun_true"] < plain["f_there"] for e in ends(stop, "repeats", (8, 16, 30)))


def test_resampling_keeps_means_and_recommends_the_best():
    stop, _, last = stop_at("Lucky values fade")
    assert last["counts"].min() == 2 and last["counts"].max() == 5
    later = last.trace.frame(last.index + 2)
    assert later["advised"]
    assert later["fun_true"] == stop.lesson.job.problem(last["bests[leads]"])


def test_faint_noise_swamps_the_gradient():
    stop, _, last = stop_at("Break a gradient")
    assert last.trace.outcome.reason == "gave up" and last["f_there"] > 1
    assert last["steepness"] > 100 * 2 * np.linalg.norm(last["here"])
    (quiet,) = ends(stop, "noise", [0])
    assert quiet.fun < 1e-9 and quiet.history[-1][0] < 50


def test_spsa_ends_far_below_the_noise():
    assert stop_at("Two probes, far apart")[2]["f_there"] < 0.01


def test_common_numbers_save_close_probes():
    stop, _, last = stop_at("The same customers")
    (apart,) = ends(stop, "common", [False])
    assert last["f_there"] < 17.5 and apart.extras["fun_true"] > 18
    assert last["standard_error"] > 0.1


def test_every_remedy_wins_back_most_of_the_loss():
    plain, *remedies = (
        np.median(each.finals) - each.problem.f_opt for each in evidence_at("Twenty runs each")
    )
    assert max(remedies) < plain / 2
