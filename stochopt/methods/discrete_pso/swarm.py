"""What every discrete swarm keeps: positions, own bests and the swarm's best."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stochopt.engine import (
    Array,
    Ask,
    Chart,
    Dice,
    Either,
    Indices,
    Options,
    Part,
    Problem,
    Scope,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.engine.arrays import Mask, with_row
from stochopt.engine.spaces.bits import Bits
from stochopt.methods.shared.bit_table import check_memory, grid, lay_out, row


class Swarm:
    """A row for each particle. All move at once, so they hear of a new g in the next generation."""

    def __init__(self, x: Indices, values: Array) -> None:
        self.x, self.values = x, values
        self.p, self.f_p = x.copy(), values.copy()

    @property
    def g(self) -> Indices:
        return self.p[self.f_p.argmin()].copy()

    def move(self, y: Indices, values: Array) -> Mask:
        """A particle always moves. Returns which have beaten their own best."""
        better = values < self.f_p
        self.x, self.values = y, values
        self.p[better], self.f_p[better] = y[better], values[better]
        return better

    def shown(self) -> dict[str, Any]:
        return {"_x": self.x, "_f_x": self.values, "_p": self.p, "_f_p": self.f_p}


class BitSwarmOptions(Options):
    population: int = population_option(12)

    def check(self, problem: Problem) -> None:
        check_memory(self.population, problem)


def pull(default: float, which: int) -> Any:
    label = ("Cognitive weight c₁", "Social weight c₂")[which]
    help = ("The pull to the particle's own best.", "The pull to the swarm's best.")[which]
    return option(default, label, help, low=0, high=1e6, slider=(0, 4, 0.05), more=True)


def scatter(space: Bits, dice: Dice, count: int, start: StepKind) -> Part[Swarm]:
    swarm = Swarm(*(yield space.first_population(dice, count)))
    yield start(_budget=space.budget, **swarm.shown())
    return swarm


def land(swarm: Swarm, y: Indices) -> Part[None]:
    """Evaluate the new strings, and remember those that are their particles' best."""
    y, values = yield y
    yield REMEMBER.each(better=swarm.move(y, values), f_y=values)
    yield NEWS(**swarm.shown())


# How a swarm is shown


def turn(v: Scope, i: int) -> dict[str, object]:
    """The position and the memories of particle i."""
    leader = v._f_p.argmin()
    strings = {"x": v._x[i], "p": v._p[i], "g": v._p[leader]}
    return strings | {"f_x": v._f_x[i], "f_p": v._f_p[i], "f_g": v._f_p[leader]}


def bit_turn(v: Scope) -> dict[str, object]:
    drawn = v.i < len(v.grid)
    ends = [v.grid_from[v.i, 0], v.grid_to[v.i, -1]] if drawn else np.full((2, 2), np.nan)
    return turn(v, v.i) | {"current": np.array(ends)}


def _spread(v: Scope) -> dict[str, object]:
    return {"spread": (v._x != v._p[v._f_p.argmin()]).sum(axis=1).mean()}


def start_step(
    sentence: str, *heights: float, own: Callable[[Scope], dict[str, object]] = lambda v: {}
) -> StepKind:
    """`heights` are those of the variant's own rows, between g and y, which `own` may fill."""

    def derive(v: Scope) -> dict[str, object]:
        table = lay_out(v, v.population, [1, 1, 1, *heights, 1])
        table |= own(Scope(**vars(v), **table))
        return table | turn(v, 0) | _spread(v) | {"grid": v._x[: table["grid_rows"]]}

    opening = "{population} particles start on random strings of {dim} bits. "
    return StepKind("start", "The swarm starts", opening + sentence, derive=derive, ends_trial=True)


def _remember(v: Scope) -> dict[str, object]:
    drawn = slice(v.i, v.i + 1)  # empty for a particle beyond the grid's last row
    return {"grid": with_row(v.grid, drawn, v.trial)} if "grid" in vars(v) else {}


_BEATS = "f(y) = {f_y:value} and f(p) = {f_p:value}. Will y become the new p?"
REMEMBER = Either(
    "better",
    StepKind(
        "remember",
        "It moves, and keeps its memory",
        "{f_y:value} is no better than its own best, {f_p:value}, so p stays. The particle moves "
        "to y all the same.",
        derive=_remember,
        ends_trial=True,
        ask=Ask(_BEATS, answer="No"),
    ),
    StepKind(
        "remember",
        "A new own best",
        "{f_y:value} is better than its own best, {f_p:value}. The particle moves to y, which "
        "will be its p from now on.",
        derive=_remember,
        ends_trial=True,
        event="New own best",
        ask=Ask(_BEATS, answer="Yes"),
    ),
)
NEWS = StepKind(
    "share",
    "The news spreads",
    "All have moved. The best of their memories, with {f_g:value}, is g for the next generation.",
    derive=lambda v: turn(v, v.i) | _spread(v),
    ends_trial=True,
)

CURRENT = marks.rectangle("current[0]", "current[1]", "chosen", scale=0.8)
SPREAD = Chart("Mean bits away from g", (marks.curve("spread", "first"), marks.level(0)))
SCENE = (
    *grid("particles"),
    *row(0, "x", "member", "x", "{f_x:value}"),
    *row(1, "p", "first", "own best p", "{f_p:value}"),
    *row(2, "g", "second", "swarm's g", "{f_g:value}"),
)


def pseudo_code(start: str, *moves: str) -> str:
    lines = "\n".join(f"    {move}" for move in moves)
    return f"""
{start};  p ← x;  g ← the best p  # start
repeat, for each particle:
{lines}
    evaluate f(y)  # evaluate
    x ← y;  if y is better than p: p ← y  # remember
    after the last particle: g ← the best p  # share
until the budget is spent  # stop
"""
