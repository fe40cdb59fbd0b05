from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial.distance import cdist

from stochopt.engine import driver
from stochopt.lessons.lesson import resolve
from stochopt.problems.dynamic.moving_peaks import PeakParameters
from tests.support import tours
from tests.support.methods import outcomes, usually
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "moving_peaks")
evidence_at = partial(tours.evidence_at, "moving_peaks")


def heights(frame):
    return frame["peak_table"][:, 0]


def top_right(frame):
    return frame["summits"].sum(axis=1).argmax()


def offline_errors(stop, key, values):
    return [each.extras["offline_error"] for each in ends(stop, key, values)]


def changed(title, **settings):
    lesson = stop_at(title)[0].lesson
    return resolve(lesson.chapter, lesson.query | settings)


def frames(first, last, event):
    trace = last.trace
    shots = enumerate(trace.recorder.frame_shots[first.index : last.index], first.index)
    return [trace.frame(k) for k, shot in shots if trace.shots[shot].kind.event == event]


def test_the_swarm_gathers_on_a_peak_that_then_sinks():
    _, first, last = stop_at("The ground moves")
    own = top_right(last)
    assert heights(first).tolist() == [50] * 5 and last["nfe"] == 500
    distances = cdist(last["summits"], last["points"])
    assert np.median(distances[own]) < 2 and distances[heights(last).argmax()].min() > 50
    assert (distances[own] > 5).sum() == 1 and last["width"] > 10
    assert round(heights(last)[own]) == 46 and heights(last).max() > 50


def test_memories_that_cannot_be_beaten_hold_the_swarm():
    _, first, last = stop_at("Old news")
    assert last["nfe"] <= 1000 and np.array_equal(first["g"], last["g"])
    assert -last["f_guide"] > 49.5 > heights(last)[top_right(last)]
    assert np.linalg.norm(last["g"] - last["summits"][top_right(last)]) > 0.9


def test_a_swarm_follows_its_peak_once_that_outgrows_its_memories():
    stop, _, _ = stop_at("Old news")
    longer = resolve(stop.lesson.chapter, stop.lesson.query | {"evals": 2000})
    assert driver.run(longer.job).fun > 55


def test_one_evaluation_gives_the_change_away():
    _, first, last = stop_at("Notice the change")
    seen = first.trace.frame(first.index + 1)
    assert (seen.kind.ask.answer, seen["nfe"] - first["nfe"]) == ("No", 1)
    assert -last["strengths[top]"] < heights(last)[top_right(last)] < -first["strengths[top]"]
    assert 0 < np.abs(last["points"] - last["attractors"]).max() <= 1


def test_without_scattering_one_peak_is_followed_worse_but_not_without_helpers_or_relocation():
    def errors(**settings):
        lesson = changed("Notice the change", peaks=1, **settings)
        return np.array([each.extras["offline_error"] for each in outcomes(lesson, 10)])

    with_all = errors()
    assert usually(errors(scatter=False) > with_all)
    for switch in ("helping", "relocation"):
        assert 0.2 < np.mean(errors(**{switch: False}) > with_all) < 0.8


def test_without_helpers_the_first_iteration_after_a_change_gains_less():
    def error_left(helping):
        trace = changed("Climb back quickly", helping=helping, evals=600).record()
        (seen,) = frames(trace.frame(0), trace.frame(len(trace) - 1), "Change detected")
        later = map(trace.frame, range(seen.index, len(trace)))
        return next(f for f in later if f["generation"] > seen["generation"])["current_error"]

    assert error_left(False) > error_left(True)


def test_without_sleep_the_same_budget_buys_fewer_iterations():
    stop = stop_at("Watch the other peaks")[0]
    awake, sleeping = ends(replace(stop, lesson=stop.tried), "sleep", [False, True])
    assert awake.nit < sleeping.nit


def test_without_scouts_the_worst_swarm_is_worse_off():
    def worst(scouting, seed):
        trace = changed("But how many peaks?", scouting=scouting, seed=seed, evals=100).record()
        return next(f for f in map(trace.frame, range(len(trace))) if f["generation"])[
            "strengths"
        ].max()

    gains = [worst(False, seed) - worst(True, seed) for seed in range(10)]
    assert np.mean(gains) > 0


def test_helpers_and_then_jumps_improve_the_attractor():
    _, helped, last = stop_at("Climb back quickly")
    first = helped.trace.frame(helped.index - 1)
    assert helped["nfe"] - first["nfe"] == 25 and last.title == "The SOMA phase"
    assert last["current_error"] < helped["current_error"] < first["current_error"] - 1


def test_one_swarm_regains_its_own_top_which_is_the_wrong_one():
    _, first, last = stop_at("Alert, on the wrong peak")
    assert np.abs(first["put_down"] - first["homes"]).max() <= 0.25
    changes = frames(first, last, "Change of landscape")
    ending = [last.trace.frame(each.index - 1) for each in changes] + [last]
    own = np.array([heights(each)[top_right(each)] for each in ending])
    gaps = np.array([heights(each).max() for each in ending]) - own
    assert np.allclose([each["current_error"] for each in ending], gaps, atol=0.1)
    assert gaps.sum() / 6 > 0.9 * last["offline_error"] > 10  # of six periods, the first has none


def test_five_swarms_have_one_waiting_if_they_are_kept_apart():
    stop, first, last = stop_at("Watch the other peaks")
    assert (cdist(last["summits"], last["attractors"]).min(axis=1) < 1).sum() == 4
    assert frames(first, last, "Sleep")
    change = frames(first, last, "Change of landscape")[0]
    assert cdist(change["optima"], change["attractors"]).min() < 5
    (alone,) = offline_errors(stop, "swarms", [1])
    (crowded,) = offline_errors(replace(stop, lesson=stop.tried), "exclusion", [False])
    assert min(alone, crowded) > 3 * last["offline_error"]


def test_swarms_are_added_when_all_have_converged():
    _, first, last = stop_at("But how many peaks?")
    assert (first["swarm_count"], first["converged"], first["peak_count"]) == (3, 3, 5)
    assert last["swarm_count"] == 7 and np.ptp(last["fresh_points"], axis=0).min() > 50
    assert last["loser"] == last["strengths"].argmax() and len(last["scout_points"]) == 5


def test_spare_swarms_are_thrown_off_and_then_removed():
    _, first, last = stop_at("Too many swarms")
    assert len(frames(first, last, "Exclusion")) > 100
    assert (first["swarm_count"], last["swarm_count"]) == (10, 3)
    peaks = PeakParameters()
    assert last["gap"] >= peaks.max_height - peaks.min_height
    assert cdist(last["summits"], last["attractors"]).min(axis=1).max() < 2


def test_without_its_two_rules_the_number_of_swarms_stays():
    (few,) = ends(stop_at("But how many peaks?")[0], "anti_convergence", [False])
    kept, removed = ends(stop_at("Too many swarms")[0], "removal", [False, True])
    assert (few.extras["swarms"], kept.extras["swarms"]) == (3, 10)
    assert kept.extras["offline_error"] > 1.5 * removed.extras["offline_error"]


def test_twenty_runs_leave_plain_pso_far_behind():
    plain, *others = (np.median(each.finals) for each in evidence_at("Twenty landscapes each"))
    assert plain > 2 * max(others) and max(others) < 1.3 * min(others)
