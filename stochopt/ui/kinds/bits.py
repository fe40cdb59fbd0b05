"""The widgets of a problem on bits: which one, and the student's own items for a knapsack."""

from typing import Any

import streamlit as st

from stochopt.engine.spaces.bits import Bits
from stochopt.problems.bits.items import ROLES, as_setting, read_items
from stochopt.problems.bits.kind import LESSON_BITS, TITLES, Capacity
from stochopt.problems.tables.choices import Choices
from stochopt.ui.address import Address
from stochopt.ui.kinds import Controls
from stochopt.ui.table_dialog import Loaded, Upload, loader
from stochopt.ui.widgets import Form

OWN = "own items"
_FORMAT = (
    f"The columns name, weight and value, as text or a workbook. At most {LESSON_BITS} "
    "items. A row such as “capacity, 15” says how much fits."
)


def _controls(address: Address, more: bool) -> None:
    lesson, own = address.lesson, address.typed.own.get(address.lesson.kind.name)
    if not more:
        function = lesson.query["function"]
        address.form.draw(
            st.selectbox,
            "problem",
            function if function in TITLES else OWN,
            "Problem",
            [*TITLES, *([OWN] if own else [])],
            convert=lambda name: {"function": own if own and name == OWN else name},
            format_func=lambda name: TITLES.get(name, "Your own knapsack"),
        )
        with st.container():
            if function not in ("onemax", "trap"):
                loader(address, _UPLOAD)
            if function not in TITLES:
                _own_items(lesson.job.problem)
    if address.chapter.settings_only:  # a lesson draws these itself
        address.form.options(lesson.posed.parameters, more)


def _own_items(problem: Any) -> None:
    items = problem.items
    st.caption("The link carries these items.")
    table = {"bit": range(1, problem.dim + 1), "name": items.names}
    table |= {"weight": items.weights, "value": items.values}
    if problem.optima is not None:
        table["in the optimum"] = problem.optima[0] == 1
    with st.popover("List the items", width="stretch"):
        st.dataframe(table, hide_index=True, width="content")


def _read(source: bytes | str, choices: Choices, own: dict[str, str]) -> Loaded:
    items = read_items(source, Capacity.resolve(Capacity.among(own), None).capacity, choices)
    if len(items.names) > LESSON_BITS:
        raise ValueError(
            f"The table has {len(items.names):,} items, and a lesson takes {LESSON_BITS}. "
            "For more, use: stochopt run ga items=FILE"
        )
    return Loaded({"function": as_setting(items)}, items.reading)


def _capacity(form: Form) -> None:
    form.text("capacity", "Capacity", placeholder="the table's", width=112)


_EXAMPLE = "name,weight,value\ntent,4,9\nstove,1.5,4\ncapacity,5"
_UPLOAD = Upload("items", _FORMAT, _EXAMPLE, _read, ROLES, _capacity)
CONTROLS = Controls(Bits.name, "Bits", _controls)
