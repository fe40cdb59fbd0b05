"""Gaussian PSO (Krohling 2004): factors drawn from |N(0, 1)| leave no weight to be tuned."""

from math import dist
from typing import Literal

import numpy as np

from stochopt.engine import Array, Box, Dice, Part, Scope, Search, Series, StepKind, marks, option
from stochopt.engine.showing.roles import Role
from stochopt.methods.pso.options import SwarmOptions
from stochopt.methods.pso.swarm import Swarm, fly
from stochopt.methods.pso.swarm_steps import LISTEN, code, jump_step, swarm_method
from stochopt.methods.shared.velocity import pull_ends


class GaussianOptions(SwarmOptions):
    form: Literal["pulls", "midpoint"] = option(
        "pulls",
        "Form",
        "Two pulls with normal factors, or a jump into a normal cloud halfway between p and g.",
    )


class Gaussian(Swarm[GaussianOptions]):
    def prepare(self) -> None:
        self.steer_step = PULLS

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        self.r1, self.r2 = abs(self.dice.rng.standard_normal((2, *self.points.shape)))

    def aim(self) -> None:
        super().aim()
        self.own = self.cognitive  # there is no inertia


class Midpoint(Swarm[GaussianOptions]):
    """After Secrest and Lamont (2003)."""

    def prepare(self) -> None:
        self.move_step = JUMP

    def own_rule(self, i: int) -> Part[Array]:
        p, g = self.bests[i], self.told[guide := self.guide(i)]
        sigma = dist(p, g) or np.median(np.linalg.norm(np.delete(self.told, i, 0) - g, axis=1))
        yield CLOUD(i=i, guide=guide, g=g, f_guide=self.f_told[guide], sigma=sigma)
        u = self.dice.rng.standard_normal(len(p))
        return (p + g) / 2 + self.dice.normal() * sigma * u / np.linalg.norm(u) - self.points[i]


def search(box: Box, dice: Dice, options: GaussianOptions) -> Search:
    return fly((Gaussian if options.form == "pulls" else Midpoint)(box, dice, options))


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


GAUSSIAN = swarm_method("pso-gaussian", "Gaussian PSO", search, GaussianOptions, code=_code)
