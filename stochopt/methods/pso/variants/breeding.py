"""PSO with breeding (Løvbjerg, Rasmussen and Krink 2001): children replace pairs of particles."""

from math import sqrt

import numpy as np

from stochopt.engine import Ask, Indices, Part, Scope, StepKind, marks, share_option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code, renewed
from stochopt.methods.pso.pso import Swarm, variant


class BreedingOptions(VariantOptions):
    breeding: float = share_option(
        0.2, "Chance of breeding", "For each particle but the leader, in each generation."
    )


class BreedingSwarm(Swarm[BreedingOptions]):
    """After each generation of PSO, random pairs of particles are replaced by their children."""

    def after_generation(self) -> Part[None]:
        picked = self.dice.rng.random(self.size) < self.options.breeding
        picked[self.f_bests.argmin()] = False
        parents = self.dice.rng.permutation(np.flatnonzero(picked))
        for pair in parents[: len(parents) // 2 * 2].reshape(-1, 2):
            yield from self.breed(pair)

    def breed(self, pair: Indices) -> Part[None]:
        x, v, r = self.points[pair], self.velocities[pair], self.dice.rng.random(self.box.dim)
        children = r * x + (1 - r) * x[::-1]
        yield FIRST(pair=pair, r=r, first=children[0])
        yield SECOND(second=children[1])
        # Both head along the sum of the velocities, each at its own parent's speed.
        heading = v[0] + v[1]
        if length := sqrt(heading.dot(heading)):
            v = heading / length * np.linalg.norm(v, axis=1, keepdims=True)
        children, values = yield children
        self.renew(pair, children, values, v)
        yield REPLACE(**self.state())


# How the search is shown

FIRST = StepKind(
    "breed",
    "Particles {pair:nth} breed",
    "The first child is y = r x + (1 − r) x′, with a random r = {r} for the axes. "
    "So it lies in the rectangle between its parents.",
    keep=(
        marks.rectangle("x", "mate", "first", scale=0.3, fill=0.13, legend="between them"),
        marks.dots("x", "chosen", label="x"),
        marks.dots("mate", "chosen", label="x′"),
    ),
    marks=(marks.dots("first", "candidate", label="y", origin="x"),),
    derive=lambda v: {"x": v.points[v.pair[0]], "mate": v.points[v.pair[1]], "flying": False},
    event="Breeding",
)
SECOND = StepKind(
    "breed",
    "The second child",
    "With the parents' roles swapped, y′ = {second}. It lies opposite the first child.",
    marks=(
        marks.line("first", "second", "first", dash=True, scale=0.4),
        marks.dots("first", "candidate", label="y"),
        marks.dots("second", "candidate", label="y′", origin="mate"),
    ),
    ask=Ask("The second child is y′ = r x′ + (1 − r) x. Where is it?", point="second"),
)


def _replaced(v: Scope) -> dict[str, object]:
    heading = v.points[v.pair] + v.velocities[v.pair]
    return {"heading": heading, "lost": v.before["bests"][v.pair], **renewed(v, v.pair)}


REPLACE = StepKind(
    "replace",
    "The children take over",
    "Better or not, they replace their parents, whose personal bests are lost. "
    "Both head along the sum of the parents' velocities.",
    marks=(
        marks.dots("lost", "worst", legend="lost best"),
        marks.arrow("points[pair]", "heading", "first", legend="velocity", loose=True),
        marks.dots("points[pair]", "accepted", legend="child"),
    ),
    derive=_replaced,
    ends_trial=True,
)

BREEDING = variant(
    "pso-breeding",
    "PSO with breeding",
    BreedingSwarm,
    BreedingOptions,
    code=lambda options: code(
        options,
        after_generation="then, for random pairs: y, y′ ← two points between them  # breed\n"
        "    the children replace the parents;  p ← y  # replace",
    ),
)
