from functools import partial

import numpy as np
import pytest

from stochopt.lessons.lesson import resolve
from tests.support import tours
from tests.support.methods import outcomes
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "blind_search")
evidence_at = partial(tours.evidence_at, "blind_search")


def samples(frame):
    return frame[f"trial~{frame['nfe']:.0f}"]


def hits(frame):
    return (np.linalg.norm(samples(frame) - frame["centres"], axis=1) < frame["radius"]).sum()


def records(outcome):
    """How many the first 100 evaluations set, and how many the rest."""
    at = np.array(outcome.history)[:, 0]
    return sum(at <= 100), sum(at > 100)


def test_it_keeps_the_best_of_its_guesses():
    stop, _, last = stop_at("Guess, and keep the best")
    points = samples(last)
    assert last.title == "No improvement"
    assert np.array_equal(last["best"], points[stop.lesson.job.problem(points.T).argmin()])


def test_the_values_do_not_steer_it():
    stop, first, last = stop_at("Where next?")
    assert first["nfe"] == 3 and first["f_best"] < 20
    upside_down = {"function": "-100(x^2 - y)^2 - (1 - x)^2", "bounds": "-2.048:2.048"}
    other = resolve(stop.lesson.chapter, upside_down | {"evals": 100}).record().frame(-1)
    assert np.array_equal(samples(other), samples(last))
    quarters, _, _ = np.histogram2d(*samples(last).T, bins=2, range=[(-2.048, 2.048)] * 2)
    assert quarters.min() > 15


def test_the_line_steps_down_at_each_record():
    stop, _, last = stop_at("A staircase of records")
    lowest = np.minimum.accumulate(stop.lesson.job.problem(samples(last).T))
    stairs = [f for at, f in last.trace.outcome.history if at <= last["nfe"]]
    assert stairs == pytest.approx(np.unique(lowest)[::-1])


def test_nine_times_as_many_points_set_fewer_records():
    stop, first, last = stop_at("Ten times the work")
    assert (first["nfe"], last["nfe"]) == (100, 1000)
    own, *others = map(records, outcomes(stop.lesson, 200))
    assert own == (5, 3)
    assert np.median(others, axis=0).tolist() == [5, 2]
    assert round(sum(1 / np.arange(101, 1001)), 1) == 2.3
    assert np.mean(others, axis=0)[1] == pytest.approx(sum(1 / np.arange(101, 1001)), abs=0.3)


def test_a_seed_repeats_its_run_and_no_other():
    stop, first, _ = stop_at("Other luck")
    again, *others = (each.fun for each in ends(stop, "seed", (12, 0, 11, 13, 9999)))
    assert again == first["f_best"] and len({again, *others}) == 5


def test_the_runs_bear_out_the_formula():
    _, _, last = stop_at("Sure to hit, in the end")
    t, share = last["observed"].T
    assert last["chance"] == pytest.approx(np.pi * 0.1**2, rel=1e-3)
    assert np.abs(share - (1 - (1 - last["chance"]) ** t)).max() < 0.1
    assert np.linalg.norm(last["best"] - last["centres"]) < last["radius"]


def test_half_the_radius_is_a_quarter_of_the_chance():
    stop, wide, narrow = stop_at("Ask for more precision")
    assert wide.title == "Optimum not reached" and stop.lesson.job.problem.near == 0.0001
    assert np.array_equal(samples(wide), samples(narrow))
    assert narrow["chance"] == pytest.approx(wide["chance"] / 4, rel=1e-3)
    assert round(wide["theory"][-1, 1], 2) == 0.96
    assert 0.5 < narrow["theory"][-1, 1] < 0.56 and not hits(narrow)


def test_four_times_the_budget_restores_the_chance():
    stop, _, last = stop_at("Pay for it")
    assert hits(last) and round(last["theory"][-1, 1], 2) == 0.96
    longer = resolve(stop.lesson.chapter, stop.lesson.query | {"evals": 777}).record().frame(-1)
    assert np.array_equal(samples(longer)[:400], samples(last))


def test_each_dimension_makes_it_far_worse():
    two, three, five = (each.reliability for each in evidence_at("And in more dimensions"))
    assert two > 0.9 and 0 < three < 0.2 and five == 0
