"""Contenders, functions and experiments, as text, links and TOML."""

from contextlib import suppress
from urllib.parse import parse_qs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.document import from_toml, to_toml
from stochopt.lab.plan.examples import EXAMPLES, experiment_of
from stochopt.lab.plan.link import FIELDS, from_link, to_link
from stochopt.lab.plan.task import Task
from stochopt.lab.published.tables import TABLES
from stochopt.lab.run.visitors import open_link, refusal
from tests.support.lab import experiment

TOML = """
format = 1
runs = 50
seed = 1
dim = 2
max_evals = 5000
functions = ["rastrigin", "rosenbrock"]

[[contenders]]
method = "de"
options = { F = 0.5 }
"""
AWKWARD = experiment(
    "functions=z = -x^2 %2B π|y| bounds=-2:2 optimum=-4&functions=sphere dim=3&dim=2&dim=4&tol=none"
    "&contender=crs-alternating heuristics=blind,de-rand-0.5 tol=0.01 label='A \"b\" %26 c'"
    "&contender=de&sweep=population=10,20&shift=true&success=correct&near=0.1&bounds=0:1&seed=0"
)


@pytest.mark.parametrize("text", ["de F=0.5 CR=0.9", " DE  F = 0,5, CR=.90", "de F=5e-1; CR=0.9"])
def test_a_contender_is_read_as_students_type_it(text):
    assert Contender.read(text).text == "de F=0.5 CR=0.9"


def test_a_function_keeps_its_own_settings():
    task = Task.read("f(x,y) = x^2 + y bounds=-2:2,0:1 optimum=0")
    assert task.function == "f(x,y) = x^2 + y"
    assert (task.pose().bounds, task.pose().f_opt) == ([(-2, 2), (0, 1)], 0)


def test_the_documented_file_and_link():
    planned = from_toml(TOML.encode("utf-16"))
    assert list(planned.cells) == [("de F=0.5", "rastrigin", 2), ("de F=0.5", "rosenbrock", 2)]
    assert planned.evaluations == 2 * 50 * 5000
    link = (
        "functions=rastrigin&dim=10&runs=30&evals=20000&seed=1&contender=pso&contender=de+F%3D0.5"
    )
    planned, ignored = open_link(parse_qs(link))
    assert list(planned.cells) == [("pso", "rastrigin", 10), ("de F=0.5", "rastrigin", 10)]
    assert (planned.runs, planned.max_evals, planned.shift, ignored) == (30, 20_000, False, [])


@pytest.mark.parametrize(
    "planned", [AWKWARD, *map(experiment_of, EXAMPLES), *(t.experiment for t in TABLES.values())]
)
def test_an_experiment_survives_its_link_and_its_file(planned):
    assert from_link(to_link(planned)) == planned
    assert from_toml(to_toml(planned).encode()) == planned
    assert not set(to_link(planned)) & set(',;" \t')


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "reads format 1"),
        ("runs = 50", "run = 50", "Did you mean runs"),
        ("runs = 50", "runs = 0", "runs must be at least 1"),
        ("runs = 50", "runs = true", "whole number"),
        ("runs = 50", "runs = ", "not valid TOML.*line 3"),
        ("dim = 2", "dim = []", "at least one dimension"),
        ("dim = 2", "sweep = { F = [] }", "nothing to sweep"),
        ("dim = 2", "sweep = { G = [1] }", "Unknown option of de"),
        (
            "dim = 2",
            f"sweep = {{ F = {list(range(99))}, CR = {list(range(99))} }}",
            "at most 5,000",
        ),
        ('"rosenbrock"', '"rosenbrok"', "Did you mean rosenbrock"),
        ('"rastrigin", "rosenbrock"', "", "at least one function"),
        ('"de"', '"dee"', "Did you mean de"),
        ("F = 0.5", "population = 3", "'de population=3' on 'rastrigin': population"),
        ("options = { F = 0.5 }", "options = 3", "options must be a table"),
        ("options = { F = 0.5 }", "shift = true", "before the first"),
    ],
)
def test_a_bad_file_names_its_fault(old, new, message):
    with pytest.raises(ValueError, match=message):
        from_toml(TOML.replace(old, new).encode())


def test_a_bad_link_loses_only_what_is_bad():
    planned, ignored = open_link(
        parse_qs("functions=sphere&functions=x%2B&contender=de+population=2&contender=crs&runs=x")
    )
    assert list(planned.cells) == [("crs", "sphere", 2)]
    assert len(ignored) == 3


PIECES = "de/crs/sphere/beale/x^2/ F=/ dim=/ bounds=/ label=/ near=/0.5/3/-1:1/1e999/none/,/'/=/ "
WORDS = st.sampled_from(PIECES.split("/"))
TEXTS = st.lists(WORDS | st.text(max_size=3), max_size=5).map("".join)


@given(st.dictionaries(st.sampled_from([*FIELDS, "x"]), st.lists(TEXTS, max_size=2), max_size=4))
def test_any_link_opens(query):
    planned, _ = open_link(query)
    assert from_link(to_link(planned)) == planned


@given(
    st.sampled_from(
        ["runs", "dim", "tol", "bounds", "functions", "contenders", "sweep", "success"]
    ),
    st.sampled_from(["1.5", "nan", "[]", "[[1]]", "{}", "[{}]", "{ F = {} }", "2020-01-01", '""']),
)
def test_a_value_of_the_wrong_type_is_refused_or_read(key, value):
    document = {"functions": '["sphere"]', "contenders": '["de"]', key: value}
    with suppress(ValueError):
        assert from_toml("\n".join(map(" = ".join, document.items())).encode()).cells


def test_the_limit_of_the_browser():
    assert refusal(experiment("functions=sphere&contender=de&runs=1000&evals=20000")) is None
    assert "20,001,000" in refusal(
        experiment("functions=sphere&contender=de&runs=1000&evals=20001")
    )
    assert "runs" in refusal(experiment("functions=sphere&contender=de&runs=20001&evals=1"))
    assert "population" in refusal(experiment("functions=sphere&contender=de&dim=999&evals=1"))


def test_only_a_repeated_contender_has_other_seeds():
    cells = experiment("functions=sphere&contender=de&contender=crs&contender=de").cells
    assert [(key[0], cell.job(37).seed) for key, cell in cells.items()] == [
        ("de", 1_000_037),
        ("crs", 1_000_037),
        ("de (2)", 1_100_037),
    ]
