"""Decides which names of a model are columns and which are parameters, or refuses to guess."""

import re
import unicodedata
from difflib import get_close_matches

import numpy as np

from stochopt.engine import Array
from stochopt.engine.checks import listed, quoted
from stochopt.engine.showing.expression import Tree, evaluator
from stochopt.problems.fitting.bounds import Bounds
from stochopt.problems.fitting.data import Data
from stochopt.problems.fitting.headings import find_headings
from stochopt.problems.fitting.slopes import subtrees
from stochopt.problems.formula import FormulaError
from stochopt.problems.formula.equation import (
    Spans,
    names_in,
    parse_equation,
    plain_name,
    with_names,
)
from stochopt.problems.formula.tokens import FUNCTIONS

_SYMBOL = r"[^\W\d_]_?\d*"
"""One letter, as in a, τ or k1."""


def read_model(model: str, data: Data, bounds: Bounds) -> tuple[Tree, Tree]:
    """Its two sides, in which every column goes by its name in `data`."""
    model, known = unicodedata.normalize("NFC", model), {*data.names, *bounds}
    spans = find_headings(model, data, known)
    sides = parse_equation(model, known, spans)
    for start in {name: start for start, (_, name) in spans.items()}.values():
        _check_heading(model, spans, start, data, bounds, sides)
    columns = _differently_capitalised(sides, data, bounds)
    left, right = (with_names(side, columns) for side in sides)

    names = [*names_in(left), *names_in(right)]
    for name in (name for name in names if name in data.names and name in bounds):
        raise ValueError(f"{quoted(name)} heads a column, so it is data and takes no bounds.")
    headings = listed([data.heading(name) for name in data.names])
    if not names_in(left) or any(name not in data.names for name in names_in(left)):
        raise ValueError(f"The left side must be a column, or a formula of columns: {headings}.")
    outside = "".join(
        "#" if any(start <= k < end for start, (end, _) in spans.items()) else char
        for k, char in enumerate(model)
    )
    _check_columns(right, names, plain_name(outside), data)
    if unbounded := [name for name in names if name not in known]:
        for name in unbounded:
            if advice := _likely_slip(name, plain_name(outside), names, data):
                raise ValueError(
                    f"{quoted(name)} is not a column. {advice} "
                    f"If it is a parameter, give it bounds, such as {name[:40]}=-inf:inf."
                )
        if not {*names_in(right)} & {*data.names} and len(names_in(right)) > 1:
            raise ValueError(f"The right side uses no column. The columns are: {headings}.")
        if run := re.search(r"(?<!\w)A(sin|cos|tan)h?\b", outside):
            raise ValueError(
                f"Write A*{run[0][1:]} for a product, or a{run[0][1:]} for an inverse."
            )
    return left, right


def _check_heading(
    model: str, spans: Spans, start: int, data: Data, bounds: Bounds, sides: tuple[Tree, Tree]
) -> None:
    """A heading such as 1/T beside a column T can also be algebra. Both must come to the same."""
    end, name = spans[start]
    known, others = (
        {*data.names, *bounds},
        {k: span for k, span in spans.items() if span[1] != name},
    )
    try:
        _, algebra = parse_equation(f"_={model[start:end]}", known, {})
        as_algebra = parse_equation(model, known, others)
    except FormulaError:
        return
    parts = names_in(algebra)
    if not parts or name in parts or not {*parts} <= {*data.names}:
        return
    ours, theirs = data.column(name), _value(algebra, {part: data.column(part) for part in parts})
    rounded = not (np.abs(ours - theirs) > 0.02 * np.fmax.reduce(np.abs(ours))).any()
    # In a*T-T0, the heading T-T0 is no factor unless it is in brackets.
    probe = {n: np.sqrt([k + 2.5]) for k, n in enumerate(names_in(("=", *sides, *as_algebra)))}
    probe |= {part: probe.get(part, np.ones(1)) for part in parts}
    both = [
        [_value(with_names(side, {name: algebra}), probe) for side in reading]
        for reading in (sides, as_algebra)
    ]
    if not (rounded and all(map(_agree, *both))):
        raise ValueError(
            f"{quoted(model[start:end])} is a heading, and also a formula of {listed(parts)} that "
            f"gives other values. Write {name} for the column, or ({parts[0]}) in the formula."
        )


def _value(tree: Tree, columns: dict[str, Array]) -> Array:
    with np.errstate(all="ignore"):
        return evaluator(with_names(tree, {name: ("x", name) for name in columns}))(columns)


def _agree(a: Array, b: Array) -> bool:
    return np.allclose(a, b, atol=0, equal_nan=True)


def _differently_capitalised(
    sides: tuple[Tree, Tree], data: Data, bounds: Bounds
) -> dict[str, Tree]:
    """The likes of y for a column Y. Beside a column t that the model uses, T is a parameter."""
    left, right = map(names_in, sides)
    unused = [name for name in data.names if name not in (*left, *right)]
    alike = {
        name: columns
        for name in (*left, *right)
        if name not in data.names and name not in bounds
        if (columns := [column for column in unused if column.lower() == name.lower()])
    }
    # On the right, it could be a parameter, unless the model would then have no predictor.
    doubtful = [name for name in alike if name not in left]
    needed = not {*right} & {*data.names}
    for name, columns in alike.items():
        usual = name in ("x", "y", "z", "t") or len(name) > 2
        if columns[1:] or (name in doubtful and not (needed and (usual or doubtful == [name]))):
            raise ValueError(
                f"{quoted(name)} could be the column {' or '.join(map(quoted, columns))}, or a "
                f"parameter. Write the column's capitals, or give bounds: {name[:40]}=-inf:inf."
            )
    return {name: ("name", column) for name, (column,) in alike.items()}


def _check_columns(right: Tree, names: list[str], text: str, data: Data) -> None:
    for part in subtrees(right) if "e" in data.names else ():
        if part[:2] == ("^", ("name", "e")) and {*names_in(part[2])} & {*data.names}:
            raise ValueError(
                "In e^(…), 'e' could be Euler's number or the column 'e'. "
                "Write exp(…) for the first, or exp((…)*ln(e)) for the second."
            )
    for name in {*names} & {*data.names}:
        if (heading := data.heading(name))[0] in "√∛|-−" and _occurs(name, r"(?!\w)", text):
            raise ValueError(
                f"There is no column {quoted(name)}, but one headed {quoted(heading)}. "
                "Write that heading in the model."
            )


def _likely_slip(name: str, text: str, names: list[str], data: Data) -> str | None:
    """Advice, if a name with no bounds is more likely a mistake than a parameter."""
    unused = [column for column in data.names if column not in names]
    for column in (each for each in data.names if each != names[0]):
        factor = name.removesuffix(column)
        if factor != name and (factor in names or re.fullmatch(f"pi|π?{_SYMBOL}", factor)):
            return f"A product is written {factor}*{column}."
        if _occurs(column, rf"\s*[(\[]\s*{name}\s*[)\]]", text):
            return f"If it is a unit, the heading is {quoted(data.heading(column))}."
    if re.fullmatch(f"{_SYMBOL}e", name) and _occurs(name, r"\s*(\^|\*\*)\s*[-−({]", text):
        return f"A product with Euler's number is written {name[:-1]}*e."
    if name == "e" and "d" not in names:
        return "Euler's number is exp(1), and a model needs no error term."
    if name.startswith("π"):
        return f"A product is written π*{name[1:]}."
    if not re.fullmatch(_SYMBOL, name) and _occurs(name, r"\s*[(\[]", text):
        close = get_close_matches(name.lower(), FUNCTIONS, 1)
        hint = f"Did you mean {close[0]}?" if close else "Nor is it a function."
        return f"{hint} A product is written {name}*(…)."
    if len(name) > 3 and (close := get_close_matches(name, unused, 1, cutoff=0.75)):
        return f"Did you mean {close[0]}?"
    return None


def _occurs(name: str, before: str, text: str) -> bool:
    return bool(re.search(rf"(?<![^\W\d]){re.escape(name)}{before}", text))
