"""The first population, and how any point is drawn twice: in the box, and by its values."""

from typing import Any, Unpack

import numpy as np

from stochopt.engine import Array, Box, Dice, Part, Scope, StepKind, marks
from stochopt.engine.showing.marks import Mark, Style
from stochopt.engine.showing.roles import Role
from stochopt.engine.spaces.objectives import spots


def start(box: Box, dice: Dice, size: int) -> Part[tuple[Array, Array]]:
    """Draw and evaluate the first population. One without any values gives nothing to go by."""
    points, values = yield box.first_population(dice, size)
    while np.isinf(values).all():
        yield AGAIN(points=points, _values=values)
        points, values = yield box.sample(dice, size)
    yield START(points=points, _values=values)
    return points, values


def twice(at: str, spot: str, role: Role, **style: Unpack[Style]) -> tuple[Mark, Mark]:
    """Dots in the box, and the same points on the objective plane. One legend serves both."""
    second: Any = {key: value for key, value in style.items() if key != "legend"}
    return marks.dots(at, role, **style), marks.dots(spot, role, pane=True, **second)


_REGION: Any = {"scale": 0.3, "fill": 0.16, "loose": True, "pane": True}
REGIONS = (
    marks.rectangle("trial_spot", "far_corners[1]", "accepted", legend="y dominates", **_REGION),
    marks.rectangle("trial_spot", "far_corners[0]", "rejected", legend="dominates y", **_REGION),
)


def place(v: Scope) -> dict[str, object]:
    return {"spots": spots(v._values), "members": len(v.points), "colours": -1}


START = StepKind(
    "start",
    "The first population",
    "{members} points are scattered in the box and evaluated. Each appears again on the objective "
    "plane, where lower and further left is better. Point at one to find its twin.",
    marks=(marks.text("spots", pane=True),),
    derive=place,
    ends_trial=True,
)
AGAIN = StepKind(
    "start",
    "Nothing to go by",
    "All {members} points are forbidden or undefined, so new ones are drawn.",
    derive=place,
    ends_trial=True,
)
