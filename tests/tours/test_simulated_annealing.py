from functools import partial
from math import exp

import numpy as np
import pytest

from stochopt.lessons.lesson import resolve
from tests.support import tours
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "simulated_annealing")
evidence_at = partial(tours.evidence_at, "simulated_annealing")


def history(frame, name):
    return np.array(frame.trace.reader.history(name, frame.index, 10**6))


def test_every_proposal_lies_in_the_square():
    _, first, _ = stop_at("One walker")
    assert np.allclose(first["opposite"] - first["here"], first["radius"])
    for frame in map(first.trace.frame, range(200)):
        if frame.title == "Propose a move":
            assert (np.abs(frame["proposal"] - frame["here"]) <= frame["radius"]).all()


def test_a_small_loss_is_taken_and_a_large_one_is_not():
    _, first, small = stop_at("The price of a climb")
    assert small["f_here"] == pytest.approx(first["f_here"] + small["loss"])
    assert small["draw"] < small["chance"] == exp(-small["loss"] / small["temperature"])
    _, _, large = stop_at("Your call")
    assert large.title == "Rejected" and large["chance"] < 1e-3
    assert large["temperature"] == small["temperature"]
    assert 9 < large["loss"] / small["loss"] < 12 and 0.4 < small["chance"] < 0.6


def test_a_tenth_of_the_temperature_leaves_almost_no_chance():
    stop, warm, _ = stop_at("Ten times colder")
    assert warm["loss"] == stop_at("The price of a climb")[2]["loss"]
    colder = stop.lesson.query | {"heat": warm["heat"] / 10, "evals": 100}
    cold = resolve(stop.lesson.chapter, colder).record().frame(warm.index)
    assert cold["loss"] == warm["loss"]
    assert cold["chance"] == pytest.approx(warm["chance"] ** 10) and cold["chance"] < 1e-3


def test_it_accepts_less_as_it_cools_and_a_shrinking_square_finds_the_digits():
    stop, _, last = stop_at("Cool slowly")
    nearest = np.linalg.norm(history(last, "here")[:, None] - last["optima"], axis=2).argmin(axis=1)
    assert len({*nearest[:20]}) > 1 and len({*nearest[-10:]}) == 1
    assert last["levels"] == np.ceil(1480 / 15)
    rates = history(last, "rate")
    assert rates[:5].mean() > 0.2 and rates[-10:].mean() < 0.1
    assert 1000 * ends(stop, "neighbourhood", ["shrinking"])[0].fun < last["f_best"]


def test_a_cold_walker_stays_in_its_first_dip():
    _, first, last = stop_at("Break it")
    assert np.abs(history(last, "here") - first["here"]).max() < 0.2
    assert last["f_best"] == first["f_best"] < last["f_here"]


def test_heat_alone_gets_it_out_and_the_digits_take_shorter_moves():
    stop, _, last = stop_at("Repair it")
    assert np.array_equal(last["radius"], stop_at("Break it")[2]["radius"])
    assert 1e-4 < last["f_best"] <= last["f_here"] < 0.2
    assert all(1e-4 < each.fun < 0.2 for each in ends(stop, "heat", (1.3, 2, 2.5, 3)))


def test_without_cooling_it_leaves_even_the_best_dip():
    _, first, last = stop_at("Why cool at all?")
    assert last["temperature"] == first["temperature"]
    assert history(last, "rate")[-20:].mean() > 0.9
    assert np.abs(last["best"]).max() < 0.5 < np.abs(last["here"]).max()


def test_twenty_runs_need_both_heat_and_cooling_and_too_much_heat_delays():
    cold, hot, cooled, scorched = evidence_at("Twenty runs each")
    assert max(cold.reliability, hot.reliability) < 0.3
    assert min(cooled.reliability, scorched.reliability) > 0.9
    assert np.median(scorched.nfe_near) > 2 * np.median(cooled.nfe_near)
