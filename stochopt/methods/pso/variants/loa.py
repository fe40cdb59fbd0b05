"""Local optima avoidable PSO (Salehizadeh, Yadmellat and Menhaj 2009): some particles flee."""

import numpy as np

from stochopt.engine import Array, Chart, Either, Part, StepKind, marks, share_option
from stochopt.methods.pso.core.options import VariantOptions, borrowed
from stochopt.methods.pso.core.steps import code, single_out
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.velocity import X


class LoaOptions(VariantOptions):
    # A push grows with the distance, so without a limit it would grow for ever.
    vmax: float | None = borrowed("vmax", default=0.1)
    avoid_until: float = share_option(
        0.75, "Avoid until", "The share of the run after which no particle flees any more."
    )

    def _schedules(self) -> dict[str, bool]:
        return super()._schedules() | {"avoid_until above 0": self.avoid_until > 0}


class OptimaAvoidingSwarm(Swarm[LoaOptions]):
    """A random share of the particles flees: their c₁ and c₂ are multiplied by −L.

    L falls from 2 to 0 over the run.
    """

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        avoiding = self.elapsed < self.options.avoid_until
        gamma, L = (self.dice.random(), 2 * (1 - self.elapsed)) if avoiding else (1, 0)
        self.first_fleeing = round(gamma * self.size)
        fleeing = np.arange(self.first_fleeing, self.size)
        yield SPLIT(avoiding=avoiding, gamma=gamma, L=L, fleeing=fleeing)

        self.c1, self.c2 = -L * self.weights.c1, -L * self.weights.c2
        r1, r2 = self.dice.rng.random((2, len(fleeing), self.box.dim))
        self.c1_r1[fleeing], self.c2_r2[fleeing] = self.c1 * r1, self.c2 * r2

    def velocity(self, i: int) -> Part[Array]:
        if i >= self.first_fleeing:  # those who flee move last
            yield FLEE(i=i, to_p=self.c1, to_g=self.c2)
        return (yield from super().velocity(i))


# How the search is shown

SPLIT = Either(
    "avoiding",
    None,
    StepKind(
        "chore",
        "Who flees",
        "The share that stays is drawn as γ = {gamma}, so {runaways} of the {population} "
        "particles flee. Both their pulls are reversed, and multiplied by L = {L}.",
        derive=lambda v: {"runaways": len(v.fleeing)},
        ends_trial=True,
    ),
)

FLEE = StepKind(
    "chore",
    "Particle {i:nth} flees",
    "Its pulls are multiplied by −L = −{L}. So both push it away, from its own best and from "
    "its guide.",
    keep=(X,),
    derive=single_out,
    event="Flight",
)

LOA = variant(
    "pso-loa",
    "Optima-avoiding PSO",
    OptimaAvoidingSwarm,
    LoaOptions,
    scene=(marks.dots("points[fleeing]", "third", scale=2.3, legend="flees"),),
    chart=Chart(
        "Avoidance",
        (
            marks.curve("gamma", scale=0.5, legend="γ, share that stays"),
            marks.curve("L", "third", legend="L"),
        ),
    ),
    code=lambda options: code(
        options,
        chore="pick who flees",
        sign=", times −L if it flees",
    ),
)
