from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

import stochopt
from stochopt.lessons.snippet import snippet
from stochopt.problems.fitting.findings import plus_minus
from stochopt.problems.fitting.kind import FITTING, KEPT, PACKED
from stochopt.problems.fitting.sets import DATA_SETS
from stochopt.problems.link_text import for_link
from stochopt.replay.export.grid import sample_grid
from stochopt.replay.export.payload import pack
from stochopt.replay.geometry import outlines
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import found, outcomes, usually
from tests.support.node import in_node

preset = partial(methods.preset, "curve_fitting")
lesson = partial(lesson_of, "curve_fitting")


def own(rows):
    u, v = np.random.default_rng(1).uniform(1, 2, (2, rows)).round(3)
    return pd.DataFrame({"u": u, "v": v, "y": (2 * u**1.5 + 3 * v).round(1)}).to_csv(index=False)


def test_a_long_thin_valley():
    trace = preset("A long thin valley").record()
    a, b = trace.frame(len(trace) // 6)["points"].T
    assert np.corrcoef(np.log(a), np.log(b))[0, 1] < -0.9 and a.max() > 1.3 * a.min()


def test_a_false_frequency():
    (end,) = outcomes(preset("A false frequency"), 1)
    assert end.reason == "converged" and abs(end.x[0] - 2) > 1
    assert found(preset("A false frequency", x0="2.1,3"), 1) == [True]


def test_no_starting_guess():
    assert usually(found(preset("No starting guess"), 10))


@pytest.mark.parametrize(("slipped", "slope"), [("length", 1.5), ("load", 0.06)])
def test_absolute_errors_resist_a_wrong_y_but_not_a_wrong_x(slipped, slope):
    load, length = lesson(function="outliers").job.problem.scenery().variables["data"].T.copy()
    length[[14, 17, 18]] *= 10  # the rows as they were before the slips
    {"load": load, "length": length}[slipped][14] *= 10
    errors = stochopt.minimize(
        lambda p: np.abs(length - p[0] - p[1] * load).sum(), [(0, 20), (0, 3)], seed=1
    )
    assert errors.x[1] == pytest.approx(slope, abs=0.03)


def test_squares_chase_outliers_and_absolute_errors_resist():
    squares, absolute = preset("Squares chase outliers"), preset("Absolute errors resist")
    assert all(found(squares, 1) + found(absolute, 1))
    problem = absolute.job.problem
    (a, b), (load, length) = problem.x_opt, problem.scenery().variables["data"].T
    assert squares.job.problem.x_opt[1] < 1.5 / 2 and b == pytest.approx(1.5, abs=0.02)
    misses = np.abs(length - a - b * load)
    assert ((misses < 1e-6).sum(), (misses > 2).sum()) == (2, 3)
    assert np.polyfit(load[misses < 2], length[misses < 2], 1)[0] == pytest.approx(1.5, abs=0.05)
    assert not any(found(lesson(function="outliers", loss="absolute", method="cg", tol=1e-6), 5))


def test_a_third_parameter():
    problem = preset("A third parameter", pair="A,ω").job.problem
    amplitudes = np.linspace(0, 2, 41)
    for omega in (0.7, 1.2, 3, 3.5, 4.5):
        points = np.column_stack(np.broadcast_arrays(amplitudes, omega, problem.held[2]))
        assert amplitudes[problem.values(points).argmin()] < 0.3


def test_the_answers_to_the_questions():
    line = {"model": "y = b*x", "ranges": "b=0:5"}
    squares, sizes = (
        stochopt.problem("own-data", table="x,y\n1,2\n2,3\n3,10", **line, loss=loss)([2])
        for loss in ("squares", "absolute")
    )
    assert (squares, sizes) == (17, 5)
    level = lesson(model="uptake = a*b*t").job.problem.least_squares
    assert level.undetermined == ["a", "b"]


@pytest.mark.parametrize("loss", ["squares", "absolute"])
@pytest.mark.parametrize("name", DATA_SETS)
def test_the_marked_optimum_is_the_best_point(name, loss):
    problem = stochopt.problem(name, loss=loss)
    grid = np.reshape(np.meshgrid(*(np.linspace(*side, 60) for side in problem.bounds)), (2, -1))
    start, tight = grid[:, problem(grid).argmin()], {"xatol": 1e-8, "fatol": 1e-10}
    best = minimize(problem, start, method="Nelder-Mead", options=tight)
    assert (best.fun, best.x) == (pytest.approx(problem.f_opt), pytest.approx(problem.x_opt))


@pytest.mark.parametrize("loss", ["squares", "absolute"])
def test_the_drawn_residuals_add_up_to_the_trials_value_in_both_languages(loss):
    model = {"model": "uptake = a*sqrt(t - b) + c", "ranges": "a=0:5, b=-1:0.5, c=0:1"}
    trace = lesson(**model, loss=loss, pair="b,c", evals=40).record()
    frame, marks = trace.frame(-1), trace.views[1].marks
    misses = np.diff(np.array(outlines(frame, marks[1]))[:, :, 1])
    assert (misses**2 if loss == "squares" else abs(misses)).sum() == pytest.approx(
        frame["f_trial"]
    )
    (theirs,) = in_node("graphs", [pack(trace)])
    shown = [mark for mark in marks if "tree" in mark.style and frame.shows(mark)]
    for mark, drawn in zip(shown, filter(None, theirs), strict=True):
        np.testing.assert_allclose(drawn, np.ravel(outlines(frame, mark)), rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("rows", [12, 200])
def test_the_landscape_is_a_slice_through_the_fit_and_the_snippet_repeats_the_run(rows):
    model = {"model": "y = a*u^b + c*v", "ranges": "a=0:4, b=0:3, c=0:6", "pair": "c,a"}
    posed = lesson(function=for_link(own(rows), PACKED, KEPT), **model, evals=40)
    trace, problem, names = posed.record(), posed.job.problem, {}
    assert problem.held == pytest.approx([3, 2, 1.5], rel=0.1)
    c, a, values = sample_grid(trace.frame(0), trace.plane)
    assert values[7, 30] == pytest.approx(problem([c[30], a[7], problem.held[2]]))
    exec(snippet(posed), names)
    assert names["trace"].to_csv() == trace.to_csv()


def test_a_large_table_stays_with_its_visitor_and_has_limits(monkeypatch):
    function = for_link(table := own(5000), PACKED, KEPT)
    monkeypatch.setattr(FITTING, "kept", lambda: {function: table})
    assert len(lesson(function=function).job.problem.regression.observed) == 5000
    with pytest.raises(ValueError, match="a lesson can make 20,000"):
        lesson(function=function, evals=20_001)
    with pytest.raises(ValueError, match="7 parameters; the limit here is 6"):
        lesson(model="uptake = a+b+c+d+f+g+h", ranges=",".join(f"{n}=0:1" for n in "abcdfgh"))
    monkeypatch.setattr(FITTING, "kept", dict)
    with pytest.raises(ValueError, match="Load its file again"):
        lesson(function=function)


def test_without_bounds_the_box_surrounds_the_fit_which_stands_by_the_curve():
    table = "year,n\n2016,41\n2017,52\n2018,63\n2019,82\n2020,101\n2021,130\n2022,161\n2023,"
    own = {"function": for_link(table, PACKED, KEPT), "model": "n = a*exp(b*year)", "evals": 40}
    posed = lesson(**own, ranges="none")
    problem, chart = posed.job.problem, posed.record().views[1]
    assert ((problem.space.lower < problem.held) & (problem.held < problem.space.upper)).all()
    assert chart.findings[2].startswith("b = 0.229")
    assert chart.warnings == ("Skipped 1 incomplete row.",)
    assert lesson(**own, ranges="b=0.1:").job.problem.bounds[0][0] == 0.1
    # No box can hold this a of 1e203, so the run has b alone.
    falling = lesson(**own | {"model": "1/n = a*exp(-b*year)"}, ranges="none")
    assert falling.job.problem.names == ["b"] and len(falling.record().views[1].findings) == 3


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (9.9044, 1.234, "9.9 ± 1.2"),
        (-656.3012, 0.0043, "−656.3012 ± 0.0043"),
        (4.051e-9, 1.7e-10, "(4.05 ± 0.17)e−9"),
        (3.0, 0.0, "3"),
        (2.5, np.inf, "2.5 ± ∞"),
    ],
)
def test_a_value_is_rounded_by_its_error(value, error, text):
    assert plus_minus(value, error) == text
