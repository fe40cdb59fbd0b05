"""Graph problems from Python, and what a lesson on one exports."""

import csv
import io
import json
from math import inf

import pytest

import stochopt
from stochopt.lessons.chapters.ant_colony import CHAPTER
from stochopt.lessons.lesson import resolve
from stochopt.lessons.snippet import snippet
from stochopt.problems.graphs.kind import as_setting
from stochopt.problems.graphs.reading import read_network

TOWNS = "name,x,y\n=1+1,0,0\nO'Hare,3,0\nC,3,4\n"


def test_a_file_is_solved_and_a_route_is_measured(tmp_path):
    (tmp_path / "towns.csv").write_text(TOWNS)
    problem = stochopt.graph(tmp_path / "towns.csv", "visit-all", start="C", goal="o'hare")
    result = stochopt.minimize(problem, method="aco", seed=1, max_evals=10)
    assert (result.fun, problem.names_along(result.x)) == (8, ["C", "=1+1", "O'Hare"])
    assert problem(["C", "=1+1", "O'Hare"]) == 8
    assert problem(["C", "O'Hare"]) == problem(["=1+1", "C", "O'Hare"]) == problem([]) == inf


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"source": "no such file"}, "Cannot read"),
        ({"source": 3}, "source must be"),
        ({"source": "eight", "task": "cykle"}, "Did you mean cycle"),
        ({"source": "circle", "cities": [1, 2]}, "pairs of finite numbers"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        stochopt.graph(**arguments)


def test_methods_and_spaces_must_match():
    with pytest.raises(ValueError, match="de searches a box"):
        stochopt.minimize(stochopt.graph("eight"))
    with pytest.raises(ValueError, match="aco searches a graph"):
        stochopt.minimize("sphere", method="aco")


def test_the_snippet_and_the_table_repeat_a_lesson_on_the_users_graph():
    own = {"function": as_setting(read_network(TOWNS)), "cities": "0,4;1,1", "evals": 30}
    lesson = resolve(CHAPTER, own | {"task": "path", "goal": "O'Hare"})
    names = {}
    exec(snippet(lesson), names)
    assert names["trace"].to_csv() == lesson.record().to_csv()
    for row in csv.DictReader(io.StringIO(names["trace"].to_csv())):
        assert lesson.job.problem(json.loads(row["route"])) == float(row["f"])
