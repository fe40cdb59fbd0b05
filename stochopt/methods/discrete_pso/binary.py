"""Binary PSO (Kennedy and Eberhart 1997): a velocity sets the chance that its bit is 1."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Ask,
    Chart,
    Dice,
    Either,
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


class BinaryOptions(BitSwarmOptions):
    inertia: float = share_option(
        1.0, "Inertia w", "The share of a velocity that is kept. Below 1, chances drift back to ½."
    )
    c1: float = pull(2.0, 0)
    c2: float = pull(2.0, 1)
    vmax: float = option(
        4.0,
        "Speed limit",
        "It keeps a chance from reaching 0 or 1. At 4, a settled bit still flips once in 56 draws.",
        above=0,
        high=30,
        slider=(0.5, 10, 0.5),
    )


def sigmoid(velocity: Array) -> Array:
    return 1 / (1 + np.exp(-velocity))


def search(space: Bits, dice: Dice, options: BinaryOptions) -> Search:
    """Each bit has a velocity, which sets the chance that it is drawn as 1."""
    swarm = yield from scatter(space, dice, options.population, START)
    velocity = np.zeros(swarm.x.shape)
    while True:
        yield LOOK.each(_v=velocity)
        r1, r2, u = dice.rng.random((3, *velocity.shape))
        pulls = options.c1 * r1 * (swarm.p - swarm.x) + options.c2 * r2 * (swarm.g - swarm.x)
        velocity = (options.inertia * velocity + pulls).clip(-options.vmax, options.vmax)
        yield PULL.each(_v=velocity)

        y = (u < sigmoid(velocity)).astype(np.intp)
        yield chances.DRAW.each(y=y)
        yield from land(swarm, y)
        yield END_OF_GENERATION


# How the search is shown

CODE = pseudo_code(
    "x ← a random string;  v ← 0",
    "compare x with p and g, bit by bit  # look",
    "v ← w v + c₁ r₁ (p − x) + c₂ r₂ (g − x), within ± vₘₐₓ  # pull",
    "a bit of y is 1 with chance 1 / (1 + e⁻ᵛ)  # draw",
)
_TICKS = 40
"""On each side of 0. The dots sit on these points of the curve, which pack well."""


def _start(v: Scope) -> dict[str, object]:
    speeds = np.linspace(-v.vmax, v.vmax, 2 * _TICKS + 1)
    curve = {"sigmoid": np.column_stack([speeds, sigmoid(speeds)]), "ticks": np.full(v.dim, _TICKS)}
    return curve | chances.bars(v, np.full(v.dim, 0.5), 0)


def _velocities(v: Scope, bit: int) -> dict[str, object]:
    ticks = np.rint(_TICKS * (1 + v._v / v.vmax))
    found = {"ticks": ticks, "tick": ticks[bit], "speed": round(v._v.item(bit), 2)}
    return found | chances.bars(v, sigmoid(v._v), bit)


def _pull(answer: str, reason: str) -> StepKind:
    return StepKind(
        "pull",
        "Two pulls on every velocity",
        f"In bit {{bit:nth}}, {reason}. Its velocity goes from {{old_speed}} to {{speed}}, so its "
        "chance of a 1 is now {chance:percent}.",
        derive=lambda v: {"old_speed": v.speed, **_velocities(v, v.bit)},
        ask=Ask("Which way do p and g pull the velocity of bit {bit:nth}?", answer=answer),
    )


START = start_step(
    "Every velocity is 0, so each bit is as likely to be 1 as 0.", chances.HEIGHT, own=_start
)
LOOK = chances.look(
    "Its velocity is {speed}, which gives a 1 the chance {chance:percent}.", _velocities
)
PULL = Either(
    "push",
    _pull("Down", "a memory has 0 where x has 1, and pulls down"),
    _pull("Not at all", "both memories agree with x, so nothing pulls"),
    _pull("Up", "a memory has 1 where x has 0, and pulls up"),
)
SIGMOID = Chart(
    "The sigmoid: chance of a 1",
    (
        marks.path("sigmoid", "past"),
        marks.dots("sigmoid[ticks]", "third", scale=1.2, opacity=0.7, legend="the bits"),
        marks.dots("sigmoid[tick]", "chosen", label="bit {bit:nth}"),
    ),
    x="velocity v",
    y_range=(0, 1),
)

BINARY = Method(
    "pso-binary",
    "Binary PSO",
    search,
    BinaryOptions,
    code=CODE,
    listing=(search, sigmoid, Swarm, land),
    scene=SCENE + chances.SCENE,
    chart=SIGMOID,
    searches=(Bits.name,),
)
