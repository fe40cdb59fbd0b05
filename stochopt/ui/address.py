"""A page's address, kept in Streamlit's session and the browser's address bar."""

from functools import partial

import streamlit as st

from stochopt.assignments.assignment import find_assignment
from stochopt.courses.served import served
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.lesson import Lesson, Query
from stochopt.lessons.run_cache import packed
from stochopt.runtime import turns
from stochopt.screen.address import Address, Visitor
from stochopt.ui import address_bar
from stochopt.ui.elements import show
from stochopt.ui.shell import visit
from stochopt.ui.uploads import keep_large_files_in_session
from stochopt.ui.widgets import disown_widgets

keep_large_files_in_session()


def visitor() -> Visitor:
    lasting = st.session_state.setdefault("lasting", {})
    assignment = partial(find_assignment, of_course=served().assignments)
    return Visitor(address_bar.read, address_bar.write, visit(), lasting, _record, assignment)


def address_of(
    chapter: Chapter, own_keys: tuple[str, ...] = (), implied: Query | None = None
) -> Address:
    address = Address(visitor(), chapter, own_keys, implied)
    function = address.lesson.query["function"]
    if address.ignored and address.given.get("function", function) != function:
        disown_widgets()  # they show a table that only the lost session held
    return address


def _record(lesson: Lesson) -> None:
    if not turns.busy():
        packed(lesson)


def show_messages(address: Address, refusal: str | None = None) -> None:
    # The container is always there, so that a message does not remount the player below it.
    with st.container(key="messages"):
        show(address.messages(refusal))
