"""Rules at the wall, quantiles, a log-normal factor, competitors of one's own, and real genes."""

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.lab.plan.contender import Contender
from stochopt.methods.crs.catalogue import heuristic
from stochopt.methods.crs.reflection import Factor
from stochopt.methods.es.one_fifth import one_fifth
from stochopt.methods.shared.outside import MOST_TRIES
from stochopt.methods.shared.population import spread
from tests.methods.test_predictions_add_up import check_answers
from tests.support.frames import check_frames
from tests.support.lines import frames_of
from tests.support.methods import Spy, play

POINTS, VALUES = np.array([[0.0, 0], [1, 3], [-2, 1], [4, -1]]), np.array([4.0, 1, 3, 7])


def record(method, evals=50, **options):
    spy = Spy()
    trace = stochopt.record(spy, [(-1, 2)] * 2, method, seed=1, max_evals=evals, options=options)
    check_frames(trace, spy.points)
    return trace


def inside(point):
    return (point >= -1) & (point <= 2)


@pytest.mark.parametrize("method", ["crs", "de"])
def test_only_stray_coordinates_are_redrawn(method):
    frames = frames_of(record(method, wall="redraw"), "mirror")
    assert {frame.title for frame in frames} == {"Redraw at the wall"}
    for frame in frames:
        assert np.array_equal(frame["outside"] == frame["inside"], inside(frame["outside"]))


@pytest.mark.parametrize(("method", "made"), [("crs", "reflected"), ("de", "crossed")])
def test_a_regenerated_point_is_the_one_whose_making_is_shown(method, made):
    trace = record(method, wall="regenerate")
    check_answers(trace)
    thrown = frames_of(trace, "mirror")
    assert max(frame["tries"] for frame in thrown) > 2
    for frame in thrown:
        assert np.array_equal(frame["outside"], frame[made])
        assert not inside(frame["outside"]).all()
    for frame in frames_of(trace, "evaluate"):
        assert np.array_equal(frame["trial"], frame[made])


@pytest.mark.parametrize(("method", "far"), [("crs", {"alpha": 1e6}), ("de", {"F": 1e6})])
def test_the_last_try_is_mirrored(method, far):
    thrown, mirrored, *_ = frames_of(record(method, 22, wall="regenerate", **far), "mirror")
    assert (thrown["tries"], mirrored.title) == (MOST_TRIES, "Mirror at the wall")


@pytest.mark.parametrize(("quantile", "expected"), [(1, 99), (0.5, 49), (0.29, 28), (1e-9, 1)])
def test_the_spread_up_to_a_quantile(quantile, expected):
    assert spread(np.arange(100.0)[::-1], quantile) == expected


@pytest.mark.parametrize(
    "method", ["crs", "crs-alternating", "crs-competing", "crs4hc", "de", "jde", "b6e6rl", "es"]
)
def test_a_lower_quantile_stops_sooner_and_says_so(method):
    few, every = (
        stochopt.minimize("sphere", method=method, seed=1, tol=0.01, options={"quantile": share})
        for share in (0.2, 1)
    )
    assert few.nfev < every.nfev
    assert "the values of the best 20% agree" in few.message


def test_a_log_normal_factor_keeps_the_mean_and_nine_in_ten_lie_in_the_band():
    factor, dice = Factor(0, 4, 0.8), Dice(1)
    U = np.array([factor.draw(dice) for _ in range(4000)])
    options = {"distribution": "log-normal", "log_sigma": 0.8}
    last = stochopt.record("sphere", method="crs", seed=1, max_evals=21, options=options).frame(-1)
    low, high = last["low"], last["high"]
    assert (U.mean(), np.log(U).std()) == pytest.approx((2, 0.8), rel=0.05)
    assert np.mean((low < U) & (high > U)) == pytest.approx(0.9, abs=0.02)


def test_the_one_fifth_rule_with_other_factors():
    assert [play(one_fifth(0.1, k, 10, 0.5, 3))[0] for k in (1, 3)] == pytest.approx([0.05, 0.3])


def test_heuristics_take_their_numbers_from_their_names():
    def steps(name):
        propose = heuristic(name).build(Box([(-9, 9)] * 2), Dice(1), POINTS, VALUES)
        return [propose()[1] for _ in range(60)]

    assert all(step["F"] == 0.7 and step["taken"].all() for step in steps("de-rand-0.7/1"))
    assert 3 < max(step["factor"] for step in steps("refl-worst-3.5")) < 3.5
    mutations = steps("esrand-pop-0.5")
    assert {step["i"] for step in mutations} == {0, 1, 2, 3}
    for step in mutations:
        assert np.allclose(step["mutant"], POINTS[step["i"]] + step["z"] * [3.0001, 2.0001])


def test_a_competitor_has_one_spelling():
    contender = Contender.read(
        "crs-competing heuristics=DE-rand-.50/0.5,de-rand-0.5,refl-rand-1e-7"
    )
    assert contender.options == (("heuristics", "de-rand-0.5,refl-rand-1e-07"),)
    assert Contender.read(contender.text) == contender


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (
            "crs-competing",
            {"heuristics": "de-rand-0.5/2"},
            "not de-rand-F/CR. CR must be at most 1",
        ),
        ("crs-competing", {"heuristics": "refl-worst"}, "not refl-worst-alpha. Put numbers"),
        ("crs-competing", {"heuristics": "esbest-pop-nan"}, "k must be a finite number"),
        ("crs-competing", {"heuristics": "de-rnd-0.5"}, "Did you mean de-rand-0.5"),
        ("crs-competing", {"heuristics": [f"de-rand-{F}" for F in range(1, 42)]}, "at most 40"),
        ("b6e6rl", {"strategies": "rand/1/bin-0/1"}, "F must be above 0"),
        ("b6e6rl", {"strategies": "best/2/exp-1", "population": 5}, "at least 6 for best/2"),
    ],
)
def test_a_bad_competitor_is_refused(method, options, message):
    with pytest.raises(ValueError, match=message):
        stochopt.minimize("sphere", method=method, options=options)


def test_strategies_of_ones_own_do_what_their_names_say():
    own = ["rand/1/bin-0.3/0", "best/2/exp-0.6/1", "current-to-best/bin-0.7", "randrl/1/exp-0.9"]
    trace = record("b6e6rl", strategies=own)
    check_answers(trace)
    made = {(int(f["pick"]), len(f["donors"]), f["F"].item()) for f in frames_of(trace, "cross")}
    assert made == {(0, 3, 0.3), (1, 4, 0.6), (2, 2, 0.7), (3, 3, 0.9)}


def test_real_genes_are_blended_and_then_mutated():
    trace = record("ga-real", 90, alpha=0.3, mutation_rate=0.5)
    draws = []
    for frame in frames_of(trace, "mutate"):
        a, b = frame["points[a]"], frame["points[b]"]
        assert np.allclose(frame["c"], a + frame["t"] * (b - a))
        assert np.array_equal(frame["mutant"] != frame["c"], frame["mutated"])
        draws += frame["t"].tolist()
    assert -0.3 <= min(draws) < -0.2 < 1.2 < max(draws) < 1.3
