"""Charged PSO (Blackwell and Bentley 2002): half the particles repel each other, and never rest."""

import numpy as np

from stochopt.engine import Array, Part, Scope, Series, StepKind, marks, option
from stochopt.methods.pso.core.options import Response, VariantOptions, borrowed
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.repulsion import charge_option, repulsion


class ChargedOptions(VariantOptions):
    on_change: Response = borrowed("on_change", default="refresh")
    charge: float = charge_option()
    reach: float | None = option(
        None,
        "Reach of the charge",
        "Particles further apart, in per cent of the box, do not repel; or none.",
        above=0,
        more=True,
    )


class ChargedSwarm(Swarm[ChargedOptions]):
    """The second half of the swarm is charged: a push from the other charges is added to v."""

    def prepare(self) -> None:
        self.neutral = self.size // 2
        self.percent = self.box.width / 100

    def start(self) -> Part[None]:
        yield CHARGE(charged=np.arange(self.neutral, self.size))
        yield from super().start()

    def velocity(self, i: int) -> Part[Array]:
        v = yield from super().velocity(i)
        if i < self.neutral:
            return v
        offsets = (self.points[i] - self.points[self.neutral :]) / self.percent
        push = repulsion(offsets, self.options.charge, self.options.reach) * self.percent
        yield REPEL(push=push)
        return v + push


# How the search is shown

CHARGE = Series()
"""Shows no frame."""


def _pushed(v: Scope) -> dict[str, object]:
    distances = np.linalg.norm(100 * (v.points[v.charged] - v.x) / (v.upper - v.lower), axis=1)
    felt = (distances > 0) & (distances <= (getattr(v, "reach", None) or np.inf))
    return {"pushers": v.charged[felt], "felt": felt.sum(), "push_end": v.social_end + v.push}


REPEL = StepKind(
    "repel",
    "The push of the charges",
    "This particle is charged. Other charges, {felt} in all, push it away, the near ones "
    "hardest. Their pushes add up to {push}.",
    marks=(
        marks.line(
            "points[pushers]", "x", "trial", scale=0.3, dash=True, legend="repels", loose=True
        ),
    ),
    keep=(marks.arrow("social_end", "push_end", "trial", label="push", origin="x"),),
    derive=_pushed,
)

CHARGED = variant(
    "pso-charged",
    "Charged PSO",
    ChargedSwarm,
    ChargedOptions,
    scene=(marks.dots("points[charged]", "candidate", scale=1.7, legend="charged"),),
    code=lambda options: code(
        options,
        steer="    push ← Σ Q² (x − xₖ) / r³ among the charged  # repel",
        parts="inertia + cognitive + social + push",
        stop="until the budget is spent  # stop",
    ),
    listing=(ChargedSwarm, repulsion),
    converged=None,
)
