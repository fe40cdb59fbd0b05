from functools import partial

import numpy as np
import pytest

from stochopt.assignments.tuning import ChapterTuning
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import outcomes, usually

preset = partial(methods.preset, "simulated_annealing")


def history(trace, name):
    return np.array(trace.reader.history(name, len(trace) - 1, 10**6))


def test_too_cold_to_escape():
    walk = history(preset("Too cold to escape").record(), "here")
    assert np.abs(walk - [4, -4]).max() < 0.2


def test_hot_enough_to_escape():
    lesson = preset("Hot enough to escape")
    assert usually([np.abs(run.x).max() < 1.5 for run in outcomes(lesson)])
    rates = history(lesson.record(), "rate")
    assert rates[:20].mean() > 3 * rates[-20:].mean()


def test_six_schedules():
    trace = preset("Six schedules").record()
    frame = trace.frame(0)
    assert len(trace.overlay.chart.marks) == 7
    assert frame["exponential"][:, 1] == pytest.approx(history(trace, "share"))
    assert np.median(frame["exponential"][:, 1]) < 0.02
    assert frame["logarithmic"][:, 1].min() > 0.15
    assert usually(exponential_wins())
    assert 0.3 <= exponential_wins(neighbourhood="fixed").mean() <= 0.7


def exponential_wins(**changes):
    quick, slow = (
        np.array([run.fun for run in outcomes(preset("Six schedules", cooling=name, **changes))])
        for name in ("exponential", "logarithmic")
    )
    return quick < slow


@pytest.mark.parametrize(
    ("function", "neighbourhood", "rises"),
    [
        ("x^2 + y^2", "shrinking", True),
        ("sqrt(x^2 + y^2)", "shrinking", False),
        ("x^2 + y^2", "fixed", False),
    ],
)
def test_the_share_accepted_rises_only_if_moves_shrink_and_the_slope_flattens(
    function, neighbourhood, rises
):
    lesson = lesson_of("simulated_annealing", function=function, neighbourhood=neighbourhood)
    rates = history(lesson.record(), "rate")
    assert (rates[-20:].mean() > rates[:20].mean()) == rises


def test_the_hint_is_about_the_length_of_the_moves():
    for neighbourhood in ("fixed", "shrinking"):
        lesson = lesson_of("simulated_annealing", neighbourhood=neighbourhood, reach=0.1)
        tuning = ChapterTuning(lesson.chapter)
        assert tuning.mark(tuning.choices_in(lesson), "").passed == (neighbourhood == "fixed")


def test_any_scale_will_do():
    lesson = preset("Any scale will do")
    formula = lesson.query["function"].replace("1000", "0.001")
    large, small = lesson.record(), preset("Any scale will do", function=formula).record()
    assert np.array_equal(history(large, "here"), history(small, "here"))
    assert large.frame(0)["temperature"] == pytest.approx(1e6 * small.frame(0)["temperature"])
