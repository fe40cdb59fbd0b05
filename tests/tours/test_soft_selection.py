from functools import partial

import numpy as np

from stochopt.engine import driver
from stochopt.lessons.lesson import resolve
from tests.support import tours
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "soft_selection")
evidence_at = partial(tours.evidence_at, "soft_selection")
LOWEST, MIDDLE, HIGHEST = np.array([[3, 3], [6.5, 3.5], [5, 6.5]])


def distances(frame, top):
    return np.linalg.norm(frame["points"] - top, axis=1)


def worn(frame, points):
    centres, deviations, depths = np.split(frame["gaussians"], [2, 4], axis=1)
    z = (np.reshape(points, (-1, 1, 2)) - centres) / deviations
    return np.exp(-(z**2).sum(axis=2) / 2) @ depths[:, 0]


def test_the_start_is_below_the_lowest_hill_and_a_saddle_lies_beyond():
    stop, first, _ = stop_at("Three hills")
    f = stop.lesson.job.problem
    assert f(LOWEST) < f(MIDDLE) < f(HIGHEST)
    for top in (MIDDLE, HIGHEST):
        assert (distances(first, LOWEST) < distances(first, top)).all()
        assert f((LOWEST + top) / 2) < 0.6 * f(LOWEST)


def test_the_wheel_follows_height_and_a_lower_child_is_kept():
    _, first, last = stop_at("Anybody may breed")
    assert first.trace.frame(0).sentence.endswith("the height f.")
    assert np.allclose(first["shares"], first["values"] / first["values"].sum())
    assert -last["f_trial"] < -last["values[picked]"]
    assert np.allclose(last["children[i]"], last["mutant"])


def test_a_long_step_to_the_left_is_cut_and_the_question_says_so():
    _, first, last = stop_at("A short leash")
    sigma, z = first["one_sigma"], last["z"]
    assert z[0] < -2 and np.allclose(last["limit"], sigma)
    assert np.allclose(last["mutant"], first["parent"] + sigma * z.clip(-1, 1))
    assert "cut to at most (0.2, 0.2)" in last.fill(last.kind.ask.question)


def test_twenty_members_stay_on_the_first_hill():
    _, _, last = stop_at("Is soft enough?")
    assert last["nfe"] == 200 * 20
    assert distances(last, LOWEST).max() < 1.5 and -last["f_best"] < 1.05


def test_long_steps_leap_the_saddles_and_shorter_ones_hold_tighter():
    stop, _, last = stop_at("Off the leash")
    assert -last["f_best"] > 1.95 and np.median(last["fitness"]) < 1
    assert np.ptp(last["points"], axis=0).min() > 4
    shorter = resolve(stop.lesson.chapter, stop.lesson.query | {"sigma": 0.005, "evals": 2000})
    trace = shorter.record()
    held = distances(trace.frame(len(trace) - 1), LOWEST).max()
    assert held < distances(stop_at("Is soft enough?")[2], LOWEST).max()


def test_a_pair_drifts_by_being_few_and_not_by_having_more_generations():
    stop, _, last = stop_at("Fewer get further")
    assert -last["f_best"] > 1.8 and distances(last, HIGHEST).min() > 1
    as_long = resolve(stop.lesson.chapter, stop.lesson.query | {"evals": 20 * 2000})
    assert driver.run(as_long.job).fun < 1.05


def test_erosion_lowers_the_fitness_and_leaves_f():
    _, first, last = stop_at("Wear the hill down")
    assert np.allclose(last["fitness"], first["fitness"] - worn(last, last["points"]), atol=1e-4)
    assert last.trace.frame(0).sentence.endswith("the height f, less any erosion.")
    assert last["removed"] > 0.5 and np.array_equal(first["values"], last["values"])


def test_erosion_drives_the_population_over_all_three_hills():
    stop, first, last = stop_at("Over the saddle")
    from_bite = distances(first, first["gaussians"][0, :2])
    assert np.corrcoef(from_bite, first["fitness"])[0, 1] > 0.7
    assert (worn(last, [LOWEST, MIDDLE]) > 0.5).all() and worn(last, HIGHEST) > 1
    assert distances(last, HIGHEST).min() > 1 and -last["f_best"] > 2
    (never_trapped,) = ends(stop, "window", [10_000])
    assert never_trapped.fun < 1.05


def test_twenty_runs_need_drift_or_erosion():
    plain, pair, eroding = (each.reliability for each in evidence_at("Twenty runs each"))
    assert plain == 0 and pair >= eroding >= 0.7
