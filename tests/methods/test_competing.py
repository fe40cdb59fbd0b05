"""The heuristics, the contest, and the methods that are built on them."""

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.methods.crs.catalogue import LISTED, heuristic
from stochopt.methods.de.strategies import strategies
from stochopt.methods.shared.contest import COUNT, Contest, weight
from stochopt.methods.shared.crossover import masks
from stochopt.methods.shared.population import spread
from tests.support.frames import check_frames
from tests.support.lines import frames_of
from tests.support.methods import Spy, play

POINTS = np.array([[0.0, 0], [1, 3], [-2, 1], [4, -1], [2, 2], [-3, -2], [5, 4]])
VALUES = np.array([4.0, 1, 3, 7, 5, 6, 2])


def proposals(name, count=200):
    propose = heuristic(name).build(Box([(-9, 9)] * 2), Dice(1), POINTS, VALUES)
    return [propose() for _ in range(count)]


@pytest.mark.parametrize(
    ("name", "F"), [("de-rand-0.5", 0.5), ("de-rand-0.9", 0.9), ("de-adaptive", 1 - 1 / 7)]
)
def test_de_rand_crosses_its_mutant_with_a_fourth_member(name, F):
    for y, step in proposals(name):
        assert len({*step["donors"], step["i"]}) == 4
        r1, r2, r3 = POINTS[step["donors"]]
        assert step["taken"].any()
        assert np.allclose(y, np.where(step["taken"], r1 + F * (r2 - r3), POINTS[step["i"]]))


def test_de_best_draws_neither_donors_nor_partner_from_the_best():
    drawn = set()
    for y, step in proposals("de-best-0.9"):
        assert len({*step["donors"], step["i"], 1}) == 6
        drawn.add(step["i"])
        r1, r2, r3, r4 = POINTS[step["donors"]]
        mutant = [1, 3] + 0.9 * (r1 + r2 - r3 - r4)
        assert np.allclose(y, np.where(step["taken"], mutant, POINTS[step["i"]]))
    assert drawn == {0, 2, 3, 4, 5, 6}


def test_the_es_heuristics_take_sigma_from_the_population():
    for y, step in proposals("esbest-pop-0.2", 3):
        assert np.allclose(y, [1, 3] + step["z"] * [1.6001, 1.2001], rtol=0, atol=1e-12)
    for y, step in proposals("esbest-2pts-1"):
        assert len({step["r1"], step["r2"], 1}) == 3
        sigma = abs(POINTS[step["r1"]] - POINTS[step["r2"]]) + 1e-4
        assert np.allclose(y, [1, 3] + step["z"] * sigma, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("refl-rand-6", 0, 6),
        ("refl-worst-2", 0, 2),
        ("refl-near", 0.5, 1.5),
        ("refl-far", 1.5, 3.5),
    ],
)
def test_the_range_and_the_vertex_of_a_reflection(name, low, high):
    steps = [step for _, step in proposals(name)]
    factors = [step["factor"] for step in steps]
    assert (min(factors), max(factors)) == pytest.approx((low, high), abs=0.1)
    worst = [VALUES[step["simplex"]].max() == VALUES[step["vertex"]] for step in steps]
    assert all(worst) == ("rand" not in name)


def test_refl_best_always_holds_the_best():
    assert all(1 in step["simplex"] for _, step in proposals("refl-best"))


@pytest.mark.parametrize("name", LISTED)
def test_each_heuristic_shows_what_it_computed_with_the_fewest_members(name):
    fewest = heuristic(name).members or 3
    spy, bounds = Spy(), [(-1, 2)] * 2
    options = {"heuristics": [name], "population": fewest}
    trace = stochopt.record(spy, bounds, "crs-competing", seed=1, max_evals=20, options=options)
    check_frames(trace, spy.points)
    with pytest.raises(ValueError, match=f"at least {fewest}"):
        stochopt.minimize(
            spy, bounds, "crs-competing", options=options | {"population": fewest - 1}
        )


@pytest.mark.parametrize(
    ("value", "best", "worst", "expected"),
    [(8, 2, 10, 0.25), (1, 2, 10, 1), (1, 2, 2, 1), (5, 2, np.inf, 1), (0, -1e308, 1e308, 1)],
)
def test_the_weight_of_a_success(value, best, worst, expected):
    assert weight(value, best, worst) == expected


def test_the_reset_comes_when_a_chance_falls_below_delta():
    contest = Contest([("name", "does")] * 4, prior=2, delta=0.05)
    for _ in range(32):
        play(contest.reward(1, 1, COUNT))
    assert contest.credits == [2, 34, 2, 2]
    play(contest.reward(1, 1, COUNT))
    assert contest.credits == [2, 2, 2, 2]


@pytest.mark.parametrize(
    ("method", "options", "prior"),
    [
        ("crs4hc", {}, 0.5),
        ("crs-competing", {"credit": "count", "delta": 0.05}, 2),
        ("b6e6rl", {}, 2),
    ],
)
def test_the_wheel_shows_the_credit_that_was_earned_and_points_at_the_pick(method, options, prior):
    trace = stochopt.record("sphere", method=method, seed=1, max_evals=700, options=options)
    credits = np.full(len(trace.frame(0)["names"]), float(prior))
    assert frames_of(trace, "reset")
    for frame in frames_of(trace, "spin", "credit", "reset"):
        pick = int(frame["pick"])
        if frame.kind.line == "spin":
            before = frame["values"]
            assert credits.cumsum().searchsorted(frame["pointer"] * credits.sum()) == pick
        elif frame.kind.line == "reset":
            assert credits.min() / credits.sum() < frame["delta"]
            credits[:] = prior
        elif method == "crs4hc":
            credits[pick] += (before.max() - max(frame["f_trial"], before.min())) / np.ptp(before)
        else:
            credits[pick] += 1
        assert np.allclose(frame["shares"], credits / credits.sum())


def test_a_member_has_the_colour_of_its_maker():
    trace = stochopt.record("sphere", method="crs-alternating", seed=1, max_evals=100)
    makers = {tuple(frame["trial"]): frame["pick"] for frame in frames_of(trace, "replace")}
    last = trace.frame(-1)
    assert last["makers"].tolist() == [makers.get(tuple(x), -1) for x in last["points"]]


def test_alternating_stops_on_the_better_half():
    assert spread(np.array([9.0, 4, 1, 50, 2, 7]), 0.5) == 3
    assert spread(np.array([5.0, 3]), 0.5) == 2


def test_the_twelve_strategies():
    twelve = strategies(10)
    assert len(set(twelve)) == 12
    assert [each.CR for each in strategies(2)[6:9]] == pytest.approx([0.25, 0.5, 0.75])
    for each, share in zip(twelve[6:9], (0.325, 0.55, 0.775), strict=True):
        genes = masks("exp", Dice(1), 10, each.CR)
        assert np.mean([next(genes) for _ in range(4000)]) == pytest.approx(share, abs=0.015)


@pytest.mark.parametrize("inherit", ["on-success", "always"])
def test_jde_keeps_the_values_that_it_should(inherit):
    options = {"inherit": inherit}
    trace = stochopt.record("rastrigin", method="jde", seed=1, max_evals=820, options=options)
    controls, redrawn = np.tile([0.5, 0.9], (20, 1)), []
    for frame in frames_of(trace, "duel", "inherit"):
        if frame.kind.line == "inherit":
            assert np.array_equal(frame["controls"], controls)
            continue
        i, used = int(frame["i"]), [frame["F"], frame["CR"]]
        assert np.allclose(frame["mutant"], frame["points[r1]"] + used[0] * frame["difference"])
        redrawn.append(controls[i] != used)
        if frame["won"] or inherit == "always":
            controls[i] = used
    assert np.mean(redrawn, axis=0) == pytest.approx([0.1, 0.1], abs=0.03)
