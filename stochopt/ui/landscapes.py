"""The Landscapes page: the gallery and the game."""

import streamlit as st

from stochopt.lessons.chapters.landscapes import PAGE
from stochopt.screen import landscapes
from stochopt.ui.address import show_messages
from stochopt.ui.board import board
from stochopt.ui.elements import show
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import open_page
from stochopt.ui.tour import TourHost


def landscapes_page() -> None:
    open_page(PAGE, tabs_below=True)
    host = TourHost(PAGE)
    address = host.address
    with st.sidebar:
        show(landscapes.sidebar(address))
    show_messages(address)
    host.card()
    with st.container():
        boards, words = landscapes.stage(address)
        for each in boards:
            board(each, lambda name: address.change({"function": name}))
        show(words)
    tabs(page_tabs(PAGE))
