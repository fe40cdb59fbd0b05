"""Balanced PSO (Clerc 2008): some particles search the neighbourhood of the best, not fly."""

import numpy as np

from stochopt.engine import Array, Either, Part, StepKind, marks, share_option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code, jump_step, single_out
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.velocity import FLY


class BalancedOptions(VariantOptions):
    alpha: float = share_option(
        0.5,
        "Chance of a local move α",
        "The chance that a particle lands near its guide, and does not fly.",
    )


class BalancedSwarm(Swarm[BalancedOptions]):
    """With chance α, a jump to a random point near g replaces the velocity rule."""

    def prepare(self) -> None:
        self.move_step = MOVE

    def velocity(self, i: int) -> Part[Array]:
        if self.dice.random() >= self.options.alpha:
            yield CHOICE(local=False)
            return (yield from super().velocity(i))
        g, p = self.known[self.guide(i)], self.known
        # Along each axis, the nearest coordinate of another best on either side of g.
        below = np.maximum(p.max(axis=0, where=p < g, initial=-np.inf), self.box.lower)
        above = np.minimum(p.min(axis=0, where=p > g, initial=np.inf), self.box.upper)
        rho = 0.5 if self.dice.random() < 0.5 else 1 / self.size
        least, most = g + rho * (below - g), g + rho * (above - g)
        yield CHOICE(
            local=True, i=i, g=g, rho=rho, below=below, above=above, least=least, most=most
        )
        return least + (most - least) * self.dice.rng.random(len(g)) - self.points[i]


# How the search is shown

CHOICE = Either(
    "local",
    None,
    StepKind(
        "local",
        "Particle {i:nth} searches near g",
        "With chance {alpha} a particle does not fly. The dashed box round g reaches the nearest "
        "coordinate of another best, or the wall. It will land in that box, shrunk by ρ = {rho}.",
        keep=(
            marks.dots("x", "target", label="x", loose=True),
            marks.rectangle("below", "above", dash=True, scale=0.7, legend="free of other bests"),
            marks.rectangle("least", "most", "trial", scale=0.4, fill=0.2, legend="could land"),
            marks.dots("g", "chosen", label="g"),
        ),
        # Follow zooms in on the box, which would be too small to see beside the swarm.
        derive=lambda v: {**single_out(v), "focus": np.empty(0, dtype=int)},
        event="Local move",
    ),
)
MOVE = Either(
    "local",
    FLY,
    jump_step("It lands on the random point y = {y}. That jump, {v}, becomes its velocity."),
)

BALANCED = variant(
    "pso-balanced",
    "Balanced PSO",
    BalancedSwarm,
    BalancedOptions,
    follow=("points[focus]", "g"),
    code=lambda options: code(
        options,
        steer="    with chance α instead: a jump into a small box round g  # local",
        parts="the sum of the parts, or the jump",
    ),
)
