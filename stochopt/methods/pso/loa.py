"""Local optima avoidable PSO (Salehizadeh, Yadmellat and Menhaj 2009): some particles flee."""

import numpy as np

from stochopt.engine import Array, Box, Chart, Dice, Either, Part, Search, StepKind, marks, option
from stochopt.methods.pso.options import VariantOptions, borrowed
from stochopt.methods.pso.swarm import Swarm, fly
from stochopt.methods.pso.swarm_steps import code, single_out, swarm_method
from stochopt.methods.shared.velocity import Weights, X


class LoaOptions(VariantOptions):
    # A push grows with the distance, so without a limit it would grow for ever.
    vmax: float | None = borrowed("vmax", default=0.1)
    avoid_until: float = option(
        0.75,
        "Avoid until",
        "The share of the run after which no particle flees any more.",
        low=0,
        high=1,
        slider=(0, 1, 0.05),
    )

    def _schedules(self) -> dict[str, bool]:
        return super()._schedules() | {"avoid_until above 0": self.avoid_until > 0}


class Avoiding(Swarm[LoaOptions]):
    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        avoiding = self.elapsed < self.options.avoid_until
        gamma, L = (self.dice.random(), 2 * (1 - self.elapsed)) if avoiding else (1, 0)
        self.first_fleeing = round(gamma * self.size)
        fleeing = np.arange(self.first_fleeing, self.size)
        yield SPLIT(avoiding=avoiding, gamma=gamma, L=L, fleeing=fleeing)

        w, c1, c2 = self.weights
        self.reversed = Weights(w, -L * c1, -L * c2)
        rows = slice(self.first_fleeing, None)
        self.r1[rows], self.r2[rows] = self.reversed.draw(self.dice, len(fleeing), self.box.dim)

    def own_rule(self, i: int) -> Part[Array] | None:
        return self.flee(i) if i >= self.first_fleeing else None

    def flee(self, i: int) -> Part[Array]:
        yield FLEE(i=i, to_p=self.reversed.c1, to_g=self.reversed.c2)  # those who flee move last
        return (yield from self.velocity(i))


def search(box: Box, dice: Dice, options: LoaOptions) -> Search:
    return fly(Avoiding(box, dice, options))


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

LOA = swarm_method(
    "pso-loa",
    "Optima-avoiding PSO",
    search,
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
