"""The widgets of a fit: the data, a table to load, the model, its bounds and the pair drawn."""

from itertools import combinations
from typing import Any

import streamlit as st

from stochopt.problems.fitting.curve import MOST_SUMMED, Fitting
from stochopt.problems.fitting.data import read_data
from stochopt.problems.fitting.estimate import digits_for
from stochopt.problems.fitting.kind import (
    FITTING,
    KEPT,
    MAX_ROWS,
    PACKED,
    Modelling,
    data_of,
    opening,
)
from stochopt.problems.fitting.layout import listed
from stochopt.problems.fitting.sets import DATA_SETS
from stochopt.problems.formula import Formula, to_latex
from stochopt.problems.link_text import for_link, keep
from stochopt.replay.wording import number
from stochopt.ui.address import Address
from stochopt.ui.kinds import Controls, box
from stochopt.ui.shell import literal, visit

OWN = "own_data"
_TYPED = ("model", "ranges", "pair")
_AFRESH = {"pair": "", "x0": ""}
_FORMATS = f"A table with a heading over each column, as CSV or .xlsx. At most {MAX_ROWS:,} rows."


def _kept() -> dict[str, str]:
    """Large tables stay in the visitor's own session, where no one else's link can reach."""
    return st.session_state.setdefault("tables", {})


FITTING.kept = _kept


def _controls(address: Address, more: bool) -> None:
    query, form, state = address.lesson.query, address.form, visit()
    problem: Any = address.lesson.job.problem
    built_in = DATA_SETS.get(query["function"])
    if more:
        if built_in:
            _model(address)
        if address.lesson.job.method.single_start:
            form.text("x0", "Start", placeholder="random", help="Or click on the landscape.")
        return

    if not built_in:
        state[OWN] = {key: query[key] for key in ("function", *_TYPED)}
    names = [*DATA_SETS, *[OWN] * (OWN in state)]
    form.draw(
        st.selectbox,
        "data",
        query["function"] if built_in else OWN,
        "Data",
        names,
        convert=lambda name: state[OWN] if name == OWN else _switch_to(name),
        format_func=lambda name: (
            "Your own data" if name == OWN else f"{DATA_SETS[name].title} (generated)"
        ),
        help=f"Generated from the model with {built_in.recipe}" if built_in else None,
    )
    _loader(address)
    with st.container():
        if not built_in:
            _model(address)
        st.latex("=".join(to_latex(Formula(side, 0)) for side in problem.regression.sides))
        if problem.dim > 2:
            _pair(address, problem)
        if problem.optima is None:
            _findings(query["function"], problem)
    form.option(Modelling.specs()["loss"])


def _switch_to(function: str) -> dict[str, str]:
    return {"function": function, "model": "", "ranges": ""} | _AFRESH


def _model(address: Address) -> None:
    function, form = address.lesson.query["function"], address.form
    table = FITTING.table(function)
    model, ranges = opening(function, table)
    form.draw(
        st.text_input,
        "model",
        form.values["model"] or model,
        "Model",
        convert=lambda text: {"model": text} | _AFRESH,
        help=literal(
            f"The columns are {listed(data_of(table).names)}. Other names are parameters."
        ),
    )
    form.draw(
        st.text_input,
        "ranges",
        form.values["ranges"] or ranges,
        "Bounds",
        convert=lambda text: {"ranges": text} | _AFRESH,
        help="NAME=LOW:HIGH for each parameter, with commas between. Equal bounds fix one.",
    )


def _pair(address: Address, problem: Fitting) -> None:
    order = sorted(problem.names)
    pairs = [",".join(pair) for pair in combinations(order, 2)]
    address.form.draw(
        st.selectbox,
        "pair",
        ",".join(sorted(problem.names[:2])),
        "Parameters drawn",
        pairs,
        convert=lambda pair: {"pair": pair, "x0": ""},
        format_func=lambda pair: pair.replace(",", " and "),
        help="They become the first two coordinates, so the seed gives another run.",
    )
    where = "the least-squares fit below" if problem.least_squares else "the middle of their bounds"
    st.caption(
        literal(
            f"The landscape is a slice, with {listed(problem.names[2:])} held at {where}. "
            "Members have values of their own, so the shade under one is not its f."
        )
    )


def _findings(function: str, problem: Fitting) -> None:
    notes = [*visit().get("data_notes", {}).get(function, ()), *problem.regression.notes]
    if fit := problem.least_squares:
        values = (
            f"{name} = {number(value, digits_for(value, error, 3))} ± {number(error, 2)}"
            for name, value in fit.parameters.items()
            for error in [fit.errors[name]]
        )
        lines = [f"Least-squares fit to {fit.rows:,} rows, ± standard errors:", *values]
        st.caption("  \n".join(map(literal, lines)))
        if fit.on_bound or fit.undetermined:
            st.warning(literal(" ".join(fit.notes)))
        else:
            notes += fit.notes
    if len(problem.regression.observed) > MOST_SUMMED:
        notes.append("With so many rows, a close view of the landscape is rough.")
    if function.startswith(PACKED):
        notes.append("The link carries this table.")
    if function.startswith(KEPT):
        notes.append("This table is too large for a link. It stays in this tab until you reload.")
    if notes:
        st.caption(literal(" ".join(notes)))


def _loader(address: Address) -> None:
    state = visit()

    def load(source: str) -> None:
        given, state["unread_data"] = st.session_state[source], None
        if not given:
            return
        try:
            data = read_data(given if isinstance(given, str) else given.getvalue(), most=MAX_ROWS)
            table, faults = data.as_text()
            names = data_of(table).names
        except ValueError as error:
            state["unread_data"] = str(error)
            return
        function = for_link(table, PACKED, KEPT)
        if function.startswith(KEPT):
            keep(_kept(), function, table)
        state["data_notes"] = {function: [*data.notes, *faults[:3]]}
        # A corrected file keeps the model that was typed for it.
        query = address.lesson.query
        alike = names == data_of(FITTING.table(query["function"])).names
        typed = {key: query[key] for key in _TYPED if alike}
        address.change(_switch_to(function) | typed, restart=True)

    with st.popover("Load your own data", width="stretch", key="data_loader"):
        st.caption(_FORMATS)
        st.file_uploader("File", key="data_file", on_change=load, args=("data_file",))
        st.text_area(
            "Or paste a table",
            placeholder="t (s),y (mV)\n0,9.8\n1,6.1\n2,3.6",
            key="data_text",
            on_change=load,
            args=("data_text",),
        )
        st.button("Use the pasted table", on_click=load, args=("data_text",))
        if state.get("unread_data"):
            st.error(literal(state["unread_data"]))


CONTROLS = Controls(
    FITTING.name,
    "Data to fit",
    _controls,
    lambda lesson: box.CONTROLS.pick(lesson) if lesson.job.problem.dim == 2 else None,
)
