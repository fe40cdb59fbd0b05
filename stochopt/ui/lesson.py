"""The lesson screen, which every chapter shares."""

from functools import partial

import streamlit as st

from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import read_view
from stochopt.lessons.run_cache import is_cached, packed
from stochopt.screen.kinds import controls_of
from stochopt.screen.sidebar import sidebar
from stochopt.screen.tabs import lesson_tabs
from stochopt.ui.address import show_messages
from stochopt.ui.busy import wait_for_room
from stochopt.ui.elements import show
from stochopt.ui.player import player
from stochopt.ui.reading import drawn, tabs
from stochopt.ui.reconnect import keys_in_browser
from stochopt.ui.shell import open_page
from stochopt.ui.tour import TourHost


def lesson_page(slug: str) -> None:
    chapter = chapters()[slug]
    open_page(chapter, tabs_below=True)
    host = TourHost(chapter)
    # A browser that has just arrived would load all the widgets and formulas before the picture.
    first_run = st.session_state["runs"] == 1 and not keys_in_browser()
    arriving = first_run and st.context.timezone is not None
    if (shown := _picture(host, arriving)) and arriving:
        return
    with st.sidebar:
        show(sidebar(host.address), host.address)
    if shown:
        tabs(drawn(lesson_tabs(host.address)))


def _picture(host: TourHost, arriving: bool) -> bool:
    address, lesson = host.address, host.address.lesson
    wait_for_room(not is_cached(lesson))
    try:
        frames = packed(lesson).frames
    except ValueError as error:  # its cost, or a mistake in a plug-in, shows only once it runs
        show_messages(address, str(error))
        return False
    frame, pace, ignored = read_view(address.given, frames)
    address.ignored += ignored
    show_messages(address)
    on_pick = controls_of(lesson.kind).pick(lesson)
    player(host, frame, pace, on_pick and partial(on_pick, address), arriving)
    return True
