"""PSO with passive congregation (He, Wu, Wen, Saunders and Paton 2004): a pull to anybody."""

from stochopt.engine import Array, Part, Scope, StepKind, marks
from stochopt.methods.pso.core.options import SwarmOptions, borrowed, pull_option
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.velocity import pull_ends, pull_marks


class CongregationOptions(SwarmOptions):
    # A fourth pull on top of the usual weights would keep the swarm from settling.
    inertia: float = borrowed("inertia", default=0.7, only={}, more=False)
    c1: float = borrowed("c1", default=1.0, more=False)
    c2: float = borrowed("c2", default=1.0, more=False)
    c3: float = pull_option(0.6, "Congregation weight c₃", "The pull to a random particle.")


class PassiveCongregationSwarm(Swarm[CongregationOptions]):
    """Adds c₃ r₃ (R − x) to the plain velocity, where R is the position of a random particle."""

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        self.companions = self.dice.others(self.size, 1)[0].tolist()
        self.r3 = self.dice.rng.random(self.points.shape)

    def velocity(self, i: int) -> Part[Array]:
        v = yield from super().velocity(i)
        companion = self.companions[i]
        x, R = self.points[i], self.points[companion]
        congregation = self.options.c3 * self.r3[i] * (R - x)
        yield CONGREGATE(companion=companion, congregation=congregation)
        return v + congregation


# How the search is shown


def _congregate(v: Scope) -> dict[str, object]:
    R = v.points[v.companion]
    return {"R": R, **pull_ends("congregation", v.social_end, v.congregation, v.c3 * (R - v.x))}


CONGREGATE = StepKind(
    "congregate",
    "The pull of the crowd",
    "Particle {companion:nth} is drawn at random as R. Its position pulls too, good or bad, "
    "with factors between 0 and {c3}. That adds {congregation}.",
    keep=(
        *pull_marks("congregation", "member", "social_end", "R"),
        marks.dots("R", "chosen", label="R"),
    ),
    derive=_congregate,
)

CONGREGATION = variant(
    "pso-congregation",
    "Passive congregation PSO",
    PassiveCongregationSwarm,
    CongregationOptions,
    code=lambda options: code(
        options,
        steer="    congregation ← c₃ r₃ ⊗ (R − x), R a random particle  # congregate",
        parts="the sum of all four",
    ),
)
