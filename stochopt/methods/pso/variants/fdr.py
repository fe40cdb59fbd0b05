"""Fitness-distance-ratio PSO (Peram, Veeramachaneni and Mohan 2003): a pull to near, good bests."""

import numpy as np

from stochopt.engine import Array, Part, Scope, Series, StepKind, marks
from stochopt.methods.pso.core.options import SwarmOptions, borrowed, pull_option
from stochopt.methods.pso.core.steps import WEIGH, code
from stochopt.methods.pso.pso import Swarm, falling, variant
from stochopt.methods.shared.velocity import Weights, pull_ends, pull_marks


class FdrOptions(SwarmOptions):
    vmax: float | None = borrowed("vmax", default=0.2)
    c1: float = borrowed("c1", default=1.0)
    c2: float = borrowed("c2", default=1.0)
    c3: float = pull_option(2.0, "Neighbour weight c₃", "The pull to the near, good neighbours.")
    horizon: int | None = borrowed("horizon")


class FitnessDistanceRatioSwarm(Swarm[FdrOptions]):
    """Adds c₃ r₃ (n − x) to the plain velocity, where n is made of near and good bests."""

    def choose_weights(self) -> Part[Weights]:
        yield WEIGH["falling"](w=(w := falling(self.elapsed)), T=self.horizon)
        return Weights(w, self.options.c1, self.options.c2)

    def velocity(self, i: int) -> Part[Array]:
        v = yield from super().velocity(i)
        x = self.points[i]
        # For each axis, the other best that gains the most per unit of distance along it.
        ratios = (self.values[i] - self.f_known)[:, None] / abs(self.known - x)
        # An undefined ratio ranks below all others, and the particle's own best below that.
        np.fmax(ratios, -1e308, out=ratios)
        ratios[i] = -np.inf
        lenders = ratios.argmax(axis=0)
        n = self.known[lenders, np.arange(len(x))]
        neighbour = self.options.c3 * self.dice.rng.random(len(x)) * (n - x)
        yield NEIGHBOUR(
            lenders=lenders, lent=self.known.take(lenders[:2], 0), n=n, neighbour=neighbour
        )
        return v + neighbour


# How the search is shown

CHOOSE = StepKind(
    "choose",
    "A neighbour for each axis",
    "For each axis it picks the other best with the largest gain in f per distance along that "
    "axis: those of particles {lenders:nth}. Each lends that coordinate to n = {n}.",
    marks=(marks.dots("lent", "chosen", group="colours", labels="lender_names"),),
    keep=(
        marks.line("lent", "n", dash=True, group="colours"),
        marks.dots("n", "helper", label="n", scale=1.3),
    ),
    derive=lambda v: {
        "colours": 1 + np.arange(len(v.lent)),
        "lender_names": ["lends n₁", "lends n₂"][: len(v.lent)],
    },
)


def _pull(v: Scope) -> dict[str, object]:
    return pull_ends("neighbour", v.social_end, v.neighbour, v.c3 * (v.n - v.x))


PULL = StepKind(
    "neighbour",
    "The pull of its neighbours",
    "Each coordinate of n − x is scaled by its own random factor between 0 and {c3}. "
    "That adds {neighbour}.",
    keep=pull_marks("neighbour", "member", "social_end", "n"),
    derive=_pull,
)
NEIGHBOUR = Series(CHOOSE, PULL)

FDR = variant(
    "pso-fdr",
    "Fitness-distance-ratio PSO",
    FitnessDistanceRatioSwarm,
    FdrOptions,
    listing=(FitnessDistanceRatioSwarm, falling),
    code=lambda options: code(
        options,
        chore="set w",
        steer="    n ← for each axis, from the p with most gain per distance  # choose\n"
        "    neighbour ← c₃ r₃ ⊗ (n − x)  # neighbour",
        parts="the sum of all four",
    ),
)
