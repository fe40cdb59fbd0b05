"""The crossovers of differential evolution. Each says which genes come from the mutant."""

from collections.abc import Iterator
from itertools import chain, repeat

import numpy as np

from stochopt.engine import Array, Dice, Scope, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.methods.shared.differential import MUTANT, TARGET

Rate = float | Array
"""CR: one number, or a column with one per member."""
_BLOCK = 1024


def binomial(dice: Dice, count: int, dim: int, CR: Rate) -> Mask:
    """For `count` points, the genes to take: each with chance CR, or one at random if none is."""
    draws = dice.rng.random((count, dim))
    # A row's lowest draw is taken whenever any is. Otherwise it is a fair pick of one gene.
    taken: Mask = draws < CR
    taken[np.arange(count), draws.argmin(axis=1)] = True
    return taken


def exponential(dice: Dice, count: int, dim: int, CR: Rate) -> Mask:
    """A run of neighbouring genes from a random start, which goes on with chance CR."""
    draws = dice.rng.random((count, dim))
    start = (draws[:, :1] * dim).astype(int)
    length = 1 + (draws[:, 1:] < CR).cumprod(axis=1).sum(axis=1, keepdims=True)
    taken: Mask = (np.arange(dim) - start) % dim < length
    return taken


CROSSOVERS = {"bin": binomial, "exp": exponential}


def masks(crossover: str, dice: Dice, dim: int, CR: float) -> Iterator[Mask]:
    """Endless masks for one trial point at a time. They are drawn in blocks, for speed."""
    draw, count = CROSSOVERS[crossover], 1 + _BLOCK // dim
    return chain.from_iterable(draw(dice, count, dim, CR) for _ in repeat(None))


def share_taken(crossover: str, CR: Rate, dim: int) -> Array:
    """The expected share of genes that come from the mutant (after Zaharie 2009)."""
    rate = np.asarray(CR, dtype=float)
    if crossover == "bin":
        return rate + (1 - rate) ** dim / dim
    return np.asarray((rate[..., None] ** np.arange(dim)).mean(axis=-1))


def exponential_rate(share: float, dim: int) -> float:
    """The CR at which exponential crossover takes this share of the genes on average."""
    # The share rises with CR, so bisection finds it. SciPy would take half a second to import.
    low, high = 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if share_taken("exp", middle, dim) < share else (low, middle)
    return (low + high) / 2


# How a crossover is shown


def corners(target: Array, mutant: Array, taken: Mask) -> dict[str, object]:
    """The points, seen in the first two coordinates, that mix the genes of the two parents."""
    reachable = np.array([mutant, mutant, mutant])
    if len(target) > 1:
        reachable[1, 0], reachable[2, 1] = target[0], target[1]
    genes = taken.tolist().count(True)
    if len(taken) != 2:
        mix = f"{genes} of {len(taken)} coordinates from u, and the rest from xᵢ"
    elif genes == 2:
        mix = "both coordinates from u"
    else:
        mine, other = ("first", "second") if taken[0] else ("second", "first")
        mix = f"its {mine} coordinate from u and its {other} from xᵢ"
    return {"corners": reachable, "mix": mix}


def _corners(v: Scope) -> dict[str, object]:
    # At CR = 0 exactly one gene is taken, and at CR = 1 all are, so fewer corners are in reach.
    found = corners(v.points[v.i], v.mutant, v.taken)
    if v.dim == 2 and v.CR in (0, 1):
        reachable = np.array(found["corners"])
        reachable[slice(1, 3) if v.CR else 0] = np.nan
        found["corners"] = reachable
    return found


CROSS = StepKind(
    "cross",
    "Crossover",
    "With CR = {CR}, the trial point takes {mix}: y = {crossed}.",
    marks=(marks.dots("crossed", "trial", label="y", origin="mutant"),),
    keep=(
        marks.rectangle("points[i]", "mutant", dash=True, scale=0.7),
        marks.dots("corners", "candidate", scale=1.5, legend="where y can land"),
        TARGET,
        MUTANT,
    ),
    clears=True,
    derive=_corners,
)
