"""`stochopt.fit`"""

from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from stochopt.engine import Array, Box, Method, Problem
from stochopt.engine.checks import quoted
from stochopt.engine.driver import run
from stochopt.engine.job import prepare, settled_seed
from stochopt.engine.warning import warn
from stochopt.methods import find_method
from stochopt.problems.fitting.bounds import checked
from stochopt.problems.fitting.data import Data, from_frame, read_data
from stochopt.problems.fitting.estimate import estimate
from stochopt.problems.fitting.regression import bind, words_of
from stochopt.problems.formula.equation import names_in
from stochopt.problems.tables.choices import Choices
from stochopt.problems.tables.files import read_file
from stochopt.replay.export.trace import as_result

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

MAX_PARAMETERS = 30
METHOD = "de"
_MOST_SEARCHED = 5000
"""Rows. A larger table is searched on a sample."""


def fit(
    model: str,
    data: Any,
    bounds: Mapping[str, Any] | None = None,
    *,
    method: str | Method = METHOD,
    seed: Any = None,
    **reading: Any,
) -> "OptimizeResult":
    """Fit a model by least squares, with no starting guess.

    model   such as "y = a*(1 - exp(-b*t))". Names that head a column are data, and
            any others are parameters
    data    the path of a table, or a pandas DataFrame
    bounds  (low, high) pairs by name, for any of the parameters. An end may be infinite or None,
            and equal bounds fix a parameter
    method  for the global stage; `scipy.optimize.least_squares` finishes
    seed    repeats a fit exactly. If left out, the result reports the one that was drawn
    reading how the table is read, such as encoding="cp1252" or decimal="comma"

    The result has `parameters` and their standard `errors` by name, `rss`, the `rows` used and
    those `skipped`. `on_bound` and `undetermined` list parameters. Each of the `notes` is also
    a warning. Bad input raises ValueError.
    """
    if not isinstance(model, str):
        raise ValueError(f"model must be a text, such as 'y = a*exp(-b*t)', not {quoted(model)}.")
    if isinstance(data, str | PathLike):
        table = read_data(read_file(data), words_of(model), choices=Choices.of(reading))
    elif hasattr(data, "notna") and hasattr(data, "columns"):
        table = from_frame(data, Choices.of(reading))
    else:
        raise ValueError(f"data must be a path or a pandas DataFrame, not {quoted(data)}.")
    result = fitted(model, table, bounds, method, seed)
    for note in result["notes"]:
        warn(note)
    return as_result(result)


def fitted(model: str, data: Data, bounds: Any, method: str | Method, seed: Any) -> dict[str, Any]:
    chosen, seed, bounds = find_method(method, Box.name), settled_seed(seed), checked(bounds)
    regression = bind(model, data, bounds, MAX_PARAMETERS)
    for name in bounds.keys() - {*names_in(regression.sides[1])}:
        raise ValueError(f"{quoted(name)} has bounds, but is not in the model.")

    def explore(problem: Problem, seed: int, budget: int) -> Array:
        return run(prepare(chosen, problem, None, seed, budget, None)).x

    found = estimate(regression, explore, seed, _MOST_SEARCHED)
    notes = [*data.reading.notes, *regression.notes, *found.notes]
    return found._asdict() | {"skipped": regression.skipped, "notes": notes, "seed": seed}
