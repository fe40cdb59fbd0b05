"""What a student sees above the lab when it is open for an assignment."""

from pathlib import Path

import streamlit as st

from stochopt.assignments.assignment import Assignment
from stochopt.assignments.hand_in import HandIn
from stochopt.assignments.links import handed_link
from stochopt.assignments.student import personal
from stochopt.lab.run.visitors import refusal
from stochopt.screen.address import assignment_in
from stochopt.screen.assignment import hand_in_button, receipt, student_field, student_of
from stochopt.screen.elements import Text
from stochopt.ui import assets
from stochopt.ui.address import visitor
from stochopt.ui.elements import show
from stochopt.ui.lab.state import LabState
from stochopt.ui.shell import literal

_DRAFT = Path(__file__).with_name("draft.js")
_JUDGED = "Your lecturer judges your answer, beside the numbers of these runs."


def assignment_panel(state: LabState) -> None:
    """Call it before anything is drawn of the experiment, since the student's id sets its seed."""
    try:
        assignment = assignment_in(tab := visitor(), "experiment")
    except ValueError as error:
        st.warning(literal(error))
        return
    if not assignment:
        return
    student = student_of(tab)
    if (own := personal(state.experiment, student)) != state.experiment:
        state.load(own)
    with st.container(border=True, key="assignment_panel"):
        st.markdown(f"**{literal(' '.join(assignment.text.split()))}**")
        words, rest = st.columns([2, 1])
        with words:
            answer = _answer(assignment).strip()
        work = HandIn(assignment.id, student, "link", handed_link(own), answer)
        lacking = refusal(own) if student else "Enter your id first."
        hand_in = None if lacking else work
        with rest:
            with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
                show(student_field(tab, "Your student id"))
                show(hand_in_button(tab, hand_in, lacking or ""))
            show([*receipt(tab, hand_in)] or [Text(_JUDGED, "caption")])


def _answer(assignment: Assignment) -> str:
    """The browser keeps it at every keystroke, and gives it back after a reload."""
    key = f"answer_{assignment.id}"

    def restore() -> None:
        if not st.session_state.get(key):
            st.session_state[key] = str(st.session_state["draft"].get("kept") or "")

    hint = "Your answer"
    answer = st.text_area(hint, key=key, height=92, placeholder=hint, label_visibility="collapsed")
    assets.component(_DRAFT)(key="draft", data={"id": assignment.id}, on_kept_change=restore)
    return answer
