"""The kind `fitting`: a built-in data set or the user's own, a model, and bounds for it."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate, product
from typing import Any

import numpy as np

from stochopt.engine import Box, Options, option
from stochopt.engine.checks import quoted
from stochopt.engine.job import Job
from stochopt.engine.options import as_text
from stochopt.problems.continuous.notation import read_numbers
from stochopt.problems.fitting.bounds import ranges_text, read_ranges
from stochopt.problems.fitting.curve import Fitting, Loss
from stochopt.problems.fitting.data import Data, read_data
from stochopt.problems.fitting.regression import Regression, bind
from stochopt.problems.fitting.sets import DATA_SETS
from stochopt.problems.formula.equation import plain_name
from stochopt.problems.kind import Call, InPython, Kind, Limit, Posed
from stochopt.problems.link_text import from_link
from stochopt.problems.tables.choices import CARRIED
from stochopt.problems.tables.numbers import LARGEST

MAX_ROWS, MAX_PARAMETERS = 5000, 6
"""In a lesson."""
MAX_RESIDUALS = 10**8
PACKED, KEPT = "data:", "upload:"
UNBOUNDED = "none"
"""As `ranges`, where an empty text means the usual ones."""
OWN = "own-data"
"""What `stochopt.problem` calls a table that it is given as text."""


class Modelling(Options):
    loss: Loss = option(
        "squares",
        "Errors",
        "f adds up the residuals' squares, or their absolute values.",
        widget=False,
    )
    model: str = option("", "Model", "Empty is the data set's own.", widget=False)
    ranges: str = option("", "Bounds", "As a=0:10, b=-1:1, or none.", widget=False)
    pair: str = option("", "Drawn", "The two parameters that come first, as a,b.", widget=False)


class OnData(Kind):
    name = "fitting"
    space = Box.name
    line_up = ("nelder-mead", "crs", "de")
    place_keys = ("x0",)
    kept_as = (KEPT,)

    def __init__(self) -> None:
        self.kept: Callable[[], Mapping[str, str]] = dict
        """Gives the current visitor's tables that are too large for a link, by their settings."""

    def built_ins(self) -> dict[str, str]:
        return {name: each.title for name, each in DATA_SETS.items()}

    def named(self, text: str) -> str | None:
        return OWN if text == OWN else super().named(text)

    def claims(self, text: str) -> bool:
        return super().claims(text) or text.strip().startswith((PACKED, KEPT))

    def parameters(self, function: str) -> type[Options]:
        return Modelling

    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> Fitting:
        if bounds is not None or shift is not None or dim not in (None, 2):
            raise ValueError("A fit takes no dimension or shift, and its bounds are `ranges`.")
        name = self.named(function) or OWN
        table = str(given.pop("table")) if name == OWN and "table" in given else None
        table, chosen = table or self.table(function), Modelling.resolve(given, None)
        usual = opening(name, table)
        model = chosen.model or usual[0]
        ranges = chosen.ranges or usual_ranges(name, table, model)
        regression = _regression(table, model, ranges)
        pair = re.findall(r"\w+", plain_name(chosen.pair))
        if pair and not len(pair) == len({*pair} & {*regression.bounds}) == 2:
            names = ", ".join(regression.bounds)
            raise ValueError(f"pair must be two of {names}, not {quoted(chosen.pair)}.")
        title = "Generated data" if name in DATA_SETS else "Your data"
        problem = Fitting(regression, pair, chosen.loss, name, title)
        if name in DATA_SETS and (model, ranges) == usual and not pair:
            problem.optima = np.array([DATA_SETS[name].optima[chosen.loss]])
            problem.f_opt = problem.value(problem.optima[0])
        return problem

    def table(self, function: str) -> str:
        function = function.strip()
        if (name := function.lower()) in DATA_SETS:
            return DATA_SETS[name].text
        if function.startswith(PACKED):
            return from_link(function.removeprefix(PACKED), "table").decode(errors="replace")
        if function not in self.kept():
            raise ValueError("That table was too large to travel in a link. Load its file again.")
        return self.kept()[function]

    def solved_in_advance(self) -> Iterator[Fitting]:
        for name, ranges in product(DATA_SETS, ("", UNBOUNDED)):
            yield self.make(name, ranges=ranges)

    def pose(self, function: str, settings: Mapping[str, str]) -> Posed:
        problem, parameters, query = super().pose(function, settings)
        if settings.get("x0"):
            x0 = read_numbers(settings["x0"], "x0")
            problem, query["x0"] = problem.starting_at(x0), as_text(x0)
        return Posed(problem, parameters, query)

    def in_python(self, posed: Posed) -> InPython:
        name, own = posed.query["function"], {k: v for k, v in posed.parameters if v}
        if name not in DATA_SETS:
            name, own["table"] = OWN, self.table(name)
        start = {"x0": read_numbers(posed.query["x0"], "x0")} if "x0" in posed.query else {}
        return InPython(Call("problem", (name,), own), start)

    def lesson_limit(self, job: Job) -> Limit:
        problem: Any = job.problem
        most = MAX_RESIDUALS // (rows := len(problem.regression.observed))
        return Limit(most, f"With {rows:,} rows, a lesson can make {most:,} evaluations.")


FITTING = OnData()


@lru_cache(8)
def data_of(table: str) -> Data:
    return read_data(table, (), MAX_ROWS, CARRIED if table.startswith("sep=,\n") else None)


@lru_cache(8)
def opening(name: str, table: str) -> tuple[str, str]:
    """A model and its bounds to begin with: a data set's own, or else a straight line."""
    if name in DATA_SETS:
        return DATA_SETS[name].model, DATA_SETS[name].ranges
    data = data_of(table)
    across, up = data.names[0], data.names[-1]
    x, y = (values[~np.isnan(values)] for values in map(data.column, (across, up)))
    if not (len(x) and len(y)):
        raise ValueError("The table needs two columns of numbers.")
    slope = 2 * (np.ptp(y) or 1) / (np.ptp(x) or 1)
    reach = np.abs(y).max() + slope * np.abs(x).max()
    a, b = (next(n for n in accumulate(letter * 99) if n not in data.names) for letter in "ab")
    limits = {n: min(2 * float(f"{v:.1g}"), LARGEST) for n, v in ((a, reach), (b, slope))}
    return f"{up} = {a} + {b}*{across}", ranges_text({n: (-v, v) for n, v in limits.items()})


def usual_ranges(name: str, table: str, model: str) -> str:
    """A straight line's bounds are no guide for a model with other parameters."""
    ranges = opening(name, table)[1]
    if name in DATA_SETS:
        return ranges
    try:
        bounds = _regression(table, model, ranges).bounds
    except ValueError:
        return UNBOUNDED
    return ranges if np.isfinite([*bounds.values()]).all() else UNBOUNDED


# A page resolves its settings several times.
@lru_cache(32)
def _regression(table: str, model: str, ranges: str) -> Regression:
    bounds = {} if ranges.strip().lower() == UNBOUNDED else read_ranges(ranges)
    return bind(model, data_of(table), bounds, MAX_PARAMETERS)
