"""The global stage: CMA-ES as it is, with the model between it and f."""

from math import hypot, sqrt
from typing import Any

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Box, Dice, Part
from stochopt.engine.showing.steps import Step
from stochopt.methods.es import cma_es
from stochopt.methods.hybrid.model import Screen
from stochopt.methods.hybrid.record import is_hopeless
from stochopt.methods.hybrid.steps import DRAWN, RANKED

OPTIONS = cma_es.CmaOptions.model_construct(population=0)
"""Its defaults. The population is passed on its own."""
THINNEST = 1e-8


def ellipse(box: Box, H: Array) -> Array:
    """A root of C that goes halfway from a circle to the descent's contours, which may mislead."""
    lengths, axes = np.linalg.eigh(H / np.abs(H).max())
    lengths = np.maximum(lengths / lengths[-1], THINNEST) ** 0.25
    # A near circle's axes are decided by rounding. The symmetric root does not depend on them.
    return np.asarray(box.width[:, None] * (axes * lengths) @ axes.T)


def evolve(
    box: Box, dice: Dice, mean: Array, root: Array, population: int, record: float
) -> Part[None]:
    """Run CMA-ES while it pays. Its steps tell how its distribution changes."""
    strategy = cma_es.descend(box, dice, OPTIONS, mean, root, population)
    screen = Screen(box.dim, population)
    state: dict[str, Any] = {}
    bests: list[float] = []
    answer: Any = None
    while True:
        try:
            item, answer = strategy.send(answer), None
        except StopIteration:
            return
        if isinstance(item, Step):
            state.update(item)
        elif isinstance(item, np.ndarray):
            mean, sigma, C = state["mean"], state["sigma"], state["C"]
            root = root if not bests else np.linalg.cholesky(C)
            points = box.mirror(item).copy()
            if (bottom := screen.bottom()) is not None:
                points[0] = box.clip(within_reach(bottom, mean, sigma * root))
            yield DRAWN(mean=mean, sigma=sigma, C=C, samples=points)
            values, true = yield from screen.rank(points, mean, sigma * root)
            yield RANKED(true=true, trusted=values is not true)
            yield END_OF_GENERATION

            bests.append(values.min())
            if has_stalled(box, bests, values, sigma**2 * C.diagonal(), record):
                return
            answer = points, values


def within_reach(point: Array, mean: Array, root: Array) -> Array:
    """The point, or as far towards it as a sample might fall. More would throw CMA-ES off."""
    d = len(mean)
    distance = hypot(*np.linalg.solve(root, point - mean))
    return mean + (point - mean) / max(1, distance / (sqrt(d) + 2 * d / (d + 2)))


def has_stalled(
    box: Box, bests: list[float], values: Array, variances: Array, record: float
) -> bool:
    """It has settled, or cannot catch up, or has wandered without a gain."""
    pace = box.dim / len(values)  # more samples need fewer generations
    if len(bests) < (recent := 10 + int(5 * pace)):
        return False
    best = min(bests[-recent:])
    spread = max(np.sort(values)[len(values) // 2], *bests[-recent:]) - best
    if cma_es.has_settled(spread, best, variances, box) or is_hopeless(spread, best, record):
        return True
    n = 20 + int(30 * pace)
    return len(bests) >= 3 * n and sorted(bests[-n:])[n // 2] >= sorted(bests[-2 * n : -n])[n // 2]
