"""The landscape under a frame, sampled in Python."""

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.expression import evaluator
from stochopt.engine.showing.views import SAMPLED, Plane
from stochopt.replay.frame import Frame
from stochopt.replay.sampler import SIZES


def sample_grid(frame: Frame, plane: Plane) -> tuple[Array, Array, Array] | None:
    """x, y and the values over the box, or None if they would cost too much."""
    backdrop, trace = plane.backdrop or SAMPLED, frame.trace
    given = frame[backdrop.grid] if backdrop.grid else None
    if given is not None:
        size = len(given)
    elif not (size := trace.sampler.size if backdrop.tree is None else SIZES[0]):
        return None
    # Unlike linspace, this gives a finer grid the very points of a coarser one.
    shares = np.arange(size)[:, None] / (size - 1)
    x, y = ((1 - shares) * plane.box[:2] + shares * plane.box[2:]).T
    nodes = np.reshape(np.meshgrid(x, y), (2, -1))
    with np.errstate(all="ignore"):
        if given is not None:
            values = given
        elif backdrop.tree is not None:
            values = np.broadcast_to(evaluator(backdrop.tree, frame)(nodes), size * size)
        elif (values := trace.sampler.values(trace.problem, _slice(frame, nodes))) is None:
            return None
    return x, y, np.where(np.isfinite(values), values, np.nan).reshape(size, size)


def _slice(frame: Frame, nodes: Array) -> Array:
    """Beyond d = 2, through the frame's best point. One that was paid for serves every frame."""
    trace = frame.trace
    frame = Frame(trace, len(trace) - 1) if trace.sampler.asked else frame
    middle = (frame["lower"] + frame["upper"]) / 2
    through = frame.get("best", middle)
    points = np.tile(np.where(np.isnan(through), middle, through), (nodes.shape[1], 1))
    points[:, :2] = nodes.T[:, : trace.problem.dim]
    return points
