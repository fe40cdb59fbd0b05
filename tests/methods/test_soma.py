import numpy as np
import pytest

import stochopt
from stochopt.methods.soma.journey import journey
from tests.support.lines import frames_of
from tests.support.methods import Spy, play

WIDE = [(-9, 9)] * 2


def test_a_masked_journey_by_hand():
    points, stops = np.array([[0.0, 4.0], [2.0, 0.0]]), 0.3 * np.arange(1, 6)
    trip = journey(points, 0, 1, np.array([True, False]), stops)
    (landing, value), fields = play(trip, lambda y: abs(y[0] - 2.5))
    assert np.allclose(fields["path"], [[0.6, 4], [1.2, 4], [1.8, 4], [2.4, 4], [3, 4]])
    assert (*landing, value) == pytest.approx((2.4, 4, 0.1))


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({}, 19 * 18),
        ({"path_length": 0.3, "step": 0.1}, 19 * 3),
        ({"strategy": "all-to-all"}, 380 * 18),
        ({"strategy": "all-to-all-adaptive", "population": 3}, 6 * 18),
    ],
)
def test_the_cost_of_a_migration(options, cost):
    result = stochopt.minimize(
        "sphere", method="soma", seed=1, options=options, callback=lambda _: True
    )
    assert result.nfev == options.get("population", 20) + cost


@pytest.mark.parametrize("strategy", ["all-to-all", "all-to-all-adaptive"])
def test_only_the_adaptive_strategy_moves_members_during_a_migration(strategy):
    options = {"strategy": strategy, "population": 4}
    trace = stochopt.record("himmelblau", method="soma", seed=1, max_evals=221, options=options)
    first, journeys = trace.frame(0), frames_of(trace, "settle")[:12]
    assert [int(frame["leader"]) for frame in journeys] == [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3]
    stood = [
        np.array_equal(frame["home"], first["points"][int(frame["member"])]) for frame in journeys
    ]
    assert all(stood) == (strategy == "all-to-all")

    expected = first["values"].copy()
    for frame in journeys:
        member = int(frame["member"])
        expected[member] = min(expected[member], frame["f_landing"])
    assert frames_of(trace, "next")[0]["values"].tolist() == expected.tolist()


def test_prt_zero_changes_exactly_one_coordinate():
    trace = stochopt.record(Spy(), [(-9, 9)] * 4, "soma", seed=1, max_evals=400, options={"prt": 0})
    assert set(trace.frame(-1)["mask~99"].sum(axis=1)) == {1}


@pytest.mark.parametrize("maximize", [False, True])
def test_the_profile_runs_through_the_landings_even_when_mirrored(maximize):
    options = {"step": 0.25, "path_length": 3, "population": 5}
    trace = stochopt.record(
        "x^2 + 3y", WIDE, "soma", seed=1, max_evals=100, options=options, maximize=maximize
    )
    assert frames_of(trace, "mirror")
    for frame in frames_of(trace, "settle"):
        (x, y), (t, f), profile = frame["landed"].T, frame["sampled"].T, frame["profile"]
        assert np.allclose(f, x**2 + 3 * y)
        assert np.allclose(np.interp(t, *profile.T), f, atol=np.ptp(profile[:, 1]) / 500)


@pytest.mark.parametrize("step", [2.5, 1e-4, 5e-324])
def test_a_step_that_gives_no_jump_or_too_many(step):
    with pytest.raises(ValueError, match=r"step must be between 0\.002 and path_length = 2"):
        stochopt.minimize("sphere", method="soma", options={"step": step})
