"""The scan: a global search along one axis at a time, which pays if the variables hardly interact.

On a line it mixes parabolas with STEP (Langerman, Seront and Bersini 1994), after Baudiš and
Pošík (2015).
"""

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Box, Dice, Part
from stochopt.methods.hybrid.steps import ALONG, SCANNED

GRID, FURTHER = 8, 60
"""The evaluations on a line: evenly spread, and then wherever a better value is likeliest."""
LAPS = 3
CREDIT = 2
"""The lines that may fail at the start. Each that finds a better dip earns as many again."""
WORTHWHILE = 1e-3
"""The gain that is aimed for, as a share of the line's depth."""


def scan(box: Box, dice: Dice, x: Array, value: float) -> Part[bool]:
    """Whether it has reached a better dip."""
    credit, moved = CREDIT, False
    for axis in np.tile(dice.rng.permutation(box.dim), LAPS).tolist():
        yield ALONG(axis=axis)
        points, values = yield from search_line(box, dice, x, value, axis)
        best, t = values.argmin(), points[:, axis]
        between = (t - x[axis]) * (t - t[best]) <= 0
        leapt = bool(values[best] < value < values[between].max())  # over a hill
        if values[best] < value:
            x, value = points[best], float(values[best])
        yield SCANNED(leapt=leapt, here=x, f_here=value, line=points, heights=values)
        yield END_OF_GENERATION
        moved |= leapt
        if not (credit := min(credit + CREDIT, box.dim + 1) if leapt else credit - 1):
            break
    return moved


def search_line(
    box: Box, dice: Dice, x: Array, value: float, axis: int
) -> Part[tuple[Array, Array]]:
    """The points tried on the line through x, in order along it, and their values."""
    on_axis = np.arange(box.dim) == axis
    shares = (np.arange(-1, GRID - 1) + dice.random()) / (GRID - 2)  # the outer two are the walls
    t = (box.lower[axis] + box.width[axis] * shares).clip(*box.bounds[axis])
    grid, f_grid = yield np.where(on_axis, t[:, None], x)
    points, values = np.vstack([x, grid]), np.append(value, f_grid)
    t, first = np.unique(points[:, axis], return_index=True)
    points, values = points[first], values[first]
    grain = np.broadcast_to(box.grain, box.dim)[axis]
    for trial in range(FURTHER):
        if (aim := likeliest(t, values, grain, parabolas=trial % 4 > 0)) is None:
            break
        point, f = yield np.where(on_axis, aim, x)
        at = t.searchsorted(aim := point[axis] if grain else aim)
        if aim not in t:
            t, values = (np.concatenate([a[:at], [b], a[at:]]) for a, b in ((t, aim), (values, f)))
            points = np.concatenate([points[:at], point[None], points[at:]])
    return points, values


def likeliest(t: Array, values: Array, grain: float, parabolas: bool) -> float | None:
    """Where on the line to look next; None if no gap is left."""
    heights, gaps = values - values.min(), t[1:] - t[:-1]
    finite = np.sort(heights[heights < np.inf])
    if not (gaps > grain).any():
        return None
    target = -WORTHWHILE * finite[len(finite) // 2]
    if parabolas and len(t) > 2:  # the lowest bottom of a parabola through three neighbours
        slopes = (heights[1:] - heights[:-1]) / gaps
        bend = (slopes[1:] - slopes[:-1]) / (t[2:] - t[:-2])
        bottom = (t[:-2] + t[1:-1]) / 2 - slopes[:-1] / (2 * bend)
        depth = heights[1:-1] - bend * (bottom - t[1:-1]) ** 2
        promising = (slopes[:-1] < 0) & (slopes[1:] > 0) & (depth < target)
        if promising.any():
            return float(bottom[np.where(promising, depth, np.inf).argmin()])
    # STEP: halve the gap in which the gentlest parabola would reach the target.
    roots = np.sqrt(np.minimum(heights, finite[-1]) - target)
    gap = np.lexsort((-gaps, (roots[1:] + roots[:-1]) / gaps, gaps <= grain))[0]
    return float(t[gap] + t[gap + 1]) / 2
