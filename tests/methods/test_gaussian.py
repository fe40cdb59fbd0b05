import numpy as np
import pytest

import stochopt
from stochopt.methods.shared.gaussian import share_within
from tests.support.lines import frames_of


@pytest.mark.parametrize("method", ["es11", "es", "esss"])
def test_the_mutant_is_the_parent_plus_sigma_times_the_draw_within_any_limit(method):
    limit = 0.5 if method == "esss" else np.inf
    options = {"sigma": 0.05} | ({"max_step": 0.05} if method == "esss" else {})
    trace = stochopt.record("sphere", [(-5, 5)] * 2, method, seed=1, max_evals=80, options=options)
    frames = [each for each in frames_of(trace, "mutate") if each.kind.title == "Mutate"]
    assert max(abs(frame["z"]).max() for frame in frames[:20]) > 1
    for frame in frames[:20]:
        step = np.clip(0.5 * frame["z"], -limit, limit)
        assert frame["mutant"] == pytest.approx(frame["parent"] + step)


@pytest.mark.parametrize("dim", [1, 2])
def test_the_outer_ellipse_holds_the_share_that_is_claimed(dim):
    draws = np.random.default_rng(1).standard_normal((20_000, dim))
    inside = np.linalg.norm(draws, axis=1) < 2
    assert inside.mean() == pytest.approx(share_within(2, dim), abs=0.015)
