"""What a swarm says about its options, its members and its success."""

import numpy as np
import pytest

import stochopt
from stochopt.methods import registry
from tests.support.lessons import lesson_of
from tests.support.lines import frames_of

PENALTY = {
    "function": "x + y",
    "bounds": "-5:5",
    "constraints": "x + y >= 9.9",
    "handling": "penalty",
}
SCHEDULED = [name for name, method in registry().items() if "horizon" in method.options.specs()]


def path(method, options):
    seen = []
    stochopt.minimize(
        lambda x: seen.append(x.tolist()) or float(x @ x),
        [(-5, 5)] * 2,
        method=method,
        seed=2,
        max_evals=100,
        options={"population": 8, **options},
    )
    return seen


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((name, {}) for name in SCHEDULED),
        ("pso", {"schedule": "falling"}),
        ("pso", {"rule": "inertia", "schedule": "falling"}),
        ("pso", {"rule": "inertia", "schedule": "random"}),
        ("pso-gc", {"topology": "growing-ring"}),
        ("pso-loa", {"avoid_until": 0}),
    ],
)
def test_horizon_warns_exactly_when_it_changes_nothing(method, options, recwarn):
    same = path(method, options) == path(method, options | {"horizon": 2})
    assert sum("horizon has no effect" in str(each.message) for each in recwarn) == same


def test_the_best_particle_is_quoted_even_if_it_is_penalised():
    first = lesson_of("particle_swarm", evals=20, **PENALTY).record().frame(0)
    assert first["f_best"] == np.inf
    assert first["values[fittest]"] == first["values"].min() and "∞" not in first.sentence


def test_the_leaders_range_is_drawn_round_its_own_best_under_a_penalty():
    settings = {"method": "pso-gc", "failures": 0, "successes": 0, "evals": 60, "population": 4}
    frames = frames_of(lesson_of("swarm_variants", **settings, **PENALTY).record(), "adapt")
    assert frames
    for frame in frames:
        leading = frame["bests"][frame["f_bests"].argmin()]
        assert np.allclose((frame["least"] + frame["most"]) / 2, leading)


@pytest.mark.parametrize(("minima", "success"), [(1, True), (5, False), (None, True)])
def test_deflection_fails_without_the_minima_that_it_was_asked_for(minima, success):
    options = {"minima": minima, "population": 8}
    result = stochopt.minimize(
        "himmelblau", method="pso-deflection", seed=1, max_evals=1000, tol=None, options=options
    )
    assert 1 <= len(result.xl) < 5
    assert result.success == success
