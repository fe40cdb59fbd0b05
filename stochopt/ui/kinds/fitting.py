"""The widgets of a fit: the data, a table to load, the model, its bounds and the pair drawn."""

from itertools import combinations
from typing import Any

import streamlit as st

from stochopt.engine.checks import listed
from stochopt.problems.fitting.bounds import ranges_text
from stochopt.problems.fitting.curve import MOST_SUMMED, Fitting
from stochopt.problems.fitting.data import read_data
from stochopt.problems.fitting.kind import (
    FITTING,
    KEPT,
    MAX_ROWS,
    PACKED,
    UNBOUNDED,
    Modelling,
    data_of,
    opening,
    usual_ranges,
)
from stochopt.problems.fitting.sets import DATA_SETS
from stochopt.problems.formula import Formula, to_latex
from stochopt.problems.link_text import for_link, keep
from stochopt.problems.tables.choices import Choices
from stochopt.ui.address import Address
from stochopt.ui.kinds import Controls, box
from stochopt.ui.shell import literal
from stochopt.ui.table_dialog import Loaded, Upload, loader

OWN = "own_data"
_TYPED = ("model", "ranges", "pair")
_AFRESH = {"pair": "", "x0": ""}
_FORMATS = f"Columns with headings, as text or a workbook, of up to {MAX_ROWS:,} rows."


def _kept() -> dict[str, str]:
    """Large tables stay in the visitor's own session, where no one else's link can reach."""
    return st.session_state.setdefault("tables", {})


FITTING.kept = _kept


def _controls(address: Address, more: bool) -> None:
    query, form = address.lesson.query, address.form
    problem: Any = address.lesson.job.problem
    built_in = DATA_SETS.get(query["function"])
    if more:
        if built_in:
            _model(address)
        if address.lesson.job.method.single_start:
            form.text("x0", "Start", placeholder="random", help="Or click on the landscape.")
        return

    own = address.typed.own.get(FITTING.name)
    names = [*DATA_SETS, *[OWN] * bool(own)]
    form.draw(
        st.selectbox,
        "data",
        query["function"] if built_in else OWN,
        "Data",
        names,
        convert=lambda name: _switch_to(own if own and name == OWN else name),
        format_func=lambda name: (
            "Your own data" if name == OWN else f"{DATA_SETS[name].title} (generated)"
        ),
        help=f"Generated from the model with {built_in.recipe}" if built_in else None,
    )
    example = "t (s),y (mV)\n0,9.8\n1,6.1\n2,3.6"
    loader(address, Upload("data", _FORMATS, example, lambda *given: _read(address, *given[:2])))
    with st.container():
        if not built_in:
            _model(address)
        st.latex("=".join(to_latex(Formula(side, 0)) for side in problem.regression.written))
        if problem.dim > 2:
            _pair(address, problem)
        if problem.optima is None:
            _remarks(query["function"], problem)
    form.option(Modelling.specs()["loss"])


def _switch_to(function: str) -> dict[str, str]:
    ranges = "" if function in DATA_SETS else UNBOUNDED
    return {"function": function, "model": "", "ranges": ranges} | _AFRESH


def _model(address: Address) -> None:
    function, form = address.lesson.query["function"], address.form
    table = FITTING.table(function)
    model, data = form.values["model"] or opening(function, table)[0], data_of(table)
    ranges = form.values["ranges"] or usual_ranges(function, table, model)
    form.draw(
        st.text_input,
        "model",
        model,
        "Model",
        convert=lambda text: {"model": text} | _AFRESH,
        help=literal(
            f"The columns are {listed([*map(data.heading, data.names)])}. "
            "Other names are parameters."
        ),
    )
    form.draw(
        st.text_input,
        "ranges",
        "" if ranges == UNBOUNDED else ranges,
        "Bounds",
        convert=lambda text: {"ranges": text.strip() or UNBOUNDED} | _AFRESH,
        placeholder="optional, as a=0:10",
        help="NAME=LOW:HIGH for any parameter, with commas between. An end may be left out, "
        "and equal bounds fix a parameter.",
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
    where = "the least-squares fit" if problem.least_squares else "the middle of their bounds"
    st.caption(
        literal(
            f"The landscape is a slice, with {listed(problem.names[2:])} held at {where}. "
            "Members have values of their own, so the shade under one is not its f."
        )
    )


def _remarks(function: str, problem: Fitting) -> None:
    notes = []
    if problem.unbounded:
        notes.append(
            f"The run searches a box around the fit: {ranges_text(problem.regression.bounds)}."
        )
    if len(problem.regression.observed) > MOST_SUMMED:
        notes.append("With so many rows, a close view of the landscape is rough.")
    if function.startswith(PACKED):
        notes.append("The link carries this table.")
    if function.startswith(KEPT):
        notes.append("This table is too large for a link. It stays in this tab until you reload.")
    if notes:
        st.caption(literal(" ".join(notes)))


def _read(address: Address, source: bytes | str, choices: Choices) -> Loaded:
    data = read_data(source, (), MAX_ROWS, choices)
    function = for_link(table := data.as_text(), PACKED, KEPT)
    # A corrected file keeps the model that was typed for it.
    query = address.lesson.query
    alike = data_of(table).names == data_of(FITTING.table(query["function"])).names
    settings = _switch_to(function) | {key: query[key] for key in _TYPED if alike}
    kept = _kept() if function.startswith(KEPT) else {}
    return Loaded(settings, data.reading, (), lambda: keep(kept, function, table))


CONTROLS = Controls(
    FITTING.name,
    "Data to fit",
    _controls,
    lambda lesson: box.CONTROLS.pick(lesson) if lesson.job.problem.dim == 2 else None,
)
