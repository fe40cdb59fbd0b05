from functools import partial

import numpy as np

from stochopt.engine import driver
from stochopt.lessons.lesson import resolve
from tests.support import tours
from tests.support.tours import ends
from tests.support.turned import UPRIGHT_VALLEY, solved

stop_at = partial(tours.stop_at, "nelder_mead")
evidence_at = partial(tours.evidence_at, "nelder_mead")


def thinness(frame):
    long, short = np.linalg.svd(frame["points"] - frame["points"].mean(axis=0), compute_uv=False)
    return long / short


def test_only_the_order_of_the_values_matters():
    stop, first, _ = stop_at("Which way is down?")
    cubed = {"function": "((x^2 + y - 11)^2 + (x + y^2 - 7)^2)^3", "bounds": "-5:5"}
    other = resolve(stop.lesson.chapter, stop.lesson.query | cubed).record()
    assert len(first["points"]) == 3
    assert np.array_equal(other.frame(200)["points"], first.trace.frame(200)["points"])


def test_w_is_reflected_and_a_new_best_is_followed_twice_as_far():
    _, _, last = stop_at("Away from the worst")
    (b, s, w), (g, r) = last["points"], last["candidates"][:2]
    assert np.allclose([g, r], [(b + s) / 2, 2 * g - w])
    _, first, last = stop_at("Press on")
    assert np.allclose(first["trial"], r) and first["f_trial"] < first["f_b"]
    assert np.allclose(last["candidates[2]"], g + 2 * (r - g))


def test_a_reflection_that_is_worst_of_all_leads_back_towards_w_and_then_to_a_shrink():
    _, first, last = stop_at("Too far")
    failed = last.trace.frame(last.index - 1)
    assert min(first["f_trial"], failed["f_trial"]) > first["f_w"]
    assert np.allclose(failed["trial"], (first["candidates[0]"] + first["w"]) / 2)
    assert np.allclose(last["points"], (first["points"] + first["points[0]"]) / 2)


def test_the_triangle_grows_thin_and_follows_the_valley():
    _, first, last = stop_at("Into a valley")
    assert thinness(last) > 4 * thinness(first)
    reached_at, value = last.trace.outcome.history[-1]
    assert value < 1e-8 and reached_at < 200


def test_a_cross_crawls_only_if_the_valley_slants():
    stop, first, last = stop_at("A shape that cannot turn")
    assert last["f_best"] > 1 and last["longest"] < first["longest"] / 100
    assert np.isclose(first["longest"], 0.2 * (first["upper"] - first["lower"]).max())
    assert solved(resolve(stop.lesson.chapter, stop.lesson.query | UPRIGHT_VALLEY), 1) == 1


def test_a_tiny_triangle_collapses_in_the_nearest_dip_and_a_wide_one_does_not():
    stop, first, last = stop_at("Break it")
    assert last.title == "Converged too early"
    assert np.abs(last["best"] - first["points[0]"]).max() < 0.5
    smooth = {"function": "20 - 20exp(-0.2sqrt((x^2 + y^2) / 2))"}
    assert solved(resolve(stop.lesson.chapter, stop.lesson.query | smooth), 1) == 1
    stop, _, _ = stop_at("Repair it")
    assert all(each.fun < 1e-4 for each in ends(stop, "size", np.arange(20, 51) / 100))


def test_from_a_good_start_a_very_wide_triangle_is_dearer_and_can_leave_the_dip():
    chapter = stop_at("Repair it")[0].lesson.chapter
    for start in ((0.3, 0.3), (0.2, -0.1), (-0.3, 0.2)):
        query = {"function": "rastrigin", "x0": start}
        tiny, wide = (driver.run(resolve(chapter, query | {"size": s}).job) for s in (0.01, 0.5))
        assert tiny.nfev < wide.nfev and tiny.fun < 1e-6 and wide.fun > 0.9


def test_fifty_runs_favour_the_wide_triangle():
    tiny, wide = (each.reliability for each in evidence_at("Fifty runs each"))
    assert tiny < 0.1 and wide > 0.7
