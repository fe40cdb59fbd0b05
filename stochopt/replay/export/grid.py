"""The landscape under a frame, sampled in Python."""

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import evaluator
from stochopt.engine.showing.views import SAMPLED, Plane
from stochopt.replay.frame import Frame

SIZE = 121


def sample_grid(frame: Frame, plane: Plane) -> tuple[Array, Array, Array]:
    """x, y and the values over the box. Beyond d = 2, the slice through the frame's best point."""
    backdrop, problem = plane.backdrop or SAMPLED, frame.trace.problem
    given = frame[backdrop.grid] if backdrop.grid else None
    size = SIZE if given is None else len(given)
    x, y = np.linspace(plane.box[:2], plane.box[2:], size).T
    nodes = np.reshape(np.meshgrid(x, y), (2, -1))
    with np.errstate(all="ignore"):
        if given is not None:
            values = given
        elif backdrop.tree is not None:
            values = np.broadcast_to(evaluator(backdrop.tree, frame)(nodes), size * size)
        else:
            middle = (frame["lower"] + frame["upper"]) / 2
            through = frame.get("best", middle)
            points = np.tile(np.where(np.isnan(through), middle, through), (size * size, 1))
            points[:, :2] = nodes.T[:, : problem.dim]
            values = problem.peek(points)
    return x, y, np.where(np.isfinite(values), values, np.nan).reshape(size, size)
