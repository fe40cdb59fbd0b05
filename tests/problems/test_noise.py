"""Noisy problems: the estimate is honest, the budget holds, and watching changes nothing."""

import csv
import io
import json

import numpy as np
import pytest

import stochopt
from stochopt.engine import driver
from stochopt.engine.job import prepare
from stochopt.methods.de.de import DE
from stochopt.replay.export.payload import pack
from tests.support.frames import check_frames
from tests.support.methods import ON_A_BOX, Spy

BOX = [(-3, 3)] * 2


def simulation(seed=0, sign=1):
    """A sphere with standard normal noise."""
    rng = np.random.default_rng([seed, 99])
    return Spy(lambda x: sign * (x @ x + rng.standard_normal()))


def run(fun, method="de", bounds=BOX, call=stochopt.minimize, **arguments):
    return call(fun, bounds, method, **{"seed": 1, "max_evals": 200, "noisy": True, **arguments})


def fresh_values(spy, result):
    """Those of the unbroken run of evaluations at the answer with which a run ends."""
    elsewhere = np.flatnonzero((np.array(spy.points) != result.x).any(axis=1))
    return np.array(spy.values[elsewhere[-1] + 1 if len(elsewhere) else 0 :])


@pytest.mark.parametrize("method", ON_A_BOX)
def test_every_method_ends_on_a_fresh_estimate_watched_or_not(method):
    unwatched, watched = simulation(), simulation()
    arguments = {"max_evals": 121, "options": {"repeats": 2}}
    result = run(unwatched, method, **arguments)
    trace = run(watched, method, call=stochopt.record, **arguments)
    assert np.array_equal(watched.points, unwatched.points) and str(trace.result) == str(result)
    assert result.nfev == len(unwatched.points) <= 121
    assert np.array_equal(unwatched.points[0:20:2], unwatched.points[1:20:2])
    values = fresh_values(unwatched, result)
    assert any(
        (result.fun, result.fun_error)
        == pytest.approx((values[-n:].mean(), values[-n:].std(ddof=1) / n**0.5))
        for n in range(10, len(values) + 1)
    )
    assert "converged" not in result.message.lower() and "xl" not in result
    check_frames(trace, stride=200)


@pytest.mark.parametrize("method", ON_A_BOX)
def test_every_method_maximises_under_constraints_and_copes_with_tiny_budgets(method):
    rules = {"constraints": "x + y >= 1", "x0": [2, 1], "maximize": True, "max_evals": 70}
    for handling in ("barrier", "penalty"):
        result = run(simulation(sign=-1), method, constraint_handling=handling, **rules)
        assert result.x.sum() >= 1 and result.violation == 0
        assert abs(result.fun + result.x @ result.x) < 6 * result.fun_error
    for budget in (1, 2, 3):
        spy = simulation()
        result = run(spy, method, max_evals=budget)
        assert result.nfev == len(spy.values) == budget
        assert result.fun == pytest.approx(np.mean(spy.values[1:] or spy.values))
        assert np.isnan(result.fun_error) == (budget < 3) == ("standard error" in result.message)


@pytest.mark.parametrize("method", ["de", "spsa"])
def test_the_estimate_has_no_bias_and_its_error_covers(method):
    spies = [simulation(seed) for seed in range(120)]
    results = [run(spy, method, seed=seed, max_evals=120) for seed, spy in enumerate(spies)]
    misses = np.array([each.fun - each.x @ each.x for each in results])
    errors = np.array([each.fun_error for each in results])
    assert abs(misses.mean()) < 3 * misses.std() / len(misses) ** 0.5
    assert 0.87 < np.mean(abs(misses) < 2 * errors) < 0.99
    assert 0.85 < misses.std() / errors.mean() < 1.2
    assert np.mean([min(spy.values) for spy in spies]) < -1  # what would have been reported


def test_the_play_off_beats_the_luckiest_point():
    noisy = stochopt.problem("sphere", noise=2)
    ends = [driver.run(prepare(DE, noisy, None, seed, 600)) for seed in range(20)]
    luckiest, answers = np.array([[true for _, true in end.scores[-2:]] for end in ends]).T
    assert answers.mean() < 0.7 * luckiest.mean()
    assert [end.extras["fun_true"] for end in ends] == [noisy(end.x) for end in ends]


def test_a_callback_stops_the_search_and_the_estimate_follows():
    spy = simulation()
    result = run(spy, max_evals=None, callback=lambda intermediate_result: True)
    assert result.nfev == len(spy.values) == 40 + 30
    assert len(fresh_values(spy, result)) >= 10 and not result.success


def test_a_method_that_stops_by_itself_has_not_succeeded():
    result = run(simulation(), "cg", max_evals=5000)
    assert result.nfev < 5000 and not result.success and "proves nothing" in result.message
    assert run(simulation(), "sa", max_evals=1000).success


def test_only_a_weak_penalty_casts_doubt():
    rules = {"constraints": "x >= 2", "constraint_handling": "penalty", "max_evals": 600}
    assert all(run(simulation(seed), seed=seed, **rules).success for seed in range(3))
    rng = np.random.default_rng(0)
    assert "forbidden" in run(lambda x: rng.normal(30 * x[0]), penalty_weight=1, **rules).message


@pytest.mark.parametrize("method", ["spsa", "pso-resampling"])
def test_a_recommendation_is_rounded_and_has_its_fixed_coordinates(method):
    result = run(simulation(), method, [(-3, 3), (1, 1), (-3, 3)], integrality=[1, 0, 0])
    assert result.x[0] in (-1, 0, 1) and result.x[1] == 1


def test_a_box_that_is_one_point():
    result = run(simulation(), bounds=[(2, 2), (1, 1)])
    assert abs(result.fun - 5) < 3 * result.fun_error < 1


def test_values_that_are_missing_are_reported():
    rng = np.random.default_rng(0)
    result = run(lambda x: x @ x if rng.random() < 0.7 else np.nan)
    assert not result.success and "had no value" in result.message
    assert (result.fun, result.fun_error) == (result.x @ result.x, 0)
    for result in (run(lambda x: np.nan), run(simulation(), constraints="x > 9")):
        assert not result.success and np.isnan(result.fun_error)


def test_a_vectorized_simulation_and_a_plug_in_take_repeats():
    @stochopt.method("twice")
    def twice(box, dice, size=3):
        while True:
            yield box.sample(dice, size)

    sizes = []
    run(lambda x: sizes.append(x.shape[1]) or x[0], twice, vectorized=True, options={"repeats": 5})
    assert sizes[0] == 15 and sum(sizes) == 200


def test_added_noise_has_its_size_and_every_repeat_has_a_row():
    noisy = stochopt.problem("x^2 + y^2", bounds=BOX, noise=3)
    trace = stochopt.record(noisy, seed=1, max_evals=600, options={"repeats": 4})
    rows = np.array(list(csv.reader(io.StringIO(trace.to_csv())))[1:])[:, 1:4].astype(float)
    errors = rows[:, 2] - noisy(rows[:, :2].T)
    assert len(rows) == 600 and abs(errors.mean()) < 0.4 and errors.std() == pytest.approx(3, 0.1)
    assert trace.frame(-1)["f_trial~600"][:8] == pytest.approx(
        rows[:8, 2].reshape(2, 4).mean(axis=1).repeat(4)
    )
    assert "ptimum" not in trace.frame(-1).title + trace.frame(-1).sentence


@pytest.mark.parametrize("formula", ["sqrt(x) + y^2", "1/0", "1e308 x"])
@pytest.mark.parametrize("method", ["spsa", "pso-resampling", "cg", "scipy-de"])
def test_awkward_noisy_landscapes_can_be_sent(method, formula):
    trace = stochopt.record(
        stochopt.problem(formula, bounds=BOX, noise=1), method=method, seed=1, max_evals=70
    )
    assert json.loads(json.dumps(pack(trace), allow_nan=False))["frames"] == len(trace)
    assert trace.result.message in trace.frame(-1).sentence


@pytest.mark.parametrize(
    ("fun", "arguments", "message"),
    [
        ("sphere", {"options": {"repeats": 2}}, "noisy=True"),
        ("sphere", {"noisy": True, "max_evals": 30, "options": {"repeats": 21}}, "at most 20"),
        ("moving-peaks", {"noisy": True}, "stands still"),
        ("eight", {"noisy": True, "method": "aco"}, "on a box"),
    ],
)
def test_refusals(fun, arguments, message):
    with pytest.raises(ValueError, match=message):
        stochopt.minimize(fun, **arguments)
