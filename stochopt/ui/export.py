"""The Export tab."""

from pathlib import Path

import streamlit as st

from stochopt.lessons.lesson import Lesson
from stochopt.lessons.run_cache import packed
from stochopt.lessons.snippet import snippet
from stochopt.replay.export.page import page
from stochopt.replay.export.trace import title_of
from stochopt.ui import assets
from stochopt.ui.download import download_button
from stochopt.ui.kinds import controls_of

_HOST = Path(__file__).with_name("export.js")


def export_tab(lesson: Lesson) -> None:
    name = f"{lesson.job.method.id}-seed-{lesson.job.seed}"
    st.markdown(
        "**For a slide.** A video plays from the frame on show, at the pace and speed that "
        "you have set, until you pause."
    )
    assets.component(_HOST)(key="export", data={"assets": assets.addresses()})

    st.markdown("**The whole run.** The HTML file holds the player too, and works offline.")
    with st.container(horizontal=True):
        download_button(
            "Player as HTML",
            f"{name}.html",
            lambda: page(packed(lesson).json, title_of(lesson.job)),
        )
        download_button("Evaluations as CSV", f"{name}.csv", lambda: lesson.record().to_csv() or "")
        controls_of(lesson.kind).exports(lesson, name)

    st.markdown("**In Python.** This repeats the run exactly. In Jupyter, it shows the player.")
    st.code(snippet(lesson), "python", wrap_lines=True)
