"""Showing a run calls a Python function only if that is quick, or asked for."""

import csv

import numpy as np
import pytest

import stochopt
from stochopt.replay import sampler
from stochopt.replay.export.payload import pack

BOX = [(-2, 2), (-1, 3)]


@pytest.fixture
def taking(monkeypatch):
    """Makes functions that take so many seconds, on a clock that only they move."""
    now = [0.0]
    monkeypatch.setattr(sampler, "perf_counter", lambda: now[0])

    def make(seconds, fun=lambda x: np.sum(x * x, axis=0)):
        def f(x):
            now[0] += seconds(len(f.points)) if callable(seconds) else seconds
            f.points.append(x)
            return fun(x)

        f.points = []
        return f

    return make


def record(f, bounds=BOX, **more):
    return stochopt.record(f, bounds, **{"seed": 1, "max_evals": 20} | more)


def show(trace):
    """Everything that shows a run. Returns why there is no landscape, if there is none."""
    trace.figure(), trace.figure(0), trace.to_csv(), trace._repr_html_()
    return pack(trace)["views"][0]["backdrop"]["withheld"]


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"noisy": True},
        {"method": "bayes", "max_evals": 8},
        {"bounds": BOX[:1]},
        {"bounds": BOX * 2},
        {"vectorized": True},
        {"method": "nsga2"},
    ],
    ids=str,
)
def test_a_slow_function_is_not_called_again(more, taking):
    f = taking(60, np.copy) if more.get("method") == "nsga2" else taking(60)
    trace = record(f, **more)
    paid = len(f.points)
    assert "trace.sample(11) adds the landscape: 121 calls" in show(trace) and len(f.points) == paid


def test_the_figure_has_the_evaluated_points_and_the_price_of_a_landscape(taking):
    figure = record(f := taking(60)).figure()
    assert "121 calls, 2 hours" in figure.layout.legend.title.text
    dots = figure.data[0]
    assert np.array_equal(np.column_stack([dots.x, dots.y]), f.points)
    assert np.argmax(dots.marker.size) == np.argmin([x @ x for x in f.points])


@pytest.mark.parametrize(
    ("seconds", "size"), [(1e-5, 121), (3e-4, 61), (8e-4, 41), (lambda call: 9 * (call == 0), 121)]
)
def test_a_quick_function_is_sampled_once_as_finely_as_the_time_allows(seconds, size, taking):
    assert show(record(f := taking(seconds))) is None
    assert len(f.points) == 20 + size**2


def test_sampling_stops_when_the_function_turns_slow(taking):
    assert show(record(f := taking(lambda call: 60 * (call >= 30))))
    assert len(f.points) == 31


def test_a_replayed_run_is_shown_without_a_call(taking, tmp_path):
    f = taking(0)
    traces = [record(f, log=tmp_path / "run.csv") for _ in range(2)]
    assert show(traces[1]) and len(f.points) == 20
    assert not show(traces[0]) and len((tmp_path / "run.csv").read_text().splitlines()) == 21


def test_a_landscape_that_is_asked_for_is_paid_for_once(taking):
    def interrupted_once(x):
        if len(f.points) == 70:
            raise KeyboardInterrupt
        return x @ x

    trace = record(f := taking(60, interrupted_once), [*BOX, (0, 1)])
    with pytest.raises(KeyboardInterrupt):
        trace.sample(11)
    assert show(trace) and len(f.points) == 70
    for size in (11, 21):
        assert not show(trace.sample(size)) and len(f.points) == 21 + size**2
    ground = trace.figure(0).data[0]
    assert ground.customdata[0, -1] == pytest.approx(4 + 1 + trace.result.x[2] ** 2)
    assert show(trace.sample(0))
    for size in (1, -1, 2.5, 10**6):
        with pytest.raises(ValueError, match="size must be"):
            trace.sample(size)


def test_the_grid_has_only_points_that_a_run_could_ask_for(taking):
    show(record(f := taking(5e-4), constraints="x + y <= 2", integrality=[True, False]))
    x, y = np.transpose(f.points)
    assert (x + y <= 2).all() and not (x % 1).any() and len(x) < 20 + 5 * 41
    show(record(f := taking(0), BOX[:1]))
    assert len(f.points) == 20 + 121


@pytest.mark.parametrize("handling", ["barrier", "penalty"])
@pytest.mark.parametrize("typed", [False, True])
def test_a_slow_constraint_is_not_called_again(handling, typed, taking):
    g = taking(60, lambda x: x[0])
    rules = {"constraints": {"type": "ineq", "fun": g}, "constraint_handling": handling}
    trace = record("x * y" if typed else taking(0), **rules)
    paid = len(g.points)
    show(trace)
    assert len(g.points) == paid
    table = [*csv.DictReader(trace.to_csv().splitlines())]
    assert [float(row["violation"]) for row in table] == [max(0, -float(r["x1"])) for r in table]
