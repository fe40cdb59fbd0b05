"""Every chapter's sidebar, without a browser. `tests/browser` shows that the player follows."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from stochopt.engine import Box
from stochopt.lessons.course import chapters
from stochopt.screen.kinds import controls_of
from stochopt.ui import player
from tests.support.methods import affordable

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("slug", chapters())
def test_a_setting_and_a_formula_each_bring_a_new_run(slug, monkeypatch):
    sent = []
    monkeypatch.setattr(player, "_mount", lambda key, lesson, *_, **__: sent.append(lesson))
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page(f"pages/{slug}.py")
    app.query_params["evals"] = str(affordable(chapters()[slug].methods[0], 120))
    app.run()
    controls = [*app.sidebar.slider, *app.sidebar.number_input]
    control = next(each for each in controls if each.label != "Noise σ")  # it has its own ending
    control.set_value(control.value + control.step).run()
    assert not app.exception and sent[-1].link != sent[0].link
    if controls_of(sent[0].kind).name == Box.name:
        formula = next(each for each in app.sidebar.text_input if each.label.startswith("Formula"))
        formula.set_value("x² + 3|y| + sin(2x)").run()
        assert not app.exception and "sin(2x)" in str(app.query_params["function"])
        assert "not known" in sent[-1].record().frame(-1).sentence


def test_a_menu_survives_the_loss_of_its_chosen_entry():
    def page():
        import streamlit as st

        from stochopt.ui.widgets import Form

        options = ["b"] if "visit" in st.session_state else ["a", "b"]
        st.session_state.setdefault("visit", {})
        Form({}, print).draw(st.selectbox, "letter", "a", "Letter", options)

    app = AppTest.from_function(page, default_timeout=60).run()
    assert app.selectbox[0].value == "a"
    assert not app.run().exception and app.selectbox[0].options == ["b"]
