from functools import partial

import numpy as np

from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import outcomes, usually
from tests.support.turned import SLANTED_VALLEY, UPRIGHT_VALLEY, solved

preset = partial(methods.preset, "nelder_mead")


def test_crawling_down_the_valley():
    trace = preset("Crawling down the valley").record()
    assert trace.outcome.fun < 1e-6 and trace.outcome.history[-1][0] < 250
    simplexes = np.array(trace.reader.history("simplex", len(trace) - 1, 1000))
    axes = np.linalg.svd(simplexes - simplexes.mean(axis=1, keepdims=True), compute_uv=False)
    assert axes[8].prod() < axes[0].prod() / 10
    assert np.median(axes[:, 0] / axes[:, 1]) > 5


def test_pattern_search_in_the_valley():
    trace = preset("Pattern search in the valley").record()
    assert trace.outcome.reason == "budget" and trace.outcome.fun > 1e-4
    assert trace.frame(-1)["longest"] < trace.frame(0)["longest"] / 100


def test_trapped_on_rastrigin():
    traces = [preset("Trapped on Rastrigin").record()]
    traces += [preset("Trapped on Rastrigin", seed=seed).record() for seed in range(100, 119)]
    near = [np.abs(t.outcome.x - t.frame(0)["points"][0]).max() < 1.5 for t in traces]
    trapped = [t.outcome.reason == "converged" and t.outcome.fun > 0.9 for t in traces]
    assert usually(np.logical_and(near, trapped))


def test_a_shrink():
    lesson = preset("A shrink")
    start = next(each.frame for each in lesson.chapter.presets if each.title == "A shrink")
    trace = lesson.record()
    titles = [trace.frame(start + k).title for k in range(4)]
    assert titles[0].endswith("contraction")
    assert titles[2:] == ["The contraction fails", "Shrink"]
    for seed in range(10):
        assert preset("A shrink", function="sphere", seed=seed).record().frame(-1)["n_shrink"] == 0


def test_behind_a_barrier():
    runs = outcomes(preset("Behind a barrier"))
    assert usually([abs(run.fun - 1) < 0.01 and np.abs(run.x).max() < 0.05 for run in runs])


def test_without_the_barrier_the_simplex_goes_on_to_the_optimum():
    free = {"function": "100(y - x^2)^2 + (1 - x)^2", "bounds": "-1.5:1.5,-0.5:1.5"}
    assert solved(preset("Behind a barrier", **free)) > 0.8


def test_it_is_the_slant_that_slows_pattern_search():
    upright, slanted = (
        outcomes(preset("Pattern search in the valley", **valley), 1)[0].nfev
        for valley in (UPRIGHT_VALLEY, SLANTED_VALLEY)
    )
    assert slanted > 4 * upright


def test_contractions_do_most_of_the_work_on_a_round_bowl():
    for seed in range(3):
        last = lesson_of("nelder_mead", function="sphere", seed=seed).record().frame(-1)
        assert last["n_inner"] > last["n_reflect"] + last["n_expand"]


def test_an_unlucky_first_simplex():
    checked = preset("An unlucky first simplex").record()
    titles = [checked.frame(index).title for index in range(len(checked))]
    assert checked.frame(titles.index("A neighbour is better"))["checked"].tolist() == [0, 0]
    assert "Start again" in titles and checked.outcome.x.round(3).tolist() == [0, -0.5]
    trace = preset("An unlucky first simplex", tol=1e-6).record()
    assert trace.outcome.reason == "converged" and trace.outcome.x.tolist() == [0, 0]
    moves = trace.frame(-1)
    assert moves["n_inner"] == trace.outcome.nit
    for run in outcomes(preset("An unlucky first simplex", initial_simplex=""), 5):
        assert run.x.round(3).tolist() == [0, -0.5]
