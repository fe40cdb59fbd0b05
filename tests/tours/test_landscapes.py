from functools import partial

import numpy as np
import pytest

from stochopt.lessons.chapters.landscapes import CLICKS, cuts
from stochopt.tours.spans import plain
from tests.support import tours

stop_at = partial(tours.stop_at, "landscapes")
evidence_at = partial(tours.evidence_at, "landscapes")


def walk_ends(f):
    """Where walks from all over the box stop, each always taking its lowest neighbour on a grid."""
    line = np.linspace(*f.bounds[0], 205)
    points = np.array(np.meshgrid(line, line)).reshape(2, -1)
    index = np.pad(np.arange(line.size**2).reshape(line.size, -1), 1, mode="edge")
    around = np.lib.stride_tricks.sliding_window_view(index, (3, 3)).reshape(-1, 9)
    step = around[np.arange(len(around)), f(points)[around].argmin(axis=1)]
    while not np.array_equal(step, step[step]):
        step = step[step]
    return points.T, points.T[step]


def two_scans(f):
    """The value after a scan of x₁ and one of x₂, from each of several starts."""
    line = np.linspace(*f.bounds[0], 4097)
    for x2 in line[200::400]:
        x1 = line[f(np.array([line, 0 * line + x2])).argmin()]
        yield f(np.array([0 * line + x1, line])).min()


def lowest_on_the_cuts(f):
    variables = cuts(f).variables
    return np.sort([variables[f"{role}_spot"][0] for role in ("first", "second", "third")])


def test_the_mark_is_on_the_lowest_point():
    stop, first, _ = stop_at("The lowest point")
    f = stop.lesson.job.problem
    (marked,) = first["optima"]
    assert f(marked) <= f(walk_ends(f)[0].T).min()


def test_the_budget_is_the_games():
    stop, _, _ = stop_at("Now blindfolded")
    assert stop.lesson.query["view"] == "game"
    assert f"Yours is {CLICKS}." in plain(stop.text)


def test_a_grid_in_ten_dimensions_takes_millennia():
    stop, _, _ = stop_at("Why not try everything?")
    (right,) = (plain(each.text) for each in stop.choices if each.right)
    count = 10 ** int(right.removeprefix("10").translate(str.maketrans("⁰²", "02")))
    assert count == 100**10
    assert f"{round(count / 1e9 / (365.25 * 86_400), -3):,.0f} years" in plain(stop.then)


def test_a_walk_solves_the_bowl_and_stays_in_its_own_dip():
    stop, _, _ = stop_at("Walk downhill")
    assert walk_ends(stop.lesson.job.problem)[1] == pytest.approx(0)
    starts, stops = walk_ends(stop.tried.job.problem)
    assert len(np.unique(stops, axis=0)) == 121
    assert np.abs(stops - starts).max() < 0.6


def test_two_scans_solve_a_separable_function():
    f = stop_at("Look past the hills")[0].lesson.job.problem
    assert np.ptp(lowest_on_the_cuts(f)) == 0
    assert all(map(f.found, two_scans(f)))


def test_two_scans_fail_in_the_valley_because_it_bends():
    stop, _, _ = stop_at("A bend in the valley")
    f = stop.tried.job.problem
    assert np.diff(lowest_on_the_cuts(f)).min() > 0.4
    assert not any(map(f.found, two_scans(f)))
    straight = stop.lesson.kind.make("100(1 - y)^2 + (1 - x)^2", f.bounds, 2)
    assert max(two_scans(straight)) < 1e-4


def test_downhill_masters_the_valley_and_fails_among_the_dips():
    bowl, valley, dips = (each.reliability for each in evidence_at("Fifty walks on each"))
    assert bowl == valley == 1 and dips < 0.1
