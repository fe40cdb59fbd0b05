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
    assert last.trace.frame(last.index + 1)["t"] < last["t"]


def test_steepest_descent_zigzags_unless_the_bowl_is_round():
    stop, _, last = stop_at("The zigzag")
    steps = np.diff(last.trace.reader.history("here", last.index, 1000), axis=0)
    assert 45 < len(steps) < 55
    assert max(map(abs, map(cosine, steps, steps[1:]))) < 0.02
    assert ends(stop, "function", ["x^2 + y^2"])[0].nit <= 2


def test_a_conjugate_direction_keeps_the_old_slope_at_zero_and_ends_the_search():
    _, _, last = stop_at("Remember the way you came")
    assert np.allclose(last["d"], last["downhill"] + last["b"] * last["old_d"])
    for t in (0, 1, 3):
        ahead = last["here"] + t * last["unit"]
        assert last["old_d"] @ CURVATURE @ ahead == pytest.approx(0, abs=1e-5)
    _, first, last = stop_at("How many more?")
    assert (first["taken"], last["taken"]) == (1, 2) and last["f_best"] < 1e-12


def test_it_stops_in_a_false_dip_and_restarts_give_more_chances():
    stop, _, last = stop_at("Flat is not best")
    assert last.title == "Converged too early" and last["steepness"] < 1e-6
    assert ends(stop, "restarts", [30])[0].fun < last["f_best"] - 100


def test_fifty_runs_favour_memory():
    assert stop_at("Fifty runs each")[2]["taken"] > 2
    steepest, conjugate = (each.reliability for each in evidence_at("Fifty runs each"))
    assert steepest < 0.1 and conjugate > 0.95
