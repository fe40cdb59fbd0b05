"""What a wall does to a particle's velocity. The course's rule, `mirror`, leaves it alone."""

from dataclasses import replace
from typing import Literal

import numpy as np

from stochopt.engine import Array, Box, Either, StepKind, marks
from stochopt.engine.showing.steps import MIRROR

Wall = Literal["mirror", "reverse", "stop"]


def meet_walls(wall: Wall, box: Box, y: Array, v: Array) -> tuple[Array, Array]:
    """Where particles that head for y land under `reverse` or `stop`, and their velocities."""
    inwards = np.sign(box.clip(y) - y)
    if wall == "stop":
        return box.clip(y), np.where(inwards, 0, v)
    return box.mirror(y), np.where(inwards, np.copysign(v, inwards), v)


# How a wall is shown

WALL_LINES = {
    "mirror": "mirror y into the box",
    "reverse": "mirror y into the box, turning v inwards",
    "stop": "stop y at a wall, and v across it",
}
_REVERSE = replace(
    MIRROR,
    line="wall",
    title="Bounce off the wall",
    sentence="The point {outside} lies outside the box, and is mirrored to y = {inside}. "
    "The velocity across the wall turns inwards: v = {v}.",
    event="Wall",
)
_STOP = StepKind(
    "wall",
    "Stop at the wall",
    "The point {outside} lies outside the box, so the particle is put on the wall, at "
    "y = {inside}. It loses its velocity across the wall: v = {v}.",
    marks=MIRROR.marks,
    keep=(
        marks.dots("outside", "candidate", legend="outside"),
        marks.arrow("outside", "inside", "candidate", dash=True),
    ),
    event="Wall",
)
AT_WALL = {"reverse": Either("hits", None, _REVERSE), "stop": Either("hits", None, _STOP)}
"""Each takes the fields `hits`, `outside`, `inside` and `v`."""
