"""The Landscapes page: the gallery and the game."""

import secrets

import streamlit as st

from stochopt.lessons.chapters.landscapes import (
    PAGE,
    Shown,
    boards,
)
from stochopt.problems.continuous.rotation import ROTATION
from stochopt.ui.address import Address
from stochopt.ui.board import board
from stochopt.ui.kinds import modifier_controls
from stochopt.ui.kinds.box import landscape_controls
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import open_page
from stochopt.ui.tour import TourHost


def landscapes_page() -> None:
    open_page(PAGE)
    host = TourHost(PAGE)
    address, view = host.address, host.address.lesson.query["view"]
    with st.sidebar:
        address.form.draw(
            st.segmented_control,
            "view",
            view,
            "View",
            Shown.specs()["view"].choices,
            format_func=str.capitalize,
            required=True,
            width="stretch",
            label_visibility="collapsed",
        )
    address.show_faults()
    host.card()
    with st.container():
        (_gallery if view == "gallery" else _game)(address)
    tabs(page_tabs(PAGE))


def _gallery(address: Address) -> None:
    lesson = address.lesson
    with st.sidebar:
        landscape_controls(address, False)
        address.form.options(lesson.posed.parameters, more=False)
        landscape_controls(address, True)
        modifier_controls(address, [ROTATION])
    board(boards.picker(lesson.query["function"]), lambda name: address.change({"function": name}))
    board(boards.gallery(lesson))
    st.markdown(boards.facts(lesson))


def _game(address: Address) -> None:
    seed = address.lesson.job.seed
    with st.sidebar:
        st.button(
            "New landscape",
            type="primary",
            width="stretch",
            on_click=lambda: address.change({"seed": str(secrets.randbelow(10_000))}),
        )
        st.caption(f"This is landscape {seed}. Whoever opens this page's link gets the same one.")
    board(boards.game(seed))
