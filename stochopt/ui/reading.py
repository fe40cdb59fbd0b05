"""The tabs under a page."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from stochopt.lessons.chapter import Page
from stochopt.screen.tabs import Tabs, reading_tabs
from stochopt.ui.elements import show


@st.fragment
def tabs(contents: dict[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn, and switching leaves the rest of the page alone."""
    opened = st.tabs(list(contents), key="tabs", on_change="rerun")
    for tab, draw in zip(opened, contents.values(), strict=True):
        if tab.open:
            with tab, st.container(key="reading"):
                draw()


def drawn(described: Tabs) -> dict[str, Callable[[], None]]:
    def draw(title: str) -> None:
        show(described[title](), in_fragment=True)

    return {title: partial(draw, title) for title in described}


def page_tabs(page: Page) -> dict[str, Callable[[], None]]:
    return drawn(reading_tabs(page))
