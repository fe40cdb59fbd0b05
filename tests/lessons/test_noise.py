from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

import stochopt
from stochopt.engine.driver import run
from stochopt.lessons.lesson import resolve
from stochopt.lessons.snippet import snippet
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import usually

preset = partial(methods.preset, "noise")
outcomes = partial(methods.outcomes, runs=10)


def truths(ends):
    return np.array([each.extras["fun_true"] for each in ends])


@cache
def plain():
    return outcomes(preset("Luck favours the gambler"))


def test_better_than_possible():
    for each in outcomes(preset("Better than possible"), runs=4):
        assert each.history[-1][1] < -3 and each.scores[-2][1] > 0


def luckiest_levels(lesson):
    latest = {}
    for seed in range(lesson.job.seed, lesson.job.seed + 7):
        run(replace(lesson.job, seed=seed), callback=lambda x, *_, s=seed: latest.update({s: x[0]}))
    return np.array([*latest.values()])


def test_luck_favours_the_gambler():
    title, even = "Luck favours the gambler", {"noise": 2.5, "bounds": "0:150,10:160"}
    assert usually(luckiest_levels(preset(title)) < 41 - 8)
    # Where the noise is the same everywhere, luck has no favourite.
    assert abs(np.median(luckiest_levels(preset(title, function="(x-41)^2/99", **even))) - 41) < 4


def test_average_the_repeats():
    assert usually(truths(outcomes(preset("Average the repeats"))) < truths(plain()))


def test_lucky_values_fade():
    lesson = preset("Lucky values fade")
    assert usually(truths(outcomes(lesson)) < truths(plain()))
    last = lesson.record().frame(-1)
    luck = lesson.job.problem(last["bests"].T) - last["f_bests"]
    assert 0 < luck.mean() < (last["f_there"] - last["f_seen"]) / 2


def test_finite_differences_fail():
    title = "Finite differences fail"
    assert usually(truths(outcomes(preset(title))) > 0.5)
    assert all(each.fun < 1e-9 for each in outcomes(preset(title, noise=0)))


def test_two_probes_far_apart():
    title = "Two probes, far apart"
    assert truths(outcomes(preset(title), runs=4)).max() < 0.01
    assert np.median(truths(outcomes(preset(title, c=1e-6), runs=4))) > 0.5


def test_the_same_customers():
    title = "The same customers"
    assert usually(truths(outcomes(preset(title))) < truths(outcomes(preset(title, common=False))))


def test_the_records_of_pure_noise():
    draws = np.random.default_rng(0).standard_normal((400, 1000))
    records = [draws[:, :count].min(axis=1).mean() for count in (100, 1000)]
    assert records == pytest.approx([-2.5, -3.2], abs=0.08)


def test_resampling_learns_nothing_from_the_same_customers():
    last = preset("Lucky values fade", common=True, evals=200).record().frame(-1)
    assert last["f_led"] == pytest.approx(last["f_bests[leads]"])


@pytest.mark.parametrize("settings", [{"common": True}, {"function": "x^2+y", "noise": 1}])
def test_the_snippet_repeats_the_run(settings):
    lesson, names = lesson_of("noise", evals=90, repeats=2, **settings), {}
    exec(snippet(lesson), names)
    assert names["trace"].to_csv() == lesson.record().to_csv()


def test_repeats_go_with_the_noise():
    noisy = lesson_of("differential_evolution", noise=1, repeats=3)
    quiet = resolve(noisy.chapter, noisy.changed({"noise": "0"}))
    assert (noisy.job.repeats, quiet.job.repeats) == (3, 1) and "repeats" not in quiet.query


def test_the_star_is_called_the_answer_once_it_has_left_the_best_value_seen():
    trace = lesson_of("noise", evals=200).record()
    for index, name in ((100, "best seen"), (-1, "answer")):
        stars = [mark for mark in trace.frame(index).marks if mark.role == "best"]
        assert [mark.style["legend"] for mark in stars] == [name]


@pytest.mark.parametrize("days", [20, 60, 240])
def test_the_chart_knows_the_scatter_of_one_simulation(days):
    shop = stochopt.problem("inventory", days=days).begin(1)
    assert shop.values(shop.optima.repeat(500, 0)).std() == pytest.approx(shop.scatter, rel=0.2)
