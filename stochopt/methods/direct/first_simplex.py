"""Where Nelder–Mead begins: beside the start, at random, or on the user's own vertices."""

import re
from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Dice, Part
from stochopt.engine.checks import quoted
from stochopt.engine.options import as_text
from stochopt.methods.direct.nelder_mead_steps import OWN_START, RANDOM_START, START
from stochopt.methods.shared.walker import foothold

RANDOM = "random"


def first_simplex(box: Box, dice: Dice, size: float, own: str | None) -> Part[tuple[Array, Array]]:
    own = None if box.resumed else own
    if own and own != RANDOM:
        vertices = read_vertices(own)
        # Only a fixed coordinate is the same in all, and the method does not see those.
        points, values = yield box.clip(vertices[:, np.ptp(vertices, axis=0) > 0])
        yield OWN_START(points=points, values=values)
        return points, values

    start, value = yield from foothold(box, dice, box.first_point(dice))
    if own:
        others, values = yield box.sample(dice, box.dim)
    else:  # a step along each axis: backwards where the wall is in the way
        steps = np.maximum(size * box.width, box.grain)
        others, values = yield start + np.diag(np.where(start + steps <= box.upper, steps, -steps))
    points, values = np.vstack([start, others]), np.append(value, values)
    yield (RANDOM_START if own else START)(points=points, values=values)
    return points, values


def read_vertices(given: Any) -> Array:
    """From rows of numbers, or from text: x,y;x,y;x,y or with a bracket round each vertex."""
    rows = given
    if isinstance(given, str):
        text = re.sub(r"[])]\s*[,;]?\s*[\[(]", ";", given.replace("−", "-")).strip("[]() ;")
        rows = [row.split(",") for row in text.split(";")]
    try:
        if (vertices := np.array(rows, dtype=float)).ndim == 2:
            return vertices
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(
        f"initial_simplex must be none, random, or vertices as in 0,0;1,0;0,1, not {quoted(given)}."
    )


def as_setting(given: Any) -> str | None:
    """The option's text, with no digit lost."""
    word = given.strip().lower() if isinstance(given, str) else None
    if given is None or word in ("", "none", RANDOM):
        return word
    return ";".join(map(as_text, read_vertices(given).tolist()))


def check_vertices(vertices: Array, box: Box) -> None:
    free = box.width > 0
    count = int(free.sum()) + 1
    if vertices.shape != (count, box.dim):
        raise ValueError(
            f"initial_simplex needs {count} vertices of {box.dim} coordinates, "
            f"not {len(vertices)} of {vertices.shape[1]}."
        )
    for number, vertex in enumerate(vertices.tolist(), 1):
        box.read_point(vertex, f"vertex {number} of initial_simplex")
    edges = (vertices[1:] - vertices[0])[:, free]
    if edges.size and np.linalg.matrix_rank(edges / box.width[free]) < len(edges):
        raise ValueError(
            "initial_simplex is flat, like a triangle whose corners lie on one line. "
            "The search could never leave that line or plane."
        )
