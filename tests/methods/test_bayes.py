"""The Gaussian process, the acquisitions, and the pictures of them."""

import numpy as np
import pytest
import scipy

import stochopt
from stochopt.engine.showing.expression import evaluator, improvement, matern
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from stochopt.methods.bayes.process import Process, distances, likeliest
from stochopt.replay.export.payload import pack
from tests.support.methods import Spy
from tests.support.node import in_node

SQUARE = [(-1, 1)] * 2


def test_the_kernel_is_materns():
    r = np.array([0.01, 0.5, 1, 3])
    s = np.sqrt(5) * r
    assert matern(r) == pytest.approx(s**2.5 * scipy.special.kv(2.5, s) / 2**1.5 / 1.329340388)
    assert matern(1) == pytest.approx(0.5, abs=0.03)


def test_the_process_is_the_conditional_normal():
    rng = np.random.default_rng(1)
    x, y, at = rng.random((9, 2)), rng.standard_normal(9), rng.random((5, 2))
    model, every = Process(x, y, 0.3), np.vstack([at, x])
    precision = np.linalg.inv(model.height**2 * matern(distances(every, every) / 0.3))
    mean, sigma = model.predict(at)
    assert mean == pytest.approx(-np.linalg.solve(precision[:5, :5], precision[:5, 5:] @ y))
    assert sigma**2 == pytest.approx(np.linalg.inv(precision[:5, :5]).diagonal())
    mean, sigma = model.predict(x)
    assert mean == pytest.approx(y, abs=1e-6) and sigma.max() < 1e-4


@pytest.mark.parametrize("length", [0.07, 0.5])
def test_the_length_scale_is_recovered(length):
    rng = np.random.default_rng(1)
    x = rng.random((150, 2))
    y = Process(x, np.ones(150), length).L @ rng.standard_normal(150)
    model = likeliest(x, y)
    assert length / 1.5 < model.length < length * 1.5
    assert likeliest(x, y, model).length == model.length


@pytest.mark.parametrize("gap", [-2, 0, 0.7])
def test_expected_improvement_is_that_mean(gap):
    exact = scipy.stats.norm(gap, 1.3).expect(lambda gain: gain, lb=0)
    assert improvement(gap, 1.3) == pytest.approx(exact)
    assert improvement(gap, 0.0) == pytest.approx(max(gap, 0))


@pytest.mark.parametrize(
    ("formula", "more"),
    [
        ("x^2 + y^2", {"integrality": [True, False]}),
        ("x^2 + y^2", {"options": {"acquisition": "bound", "kappa": 0, "length": 100}}),
        ("max(0, x)", {}),
        ("floor(3x) + floor(3y)", {}),
        ("log(x) + sqrt(y)", {}),
        ("1e300 x", {}),
        ("1e-300 x", {}),
        ("1e15 + x", {}),
    ],
)
def test_nothing_breaks_the_factorisation(formula, more):
    result = stochopt.minimize(formula, SQUARE, "bayes", seed=1, max_evals=45, **more)
    assert result.nfev == 45 and np.isfinite(result.fun)


def test_the_units_do_not_matter():
    plain = Spy()
    scaled = Spy(lambda x: 2.0**40 * plain.fun(x / 1024))
    stochopt.minimize(plain, SQUARE, "bayes", seed=1, max_evals=12)
    stochopt.minimize(scaled, [(-1024, 1024)] * 2, "bayes", seed=1, max_evals=12)
    assert np.array(scaled.points) / 1024 == pytest.approx(np.array(plain.points))


def test_the_budgets():
    assert stochopt.minimize("x^2", [(-1, 1)], "bayes", seed=1).nfev == 40
    with pytest.raises(ValueError, match="at most 500, not 501"):
        stochopt.minimize("sphere", method="bayes", max_evals=501)
    with pytest.raises(ValueError, match="at most 150"):
        resolve(chapters()["bayesian_optimisation"], {"evals": 151})


@pytest.mark.parametrize("options", [{"xi": 0.1}, {"acquisition": "bound"}])
@pytest.mark.parametrize("function", ["branin", "three-peaks"])
def test_the_pictures_are_the_model_that_chooses(function, options):
    trace = stochopt.record(function, method="bayes", seed=1, max_evals=13, options=options)
    frame = [each for each in map(trace.frame, range(len(trace))) if each.kind.ask][-1]
    low, high = np.array(trace.problem.bounds).T
    spread = np.random.default_rng(1).uniform(low, high, (300, 2))
    at = np.vstack([frame["chosen"], frame["points"][0], spread]).T
    mean, sigma, score = ours = [evaluator(layer.tree, frame)(at) for layer in trace.layers]

    assert (mean[0], 2 * sigma[0]) == pytest.approx(
        (float(frame["expected"]), float(frame["half"]))
    )
    assert mean[1] == pytest.approx(trace.problem(frame["points"][0]), abs=1e-4 * np.ptp(mean))
    assert sigma[1] < 1e-3 * sigma.max()
    assert ((trace.layers[2].sign or trace.problem.sign) * score).argmin() == 0
    sent = (pack(trace), frame.index, *([*map(repr, row)] for row in at.tolist()))
    for own, theirs in zip(ours, in_node("layers", [sent])[0], strict=True):
        np.testing.assert_allclose(theirs, own, atol=1e-6 * np.ptp(own))


def bumpy(x):
    return (x[0] - 7) ** 2 + (x[1] - 3) ** 2 + 3 * np.sin(x[0] * x[1])


@pytest.mark.parametrize(
    ("fun", "whole", "options"),
    [
        (bumpy, [True, True], {}),
        (bumpy, [True, True], {"acquisition": "bound", "kappa": 0, "initial": 20}),
        (sum, [True, False], {"acquisition": "bound"}),
        (sum, [False, False], {"acquisition": "bound"}),
    ],
)
def test_no_point_is_evaluated_twice(fun, whole, options):
    spy, arguments = Spy(fun), {"integrality": whole, "options": options, "max_evals": 40}
    stochopt.minimize(spy, [(1, 10)] * 2, "bayes", seed=1, **arguments)
    assert len({*map(tuple, spy.points)}) == 40


def test_a_small_box_of_whole_numbers_ends_when_every_point_is_known():
    spy = Spy(bumpy)
    trace = stochopt.record(spy, [(0.5, 3.5), (1, 4)], "bayes", seed=1, integrality=[True, True])
    assert len({*map(tuple, spy.points[:12])}) == 12
    assert trace.result.nfev <= 12 + 5  # the answer and its neighbours are checked
    assert trace.result.success
    assert "Every point of the box has been evaluated" in trace.frame(-1).sentence
