"""The tabs under a lesson."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from stochopt.lessons.chapter import Page
from stochopt.lessons.lesson import Lesson
from stochopt.lessons.source import introduction, listing, sources
from stochopt.ui.export import export_tab


@st.fragment
def tabs(contents: dict[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn, and switching leaves the rest of the page alone."""
    opened = st.tabs(list(contents), key="tabs", on_change="rerun")
    for tab, draw in zip(opened, contents.values(), strict=True):
        if tab.open:
            with tab, st.container(key="reading"):
                draw()


def page_tabs(page: Page) -> dict[str, Callable[[], None]]:
    def idea() -> None:
        st.markdown(page.idea)

    def questions() -> None:
        for number, (question, answer) in enumerate(page.questions, 1):
            st.markdown(f"**{number}.** {question}")
            st.expander("Show the answer").markdown(answer)

    return {"Idea": idea, "Questions": questions}


def lesson_tabs(lesson: Lesson) -> dict[str, Callable[[], None]]:
    def source() -> None:
        method, options = lesson.job.method, lesson.job.options
        core = listing(method, options)
        st.markdown(introduction(core))
        st.code(core, "python")
        for name, text in sources(method, options).items():
            st.expander(f"`{name}`").code(text, "python")

    chapter, contents = lesson.chapter, page_tabs(lesson.chapter)
    for title, text in (
        chapter.tabs(chapter, lesson.job.method.id) if chapter.tabs else {}
    ).items():
        contents[title] = partial(prose, text)
    return contents | {"Source": source, "Export": lambda: export_tab(lesson)}


def prose(text: str) -> None:
    st.markdown(text)
