"""A relay of PSO and the genetic algorithm: one starts, and hands its points to the other."""

from dataclasses import replace
from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Part,
    Scope,
    StepKind,
    marks,
    option,
    share_option,
)
from stochopt.methods.pso.core.options import RuleOptions
from stochopt.methods.pso.core.steps import START, code
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.encoding import Gray
from stochopt.methods.shared.selection import tournament
from stochopt.methods.shared.variation import flips, in_blocks, swaps

BITS, CROSSOVER_RATE, MUTATION_RATE = 20, 0.8, 0.2
"""As `ga` has them by default, with its tournaments of two and its elite of one."""


class RelayOptions(RuleOptions):
    first: Literal["pso", "ga"] = option("pso", "Who starts", "The other finishes the run.")
    handover: float = share_option(0.5, "Hand over at", "As a share of the budget.")


class RelaySwarm(Swarm[RelayOptions]):
    """Plain PSO for one part of the budget, and the genetic algorithm for the other."""

    def start(self) -> Part[None]:
        self.first_leg = int(self.options.handover * self.horizon)
        if self.options.first == "pso":
            yield from super().start()
            return
        points = self.box.first_population(self.dice, self.size)
        points, values = yield from evolve(self.box, self.dice, points, self.first_leg)
        self.renew(slice(None), points, values, self.first_velocities(self.size))
        yield TO_SWARM(**self.state(), **self.network.shown(), limit=self.vmax, evolving=False)

    def before_generation(self) -> Part[None]:
        if self.options.first == "pso" and self.generation == self.first_leg:
            yield from evolve(self.box, self.dice, self.bests, self.box.budget)  # to the end
        yield from super().before_generation()


def evolve(box: Box, dice: Dice, points: Array, generations: int) -> Part[tuple[Array, Array]]:
    """The genetic algorithm, from these points. Each line treats all children at once."""
    gray, d, count = Gray(box.lower, box.upper, BITS), box.dim, len(points) - 1
    child, pairs = np.arange(count), (count + 1) // 2
    swapping = in_blocks(lambda n: swaps(dice, n, d, BITS, "two-point", CROSSOVER_RATE), pairs, d)
    flipping = in_blocks(lambda n: flips(dice, n, d, BITS, MUTATION_RATE), count, d)
    genes = gray.encode(points)
    points, values = yield gray.decode(genes)
    yield TO_GENES(points=points, values=values, evolving=True)
    for _ in range(generations):
        order = values.argsort(kind="stable")
        genes, points, values = genes[order], points[order], values[order]
        winners, _ = tournament(values, 2 * pairs, dice, 2)
        swapped = next(swapping)[child // 2]
        crossed = genes[winners[child]] & ~swapped | genes[winners[child ^ 1]] & swapped
        genes[1:], parents = crossed ^ next(flipping), points[winners[child]]
        points[1:], values[1:] = yield gray.decode(genes[1:])
        yield BREED(parents=parents, points=points, values=values)
        yield END_OF_GENERATION
    return points, values


# How the search is shown


def _encoded(v: Scope) -> dict[str, object]:
    origin = "The swarm's personal bests" if v.first == "pso" else "Random points"
    return {"origin": origin, "focus": np.arange(len(v.points)), **_width(v)}


def _width(v: Scope) -> dict[str, object]:
    return {"width": np.ptp(v.points, axis=0).max(), "fittest": v.values.argmin()}


TO_GENES = StepKind(
    "evolve",
    "The genetic algorithm takes over",
    "{origin} are written as chromosomes of 20 bits an axis, and evaluated on that grid. "
    "The best has f = {values[fittest]:value}.",
    derive=_encoded,
    ends_trial=True,
    event="Handover",
)
BREED = StepKind(
    "evolve",
    "A generation of the genetic algorithm",
    "All but the best are replaced by children, through tournaments, crossover and mutation. A "
    "flipped bit moves a child along one axis, near or far. The best has {values[fittest]:value}.",
    marks=(marks.line("parents", "children", "past", opacity=0.6, legend="from a parent"),),
    derive=lambda v: {"children": v.points[1:], **_width(v)},
    ends_trial=True,
)
TO_SWARM = replace(
    START,
    title="The swarm takes over",
    sentence="The {population} members become particles, with random velocities. Each remembers "
    "its place as its personal best p. The best of all has f = {values[fittest]:value}.",
    event="Handover",
)


def _code(options: RelayOptions) -> str:
    if options.first == "ga":
        start = "run the GA until the handover  # evolve\nx, p ← its members;  v ← random  # start"
        return code(options, start=start, stop="until the budget is spent  # stop")
    stop = "until the handover; then run the GA from the bests p  # evolve"
    return code(options, stop=f"{stop}\nuntil the budget is spent  # stop")


RELAY = variant(
    "pso-relay",
    "Relay of PSO and GA",
    RelaySwarm,
    RelayOptions,
    scene=(marks.dots("points", "member", when="evolving", legend="member"),),
    unless="evolving",
    code=_code,
    listing=(RelaySwarm, evolve),
    converged=None,
)
