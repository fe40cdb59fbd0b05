"""The home page."""

from urllib.parse import parse_qsl

import streamlit as st

from stochopt.lessons import home
from stochopt.lessons.chapter import Page
from stochopt.lessons.course import course
from stochopt.ui.board import board
from stochopt.ui.player import preview
from stochopt.ui.shell import literal, open_page, visit


def home_page() -> None:
    open_page(None)
    slug, _, query = visit().pop("chosen", "").partition("?")
    if slug in course():  # a callback cannot switch pages
        st.switch_page(course()[slug].file, query_params=dict(parse_qsl(query)))
    words, chart = st.columns([9, 17], gap="medium")
    with words, st.container(key="welcome"):
        st.title(home.TITLE, anchor=False)
        st.markdown(home.WELCOME)
        with st.container(key="start"):
            first = next(iter(course().values()))
            st.page_link(first.file, label="**Start the course**", query_params={"tour": "1"})
        preview("showpiece", home.showpiece(), 340)
        st.caption(home.CAPTION, text_alignment="center")
    with chart:
        board(home.course_map(_report), lambda link: visit().update(chosen=link))


def _report(page: Page, error: Exception) -> None:
    cause = f"{type(error).__name__}: {error}"
    st.error(literal(f"The run for “{page.title}” failed, so its picture is a stand-in. {cause}"))
