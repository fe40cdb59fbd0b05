"""Gaussian PSO (Krohling 2004): factors drawn from |N(0, 1)| leave no weight to be tuned."""

from math import dist
from typing import Literal

import numpy as np

from stochopt.engine import Array, Box, Dice, Part, Scope, Search, Series, StepKind, marks, option
from stochopt.engine.showing.roles import Role
from stochopt.methods.pso.core.options import SwarmOptions
from stochopt.methods.pso.core.steps import LISTEN, code, jump_step, swarm_method
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.shared.velocity import pull_ends


class GaussianOptions(SwarmOptions):
    form: Literal["pulls", "midpoint"] = option(
        "pulls",
        "Form",
        "Two pulls with normal factors, or a jump into a normal cloud halfway between p and g.",
    )


class GaussianSwarm(Swarm[GaussianOptions]):
    """Replaces the velocity rule by v ← |z₁| (p − x) + |z₂| (g − x), with z₁ and z₂ normal."""

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        self.z1, self.z2 = self.dice.rng.standard_normal((2, *self.points.shape))

    def velocity(self, i: int) -> Part[Array]:
        x, p, g = self.points[i], self.bests[i], self.known[k := self.guide(i)]
        cognitive, social = abs(self.z1[i]) * (p - x), abs(self.z2[i]) * (g - x)
        yield PULLS(i=i, guide=k, g=g, f_guide=self.f_known[k], cognitive=cognitive, social=social)
        return cognitive + social


class MidpointSwarm(Swarm[GaussianOptions]):
    """A jump to (p + g) / 2 + z σ u replaces the velocity rule (Secrest and Lamont 2003).

    Here z is normal, u is a random direction, and σ is the distance from p to g.
    """

    def prepare(self) -> None:
        self.move_step = JUMP

    def velocity(self, i: int) -> Part[Array]:
        p, g = self.bests[i], self.known[guide := self.guide(i)]
        # Where p = g, σ is the median distance to the other bests.
        sigma = dist(p, g) or np.median(np.linalg.norm(np.delete(self.known, i, 0) - g, axis=1))
        yield CLOUD(i=i, guide=guide, g=g, f_guide=self.f_known[guide], sigma=sigma)
        u = self.dice.rng.standard_normal(len(p))
        return (p + g) / 2 + self.dice.normal() * sigma * u / np.linalg.norm(u) - self.points[i]


FORMS = {"pulls": GaussianSwarm, "midpoint": MidpointSwarm}


def search(box: Box, dice: Dice, options: GaussianOptions) -> Search:
    return FORMS[options.form](box, dice, options).fly()


# How the search is shown


def _pull(name: str, title: str, role: Role, tail: str, towards: str) -> StepKind:
    def derive(v: Scope) -> dict[str, object]:
        start, way = getattr(v, tail), getattr(v, towards) - v.x
        ends = pull_ends(name, start, getattr(v, name), way)
        return {**ends, f"{name}_far": start + 2 * way, f"{name}_pulls": bool(way.any())}

    when = f"{name}_pulls"
    return StepKind(
        name,
        title,
        f"Each coordinate of {towards} − x is scaled by the size of a normal draw: below 1 in "
        f"68% of cases and below 2 in 95%. This time the pull is {{{name}}}.",
        keep=(
            marks.line("x", towards, role, dash=True, scale=0.4, when=when),
            marks.rectangle(
                tail, f"{name}_far", role, scale=0.15, fill=0.07, when=when, loose=True
            ),
            marks.rectangle(
                tail, f"{name}_corner", role, scale=0.3, fill=0.15, when=when, legend="factors 1, 2"
            ),
            marks.arrow(tail, f"{name}_end", role, label=name, origin="x", when=when),
        ),
        derive=derive,
    )


COGNITIVE = _pull("cognitive", "The pull of its own best", "second", "x", "p")
SOCIAL = _pull("social", "The pull of its guide", "third", "cognitive_end", "g")
PULLS = Series(LISTEN, COGNITIVE, SOCIAL)


def _cloud(v: Scope) -> dict[str, object]:
    same = (v.p == v.g).all()
    length = "the median distance to the other bests" if same else "the distance from p to g"
    return {"middle": (v.p + v.g) / 2, "two_sigma": 2 * v.sigma, "length": length}


CLOUD = Series(
    LISTEN,
    StepKind(
        "cloud",
        "A cloud between p and g",
        "It will land in a random direction from their midpoint, at a normal distance. "
        "Its σ = {sigma} is {length}.",
        keep=(
            marks.circle("middle", "two_sigma", "trial", scale=0.15, fill=0.07, loose=True),
            marks.circle("middle", "sigma", "trial", scale=0.3, fill=0.15, legend="σ and 2σ"),
            marks.dots("middle", "helper", legend="midpoint"),
        ),
        derive=_cloud,
    ),
)
JUMP = jump_step("It lands on y = {y}. Where it stood, x = {x}, played no part.")


def _code(options: GaussianOptions) -> str:
    if options.form == "midpoint":
        cloud = "    σ ← ‖p − g‖;  u ← a random direction;  z ← normal  # cloud"
        jump = "    y ← (p + g) / 2 + z σ u  # fly"
        return code(options, inertia="", cognitive="", social=cloud, fly=jump)
    return code(
        options,
        inertia="",
        cognitive="    cognitive ← |z₁| ⊗ (p − x), with z₁ normal  # cognitive",
        social="    social ← |z₂| ⊗ (g − x), with z₂ normal  # social",
        parts="cognitive + social",
    )


GAUSSIAN = swarm_method(
    "pso-gaussian",
    "Gaussian PSO",
    search,
    GaussianOptions,
    code=_code,
    listing=lambda options: (FORMS[options.form],),
)
