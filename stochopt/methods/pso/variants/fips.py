"""Fully informed PSO (Mendes, Kennedy and Neves 2004): every neighbour pulls, not just the best."""

from typing import Literal

import numpy as np

from stochopt.engine import Array, Part, Problem, Scope, Series, StepKind, marks, option
from stochopt.methods.pso.core.options import SwarmOptions, Topology, as_plain, borrowed
from stochopt.methods.pso.core.steps import code, hearing, single_out
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.velocity import INERTIA, Weights, X, constriction


class FipsOptions(SwarmOptions):
    topology: Topology = borrowed("topology", default="ring", more=False)
    group_size: int = borrowed("group_size")
    regroup_every: int = borrowed("regroup_every")
    degree: int = borrowed("degree")
    horizon: int | None = borrowed("horizon", only={"topology": ("growing-ring", "nearest")})
    phi: float = option(
        4.1,
        "Total weight φ",
        "Shared among the neighbours. It also sets χ.",
        above=4,
        high=1e6,
        slider=(4.01, 5, 0.01),
    )
    weighting: Literal["equal", "rank"] = option(
        "equal",
        "Shares of φ",
        "The same for all K neighbours, or in the ratio K : … : 2 : 1 from the best to the worst.",
        more=True,
    )

    def check(self, problem: Problem) -> None:
        as_plain(self).check(problem)


class FullyInformedSwarm(Swarm[FipsOptions]):
    """A pull to each of the K neighbours' bests replaces those to p and g:
    v ← χ (v + Σ (φ / K) rₖ (pₖ − x)).
    """

    def choose_weights(self) -> Part[Weights]:
        yield from ()
        chi = constriction(self.options.phi)
        return Weights(chi, 0, chi * self.options.phi)

    def velocity(self, i: int) -> Part[Array]:
        neighbours = self.network.neighbours[i]
        x, p, K = self.points[i], self.known.take(neighbours, axis=0), len(neighbours)
        chi, chi_phi = self.weights.w, self.weights.c2
        inertia = chi * self.velocities[i]
        pulls = self.dice.rng.random(p.shape) * (p - x)  # a row for each neighbour
        if self.options.weighting == "rank":
            ranks = K - self.f_known[neighbours].argsort().argsort()
            pulls *= (ranks / ranks.mean())[:, None]
        yield INFORM(i=i, voiced=p, carried=inertia, pulls=pulls, share=chi_phi / K)
        return inertia + chi_phi / K * pulls.sum(axis=0)


# How the search is shown

HEAR_ALL = StepKind(
    "listen",
    "Particle {i:nth} of {population} listens",
    "Personal bests that it hears{own_too}: K = {voices}. It picks no guide. "
    "Each of them will pull it, however good or bad.",
    keep=(
        X,
        marks.line("x", "voiced", dash=True, scale=0.7, group="voice"),
        marks.dots("voiced", "chosen", group="voice", legend="pₖ"),
    ),
    derive=lambda v: {**single_out(v), **hearing(v), "voice": np.arange(1, len(v.voiced) + 1)},
)


def _chain(v: Scope) -> dict[str, object]:
    joints = np.add.accumulate(np.concatenate((v.inertia_end[None], v.share * v.pulls)))
    ranked = ", and by a weight that favours the better" * (v.weighting == "rank")
    arrows = {"tails": joints[:-1], "heads": joints[1:]}
    return {**arrows, "total": joints[-1] - joints[0], "ranked": ranked}


ALL_PULL = StepKind(
    "social",
    "Every neighbour pulls",
    "Each pₖ − x is scaled by random factors between 0 and {share}{ranked}. "
    "Laid head to tail, the pulls add up to {total}.",
    keep=(marks.arrow("tails", "heads", "third", group="voice", legend="pull of each pₖ"),),
    derive=_chain,
)
INFORM = Series(HEAR_ALL, INERTIA, ALL_PULL)


def _code(options: FipsOptions) -> str:
    share = "φ / K" if options.weighting == "equal" else "φ × share by rank"
    return code(
        options,
        listen="    p₁ … pₖ … ← the personal bests of its K neighbours  # listen",
        inertia="    inertia ← χ v  # inertia",
        cognitive="",
        social=f"    pulls ← the sum of χ ({share}) rₖ ⊗ (pₖ − x)  # social",
        parts="inertia + pulls",
    )


FIPS = variant(
    "pso-fips",
    "Fully informed PSO",
    FullyInformedSwarm,
    FipsOptions,
    code=_code,
    listing=(FullyInformedSwarm, constriction),
)
