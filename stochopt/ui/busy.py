"""When too many visitors wait for runs, further ones are told so, and join a waiting list."""

import time

import streamlit as st

from stochopt.runtime import turns

NOTICE = "The server is busy with other runs. Yours will follow by itself."


def wait_for_room(needed: bool = True) -> None:
    """What the page showed before stays. A newer change, or leaving, ends the wait."""
    with st.container(key="busy"):
        notice = st.empty()
        if needed and turns.busy():
            with turns.waiting_list() as must_wait:
                while must_wait():
                    notice.info(NOTICE)
                    time.sleep(0.5)
            notice.empty()
