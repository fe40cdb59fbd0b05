"""What a wall does to a particle's velocity. The course's rule, `mirror`, leaves it alone."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from stochopt.engine import Array, Box, Either, StepKind, marks, option
from stochopt.engine.showing.steps import MIRROR

Wall = Literal["mirror", "reverse", "stop"]


def wall_option() -> Any:
    return option(
        "reverse",
        "At a wall",
        "Reverse folds the position back into the box, and turns the velocity inwards. Mirror, the "
        "course's rule, leaves the velocity alone. Stop puts the particle on the wall, with no "
        "speed across it.",
        more=True,
    )


def meet_walls(wall: Wall, box: Box, y: Array, v: Array) -> Array:
    """Where particles that head for y land, which is y itself if it is inside. It updates v.

    Under `mirror` y is left outside, for the driver to mirror.
    """
    if wall == "mirror" or (mirrored := box.admit(y)) is y:
        return y
    inside = box.clip(y) if wall == "stop" else mirrored
    np.copysign(0 if wall == "stop" else v, inside - y, out=v, where=inside != y)
    return inside


# How a wall is shown

WALL_LINES = {
    "mirror": "mirror y into the box",
    "reverse": "mirror y into the box, turning v inwards",
    "stop": "stop y at a wall, and v across it",
}


def landing_line(wall: Wall) -> str:
    """The line of pseudo-code in which a particle meets the walls and is evaluated."""
    key = "mirror" if wall == "mirror" else "wall"
    return f"{WALL_LINES[wall]}; evaluate f(y)  # {key} evaluate"


_REVERSE = replace(
    MIRROR,
    line="wall",
    title="Bounce off the wall",
    sentence="The point {outside} lies outside the box, and is mirrored to y = {inside}. "
    "Its velocity across the wall turns inwards.",
    event="Wall",
)
_STOP = StepKind(
    "wall",
    "Stop at the wall",
    "The point {outside} lies outside the box, so the particle is put on the wall, at "
    "y = {inside}. It loses its velocity across the wall.",
    marks=MIRROR.marks,
    keep=(
        marks.dots("outside", "candidate", legend="outside"),
        marks.arrow("outside", "inside", "candidate", dash=True),
    ),
    event="Wall",
)
AT_WALL = {"reverse": Either("hits", None, _REVERSE), "stop": Either("hits", None, _STOP)}
"""Each takes the fields `hits`, `outside` and `inside`."""
