"""Locust swarms (Chen 2009): a swarm devours one dip, and scouts find the next."""

import numpy as np

from stochopt.engine import Array, Either, Part, Problem, Scope, StepKind, marks, option
from stochopt.engine.options import MAX_POPULATION
from stochopt.methods.pso.variants.phases import (
    PhasedSwarm,
    PhaseOptions,
    by_dimension,
    phased_method,
)

GAP, SPACING, JITTER = 0.01, 0.3, 0.05
"""As shares of the box: a scout's least step, the deviation of the rest, and the noise in v."""


class LocustOptions(PhaseOptions):
    scouts: int = option(
        by_dimension(100),
        "Scouts",
        "The points that are tried before each swarm.",
        low=2,
        high=MAX_POPULATION,
        slider=(10, 500, 10),
        members=True,
    )

    def check(self, problem: Problem) -> None:
        super().check(problem)
        if self.scouts < self.population:
            raise ValueError(f"scouts must be at least the population, {self.population}.")


class LocustSwarm(PhasedSwarm[LocustOptions]):
    """Each new swarm is the best of many scouts that leave b, and it flies away from b."""

    def explore(self) -> Part[tuple[Array, Array, Array]]:
        b, count = self.b, self.options.scouts
        wanted = self.box.first_population(self.dice, count) if b is None else self.leave(b, count)
        points, values = yield wanted
        chosen = values.argsort(kind="stable")[: self.size]
        yield SCOUT(later=b is not None, b=b, points=points, chosen=chosen, exploring=True)
        self.keep_best(points, values)
        if b is None:
            return points[chosen], values[chosen], self.first_velocities(self.size)
        jitter = JITTER * self.box.width * self.dice.rng.uniform(-1, 1, (self.size, len(b)))
        return points[chosen], values[chosen], points[chosen] - b + jitter

    def leave(self, b: Array, count: int) -> Array:
        """Copies of b, each moved along one to three axes."""
        rng, shape = self.dice.rng, (count, len(b))
        moved = rng.random(shape).argsort(axis=1) <= rng.integers(min(3, len(b)), size=(count, 1))
        z = rng.standard_normal(shape)
        return b + moved * self.box.width * (np.copysign(GAP, z) + SPACING * z)


# How the search is shown


def _scouted(v: Scope) -> dict[str, object]:
    gap = GAP * (v.upper - v.lower)
    around = {"least": v.b - gap, "most": v.b + gap} if v.later else {}
    return {"focus": np.arange(len(v.points)), **around}


_CHOSEN = marks.dots("points[chosen]", "chosen", legend="the best scouts")
SCOUT = Either(
    "later",
    StepKind(
        "scout",
        "The first scouts",
        "{scouts} scouts are scattered over the whole box and evaluated. "
        "The best {population} are ringed.",
        marks=(_CHOSEN,),
        derive=_scouted,
        ends_trial=True,
    ),
    StepKind(
        "scout",
        "Scouts leave the old dip",
        "The swarm is dropped. {scouts} scouts start at b, the best point so far, and each steps "
        "out of the small square, along up to three axes. The best {population} will fly outwards.",
        marks=(
            marks.rectangle("least", "most", "rejected", scale=0.5, fill=0.3, legend="devoured"),
            marks.text("b", label="b"),
            _CHOSEN,
        ),
        derive=_scouted,
        ends_trial=True,
        event="Scouts",
    ),
)

LOCUST = phased_method(
    "pso-locust",
    "Locust swarms",
    LocustSwarm,
    LocustOptions,
    "repeat: send scouts away from b, the best so far  # scout",
    "  x, p ← the best N scouts;  v ← x − b, with noise  # launch",
)
