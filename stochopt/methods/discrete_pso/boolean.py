"""Boolean PSO (Ye, Sun and Xu 2006): a velocity is a mask of the bits to flip."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Dice,
    Method,
    Scope,
    Search,
    StepKind,
    option,
    share_option,
)
from stochopt.engine.spaces.bits import Bits
from stochopt.methods.discrete_pso.swarm import (
    CURRENT,
    SCENE,
    SPREAD,
    BitSwarmOptions,
    Swarm,
    bit_turn,
    land,
    pseudo_code,
    scatter,
    start_step,
)
from stochopt.methods.shared.bit_table import CHANGED, changes, row


class BooleanOptions(BitSwarmOptions):
    inertia: float = share_option(0.3, "Inertia w", "The chance that a 1 of the velocity stays.")
    c1: float = share_option(
        0.5, "Cognitive chance c₁", "To flip a bit that differs from p.", more=True
    )
    c2: float = share_option(
        0.5, "Social chance c₂", "To flip a bit that differs from g.", more=True
    )
    mutations: float = option(
        1.0,
        "Random flips m",
        "On average, this many bits of a velocity are set at random.",
        low=0,
        high=1e6,
        slider=(0, 5, 0.25),
    )


def search(space: Bits, dice: Dice, options: BooleanOptions) -> Search:
    """A velocity is a mask of the bits to flip. Each of its parts is thinned by a random mask."""
    swarm = yield from scatter(space, dice, options.population, START)
    velocity = np.zeros_like(swarm.x)
    densities = np.array([options.inertia, options.c1, options.c2, options.mutations / space.dim])
    while True:
        a, b, c, random = dice.rng.random((4, *velocity.shape)) < densities[:, None, None]
        kept, own, social = velocity & a, (swarm.p ^ swarm.x) & b, (swarm.g ^ swarm.x) & c
        velocity = kept | own | social | random
        yield MASK.each(v=velocity, _kept=kept, _own=own, _social=social, _random=random)

        y = swarm.x ^ velocity
        yield FLIP.each(y=y)
        yield from land(swarm, y)
        yield END_OF_GENERATION


# How the search is shown

CODE = pseudo_code(
    "x ← a random string;  v ← 0",
    "A, B, C, M ← masks with 1s by chance w, c₁, c₂, m/n  # mask",
    "v ← (v ∧ A) ∨ ((p ⊕ x) ∧ B) ∨ ((g ⊕ x) ∧ C) ∨ M  # mask",
    "y ← x ⊕ v  # flip",
)


def _mask(v: Scope) -> dict[str, object]:
    parts = ("kept", "own", "social", "random")
    return bit_turn(v) | {part: getattr(v, f"_{part}").sum() for part in parts}


START = start_step("A velocity is a string too: its 1s mark the bits to flip.", 1)
MASK = StepKind(
    "mask",
    "The velocity of particle {i:nth} of {rows}",
    "Its 1s have four sources: {kept} kept from the old velocity, {own} where x differs from p, "
    "{social} where it differs from g, and {random} at random.",
    keep=(CURRENT, *row(3, "v", "third", "velocity v")),
    derive=_mask,
)
FLIP = StepKind(
    "flip",
    "Flip",
    "y is x, flipped wherever v has a 1. That changes {flips}.",
    keep=(*row(4, "y", "trial", "y"), CHANGED),
    derive=lambda v: changes(v.x, v.y),
)

BOOLEAN = Method(
    "pso-boolean",
    "Boolean PSO",
    search,
    BooleanOptions,
    code=CODE,
    listing=(search, Swarm, land),
    scene=SCENE,
    chart=SPREAD,
    searches=(Bits.name,),
)
