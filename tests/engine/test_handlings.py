"""A penalty with a set weight, and feasible-first ranking."""

import numpy as np
import pytest

import stochopt
from stochopt.engine.evaluation.penalty import LURED
from stochopt.lab.plan.idle import idle_settings
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.runs import make_run
from stochopt.lab.run.watching import lesson_of
from tests.support.frames import check_frames

BOX = [(-5, 5)] * 2
RANKED = {"constraint_handling": "feasible-first", "seed": 1}


def weighted(weight, constraints="x + y >= 2", **more):
    rules = {"constraints": constraints, "constraint_handling": "penalty", "seed": 1} | more
    return stochopt.record("x^2 + y^2", BOX, "nelder-mead", penalty_weight=weight, **rules)


def test_a_set_weight_is_never_raised():
    light, enough = weighted(1, x0=[3, 3]), weighted(3)
    assert light.frame(-1)["trial"] == pytest.approx([0.5, 0.5], abs=1e-3)
    assert not light.result.success and LURED in light.result.message
    assert enough.result.success and enough.result.fun == pytest.approx(2, abs=1e-4)


def test_a_set_weight_is_in_the_users_units():
    last = weighted(1000, "0.001x + 0.001y >= 0.002").frame(-1)
    assert last["trial"] == pytest.approx([0.5, 0.5], abs=1e-3)


def test_too_light_a_weight_is_named_if_nothing_feasible_is_found():
    assert "weight is too small" in weighted(0.1, "x + y = 2").result.message


@pytest.mark.parametrize("weight", [0, -1, np.nan, np.inf, "heavy", True])
def test_a_weight_is_a_positive_number(weight):
    with pytest.raises(ValueError, match="weight must be a number above 0"):
        weighted(weight)


def test_a_weight_needs_a_penalty():
    with pytest.raises(ValueError, match="needs constraint handling penalty"):
        weighted(1, constraint_handling="barrier")


@pytest.mark.parametrize("fun", ["x^2 + y^2", "1e6(x^2 + y^2)", "sqrt(x)", "1e-9 y"])
def test_the_values_that_a_method_gets_follow_debs_rules(fun):
    rules = {"constraints": "x >= 1", "x0": [0, 0], "max_evals": 100, "tol": None, **RANKED}
    trace = stochopt.record(fun, BOX, "blind", **rules)
    points, told = trace.frame(-1)["trial~100"], trace.frame(-1)["f_trial~100"]
    order = [(1 - x[0], 0) if x[0] < 1 else (0, trace.problem(x)) for x in points]
    assert sorted(range(100), key=order.__getitem__) == told.argsort().tolist()
    check_frames(trace, stride=7)


def test_a_ceiling_that_proves_too_low_is_raised():
    rules = {"constraints": "x + y >= 2", "x0": [0, 0], **RANKED}
    trace = stochopt.record("1e6(x^2 + y^2)", BOX, "cma-es", **rules)
    assert trace.result.success and trace.result.fun == pytest.approx(2e6, rel=1e-6)
    assert "A higher cliff" in {shot.kind.title for shot in trace.shots}


def test_the_lab_keeps_and_replays_a_constrained_run():
    tasks = ["sphere+constraints=x>=1+handling=penalty+penalty_weight=3", "sphere+constraints=x>9"]
    link = "lab?contender=de&runs=1&evals=60&shift=true&functions=" + "&functions=".join(tasks)
    experiment = from_link(link)
    cells = list(experiment.cells.values())
    rows = [make_run(cell, 1) for cell in cells]
    assert rows[1].fun == np.inf and cells[0].shift(1) is None
    assert from_csv(to_csv(experiment, rows).encode()).rows == rows
    replay = lesson_of(cells[0], 1)
    assert (replay.chapter.slug, replay.record().outcome.fun) == ("constraints", rows[0].fun)


def test_the_lab_warns_of_a_weight_without_a_penalty():
    (warning,) = idle_settings(from_link("lab?contender=de&functions=truss+penalty_weight=3"))
    assert "penalty_weight has no effect" in warning
