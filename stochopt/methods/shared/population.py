"""What the population methods have in common: the start and the spread."""

from functools import cache
from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Chart, Dice, Part, Progress, Scope, StepKind, marks, option
from stochopt.engine.method import VALUES_AGREE


def start(box: Box, dice: Dice, size: int) -> Part[tuple[Array, Array]]:
    """Draw and evaluate the first population."""
    points, values = yield box.first_population(dice, size)
    yield START(points=points, values=values)
    return points, values


def agreement(points: Array, values: Array, quantile: float = 1.0) -> Progress:
    """The convergence test: the values must agree, and under `auto` the points as well."""
    return Progress(spread(values, quantile), None, None, points, values)


def spread(values: Array, quantile: float = 1.0) -> float:
    """f_max − f_min, the usual measure of convergence, over the best share of the members."""
    if quantile == 1:
        return values.item(values.argmax()) - values.item(values.argmin())
    ordered = np.sort(values)
    return ordered.item(must_agree(len(values), quantile) - 1) - ordered.item(0)


def centroid(points: Array) -> Array:
    """The mean of the rows. For a few rows, a dot product is five times as fast as `mean`."""
    return _equal_weights(len(points)).dot(points)


@cache
def _equal_weights(count: int) -> Array:
    return np.full(count, 1 / count)


def must_agree(members: int, quantile: float) -> int:
    return max(int(quantile * members + 1e-9), 2)  # 0.29 × 100 falls just short of 29


def quantile_option(default: float = 1.0) -> Any:
    return option(
        default,
        "Share that must agree",
        "The convergence test looks at this best share of the members, and at two or more. "
        "With 1 it compares the best value with the worst, and with 0.5 with the median.",
        above=0,
        high=1,
        slider=(0.1, 1, 0.05),
        more=True,
    )


def agreeing(options: Any) -> str:
    """The convergence test under the option `quantile`, in words."""
    if options.quantile == 1:
        return VALUES_AGREE
    part = "better half" if options.quantile == 0.5 else f"best {100 * options.quantile:g}%"
    return f"the values of the {part} agree"


def until(options: Any) -> str:
    """The end of the pseudo-code."""
    who = "values" if options.quantile == 1 else f"best {100 * options.quantile:g}%"
    return f"until the {who} agree or the budget is spent"


def survey(v: Scope) -> dict[str, object]:
    """The variables that describe the population as a whole."""
    size = (v.points.max(axis=0) - v.points.min(axis=0)).max()
    # Under a penalty the fittest member may be infeasible, and so not the run's best.
    ends = {"fittest": v.values.argmin(), "worst": v.values.argmax()}
    return {**ends, "size": size, "members": len(v.points)}


START = StepKind(
    "start",
    "The first population",
    "{members} members are scattered at random and evaluated. The best has "
    "f = {values[fittest]:value} and the worst {values[worst]:value}.",
    derive=survey,
    ends_trial=True,
)

WORST = marks.dots("points[worst]", "worst", legend="worst member")
SIZE_CHART = Chart("Width of the population", (marks.curve("size"),), log=True)
