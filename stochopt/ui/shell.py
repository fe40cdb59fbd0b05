"""What every page has: its styles, the menu of chapters and its heading."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import streamlit as st

from stochopt.courses import path
from stochopt.courses.course import OWN, Step
from stochopt.courses.served import served
from stochopt.exercises.catalogue import exercise_of
from stochopt.lessons.chapter import Page
from stochopt.lessons.course import all_pages
from stochopt.runtime import PUBLIC_URL_VARIABLE
from stochopt.screen.tabs import signpost
from stochopt.tours.library import own_tours
from stochopt.ui.reconnect import resume_session, watch_connection

HERE = Path(__file__).parent
HOME = "app.py"
_SHEETS = (HERE / "app.css", HERE.parent / "screen" / "signpost.css")
_STYLE = f"<style>{''.join(each.read_text(encoding='utf-8') for each in _SHEETS)}</style>"
_SCRIPT = f"<script>{(HERE / 'page.js').read_text(encoding='utf-8')}</script>"


def open_page(page: Page | None, tabs_below: bool = False) -> None:
    """Call first on every page; the home page is None."""
    resume_session(page.file if page else HOME)
    title = f"{page.title} · stochopt" if page else "stochopt"
    st.set_page_config(title, str(HERE / "icon.svg"), "wide", 264)
    st.html(_STYLE)
    watch_connection()
    st.session_state["runs"] = st.session_state.get("runs", 0) + 1
    if st.session_state.get("page") != title:
        st.session_state["page"] = title
        st.session_state["visit"] = {}
    with st.sidebar:
        if page:
            _folded_menu(page.slug)
        else:
            _menu()
    if page:
        _heading(page, tabs_below)


def visit() -> dict[str, Any]:
    """State that lasts until the visitor goes to another page."""
    return st.session_state["visit"]


def public_page(slug: str) -> str:
    """A page's address for a shared link. It is relative unless the server has a public address."""
    return os.environ.get(PUBLIC_URL_VARIABLE, "") + slug


def literal(text: object) -> str:
    """Text that Markdown will show as it is. Use it on anything that a user typed."""
    escaped = re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", str(text))
    # Streamlit finds addresses, icons and emoji even in escaped text.
    return re.sub(r"(\\[:@](?=\S)|(?<=www)\\\.)", "\u2060\\1\u2060", escaped, flags=re.IGNORECASE)


@st.fragment
def _folded_menu(slug: str) -> None:
    """It is drawn only when opened, since its links would be a sixth of every rerun."""
    with st.popover("Chapters", width="stretch", key=f"menu_{slug}", on_change="rerun") as menu:
        if menu.open:
            _menu()


def _menu() -> None:
    with st.container(gap=None, key="menu"):
        st.page_link(HOME, label="Home")
        _links(path.loose_tours())
        for number, week in enumerate(served().weeks, 1):
            with st.container(gap=None, key=f"week_{number}"):
                if week.headed:
                    st.caption(literal(week.title))
                _links(week.steps)
        if further := path.further():
            with st.expander(path.FURTHER):
                _links(further)
        st.page_link("pages/marking.py", label="Marking, for lecturers")


def _links(steps: Iterable[Step]) -> None:
    for step in steps:
        link_to(step, literal(step.title))


def link_to(step: Step, label: str, touring: bool = False) -> None:
    st.page_link(step.page.file, label=label, query_params=step.query(touring))


def _heading(page: Page, tabs_below: bool) -> None:
    before, after = path.around(Step(page))
    # A lecturer's tour has a place of its own in the course, whichever page it is on.
    if (tour := own_tours().get(st.query_params.get(OWN, ""))) and Step.of(tour) in served().steps:
        before, after = path.around(Step.of(tour))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="heading"):
        st.title(page.title, anchor=False)
        if tabs_below:
            st.html(signpost(page), width="content")
        if exercise := exercise_of(page.slug):
            query = {"exercise": exercise.id}
            st.page_link(all_pages()["write_it"].file, label="✎ *Write it*", query_params=query)
        if before:
            link_to(before[-1], "‹ *Previous*")
        else:
            st.page_link(HOME, label="‹ *Previous*")
        if after:
            link_to(after[0], "*Next* ›")
        st.html(_SCRIPT, unsafe_allow_javascript=True)
