"""Simulated annealing on bits: a move flips one of them."""

from dataclasses import replace
from functools import partial

import numpy as np

from stochopt.engine import Dice, Indices, Part, Scope, Search, StepKind
from stochopt.engine.spaces.bits import Bits
from stochopt.methods.sa import sa
from stochopt.methods.sa.discrete import MoveOptions, code, sample_moves, scale_of, steps_from
from stochopt.methods.shared.bit_table import CHANGED, MOST_ROWS, changes, grid, lay_out, row


def search(space: Bits, dice: Dice, options: MoveOptions) -> Search:
    def flip(string: Indices) -> Indices:
        flipped = string.copy()
        flipped[dice.index(space.dim)] ^= 1
        return flipped

    def neighbour(x: Indices, share: float) -> Part[tuple[Indices, float]]:
        y = flip(x)
        yield FLIP(y=y)
        return (yield y)

    (x,) = space.first_population(dice, 1)
    _, values = yield np.array([x, *(flip(x) for _ in range(sample_moves(space.budget, options)))])
    f_x, scale, left = float(values[0]), scale_of(values), space.budget - len(values)
    steps = steps_from(partial(START.__call__, _budget=space.budget))
    return (yield from sa.anneal(x, f_x, scale, left, neighbour, dice, options, steps))


# How the search is shown


def _start(v: Scope) -> dict[str, object]:
    table = lay_out(v, MOST_ROWS, [1, 1])
    return table | {"grid": np.tile(v.here, (table["grid_rows"], 1)), "grid_cut": False}


def _flip(v: Scope) -> dict[str, object]:
    found = changes(v.here, v.y)
    if not np.array_equal(v.here, v.grid[-1]):
        found["grid"] = np.vstack([v.grid[1:], v.here])
    return found


START = StepKind(
    "start",
    "The start",
    "The walk starts on the string x, with f = {f_here:value}, and will cool from T₀ = "
    "{temperature}. The grid will list where x has been, the latest at the bottom.",
    derive=_start,
    ends_trial=True,
)
FLIP = StepKind(
    "propose",
    "Flip a bit",
    "y is x with bit {changed:nth} flipped. That is one of the {dim} neighbours of x.",
    keep=(*row(1, "y", "trial", "y"), CHANGED),
    derive=_flip,
)

SA_BITS = replace(
    sa.SA,
    search=search,
    options=MoveOptions,
    code=code("a random string", "one bit flipped at random"),
    listing=(search, sa.anneal, scale_of),
    scene=(*grid("path of x"), *row(0, "here", "member", "x", "{f_here:value}")),
    follow=(),
    single_start=False,
    searches=(Bits.name,),
)
