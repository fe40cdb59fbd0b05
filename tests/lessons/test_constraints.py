from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from stochopt.assignments.tuning import ChapterTuning
from stochopt.engine import driver
from stochopt.engine.evaluation.penalty import LURED
from stochopt.engine.showing.expression import evaluator
from stochopt.engine.verdict import ON_EDGE
from stochopt.lessons.chapters.constraints import CHAPTER, CIRCLE, CRAMPED
from stochopt.lessons.snippet import snippet
from stochopt.problems.continuous.truss import mass, stress
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import outcomes, usually

preset = partial(methods.preset, "constraints")
lesson = partial(lesson_of, "constraints")


def test_too_light_a_penalty():
    (light,), (enough,) = (
        outcomes(preset("Too light a penalty", penalty_weight=w), 1) for w in (1.5, 2)
    )
    assert LURED in light.message and not light.success
    assert enough.success and enough.fun == pytest.approx(1.9625, abs=1e-4)


@pytest.mark.parametrize(("weight", "ends_at"), [(2, 1.4), (3.8, 1.016), (4, 1)])
def test_an_idle_second_constraint_doubles_the_weight_that_is_needed(weight, ends_at):
    trace = lesson(handling="penalty", penalty_weight=weight, constraints="x1 <= 1000").record()
    assert stress(trace.frame(-1)["points"].T) == pytest.approx(ends_at, abs=0.003)
    assert trace.outcome.success == (weight > 2 * 1.9625)


def test_a_needle_behind_a_barrier():
    title = "A needle behind a barrier"
    assert usually([each.reason == "infeasible" for each in outcomes(preset(title), 7)])
    ranked = outcomes(preset(title, handling="feasible-first", evals=500), 3)
    assert usually([each.reason != "infeasible" for each in ranked])


def test_an_equality():
    light, heavy = (outcomes(preset("An equality", penalty_weight=w), 4) for w in (1, 1000))
    assert usually([each.success and each.fun < -1.999 for each in light])
    assert usually([each.reason == "infeasible" or each.fun > -1.99 for each in heavy])


def test_whole_millimetres():
    (outcome,) = outcomes(preset("Whole millimetres"), 1)
    assert outcome.x == pytest.approx([11, 87.3], abs=0.05)
    assert (round(outcome.fun, 2), round(mass([11, 100]), 2)) == (1.98, 2.11)
    assert stress([10, 100]) > 1


def test_stalled_on_the_edge():
    (checked,) = outcomes(preset("Stalled on the edge"), 1)
    assert checked.success and checked.fun == pytest.approx(1.9625, abs=1e-3)
    (outcome,) = outcomes(preset("Stalled on the edge", tol=1e-6), 1)
    assert outcome.fun > 2 and stress(outcome.x) == pytest.approx(1, abs=1e-4)
    assert outcome.reason == "converged" and ON_EDGE in outcome.message


@pytest.mark.parametrize("handling", ["barrier", "penalty", "feasible-first"])
def test_a_valley_cut_in_two(handling):
    ends = outcomes(preset("A valley cut in two", handling=handling, evals=700), 3)
    assert usually([np.abs(each.x).max() < 0.1 and abs(each.fun - 1) < 0.1 for each in ends])


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"integers": "both", "handling": "penalty"},
        {"constraints": CRAMPED, "handling": "penalty", "penalty_weight": 0.5},
        {"constraints": "0.001 x <= 0.015", "handling": "feasible-first", "maximize": True},
        {**CIRCLE, "handling": "penalty"},
        {
            "function": "1000(x^2 + y^2)",
            "constraints": "x <= 1",
            "handling": "feasible-first",
            "x0": "0,0",
        },
    ],
)
def test_the_picture_is_what_the_method_is_told(settings):
    trace = lesson(evals=80, **settings).record()
    last = trace.frame(-1)
    with np.errstate(all="ignore"):
        drawn = evaluator(trace.plane.backdrop.tree, last)(last["trial~80"].T)
    told = last["f_trial~80"]
    assert np.nan_to_num(trace.problem.sign * drawn, nan=np.inf) == pytest.approx(told)


def test_the_drawing_is_of_the_last_truss_tried():
    frame = lesson(evals=40).record().frame(30)
    trial = frame["trial"]
    assert (frame["joint"][1], frame["mass"]) == (-trial[1], mass(trial))
    assert (frame["overload"] > 0) == (frame["f_trial"] == np.inf)


def test_the_snippet_carries_the_weight():
    posed, names = lesson(handling="penalty", penalty_weight=0.5, evals=60), {}
    exec(snippet(posed), names)
    assert names["trace"].result.message == driver.run(posed.job).message


def test_a_run_that_misses_the_circle_does_not_pass_the_challenge():
    lenient = replace(CHAPTER, challenge=replace(CHAPTER.challenge, runs=2, within=99))
    assert not any(ChapterTuning(lenient).mark({"penalty_weight": 0.01}, "").runs)
