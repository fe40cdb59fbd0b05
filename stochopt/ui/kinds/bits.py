"""The widgets of a problem on bits: which one, and the student's own items for a knapsack."""

from typing import Any

import streamlit as st

from stochopt.engine.spaces.bits import Bits
from stochopt.problems.bits.items import as_setting, read_items
from stochopt.problems.bits.kind import LESSON_BITS, TITLES
from stochopt.ui.address import Address
from stochopt.ui.kinds import Controls
from stochopt.ui.shell import literal, visit

OWN = "own items"
_FORMAT = (
    f"A table with the columns name, weight and value, as CSV or .xlsx. At most {LESSON_BITS} "
    "items. A row such as “capacity, 15” says how much fits."
)


def _controls(address: Address, more: bool) -> None:
    lesson, state = address.lesson, visit()
    if not more:
        function = lesson.query["function"]
        if function not in TITLES:
            state[OWN] = function
        address.form.draw(
            st.selectbox,
            "problem",
            function if function in TITLES else OWN,
            "Problem",
            [*TITLES, *([OWN] if OWN in state else [])],
            convert=lambda name: {"function": state[OWN] if name == OWN else name},
            format_func=lambda name: TITLES.get(name, "Your own knapsack"),
        )
        with st.container():
            if function not in ("onemax", "trap"):
                _loader(address)
            if function not in TITLES:
                _own_items(lesson.job.problem, state.get("item notes", {}).get(function, ()))
    if address.chapter.settings_only:  # a lesson draws these itself
        address.form.options(lesson.posed.parameters, more)


def _own_items(problem: Any, notes: tuple[str, ...]) -> None:
    items = problem.items
    st.caption(literal(" ".join([*notes, "The link carries these items."])))
    table = {"bit": range(1, problem.dim + 1), "name": items.names}
    table |= {"weight": items.weights, "value": items.values}
    if problem.optima is not None:
        table["in the optimum"] = problem.optima[0] == 1
    with st.popover("List the items", width="stretch"):
        st.dataframe(table, hide_index=True, width="content")


def _loader(address: Address) -> None:
    state = visit()

    def load(source: str) -> None:
        state["unread items"] = None
        if not (given := st.session_state[source]):
            return
        try:
            items = read_items(given if isinstance(given, str) else given.getvalue())
            if len(items.names) > LESSON_BITS:
                raise ValueError(
                    f"The table has {len(items.names):,} items, and a lesson takes {LESSON_BITS}. "
                    "For more, use: stochopt run ga items=FILE"
                )
            function = as_setting(items)
        except ValueError as error:
            state["unread items"] = str(error)
            return
        state["item notes"] = {function: items.notes}
        address.change({"function": function}, restart=True)

    with st.popover("Load your own items", width="stretch", key="items_loader"):
        st.caption(_FORMAT)
        st.file_uploader("File", key="items_file", on_change=load, args=("items_file",))
        st.text_area(
            "Or paste a table",
            placeholder="name,weight,value\ntent,4,9\nstove,1.5,4\ncapacity,5",
            key="items_text",
            on_change=load,
            args=("items_text",),
        )
        st.button("Use the pasted table", on_click=load, args=("items_text",))
        if state.get("unread items"):
            st.error(literal(state["unread items"]))


CONTROLS = Controls(Bits.name, "Bits", _controls)
