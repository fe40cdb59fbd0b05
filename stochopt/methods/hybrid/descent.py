"""The local stage: BFGS, which learns the curvature from how the gradient changes.

The update is equation 6.17 of Nocedal and Wright, Numerical Optimization.
"""

from math import hypot, inf

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Box, Part
from stochopt.methods.cg.gradient import along_walls, differences, probes
from stochopt.methods.hybrid.record import is_hopeless
from stochopt.methods.hybrid.steps import MEASURE, STEP_DOWN

FORWARD_STEP = 1e-8
BOLD = 5000
"""The first H is far too large, since BFGS shrinks a wrong H much faster than it grows one."""
MOST_TRIALS = 10
ROUNDING = 1e-13


def descend(box: Box, x: Array, value: float, record: float) -> Part[Array]:
    """Walk downhill while that pays. Returns H, the inverse curvature, in units of the sides."""
    H, values, central = np.eye(box.dim), [value], False
    g = yield from gradient(box, x, value, central)
    if 0 < (steepness := hypot(*g)) < inf:
        H *= BOLD / steepness
    while len(values) <= 50 + 5 * box.dim:  # enough for a smooth valley, even a curved one
        free = along_walls(box, x, -g)[0] != 0
        direction = -(H @ (g * free)) * free
        new, f_new = yield from line_search(box, x, value, direction, float(g @ direction))
        if not value - f_new > ROUNDING * abs(value):
            yield END_OF_GENERATION
            if central or value > record:
                break
            central = True  # near the bottom, the error of forward differences hides the slope
            g = yield from gradient(box, x, value, central)
            continue

        s, x, value = (new - x) / box.width, new, f_new
        values.append(value)
        yield STEP_DOWN(here=x, f_here=value)
        yield END_OF_GENERATION
        if len(values) > 3 and is_hopeless(values[-4] - value, value, record):
            break
        old_g, g = g, (yield from gradient(box, x, value, central))
        H = bfgs(H, s, g - old_g)
    return H


def bfgs(H: Array, s: Array, y: Array) -> Array:
    """H, changed so that it explains why the step s has changed the gradient by y."""
    if not (sy := s @ y) > 0:  # the ground bends the wrong way
        return H
    H = H * max(1.0, float(sy / (y @ H @ y)))
    Hy = H @ y
    new = H + ((1 + y @ Hy / sy) * np.outer(s, s) - np.outer(Hy, s) - np.outer(s, Hy)) / sy
    return new if np.isfinite(new).all() else H


def gradient(box: Box, x: Array, value: float, central: bool) -> Part[Array]:
    """In units of the sides. It is zero along whole numbers, which are left to the other stages."""
    g, real = np.zeros(box.dim), np.broadcast_to(box.grain == 0, box.dim)
    if not real.any():
        return g
    yield MEASURE()
    if central:
        g[real] = (yield from differences(box, x, value))[real]
    else:
        up, down = probes(box, x, FORWARD_STEP).reshape(2, box.dim, box.dim)[:, real]
        nudged = np.where((up == x).all(axis=1, keepdims=True), down, up)
        _, values = yield nudged
        g[real] = (values - value) / (nudged - x).sum(axis=1)
    return np.nan_to_num(g * box.width, posinf=0, neginf=0)


def line_search(
    box: Box, x: Array, value: float, direction: Array, slope: float
) -> Part[tuple[Array, float]]:
    """The best of a few trials, each at the bottom of a parabola. It spends nothing on slopes."""
    best, f_best = x, value
    if not -inf < slope < 0:
        return best, f_best
    t = min(1, 0.5 / hypot(*direction))
    for _ in range(MOST_TRIALS):
        point, f = yield box.clip(x + t * direction * box.width)
        bend = f - value - slope * t
        aim = -slope * t * t / (2 * bend) if 0 < bend < inf else inf
        if f < f_best:
            best, f_best = point, f
            if t / 2 < aim < 2 * t:  # near enough
                break
            t = min(aim, 4 * t)
        elif f_best < value:
            break
        else:
            t = max(aim, t / 10) if aim < t else t / 2
    return best, f_best
