"""Following a study while it runs."""

from collections.abc import Callable

import streamlit as st

from stochopt.lab.run.limits import TooCostly, duration
from stochopt.lab.run.recheck import OutdatedRows
from stochopt.lab.run.study import Study
from stochopt.ui.shell import literal

REFRESH_SECONDS = 1.5
GRACE_SECONDS = 0.3
"""A study that ends this soon is shown once, complete."""


def follow(
    current: Callable[[], Study], carry_on: Callable[[], None], draw: Callable[[], None]
) -> None:
    """Redraw on a timer while the study runs. Each redraw keeps the study alive."""
    current().keep_alive()
    live = not current().wait(GRACE_SECONDS)

    @st.fragment(run_every=REFRESH_SECONDS if live else None)
    def view() -> None:
        if not (current().running or current().wait(0)):  # the visitor was away, and is back
            carry_on()
        study = current()
        study.keep_alive()
        if study.wait(0) == live:
            st.rerun()  # only a whole run of the page starts or stops the timer
        with st.container(key="progress"):
            _status(study, carry_on)
        draw()

    view()


def _status(study: Study, carry_on: Callable[[], None]) -> None:
    if study.complete or isinstance(study.failure, TooCostly):  # the page says why
        return
    count = f"{study.done:,} of {study.total:,} runs"
    if study.error:
        st.error(literal(study.error))
    with st.container(horizontal=True, vertical_alignment="center"):
        if study.running:
            st.progress(study.done / study.total, f"{count} · {_time_left(study)}")
            st.button("Cancel", on_click=study.cancel)
        else:
            st.progress(study.done / study.total, f"Stopped after {count}")
            outdated = isinstance(study.failure, OutdatedRows)
            label = "Make every run afresh" if outdated else "Carry on"
            st.button(label, type="primary", on_click=carry_on)


def _time_left(study: Study) -> str:
    if study.unchecked:
        return "checking that the stored runs still repeat"
    if (seconds := study.seconds_left) is None:
        return "starting"
    return f"about {duration(seconds)} left"
