"""Blind search on bits: toss a coin for each, and remember the best string."""

from dataclasses import replace
from typing import cast

import numpy as np

from stochopt.engine import END_OF_GENERATION, Dice, Either, Options, Scope, Search, StepKind
from stochopt.engine.arrays import with_row
from stochopt.engine.spaces.bits import Bits
from stochopt.methods.blind import blind
from stochopt.methods.shared.bit_table import grid, lay_out, row

BATCH = 20


def search(space: Bits, dice: Dice, options: Options) -> Search:
    samples = space.first_population(dice, BATCH)
    yield START(_budget=space.budget)
    while True:
        yield DRAW.each(y=samples)
        yield samples  # the driver evaluates them, and remembers the best
        yield COMPARE.each()
        yield END_OF_GENERATION
        samples = space.sample(dice, BATCH)


# How the search is shown

CODE = """
best ← nothing yet  # start
repeat
    y ← a toss of a coin for each bit  # draw
    evaluate f(y)  # evaluate
    if f(y) is better than f(best): best ← y  # compare
until the budget is spent  # stop
"""


def _start(v: Scope) -> dict[str, object]:
    table = lay_out(v, BATCH, [1])
    corners = table["grid_to"]
    empty = {"grid": np.zeros(corners.shape[:2]), "grid_to": np.nan * corners, "grid_cut": False}
    return table | empty | {"_corners": corners}


def _draw(v: Scope) -> dict[str, object]:
    place = v.nfe % v.grid_rows
    found: dict[str, object] = {"grid": with_row(v.grid, place, v.y)}
    if v.nfe < v.grid_rows:  # a row appears with its first sample
        found["grid_to"] = with_row(v.grid_to, place, v._corners[place])
    return found


START = StepKind(
    "start",
    "Nothing tried yet",
    "Each of the {dim} bits doubles the number of strings. The grid will fill with the latest "
    "samples.",
    derive=_start,
    ends_trial=True,
)
DRAW = StepKind(
    "draw",
    "Draw a string",
    "Each bit of y is a toss of a coin, with no regard for any earlier sample.",
    keep=row(0, "y", "trial", "y"),
    derive=_draw,
)
_VERDICTS = cast(tuple[StepKind, ...], blind.COMPARE.kinds)
COMPARE = Either("improved", *(replace(kind, marks=()) for kind in _VERDICTS))

BLIND_BITS = replace(
    blind.BLIND, search=search, code=CODE, scene=grid("samples"), searches=(Bits.name,)
)
