"""PSO with clonal selection (after El-Gammal, Badr and Abd El Azeim 2013).

A swarm that stalls is renewed from mutated clones of its best memories.
"""

from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Dice,
    Either,
    Indices,
    Method,
    Part,
    Scope,
    Search,
    StepKind,
    option,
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
    turn,
)
from stochopt.methods.shared.bit_table import CHANGED, changes, row

CLONED = 5


class ClonalOptions(BitSwarmOptions):
    join: Literal["mended", "printed"] = option(
        "mended",
        "Joining a and b",
        "a ⊕ b ⊕ x applies the flips of both. The source prints a ⊕ b, which makes every bit 0 on "
        "which they agree.",
    )
    patience: int = option(
        10,
        "Patience",
        "After this many generations without a better g, the best memories are cloned.",
        low=1,
        high=10**9,
        slider=(1, 50, 1),
    )


def search(space: Bits, dice: Dice, options: ClonalOptions) -> Search:
    """No velocity: y joins a copy of x that moved towards p with one that moved towards g."""
    swarm = yield from scatter(space, dice, options.population, START)
    stalls = 0
    while True:
        a, b = towards(swarm.x, swarm.p, dice), towards(swarm.x, swarm.g, dice)
        yield COPIES.each(a=a, b=b)
        y = a ^ b ^ swarm.x if options.join == "mended" else a ^ b
        yield JOIN.each(y=y, mended=options.join == "mended")

        record = swarm.f_p.min()
        yield from land(swarm, y)
        stalls = 0 if swarm.f_p.min() < record else stalls + 1
        if stalls == options.patience:
            swarm, stalls = (yield from renew(swarm, space, dice)), 0
        yield END_OF_GENERATION


def towards(x: Indices, target: Indices, dice: Dice) -> Indices:
    """Each bit that differs is flipped with chance ½, and so is one bit at random."""
    count, n = x.shape
    flips = (x ^ target) & dice.rng.integers(2, size=x.shape)
    flips[np.arange(count), dice.rng.integers(n, size=count)] ^= dice.rng.integers(2, size=count)
    return x ^ flips


def renew(swarm: Swarm, space: Bits, dice: Dice) -> Part[Swarm]:
    """The better a memory, the more clones it gets, and the fewer bits they have flipped."""
    size, best = len(swarm.p), swarm.f_p.argsort(kind="stable")[:CLONED]
    ranks = np.repeat(np.arange(len(best)), CLONED - np.arange(len(best)))
    clones = swarm.p[best[ranks]]
    for clone, rank in zip(clones, ranks.tolist(), strict=True):
        clone[dice.distinct(space.dim, min(rank + 1, space.dim))] ^= 1
    new, values = yield np.vstack([clones, space.sample(dice, size)])

    strings, values = np.vstack([swarm.p, new]), np.append(swarm.f_p, values)
    distinct: dict[bytes, int] = {}
    for place in values.argsort(kind="stable").tolist():
        distinct.setdefault(strings[place].tobytes(), place)
    kept = np.resize(list(distinct.values()), size)  # a tiny space may have too few
    renewed = Swarm(strings[kept], values[kept])
    yield RENEW(clones=len(clones), newcomers=(kept >= size).sum(), **renewed.shown())
    return renewed


# How the search is shown


def code(options: ClonalOptions) -> str:
    renewal = "    if g has stalled: clone, mutate, keep the best N  # renew\nuntil"
    return pseudo_code(
        "x ← a random string",
        "a ← x, flipped part of the way to p;  b likewise to g  # copies",
        f"y ← a ⊕ b{' ⊕ x' * (options.join == 'mended')}  # join",
    ).replace("until", renewal)


def _copies(v: Scope) -> dict[str, object]:
    x = v._x[v.i]
    return bit_turn(v) | {"in_a": changes(x, v.a)["flips"], "in_b": changes(x, v.b)["flips"]}


def _joining(sentence: str) -> StepKind:
    return StepKind(
        "join",
        "Join the copies",
        sentence + " It differs from x in {flips}.",
        keep=(*row(5, "y", "trial", "y"), CHANGED),
        derive=lambda v: changes(v.x, v.y),
    )


START = start_step("They have memories, but no velocities.", 1, 1)
COPIES = StepKind(
    "copies",
    "Two copies of particle {i:nth} of {rows}",
    "a takes about half of the bits in which p differs from x, and perhaps one random flip: "
    "{in_a} in all. b does the same with g, and changes {in_b}.",
    keep=(CURRENT, *row(3, "a", "first", "copy a"), *row(4, "b", "second", "copy b")),
    derive=_copies,
)
JOIN = Either(
    "mended",
    _joining("As printed, y has a 1 only where a and b disagree."),
    _joining("y gets the flips of both copies, and a flip that both made cancels."),
)
RENEW = StepKind(
    "renew",
    "Clonal selection",
    "g has stalled, so {clones} mutated clones of the best memories and {population} random "
    "strings were evaluated. The best distinct strings form the swarm; {newcomers} are new.",
    derive=lambda v: turn(v, 0) | {"grid": v._x[: v.grid_rows]},
    ends_trial=True,
    event="Clonal selection",
)

CLONAL = Method(
    "pso-clonal",
    "Clonal PSO",
    search,
    ClonalOptions,
    code=code,
    listing=(search, towards, renew, Swarm, land),
    scene=SCENE,
    chart=SPREAD,
    searches=(Bits.name,),
)
