"""The home page."""

from urllib.parse import parse_qs

import streamlit as st

from stochopt.courses import home
from stochopt.courses.served import served
from stochopt.lessons.chapter import Page
from stochopt.lessons.course import all_pages
from stochopt.ui.board import board
from stochopt.ui.player import preview
from stochopt.ui.shell import link_to, literal, open_page, visit


def home_page() -> None:
    open_page(None)
    slug, _, query = visit().pop("chosen", "").partition("?")
    if slug in all_pages():  # a callback cannot switch pages
        st.switch_page(all_pages()[slug].file, query_params=parse_qs(query, keep_blank_values=True))
    words, chart = st.columns([8, 18], gap="medium")
    with words, st.container(key="welcome"):
        st.title(literal(served().title), anchor=False)
        if served().text:
            st.markdown(literal(served().text))
        for first in served().steps[:1]:
            with st.container(key="start"):
                link_to(first, "**Start the course**", touring=True)
        preview("showpiece", home.showpiece(), 300)
        st.caption(home.CAPTION, text_alignment="center")
    with chart:
        board(home.course_map(_report), lambda link: visit().update(chosen=link))


def _report(page: Page, error: Exception) -> None:
    cause = f"{type(error).__name__}: {error}"
    st.error(literal(f"The run for “{page.title}” failed, so it has no picture. {cause}"))
