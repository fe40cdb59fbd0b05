"""Python and the player's JavaScript give the same numbers, values, words and geometry."""

import itertools
import re
from itertools import groupby

import numpy as np
import pytest

import stochopt
from stochopt.engine.showing.expression import BINARY, UNARY, evaluator
from stochopt.lessons.course import chapter_of
from stochopt.methods import registry
from stochopt.problems.continuous.landscape import Static, landscapes
from stochopt.problems.formula import parse
from stochopt.replay.export.payload import pack
from stochopt.replay.geometry import outlines
from stochopt.replay.wording import number
from stochopt.tours.place import find, read_place
from tests.support.frames import first_of_each_kind
from tests.support.lessons import lesson_of, opening_run
from tests.support.node import in_node

EDGES = [0, 0.1, 0.5, 1, 1.5, 2, 2.5, 3, 0.7, 1e-300, 1e300, np.inf]
PLACES = ("start", "before end", "frame 40", "evaluation 90", "generation 2", "generation 9999")
PLACES += ("Evaluate #3", "before mirror after generation 1", "Mirroring #2", "Nonsense")
OPERANDS = [*EDGES, *(-x for x in EDGES[1:]), np.nan]


def test_numbers():
    rng = np.random.default_rng(1)
    carries = [m * 10.0**e for m in (1, 1.005, 1.25, 9.994, 9.995, 9.996) for e in range(-8, 23)]
    drawn = (rng.uniform(-1, 1, 2000) * 10.0 ** rng.integers(-12, 18, 2000)).tolist()
    values = [*map(float, OPERANDS), 999.6, 999_999.5, 5e-324, *carries, *drawn]
    cases = list(itertools.product(values, (2, 3, 4, 7, 17)))
    theirs = in_node("number", [(repr(value), digits) for value, digits in cases])
    ours = [number(*case) for case in cases]
    assert [each for each in zip(cases, ours, theirs, strict=True) if each[1] != each[2]] == []
    assert number(999.6) == "1000"


def test_expressions():
    formulas = [f"{name}(x)" for name in UNARY if name != "neg"]
    formulas += [f"{name}(x, y)" for name in BINARY if name.isalnum()]
    formulas += ["x^y", "x^2", "x/y", "-x^2/y/3 + pi e", "(-8)^(1/3) + x", "1/(x - x)", "2"]
    edges = np.array(list(itertools.product(OPERANDS, repeat=2))).T
    cases = [(formula, edges) for formula in formulas]
    inside = np.random.default_rng(1).uniform(-5, 5, (2, 50))
    cases += [(each.formula, inside) for each in landscapes().values() if isinstance(each, Static)]
    sent = [(parse(text).tree, *([*map(repr, row)] for row in xy.tolist())) for text, xy in cases]
    for (formula, points), theirs in zip(cases, in_node("expression", sent), strict=True):
        with np.errstate(all="ignore"):
            ours = evaluator(parse(formula).tree)(points)
        np.testing.assert_allclose([*map(float, theirs)], ours, rtol=1e-10, err_msg=formula)


SPREADS = {
    "Spread widely": (0.3, np.inf),
    "Searching one region": (0.01, 0.45),
    "Searching one small spot": (0, 0.015),
}


def assert_same_frames(trace):
    indices = first_of_each_kind(trace) + list(range(7, len(trace), len(trace) // 25 + 1))
    places = [(read_place(text), after) for text in PLACES for after in (-1, 30)]
    (answers,) = in_node("run", [(pack(trace), indices, [(p._asdict(), a) for p, a in places])])
    assert answers["places"] == [find(trace, *each) for each in places]
    assert [find(trace, read_place(name)) for name in answers["names"]] == indices
    for index, (words, paths) in zip(indices, answers["frames"], strict=True):
        frame = trace.frame(index)
        labels = [frame.fill(mark.style.get("label", "")) for mark in frame.marks]
        assert words == [frame.title, frame.sentence, *labels]
        for mark, drawn in zip(frame.marks, paths, strict=True):
            ours = [path.ravel() for path in outlines(frame, mark) if np.isfinite(path).all()]
            np.testing.assert_allclose(drawn, np.concatenate([[], *ours]), rtol=1e-9, atol=1e-12)
    return answers


def assert_auto_arrives(trace, beats):
    indices, stops = [beat["index"] for beat in beats], trace.recorder.frame_stops
    assert indices == sorted(set(indices)) and indices[-1] == len(trace) - 1
    assert (30 if len(trace) > 100 else 0) < beats[-1]["at"] < 50
    made = trace.frame(0)["nfe"]
    first = next(k for k in range(1, len(trace)) if stops[k] and trace.frame(k)["nfe"] > made)
    assert indices[:first] == list(range(1, first + 1))
    assert beats[0]["stay"] == 3
    events = [k for k in first_of_each_kind(trace) if trace.frame(k).kind.event]
    firsts = {trace.frame(k).kind.event: k for k in reversed(events)}
    lingered = {beat["index"] for beat in beats if beat["read"]}
    assert {k for k in firsts.values() if k > first} <= lingered
    assert all(beat["stay"] > 2 for beat in beats[first:] if beat["read"])


@pytest.mark.parametrize(("slug", "method"), [(chapter_of(m).slug, m) for m in registry()])
def test_words_geometry_places_and_pace(slug, method):
    trace = opening_run(slug, method)
    answers = assert_same_frames(trace)
    assert_auto_arrives(trace, answers["beats"])
    for index, _, title, sentence in answers["overviews"][::10]:
        assert_true_of(trace.frame(index), title, sentence)


def assert_true_of(frame, title, sentence):
    assert "undefined" not in sentence and "NaN" not in sentence
    if said := re.search(r"best value last improved at evaluation ([\d,]+)", sentence):
        gains = [
            n
            for n, f in frame.trace.outcome.history
            if f == frame.trace.problem.sign * frame["f_best"]
        ]
        assert gains[-1] <= int(said[1].replace(",", "")) <= frame["nfe"]
    if said := re.search(r"of the points span about ([\d.]+)%", sentence):
        x0, y0, x1, y1 = frame.trace.plane.box
        points = np.sort(frame["points"].reshape(-1, frame.trace.problem.dim)[:, :2], axis=0)
        strays = len(points) // 5
        spread = max(
            (points[-strays - 1 :] - points[: strays + 1]).min(axis=0) / [x1 - x0, y1 - y0]
        )
        assert float(said[1]) / 100 == pytest.approx(spread, rel=0.34)
        assert SPREADS[title][0] <= spread <= SPREADS[title][1]


def overviews(slug, **settings):
    (answers,) = in_node("run", [(pack(lesson_of(slug, **settings).record()), [], [])])
    return [words for _, _, *words in answers["overviews"]]


def test_fast_play_tells_of_three_stages_of_crs_without_flicker():
    titles = groupby(title for title, _ in overviews("controlled_random_search"))
    assert [title for title, _ in titles] == [*SPREADS]


def test_fast_play_claims_no_value_while_all_is_forbidden():
    told = overviews("constraints", constraints="x1 <= 15; x2 <= 40")
    assert all(sentence.startswith("Nothing has been found yet.") for _, sentence in told)


def test_fast_play_counts_the_changes_of_a_landscape():
    assert (
        "changed 2 times, last at evaluation 1,000" in overviews("moving_peaks", evals=1400)[-1][1]
    )


def test_marks_are_cropped_to_the_view_of_a_surface():
    rect = {"x0": 0, "y0": 0, "x1": 2, "y1": 2}
    dots, line, filled = in_node(
        "cropped",
        [
            ({"mark": {"shape": "dots"}, "paths": [[1, 1], [3, 1]]}, rect),
            ({"mark": {"shape": "path"}, "paths": [[1, 1, 3, 1, 3, 0.5, 1, 0.5]]}, rect),
            ({"mark": {"fill": 1}, "paths": [[1, 1, 9, 1, 1, 9, 1, 1]]}, rect),
        ],
    )
    assert dots == [[[1, 1], []]]
    assert line == [[[1, 1, 2, 1]], [[2, 0.5, 1, 0.5]]]
    (area,), *edges = filled
    assert {*zip(area[::2], area[1::2], strict=True)} == {(1, 1), (2, 1), (2, 2), (1, 2)}
    assert edges == [[[1, 1, 2, 1]], [[1, 2, 1, 1]]]


@pytest.mark.parametrize(("budget", "seconds"), [(7, (3, 30)), (10_000, (30, 50))])
def test_auto_arrives_whatever_the_budget(budget, seconds):
    trace = stochopt.record("sphere", method="blind", seed=1, max_evals=budget)
    (answers,) = in_node("run", [(pack(trace), [], [])])
    assert_auto_arrives(trace, answers["beats"])
    assert seconds[0] < answers["beats"][-1]["at"] < seconds[1]


@pytest.mark.parametrize("dim", [1, 2, 4])
def test_a_covariance_ellipse_lies_at_one_standard_deviation(dim):
    trace = stochopt.record(stochopt.problem("sphere", dim), method="cma-es", seed=1, max_evals=200)
    assert_same_frames(trace)
    frame = trace.frame(len(trace) // 2)
    mark = next(mark for mark in frame.marks if mark.shape == "covariance")
    centre, matrix = (frame[ref] for ref in mark.refs)
    offsets = outlines(frame, mark)[0][:, :dim] - centre[:2]
    squares = (offsets @ np.linalg.inv(matrix[:2, :2]) * offsets).sum(axis=1)
    assert (squares.max() if dim == 1 else squares) == pytest.approx(1)
