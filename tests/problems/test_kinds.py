"""A kind of problem needs nothing outside itself: here is one that the package has never seen."""

import json
from dataclasses import replace

import pytest

import stochopt
from stochopt import cli
from stochopt.lab.plan.document import from_toml
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.watching import lesson_of
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from stochopt.lessons.snippet import snippet
from stochopt.methods import registry
from stochopt.problems.catalogue import kinds
from stochopt.problems.kind import FOLDER_VARIABLE
from stochopt.replay.export.payload import pack
from tests.support.lab import experiment, groups_of, rows_of
from tests.support.lamps import FLICKER, Lamps


@pytest.fixture
def lamps(monkeypatch):
    monkeypatch.setitem(kinds(), "lamps", Lamps())
    monkeypatch.setitem(registry(), FLICKER.id, FLICKER)


def test_a_new_kind_in_the_library_and_a_lesson(lamps):
    chapter = chapters()["blind_search"]
    chapter = replace(chapter, methods=(FLICKER.id,), overlay=None, extras=FLICKER.options)
    lesson = resolve(chapter, {"function": "lamps", "count": 5, "evals": 99})
    trace, names = lesson.record(), {}
    exec(snippet(lesson).replace('runpy.run_path("lamps.py")["FLICKER"]', '"flicker"'), names)
    assert names["trace"].to_csv() == trace.to_csv()
    assert trace.to_csv().startswith("evaluation,lamps,f,best\n")
    assert (trace.result.fun, trace.result.x.tolist()) == (0, [1] * 5)
    assert trace.result.records == len(trace.outcome.history) > 1
    assert [(view["type"], view["place"]) for view in pack(trace)["views"]] == [
        ("chart", "stage"),
        ("chart", "progress"),
    ]
    with pytest.raises(ValueError, match=r"de searches a box.*Choose from: flicker"):
        stochopt.minimize("lamps", method="de")


def test_a_new_kind_brings_its_own_column_to_the_lab(lamps):
    planned = experiment("functions=lamps+count=9&contender=flicker&runs=3&evals=40")
    rows = rows_of(planned)
    text = to_csv(planned, rows)
    assert text.splitlines()[0].endswith("outcome,records,fingerprint,curve")
    assert from_csv(text.encode()).rows == rows
    (sample,) = groups_of(planned)["lamps count=9", 9]
    assert sample.finals == [dict(row.scores)["records"] for row in rows]
    assert sample.final_name == "number of records"


def test_the_ants_enter_the_lab_and_a_run_replays_in_their_lesson():
    planned = experiment("functions=eight+task=path+goal=G&contender=aco+ants=5&runs=2&evals=40")
    (cell,), (_, row) = planned.cells.values(), rows_of(planned)
    assert (row.dim, row.nfev, row.nfev_near is None) == (
        8,
        40,
        row.fun > cell.job(2).problem.f_opt,
    )
    assert lesson_of(cell, 2).record().result.fun == row.fun


def test_only_a_command_may_name_a_file(tmp_path, monkeypatch):
    (tmp_path / "my roads.csv").write_text("from,to,cost\nOld mill,B,1\nB,C,2\nOld mill,C,9\n")
    plan = b"""contenders = ["aco"]\nfunctions = ['file=my roads.csv task=path start="Old mill"']"""
    monkeypatch.delenv(FOLDER_VARIABLE, raising=False)
    with pytest.raises(ValueError, match="command line only"):
        from_toml(plan)
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    assert [problem.f_opt for problem in from_toml(plan).problems.values()] == [3]


def test_methods_say_what_they_search(capsys):
    with pytest.raises(SystemExit):
        cli.main(["methods", "--json"])
    searches = {each["id"]: each["searches"] for each in json.loads(capsys.readouterr().out)}
    assert (searches["aco"], searches["de"]) == (["graph"], ["box"])
