from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import stochopt
from stochopt.methods.es.one_fifth import SIGMA_CHART
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import Spy, found, outcomes, usually
from tests.support.turned import SLANTED_VALLEY, UPRIGHT_VALLEY, solved

preset = partial(methods.preset, "evolution_strategies")


def histories(lesson, name, runs=7):
    """Every value of a variable in the lesson's own run, and in runs with other seeds."""
    for seed in (lesson.job.seed, *range(1000, 999 + runs)):
        trace = replace(lesson, job=replace(lesson.job, seed=seed)).record()
        yield trace.frame(-1)[f"{name}~99999"]


def test_a_fixed_sigma_stalls():
    lesson = preset("A fixed σ stalls")
    assert all(rates[-20:].mean() < 0.03 for rates in histories(lesson, "rate", 3))
    assert usually(~found(lesson))
    assert usually(found(preset("A fixed σ stalls", adapt="one-fifth")))


def test_the_one_fifth_rule_finds_the_scale():
    lesson = preset("The one-fifth rule finds the scale")
    assert 0.4 < np.mean([rates[:5] for rates in histories(lesson, "rate", 3)]) < 0.6
    assert usually([s.max() > 5 * s[0] > s[-1] for s in histories(lesson, "step_size")])


def test_comma_can_step_back():
    for selection, steps_back in (("comma", True), ("plus", False)):
        lesson = preset("Comma can step back", selection=selection)
        for bests in histories(lesson, "f_first", 2):
            assert (np.diff(bests) > 0).any() == steps_back


def test_step_sizes_that_evolve():
    lesson = preset("Step sizes that evolve")
    assert usually([s[-1] < s[0] / 100 for s in histories(lesson, "step_size")])


def test_the_ellipse_turns_along_the_valley():
    lesson = preset("The ellipse turns along the valley")
    assert usually(found(lesson))
    trace = lesson.record()
    frames = [trace.frame(k) for k in range(len(trace)) if trace.frame(k).kind.line == "resize"]
    x = np.array([frame["mean"][0] for frame in frames[15:]])
    long_axes = np.array([np.linalg.eigh(frame["inner"])[1][:, 1] for frame in frames[15:]])
    floor = np.column_stack([np.ones_like(x), 2 * x]) / np.hypot(1, 2 * x)[:, None]
    assert np.median(np.abs((long_axes * floor).sum(axis=1))) > np.cos(np.radians(10))
    slopes = long_axes[:, 1] / long_axes[:, 0]
    assert slopes[0] < -1 < 1 < slopes[-1]


def test_a_circle_crawls():
    runs = methods.outcomes(preset("A circle crawls"))
    assert usually([run.reason == "budget" and run.fun > 1e-4 for run in runs])


def test_more_samples_see_the_bowl():
    assert usually(found(preset("More samples see the bowl")))
    assert usually(~found(preset("More samples see the bowl", population=6), 60))


def test_sigma_does_not_shrink_where_survival_says_nothing_about_it():
    noise = {"function": "sin(100000x + 317000y^2)", "bounds": "-5:5", "tol": "none"}
    lesson = preset("Step sizes that evolve", **noise, evals=500)
    assert all(s[-1] > s[0] / 3 for s in histories(lesson, "step_size", 3))


def test_a_sigma_for_each_axis_suits_only_an_upright_valley():
    upright, slanted = (
        solved(preset("Step sizes that evolve", **valley), 15)
        for valley in (UPRIGHT_VALLEY, SLANTED_VALLEY)
    )
    assert upright > slanted + 0.3


def test_the_one_fifth_rule_makes_it_harder_to_leave_a_dip():
    fixed, steered = (
        solved(lesson_of("evolution_strategies", function="rastrigin", adapt=adapt), 30, 0.9)
        for adapt in ("none", "one-fifth")
    )
    assert fixed > steered + 0.2


@pytest.mark.parametrize("method", ["es11", "es", "cma-es"])
def test_rescaling_f_changes_no_point(method):
    plain = Spy()
    scaled = Spy(lambda x: 1024 * plain.fun(x))
    for spy in (plain, scaled):
        stochopt.minimize(spy, [(-2, 2)] * 2, method, seed=1, max_evals=600, tol=None)
    both = min(len(plain.points), len(scaled.points))
    assert both > 100
    assert np.array_equal(plain.points[:both], scaled.points[:both])


@pytest.mark.parametrize("method", ["es11", "es"])
def test_trials_show_the_success_rate_and_the_rule_shows_sigma(method):
    trace = lesson_of("evolution_strategies", method=method, evals=60).record()
    shown = {(shot.kind.title, (shot.panel or SIGMA_CHART).title) for shot in trace.shots}
    assert {("A success", "Success rate"), ("Shorter steps", "Step size σ")} <= shown


def test_the_factor_that_shrinks_sigma_sets_the_pace():
    def costs(shrink):
        runs = outcomes(lesson_of("evolution_strategies", shrink=shrink), 10)
        return np.array([next((n for n, f in e.history if f < 1e-4), np.inf) for e in runs])

    assert usually(np.isinf(costs(0.98)))
    assert usually(costs(0.3) < costs(0.82) / 2)


def test_cma_es_pays_about_the_same_at_every_angle():
    runs = [outcomes(preset("Any angle will do", rotate=angle), 8) for angle in (0, 20, 45)]
    assert all(each.fun < 1e-4 for some in runs for each in some)
    costs = [np.median([each.nfev for each in some]) for some in runs]
    assert max(costs) < 1.2 * min(costs)


def test_start_again_with_twice_the_samples():
    title = "Start again, with twice the samples"
    assert usually(found(preset(title), 10))
    assert usually(~found(preset(title, restarts="none"), 10))
