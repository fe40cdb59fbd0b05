"""The sliders that the player offers in Present."""

from stochopt.lessons.course import chapters
from stochopt.screen.sliders import slide, sliders
from stochopt.site.view import View


def view_of(slug, **settings):
    return View(chapters()[slug], {key: [text] for key, text in settings.items()})


def test_they_are_the_sidebars_with_those_of_the_problem():
    fields = sliders(view_of("differential_evolution").address(records=False))
    more = {each["key"].removeprefix("setting_"): each["more"] for each in fields}
    assert [key for key in more if not more[key]] == ["population", "F", "CR"]
    assert more["rotate"]


def test_a_refused_value_stays_in_its_slider_with_the_reason():
    view = view_of("differential_evolution")
    moves = {"setting_F": 2, "setting_population": 3, "setting_seed": 5, "setting_CR": [1]}
    before = view.address(records=False).lesson.query
    slide(view.address(records=False), moves)
    address = view.address(records=False)
    assert address.lesson.query == before | {"F": "2"}
    (refused,) = (each for each in sliders(address) if each["fault"])
    assert refused["key"] == "setting_population" and "3" in refused["fault"]
