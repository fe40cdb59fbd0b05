"""The geometry that CRS and DE show is the arithmetic that they did."""

import tracemalloc
from collections import deque

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stochopt
from stochopt.replay.tape import Tape, TapeReader
from stochopt.replay.wording import fill, number


def frames(line, method, **options):
    trace = stochopt.record("himmelblau", method=method, seed=1, max_evals=150, options=options)
    found = [frame for frame in map(trace.frame, range(len(trace))) if frame.kind.line == line]
    assert found
    return found


def test_reflections():
    for frame in frames("reflect", "crs", alpha=5, margin=1):
        v, g, corners = frame["points[vertex]"], frame["centroid"], frame["points[simplex]"]
        assert frame["values[vertex]"] == frame["values[simplex]"].max()
        assert g == pytest.approx((corners.sum(axis=0) - v) / 2)
        assert 1 <= frame["factor"] < 4
        assert frame["reflected"] == pytest.approx(g + frame["factor"] * (g - v))
        assert frame["far"] == pytest.approx(g + 4 * (g - v))


def test_each_fold_is_a_mirror_image_in_one_wall():
    for frame in frames("mirror", "crs", alpha=8):
        for start, end in zip(frame["fold_from"], frame["fold_to"], strict=True):
            (axis,) = np.flatnonzero(np.abs(start - end) > 1e-9)
            assert abs(start[axis] + end[axis]) / 2 == pytest.approx(5)


def test_the_member_shown_as_worst_is_the_one_replaced():
    for frame in frames("replace", "crs"):
        before = frame.trace.frame(frame.index - 1)
        changed = np.flatnonzero((before["points"] != frame["points"]).any(axis=1))
        assert changed.tolist() == ([before["values"].argmax()] if "Acc" in frame.title else [])
        assert frame["values"] == pytest.approx(frame.trace.problem(frame["points"].T))


def test_the_trial_point_is_a_corner_within_reach():
    for frame in frames("cross", "de"):
        r1, r2, r3 = frame["points[donors]"]
        assert frame["mutant"] == pytest.approx(r1 + 0.8 * (r2 - r3))
        assert frame["crossed"].tolist() in frame["corners"].tolist()


def test_no_frame_gives_the_verdict_away():
    for frame in frames("evaluate", "de"):
        assert frame["f_best"] == frame["f_trial~999"][:-1].min()
        curve = frame.trace.figure(frame.index).data[-1] if frame.index % 97 == 5 else None
        assert curve is None or max(curve.x) == frame["nfe"]


OTHERS = [None, 3, True, "text", "1.5", ["a", "b"], [1, 2], np.ones((8, 200), int), np.ones(0)]


@given(
    st.lists(st.tuples(st.integers(0, 7), st.floats()) | st.sampled_from(OTHERS), max_size=60),
    st.integers(1, 70),
)
def test_the_tape_gives_back_every_value(changes, batch):
    tape, table, written = Tape(), np.zeros((8, 200)), []
    for change in [(0, 0.0), *changes]:
        if type(change) is tuple:
            table = table.copy()
            table[change[0]] = change[1]
        written.append(table if type(change) is tuple else change)
    for start in range(0, len(written), batch):
        values = [each for value in written[start : start + batch] for each in (object(), value)]
        tape.add(["_private", "table"] * (len(values) // 2), values, range(2, len(values) + 1, 2))
    reader = TapeReader(tape)
    for frame, value in [*enumerate(written), *reversed(list(enumerate(written)))]:
        expected, read = np.nan if value is None else value, reader.latest("table", frame)
        assert read.shape == np.shape(expected)
        np.testing.assert_array_equal(read, expected)


def test_a_frame_keeps_what_its_step_saw_whatever_the_method_changes_later():
    def grow(v):
        (log := getattr(v, "log", [])).append(v.nfe)
        return {"log": log}

    note = stochopt.StepKind("note", "Note", "", derive=grow, ends_trial=True)

    def search(box, dice):
        x, recent = np.zeros(2), deque(maxlen=2)
        while True:
            yield x.copy()
            x += 1
            recent.append(x[0])
            yield note(x=x, pair=(x, x), nested=[[x]], recent=recent)

    method = stochopt.method("noting", "Noting", code="note  # note")(search)
    trace = stochopt.record("sphere", method=method, max_evals=3)
    seen = {
        name: [each.tolist() for each in trace.reader.history(name, len(trace) - 1, 9)[:2]]
        for name in ("x", "pair", "nested", "recent", "log")
    }
    assert seen == {
        "x": [[1, 1], [2, 2]],
        "pair": [[[1, 1]] * 2, [[2, 2]] * 2],
        "nested": [[[[1, 1]]], [[[2, 2]]]],
        "recent": [[1], [1, 2]],
        "log": [[1], [1, 2]],
    }


@pytest.mark.parametrize("batch", [400, 25, 5])
def test_a_table_that_changes_by_rows_is_mostly_patches_but_never_far_from_a_whole(batch):
    tables = np.tril(np.ones((400, 400))).reshape(-1, batch, 20, 20)
    tape = Tape()
    for each in tables:
        tape.add(["table"] * batch, list(each))
    reader = TapeReader(tape)
    wholes = np.flatnonzero([reader.slots[slot].rows == -1 for slot in tape.writes])
    assert wholes.tolist() == [0, 80, 160, 240, 320]


@pytest.mark.parametrize("odd", [[[1], [1, 2]], {"a": 1}, (k for k in ()), object()])
def test_a_variable_that_cannot_be_recorded_is_named(odd):
    note = stochopt.StepKind("note", "Note", "", ends_trial=True)

    @stochopt.method("noting", code="note  # note")
    def noting(box, dice):
        yield box.first_point(dice)
        yield note(odd=odd)

    with pytest.raises(ValueError, match="variable odd must be a number"):
        stochopt.record("sphere", method=noting)


def test_recording_a_large_swarm_holds_only_a_few_of_its_copies_at_a_time():
    large = {"population": 200}
    tracemalloc.start()
    try:
        stochopt.record("sphere", [(-1, 1)] * 100, "pso", seed=1, max_evals=500, options=large)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    copies = 300 * 4 * 200 * 100 * 8  # each move makes one of the points, and of their trails
    assert peak < copies / 3


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.125, "0.125"), (-2.0, "−2"), (1234.5, "1235"), (1.5e-7, "1.5×10⁻⁷"), (9.996, "10")],
)
def test_numbers(value, text):
    assert number(value) == text


def test_values_that_differ_never_read_alike():
    values = {"a": np.array(0.994959), "b": np.array(0.994961)}
    assert fill("{a:value} beats {b:value}", values.get, 1) == "0.994959 beats 0.994961"
