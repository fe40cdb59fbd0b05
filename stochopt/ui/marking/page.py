"""The page Marking. The hand-ins stay in the visitor's session, and nothing is written to disk."""

from functools import partial

import streamlit as st

from stochopt.assignments.marking import Marking
from stochopt.assignments.marks import to_csv
from stochopt.assignments.unpacking import MAX_TOTAL
from stochopt.courses.served import served
from stochopt.lessons.chapter import Page, Thumbnail
from stochopt.ui.download import download_button
from stochopt.ui.lab.tables import STYLE as TABLES
from stochopt.ui.marking import tables
from stochopt.ui.marking.checking import check_in_browser
from stochopt.ui.shell import literal, open_page, visit

PAGE = Page("marking", "Marking", "For the lecturer.", thumbnail=Thumbnail({}))
REFRESH_SECONDS = 1.0
DROP = "Drop your students' hand-ins here, or the zip that your learning platform makes of them."
ABOUT = """Every result is computed afresh, with each student's own seeds.

Their code runs only in a sandbox in this browser, so keep the page open until all are marked.

Nothing is stored. Download the marks before you close or reload the page."""


def marking_page() -> None:
    open_page(PAGE)
    st.html(TABLES + tables.STYLE)
    if "marking" not in st.session_state:
        st.session_state["marking"] = Marking(served().assignments)
    marking: Marking = st.session_state["marking"]
    st.sidebar.markdown(f"**{literal(served().title)}**")
    st.sidebar.caption(ABOUT)
    _uploader(marking)
    if fault := visit().get("fault"):
        st.error(literal(fault))
    if marking.entries:
        live = not marking.complete
        st.fragment(_marks, run_every=REFRESH_SECONDS if live else None)(marking, live)


def _uploader(marking: Marking) -> None:
    """It is emptied after each drop, since the table lists the files."""
    key = f"hand_ins_{st.session_state.setdefault('drops', 0)}"

    def take() -> None:
        # The browser may report one drop twice.
        taken = st.session_state.setdefault("taken", set())
        if not (new := [file for file in st.session_state[key] if file.file_id not in taken]):
            return
        taken.update(file.file_id for file in new)
        st.session_state["drops"] += 1
        visit().pop("fault", None)
        try:
            marking.add((file.name, file.getvalue()) for file in new)
        except ValueError as error:
            visit()["fault"] = f"{error} None of these was added."

    st.file_uploader(
        DROP,
        accept_multiple_files=True,
        max_upload_size=MAX_TOTAL // 10**6,
        key=key,
        on_change=take,
        label_visibility="collapsed" if marking.entries else "visible",
    )


def _marks(marking: Marking, live: bool) -> None:
    marking.keep_alive()
    check_in_browser(marking)
    if marking.complete == live:
        st.rerun()  # only a whole run of the page starts or stops the timer
    entries, done = marking.entries, marking.done
    with st.container(horizontal=True, vertical_alignment="center", key="marking_status"):
        if live:
            st.progress(done / len(entries), f"{done:,} of {len(entries):,} marked")
        else:
            download_button("Marks as CSV", "marks.csv", partial(to_csv, entries))
        if st.button("Clear"):
            st.session_state.pop("marking").cancel()
            st.rerun()
    views = {"Marks": tables.marks, "Written answers": tables.answers}
    for tab, view in zip(st.tabs(list(views)), views.values(), strict=True):
        tab.html(view(entries))
