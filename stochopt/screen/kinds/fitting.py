"""The fields of a fit: the data, a table to load, the model, its bounds and the pair drawn."""

from itertools import combinations
from typing import Any

from stochopt.engine.checks import listed
from stochopt.problems import formula
from stochopt.problems.fitting.bounds import ranges_text
from stochopt.problems.fitting.curve import MOST_SUMMED, Fitting
from stochopt.problems.fitting.kind import (
    FITTING,
    KEPT,
    PACKED,
    UNBOUNDED,
    Modelling,
    data_of,
    opening,
    usual_ranges,
)
from stochopt.problems.fitting.sets import DATA_SETS
from stochopt.problems.formula import to_latex
from stochopt.screen.address import Address
from stochopt.screen.elements import (
    Elements,
    Formula,
    Group,
    Slot,
    Text,
)
from stochopt.screen.kinds import Controls, box

OWN = "own_data"
_AFRESH = {"pair": "", "x0": ""}


def _controls(address: Address, more: bool) -> Elements:
    query, form = address.lesson.query, address.form
    built_in = DATA_SETS.get(query["function"])
    if more:
        if built_in:
            yield from _model(address)
        yield from box.start_field(address)
        return

    own = address.typed.own.get(FITTING.name)
    titles = {name: f"{each.title} (generated)" for name, each in DATA_SETS.items()}
    yield form.menu(
        "data",
        query["function"] if built_in else OWN,
        "Data",
        titles | ({OWN: "Your own data"} if own else {}),
        lambda name: switch_to(own if own and name == OWN else name),
        help=f"Generated from the model with {built_in.recipe}" if built_in else None,
    )
    yield Slot("upload", "data")
    yield Group("stack", [*_details(address)])
    yield form.option(Modelling.specs()["loss"])


def switch_to(function: str) -> dict[str, str]:
    ranges = "" if function in DATA_SETS else UNBOUNDED
    return {"function": function, "model": "", "ranges": ranges} | _AFRESH


def _details(address: Address) -> Elements:
    function = address.lesson.query["function"]
    problem: Any = address.lesson.job.problem
    if function not in DATA_SETS:
        yield from _model(address)
    sides = (to_latex(formula.Formula(side, 0)) for side in problem.regression.written)
    yield Formula("=".join(sides))
    if problem.dim > 2:
        yield from _pair(address, problem)
    if problem.optima is None and (remarks := _remarks(function, problem)):
        yield Text(" ".join(remarks), "caption")


def _model(address: Address) -> Elements:
    function, form = address.lesson.query["function"], address.form
    table = FITTING.table(function)
    model, data = form.values["model"] or opening(function, table)[0], data_of(table)
    ranges = form.values["ranges"] or usual_ranges(function, table, model)
    columns = listed([*map(data.heading, data.names)])
    yield form.field(
        "text",
        "model",
        model,
        "Model",
        lambda text: {"model": text} | _AFRESH,
        help=f"The columns are {columns}. Other names are parameters.",
    )
    yield form.field(
        "text",
        "ranges",
        "" if ranges == UNBOUNDED else ranges,
        "Bounds",
        lambda text: {"ranges": text.strip() or UNBOUNDED} | _AFRESH,
        placeholder="optional, as a=0:10",
        help="NAME=LOW:HIGH for any parameter, with commas between. An end may be left out, "
        "and equal bounds fix a parameter.",
    )


def _pair(address: Address, problem: Fitting) -> Elements:
    yield address.form.menu(
        "pair",
        ",".join(sorted(problem.names[:2])),
        "Parameters drawn",
        {",".join(pair): " and ".join(pair) for pair in combinations(sorted(problem.names), 2)},
        lambda pair: {"pair": pair, "x0": ""},
        help="They become the first two coordinates, so the seed gives another run.",
    )
    where = "the least-squares fit" if problem.least_squares else "the middle of their bounds"
    yield Text(
        f"The landscape is a slice, with {listed(problem.names[2:])} held at {where}. "
        "Members have values of their own, so the shade under one is not its f.",
        "caption",
    )


def _remarks(function: str, problem: Fitting) -> list[str]:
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
    return notes


CONTROLS = Controls(
    FITTING.name,
    "Data to fit",
    _controls,
    lambda lesson: box.CONTROLS.pick(lesson) if lesson.job.problem.dim == 2 else None,
)
