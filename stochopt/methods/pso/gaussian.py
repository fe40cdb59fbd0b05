"""Gaussian PSO (Krohling 2004): factors drawn from |N(0, 1)| leave no weight to be tuned."""

from stochopt.engine import Array, Box, Dice, Part, Scope, Search, Series, StepKind, marks
from stochopt.engine.showing.roles import Role
from stochopt.methods.pso.options import SwarmOptions
from stochopt.methods.pso.swarm import Swarm, fly
from stochopt.methods.pso.swarm_steps import LISTEN, code, swarm_method
from stochopt.methods.shared.velocity import pull_ends


class Gaussian(Swarm[SwarmOptions]):
    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        self.r1, self.r2 = abs(self.dice.rng.standard_normal((2, *self.points.shape)))

    def velocity(self, i: int) -> Part[Array]:
        g = self.told[guide := self.guide(i)]
        cognitive, social = self.cognitive[i], self.r2[i] * (g - self.points[i])
        f_guide = self.f_told[guide]
        yield PULLS(i=i, guide=guide, g=g, f_guide=f_guide, cognitive=cognitive, social=social)
        return cognitive + social


def search(box: Box, dice: Dice, options: SwarmOptions) -> Search:
    return fly(Gaussian(box, dice, options))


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

GAUSSIAN = swarm_method(
    "pso-gaussian",
    "Gaussian PSO",
    search,
    SwarmOptions,
    code=lambda options: code(
        options,
        inertia="",
        cognitive="    cognitive ← |z₁| ⊗ (p − x), with z₁ normal  # cognitive",
        social="    social ← |z₂| ⊗ (g − x), with z₂ normal  # social",
        parts="cognitive + social",
    ),
)
