"""For every method: watching changes nothing, and shows what was computed."""

import json

import numpy as np
import pytest

import stochopt
from stochopt.replay.export.payload import pack
from tests.support.frames import check_frames
from tests.support.methods import ON_A_BOX, Spy, affordable, variants

VARIANTS = [
    pytest.param(method, options, id=f"{method} {options}")
    for method in ON_A_BOX
    for options in variants(method)
]


@pytest.mark.parametrize(("method", "options"), VARIANTS)
def test_every_frame_shows_what_was_computed(method, options):
    arguments = {"bounds": [(-1, 2), (-2, 1)], "method": method, "options": options, "seed": 2}
    watched, unwatched = Spy(), Spy()
    result = stochopt.minimize(unwatched, max_evals=affordable(method, 133), **arguments)
    trace = stochopt.record(watched, max_evals=affordable(method, 133), **arguments)

    assert np.array_equal(watched.points, unwatched.points)
    assert str(trace.result) == str(result)
    # With the default options every frame is looked at, and with others the first of each kind
    # and every seventh.
    check_frames(trace, unwatched.points, stride=7 if options else 1)


@pytest.mark.parametrize("method", ON_A_BOX)
@pytest.mark.parametrize("dim", [1, 4])
def test_any_dimension_can_be_recorded_and_drawn(method, dim):
    trace = stochopt.record(
        stochopt.problem("rastrigin", dim), method=method, seed=1, max_evals=affordable(method, 90)
    )
    check_frames(trace, stride=10)
    assert trace.figure(len(trace) // 2).data[0].type == "contour"


@pytest.mark.parametrize("method", ON_A_BOX)
@pytest.mark.parametrize("formula", ["sqrt(x) + y^2", "1/0", "1"])
def test_awkward_landscapes_can_be_recorded_and_sent(method, formula):
    trace = stochopt.record(
        formula, [(-1, 1)] * 2, method, seed=1, max_evals=affordable(method, 130)
    )
    assert json.loads(json.dumps(pack(trace), allow_nan=False))["frames"] == len(trace)
    assert trace.outcome.message in trace.frame(-1).sentence


@pytest.mark.parametrize("method", ON_A_BOX)
@pytest.mark.parametrize("budget", [1, 20, 41])
def test_a_run_cut_short_ends_on_its_last_evaluation(method, budget):
    trace = stochopt.record("rosenbrock", method=method, seed=1, max_evals=budget, tol=None)
    check_frames(trace, stride=10)
    assert trace.frame(-1).kind.line == "stop"


@pytest.mark.parametrize("method", ON_A_BOX)
def test_noise_takes_no_name_that_a_method_draws(method):
    noisy = stochopt.problem("rastrigin", rotate=5, noise=0.1)
    trace = stochopt.record(noisy, None, method, seed=1901, max_evals=affordable(method, 800))
    assert trace.frame(-1).sentence
