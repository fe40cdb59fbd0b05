"""The Race page."""

import streamlit as st

from stochopt.lessons.chapters.race import PAGE
from stochopt.screen.race import OWN_KEYS, Race
from stochopt.ui.address import address_of, show_messages
from stochopt.ui.board import board
from stochopt.ui.busy import wait_for_room
from stochopt.ui.elements import show
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import open_page


def race_page() -> None:
    open_page(PAGE, tabs_below=True)
    race = Race(address := address_of(PAGE, OWN_KEYS))
    with st.sidebar:
        show(race.sidebar(), address)
    wait_for_room()
    boards = race.boards()
    show_messages(address, race.fault)
    for each in boards:
        board(each)
    tabs(page_tabs(PAGE))
