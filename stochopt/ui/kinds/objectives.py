"""The widgets of a problem with several objectives: a built-in or two formulas, and the front."""

import streamlit as st

from stochopt.engine.driver import run
from stochopt.lessons.chapters.several_objectives import TWO_BOWLS
from stochopt.lessons.lesson import Lesson
from stochopt.problems.formula import to_latex
from stochopt.problems.objectives.builtin import BUILT_INS
from stochopt.problems.objectives.kind import SEVERAL, formulas
from stochopt.replay.export.evaluations import front_csv
from stochopt.ui.address import Address
from stochopt.ui.download import download_button
from stochopt.ui.kinds import Controls
from stochopt.ui.kinds.box import bounds_input

OWN = "Your own two formulas"


def objective_controls(address: Address, more: bool) -> None:
    if more:
        bounds_input(address)
        return
    form, function = address.form, address.lesson.query["function"]
    built_in = BUILT_INS.get(function)
    read = formulas(built_in.formulas if built_in else function)
    own = address.typed.own.get(SEVERAL.name, TWO_BOWLS)
    lines = [f"$f_{number} = {to_latex(each)}$" for number, each in enumerate(read, 1)]
    form.draw(
        st.selectbox,
        "objectives",
        function if built_in else OWN,
        "Objectives",
        [*BUILT_INS, OWN],
        convert=lambda name: {"function": own if name == OWN else name},
        format_func=lambda name: BUILT_INS[name].title if name != OWN else name,
        help="\n\n".join([*lines, *([built_in.note] if built_in else [])]),
    )
    typed = form.values["function"]
    form.draw(
        st.text_input,
        "function",
        "" if SEVERAL.named(typed) else typed,
        "Formulas f₁; f₂",
        convert=lambda text: {"function": text.strip() or (function if built_in else TWO_BOWLS)},
        placeholder="or two formulas: x; 1/x + y^2",
        label_visibility="collapsed",
    )


def _front(lesson: Lesson, name: str) -> None:
    job = lesson.job
    download_button("Front as CSV", f"{name}-front.csv", lambda: front_csv(job.problem, run(job)))


CONTROLS = Controls(SEVERAL.name, "Several objectives", objective_controls, exports=_front)
