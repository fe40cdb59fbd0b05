import csv
import io
import json
import math
from dataclasses import replace

import numpy as np
import pytest

import stochopt
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from stochopt.lessons.snippet import snippet
from stochopt.methods import plugins, registry
from stochopt.problems.graphs.kind import as_setting
from stochopt.problems.graphs.reading import read_network
from stochopt.ui.qr import qr_code
from tests.support.lessons import lesson_of
from tests.support.methods import affordable

DE = "differential_evolution"
TOWNS = 'name,x,y\n"=1+1;=2",0,0\n"Ústí ""n. L.""",4,1\nC,5,5\nD,1,6\nE,3,3\n'


def rows(trace):
    return list(csv.DictReader(io.StringIO(trace.to_csv())))


def repeated(lesson):
    names = {}
    exec(snippet(lesson), names)
    return names["trace"]


@pytest.mark.parametrize(
    ("slug", "method"), [(slug, m) for slug, chapter in chapters().items() for m in chapter.methods]
)
def test_the_snippet_repeats_every_method_of_every_chapter(slug, method):
    lesson = lesson_of(slug, method=method, evals=affordable(method, 120))
    assert rows(repeated(lesson)) == rows(lesson.record())


@pytest.mark.parametrize("slug", chapters())
def test_the_snippet_repeats_every_preset(slug):
    for preset in chapters()[slug].presets:
        evals = affordable(lesson_of(slug, **preset.settings).job.method.id, 70)
        lesson = lesson_of(slug, **{**preset.settings, "evals": evals})
        assert rows(repeated(lesson)) == rows(lesson.record()), preset.title


@pytest.mark.parametrize(
    "settings",
    [
        {"function": "x² + 3|y| − sin(2x)", "bounds": "-1:2,0:0.3", "x0": "0.1,0.2"},
        {"function": "ackley", "shift": "7,-40", "bounds": "-50:50", "tol": "none"},
        {"function": "sphere", "tol": 3, "seed": 0},
        {"constraints": "x + y = 1; x >= 0", "handling": "penalty"},
        {"function": "rosenbrock-constrained", "constraints": "x <= 0.5"},
        {"function": "himmelblau", "integers": "y", "maximize": True},
    ],
    ids=str,
)
def test_the_snippet_repeats_every_setting(settings):
    lesson = lesson_of(DE, evals=300, **settings)
    again, trace = repeated(lesson), lesson.record()
    assert rows(again) == rows(trace) != rows(lesson_of(DE, evals=300).record())
    assert again.result.message == trace.result.message


@pytest.mark.parametrize(
    "settings",
    [
        {"cities": "3,4;50.5,7"},
        {"function": "eight", "task": "path", "start": "B", "goal": "E"},
        {"function": as_setting(read_network(TOWNS)), "cities": "2,9", "task": "visit-all"},
    ],
    ids=["added", "path", "own"],
)
def test_the_snippet_repeats_a_run_on_a_graph(settings):
    lesson = lesson_of("ant_colony", evals=50, **settings)
    assert rows(repeated(lesson)) == rows(lesson.record())


def test_the_table_names_the_nodes_of_a_route_as_text():
    trace = lesson_of("ant_colony", function=as_setting(read_network(TOWNS)), evals=9).record()
    assert ";" not in trace.to_csv()
    for row in rows(trace):
        route = json.loads(row["route"])
        assert route[0] == route[-1] and sorted(route[1:]) == sorted(trace.problem.space.names)
    assert {"=1+1;=2", 'Ústí "n. L."'} < set(route)


def test_the_table_holds_each_call_of_the_objective_exactly():
    calls = []

    def hill(x):
        calls.append([*x, -(x @ x) if x[0] > 0 else math.nan])
        return calls[-1][-1]

    trace = stochopt.record(hill, [(-1, 1)] * 3, seed=2, max_evals=75, maximize=True)
    assert list(rows(trace)[0]) == ["evaluation", "x1", "x2", "x3", "f", "best"]
    table = np.array([[float(cell or "nan") for cell in row.values()] for row in rows(trace)])
    np.testing.assert_array_equal(table[:, 0], np.arange(1, 76))
    np.testing.assert_array_equal(table[:, 1:5], calls)
    np.testing.assert_array_equal(table[:, 5], np.fmax.accumulate(table[:, 4]))
    assert "" in [row["f"] for row in rows(trace)]


def test_the_table_tells_forbidden_points():
    table = rows(stochopt.record("sphere", constraints="x >= 1", seed=1, max_evals=50))
    for row in table:
        assert float(row["violation"]) == max(0, 1 - float(row["x1"]))
        assert (row["f"] == "") == (float(row["x1"]) < 1)


def test_a_path_gets_what_is_otherwise_returned(tmp_path):
    trace = stochopt.record("sphere", seed=1, max_evals=30)
    for save in (trace.to_html, trace.to_csv):
        save(str(tmp_path / "saved"))
        assert (tmp_path / "saved").read_text(encoding="utf-8") == save()
        with pytest.raises(ValueError, match="name of a file"):
            save(3)
    assert len(trace._repr_html_()) < 500_000


def test_a_link_too_long_to_scan_gets_no_code():
    assert qr_code("http://127.0.0.1/?function=" + "x" * 1400).startswith("data:image/svg+xml")
    assert qr_code("http://127.0.0.1/?function=" + "x" * 3000) is None


def test_the_snippet_finds_a_plug_in_in_its_file(tmp_path, monkeypatch):
    source = """import stochopt

@stochopt.method("own-walk")
def wander(box, dice, step=0.5):
    while True:
        yield step * box.first_point(dice)
"""
    (tmp_path / "my walk.py").write_text(source)
    monkeypatch.chdir(tmp_path)
    [method] = plugins.load(tmp_path / "my walk.py")
    with monkeypatch.context() as plugged:
        plugged.setitem(registry(), method.id, method)
        chapter = replace(chapters()["other_methods"], methods=(method.id,))
        lesson = resolve(chapter, {"step": 0.25, "evals": 20})
    assert str(tmp_path) not in snippet(lesson)
    assert rows(repeated(lesson)) == rows(lesson.record())
