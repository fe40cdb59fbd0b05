"""A refused change is explained under its field, in the sidebar's words."""

from itertools import pairwise

import pytest

from stochopt.lessons.course import all_pages, chapters
from stochopt.problems.objectives.kind import SEVERAL
from stochopt.screen.elements import Field, Text, flattened
from stochopt.screen.faults import with_labels
from stochopt.screen.race import Race
from stochopt.screen.sidebar import sidebar
from stochopt.site.view import View


def edited(slug, **edits):
    view = View(all_pages()[slug], {"evals": ["60"]})
    for name, value in edits.items():
        view.edit(name if name.startswith("lane") else f"setting_{name}", value, records=False)
    return view


def faults(view):
    address = view.address()
    assert address.messages() == []
    shown = Race(address).sidebar() if view.chapter.slug == "race" else sidebar(address)
    return {
        field.label: below.text
        for field, below in pairwise(flattened(shown))
        if isinstance(below, Text) and below.look == "error"
    }


@pytest.mark.parametrize(
    ("slug", "edits", "label", "words"),
    [
        ("several_objectives", {"function": "x^2, (x-2)^2"}, "Formulas f₁; f₂", "a semicolon"),
        ("soma", {"function": "x; y"}, "Formula f(x₁, x₂)", "or one formula"),
        ("conjugate_gradients", {"x0": "abc"}, "Start", "Start is written like"),
        ("particle_swarm", {"c1": 0}, "Cognitive weight c₁", "Social weight c₂ above 4"),
        ("moving_peaks", {"min_height": 100}, "Least height", "above Greatest height"),
        ("race", {"lane2_de_population": 2}, "Population N", "Population N must be"),
    ],
)
def test_the_reason_stands_under_the_field(slug, edits, label, words):
    ((field, text),) = faults(edited(slug, **edits)).items()
    assert field == label and words in text and len(text) < 200


def test_each_mistake_keeps_its_own_reason_until_it_is_mended():
    view = edited("soma", bounds="abc", evals="many", seed=5)
    assert set(faults(view)) == {"Bounds", "Budget of evaluations"} and view.bar["seed"] == ["5"]
    view.edit("setting_bounds", "-2\u2060:\u20602", records=False)  # as copied from a message
    assert set(faults(view)) == {"Budget of evaluations"} and view.bar["bounds"] == ["-2:2"]


def test_a_later_change_may_be_what_an_earlier_one_lacked():
    view = edited("particle_swarm", c1=1, c2=3.5)
    assert faults(view) == {} and (view.bar["c1"], view.bar["c2"]) == (["1"], ["3.5"])


def test_words_that_are_no_names_and_what_was_typed_stay():
    labels = {"rule": "Update rule", "x0": "Start"}
    said = with_labels("x0 breaks a rule, not 'x0'. So set rule to inertia.", labels)
    assert said == "Start breaks a rule, not 'x0'. So set Update rule to inertia."


def test_new_bounds_move_the_start():
    view = edited("conjugate_gradients", x0="-2,2", bounds="0:20")
    assert faults(view) == {} and view.bar["x0"] == ["0,2"]


def test_the_suggested_objectives_have_a_front_and_their_bounds_are_in_view():
    view = edited("several_objectives", function=SEVERAL.example)
    address = view.address()
    outside_more = [e for e in sidebar(address) if getattr(e, "layout", "") != "fold"]
    assert "Bounds" in [e.label for e in flattened(outside_more) if isinstance(e, Field)]
    run = View(chapters()["several_objectives"], {"function": [SEVERAL.example]})
    front = run.address().lesson.record().outcome.fun
    assert front.min() >= 0 and front.max() < 5 and len(front) > 10
