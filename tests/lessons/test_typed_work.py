"""What a student has typed is never dropped."""

import pytest
from streamlit.testing.v1 import AppTest

from stochopt.problems.graphs.kind import as_setting
from stochopt.problems.graphs.reading import read_network
from stochopt.ui import player, race
from tests.support.browser import ROOT

FORMULA = "(x - 7)^2 + (y - 12)^2"


class Student:
    def __init__(self, slug, **query):
        self.app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
        self.go(slug, **query)

    def go(self, slug, **query):
        self.app.switch_page(f"pages/{slug}.py").query_params = {"evals": "60", **query}
        self.app.run()

    def set(self, label, value):
        sidebar = self.app.sidebar
        widgets = [*sidebar.text_input, *sidebar.selectbox, *sidebar.button_group]
        next(each for each in widgets if each.label.startswith(label)).set_value(value).run()
        assert not self.app.exception and not self.app.error
        return self

    def holds(self, *keys):
        texts = [self.app.query_params.get(key) for key in keys]
        return [text[-1] if isinstance(text, list) else text for text in texts]


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    monkeypatch.setattr(player, "_mount", lambda *_, **__: None)
    monkeypatch.setattr(race, "board", lambda *_: None)


@pytest.mark.parametrize(
    ("slug", "menu", "built_in", "own", "formula"),
    [
        ("differential_evolution", "Landscape", "sphere", "Your own formula", FORMULA),
        ("race", "Landscape", "sphere", "Your own formula", FORMULA),
        ("several_objectives", "Objectives", "zdt1", "Your own two formulas", f"x; {FORMULA}"),
    ],
)
def test_a_formula_takes_the_bounds_and_comes_back_with_them(slug, menu, built_in, own, formula):
    student = Student(slug).set("Bounds", "0:20").set("Formula", formula)
    assert student.holds("function", "bounds") == [formula, "0:20"]
    assert student.set(menu, built_in).holds("function", "bounds") == [built_in, None]
    student.go("soma")
    student.go(slug, function=built_in)
    assert student.set(menu, own).holds("function", "bounds") == [formula, "0:20"]


def test_a_built_in_comes_back_as_it_was_edited_but_not_in_a_tour():
    student = Student("nelder_mead", function="sphere").set("Bounds", "0:20").set("Start", "9,9")
    assert student.set("Landscape", "beale").holds("bounds", "x0") == [None, None]
    assert student.set("Landscape", "sphere").holds("bounds", "x0") == ["0:20", "9,9"]
    student.go("nelder_mead", function="beale", seed="1", tour="1")
    assert student.set("Landscape", "sphere").holds("bounds", "x0") == [None, None]


@pytest.mark.parametrize(("start", "kept"), [("1,2", "1,2"), ("300,2", None)])
def test_a_formula_takes_the_start_if_that_lies_in_its_box(start, kept):
    student = Student("nelder_mead", function="schwefel").set("Start", start)
    assert student.set("Formula", FORMULA).holds("function", "x0") == [FORMULA, kept]


def test_another_method_keeps_a_formulas_start():
    student = Student("evolution_strategies", function=FORMULA, x0="1,2")
    assert student.set("Method", "cma-es").holds("function", "x0") == [FORMULA, "1,2"]


def test_a_model_comes_back_with_its_data():
    student = Student("curve_fitting", function="saturation")
    first, other = "saturation", "outliers"
    student.set("Bounds", "a=0:77, b=0:3").set("Data", other)
    assert student.holds("ranges") == [""]
    assert student.set("Data", first).holds("ranges") == ["a=0:77, b=0:3"]


def test_a_graph_comes_back_with_its_added_cities_and_its_task():
    own = as_setting(read_network("name,x,y\nA,0,0\nB,3,0\nC,3,4\nD,0,5"))
    student = Student("ant_colony", function=own, cities="1,1").set("Task", "path")
    assert student.set("Graph", "clusters").holds("cities", "task") != ["1,1", "path"]
    student.go("soma")
    student.go("ant_colony")
    assert student.set("Graph", "own").holds("function", "cities", "task") == [own, "1,1", "path"]


def test_another_kind_of_problem_keeps_what_was_left_in_this_one():
    student = Student("race", function=FORMULA, contender=["de F=0.3", "crs"])
    assert student.set("Kind", "graph").holds("function") != [FORMULA]
    assert student.set("Kind", "box").holds("function", "contender") == [FORMULA, "crs"]

    student = Student("discrete_search", function="onemax", dim="17")
    assert student.set("Kind", "graph").holds("dim") == [None]
    assert student.set("Kind", "bits").holds("function", "dim") == ["onemax", "17"]


def test_a_contenders_refused_option_stays_to_be_mended():
    app = Student("race", contender=["de", "sa"]).app
    (field, *_) = (each for each in app.sidebar.text_input if each.key.startswith("lane1"))
    field.set_value("1O0").run()
    assert "1O0" in app.run().error[0].value
    assert "1O0" in [each.value for each in app.sidebar.text_input]
