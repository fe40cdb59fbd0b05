"""The Challenge tab."""

from pathlib import Path

import streamlit as st

from stochopt.lessons.challenge import Marked, mark, pose
from stochopt.lessons.chapter import Challenge
from stochopt.lessons.lesson import resolve
from stochopt.ui import assets
from stochopt.ui.address import Address
from stochopt.ui.shell import literal, visit


def challenge_tab(address: Address, challenge: Challenge) -> None:
    st.markdown(f"**{challenge.task}**")
    st.caption(f"The settings in the sidebar are marked on {challenge.runs} fixed seeds.")
    try:
        posed = pose(challenge, address.lesson)
    except ValueError as error:
        st.error(literal(error))
        return
    with st.container(horizontal=True):
        if st.button("Mark my settings", type="primary"):
            with st.spinner(f"Making {challenge.runs} runs…"):
                visit()["marked"] = mark(challenge, address.lesson)
        if st.button("Show the challenge above"):
            address.go(posed)
            st.rerun()
    marked = visit().get("marked")
    if isinstance(marked, Marked) and marked.lesson.link == posed.link:
        _report(address, challenge, marked)
    st.expander("A hint").markdown(challenge.hint)


def _report(address: Address, challenge: Challenge, marked: Marked) -> None:
    fewest, most = challenge.needed
    goal = f"at least {fewest}" if most == challenge.runs else f"{fewest} to {most}"
    tally = f"{sum(marked.runs.values())} of {challenge.runs} runs succeeded; the goal is {goal}."
    if marked.passed:
        st.success(f"**Solved.** {tally}")
        data = {"chapter": address.chapter.slug, "assets": assets.addresses()}
        assets.component(Path(__file__).with_name("solved.js"))(key="solved", data=data)
    else:
        st.warning(f"**Not yet.** {tally}")
    failed = [seed for seed, succeeded in marked.runs.items() if not succeeded]
    if failed and st.button(f"Watch a run that failed (seed {failed[0]})"):
        address.go(resolve(address.chapter, marked.lesson.query | {"seed": failed[0]}))
        st.rerun()
