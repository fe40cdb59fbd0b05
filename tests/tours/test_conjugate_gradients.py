from functools import partial

import numpy as np
import pytest

from tests.support import tours
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "conjugate_gradients")
evidence_at = partial(tours.evidence_at, "conjugate_gradients")

CURVATURE = np.diag([2, 20])
"""The oval bowl's gradient at a point is this times the point."""


def cosine(a, b):
    return a @ b / np.linalg.norm(a) / np.linalg.norm(b)


def test_the_arrow_points_down_most_steeply():
    stop, first, _ = stop_at("Measure the slope")
    angles = np.radians(np.arange(360))
    ways = np.array([np.cos(angles), np.sin(angles)])
    steepest = ways[:, stop.lesson.job.problem(first["here"][:, None] + 1e-4 * ways).argmin()]
    assert cosine(steepest, first["g_tip"] - first["here"]) > 0.9999


def test_a_line_search_ends_at_the_lowest_point_and_the_next_turns_a_right_angle():
    _, _, last = stop_at("How far?")
    assert last["f_y"] - last["f_here"] <= np.nanmin(last["profile"][:, 1]) + 1e-9
    _, first, last = stop_at("The next direction")
    assert abs(cosine(first["d"], last["d"])) < 1e-6
    assert cosine(last["d"], -last["here"]) < 0.95


def test_a_step_past_the_lowest_point_gains_but_is_shortened():
    _, first, last = stop_at("Judge a step")
    assert first["why"] == "first" and last["f_y"] < last["f_here"] and last["slope"] > 0
    assert last["allowed"] == pytest.approx(-0.1 * last["first_slope"])
    assert 0 < last.trace.frame(last.index + 1)["t"] < last["t"]


def test_steepest_descent_zigzags_unless_the_bowl_is_round():
    stop, _, last = stop_at("The zigzag")
    steps = np.diff(last.trace.reader.history("here", last.index, 1000), axis=0)
    assert 45 < len(steps) < 55
    assert max(map(abs, map(cosine, steps, steps[1:]))) < 0.02
    assert min(map(cosine, steps, steps[2:])) > 0.99
    assert ends(stop, "function", ["x^2 + y^2"])[0].nit <= 2


def test_a_conjugate_direction_keeps_the_old_slope_at_zero_and_ends_the_search():
    _, _, last = stop_at("Remember the way you came")
    assert np.allclose(last["d"], last["downhill"] + last["b"] * last["old_d"])
    for t in (0, 1, 3):
        ahead = last["here"] + t * last["unit"]
        assert last["old_d"] @ CURVATURE @ ahead == pytest.approx(0, abs=1e-5)
    _, first, last = stop_at("How many more?")
    assert (first["taken"], last["taken"]) == (1, 2) and last["f_best"] < 1e-12


def test_a_lax_search_needs_more_lines_and_a_strict_one_more_trials_on_each():
    stop, _, _ = stop_at("How careful a search?")
    strict, usual, *lax = ends(stop, "c2", [0.01, 0.1, 0.9, 0.93, 0.99])
    assert 250 < usual.nfev < 290 and strict.nfev / strict.nit > 1.3 * usual.nfev / usual.nit
    for each in lax:
        assert each.nfev > 2 * usual.nfev and each.nfev / each.nit < usual.nfev / usual.nit


def test_twenty_runs_favour_memory_and_a_fairly_careful_search_but_it_stays_local():
    steepest, *conjugate = evidence_at("Twenty runs each")
    assert steepest.reliability < 0.1 and all(each.reliability > 0.9 for each in conjugate)
    strict, usual, lax = (np.median(each.nfe_near) for each in conjugate)
    assert usual < min(strict, lax)
    trapped = ends(stop_at("Twenty runs each")[0], "function", ["rastrigin"])[0]
    assert trapped.reason == "converged" and trapped.fun > 0.9
