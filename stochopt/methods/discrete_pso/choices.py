"""PSO among unordered choices (after Lapizco-Encinas, Kingsford and Reggia 2009).

A particle holds a weight for each value that a variable can take, here 0 and 1. The weights fly,
and the value is drawn in proportion to them.
"""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Chart,
    Dice,
    Method,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    share_option,
)
from stochopt.engine.spaces.bits import Bits
from stochopt.methods.discrete_pso import chances
from stochopt.methods.discrete_pso.swarm import (
    SCENE,
    BitSwarmOptions,
    Swarm,
    land,
    pseudo_code,
    pull,
    scatter,
    start_step,
)


class ChoicesOptions(BitSwarmOptions):
    inertia: float = share_option(0.73, "Inertia w", "The share of a velocity that is kept.")
    c1: float = pull(1.5, 0)
    c2: float = pull(1.5, 1)
    floor: float = option(
        0.01,
        "Least weight",
        "No weight falls below this, so no value is ever ruled out.",
        low=1e-9,
        high=1,
        slider=(0.005, 0.3, 0.005),
    )


def search(space: Bits, dice: Dice, options: ChoicesOptions) -> Search:
    """Each bit has a weight for 0 and one for 1. The weights fly, and the bit is drawn by them."""
    swarm = yield from scatter(space, dice, options.population, START)
    weights = np.full((*swarm.x.shape, 2), 0.5)
    velocity = np.zeros(weights.shape)
    certain = np.eye(2)  # row k: the weights that make the value k certain
    while True:
        yield LOOK.each(_weights=weights)
        r1, r2 = dice.rng.random((2, *weights.shape))
        velocity = (
            options.inertia * velocity
            + options.c1 * r1 * (certain[swarm.p] - weights)
            + options.c2 * r2 * (certain[swarm.g] - weights)
        )
        weights = (weights + velocity).clip(options.floor, 1)
        yield PULL.each(_weights=weights)

        for_0, for_1 = weights[..., 0], weights[..., 1]
        y = (dice.rng.random(swarm.x.shape) * (for_0 + for_1) < for_1).astype(np.intp)
        yield chances.DRAW.each(y=y)
        yield from land(swarm, y)
        yield END_OF_GENERATION


# How the search is shown

CODE = pseudo_code(
    "x ← a random string;  weights W ← ½",
    "P, G ← weight 1 for each value of p, g; else 0  # look",
    "v ← w v + c₁ r₁ (P − W) + c₂ r₂ (G − W);  W ← W + v  # pull",
    "draw each value of y in proportion to W  # draw",
)


def _start(v: Scope) -> dict[str, object]:
    shown = {"weights": np.full(2, 0.5), "choices": ["for 0", "for 1"]}
    return shown | chances.bars(v, np.full(v.dim, 0.5), 0)


def _weights(v: Scope, bit: int) -> dict[str, object]:
    shares = v._weights[:, 1] / v._weights.sum(axis=1)
    return {"weights": v._weights[bit].round(3)} | chances.bars(v, shares, bit)


START = start_step(
    "Each holds a weight for 0 and one for 1 in every bit.", chances.HEIGHT, own=_start
)
LOOK = chances.look("The weights for 0 and 1 are {weights}.", _weights)
PULL = StepKind(
    "pull",
    "The weights fly",
    "A memory pulls the weight of its own value towards 1, and the other towards 0. Those "
    "of bit {bit:nth} become {weights}, so a 1 has the chance {chance:percent}.",
    derive=lambda v: _weights(v, v.bit),
)

CHOICES = Method(
    "pso-choices",
    "PSO among choices",
    search,
    ChoicesOptions,
    code=CODE,
    listing=(search, Swarm, land),
    scene=SCENE + chances.SCENE,
    chart=Chart(
        "The weights of the bit followed",
        (marks.bars("weights", "third", labels="choices"),),
        x="",
        y_range=(0, 1.2),
        axes=False,
    ),
    searches=(Bits.name,),
)
