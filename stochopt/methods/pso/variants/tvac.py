"""PSO with time-varying acceleration coefficients (Ratnaweera, Halgamuge and Watson 2004)."""

from typing import Literal

import numpy as np

from stochopt.engine import Array, Box, Dice, Part, Search, StepKind, marks, option, share_option
from stochopt.methods.pso.core.options import SwarmOptions, borrowed
from stochopt.methods.pso.core.steps import WEIGHTS_CHART, code, swarm_method
from stochopt.methods.pso.pso import Swarm, falling
from stochopt.methods.shared.velocity import Weights


class TvacOptions(SwarmOptions):
    form: Literal["plain", "mutation", "hierarchical"] = option(
        "plain",
        "Form",
        "Mutation kicks a particle when the best stalls. "
        "Hierarchical has no inertia, and restarts a velocity that has died.",
    )
    mutation_rate: float = share_option(
        0.4,
        "Mutation rate",
        "The chance of a kick after a generation without a new best.",
        only={"form": "mutation"},
    )
    vmax: float | None = borrowed("vmax", default=0.5)
    horizon: int | None = borrowed("horizon")


class TvacSwarm(Swarm[TvacOptions]):
    """Replaces the fixed weights: over the run w and c₁ fall, and c₂ rises."""

    def choose_weights(self) -> Part[Weights]:
        t = self.elapsed
        w = 0 if self.options.form == "hierarchical" else falling(t)
        weights = Weights(w, 2.5 - 2 * t, 0.5 + 2 * t)
        yield SCHEDULE(elapsed=t, **weights._asdict())
        return weights

    @property
    def strength(self) -> Array:
        """The largest kick, which falls from the speed limit to a tenth of it."""
        limit = self.box.width / 2 if self.vmax is None else self.vmax
        return (1 - 0.9 * self.elapsed) * limit


class MutationTvacSwarm(TvacSwarm):
    """After a generation without a new best, one coordinate of one velocity may get a kick."""

    def after_generation(self) -> Part[None]:
        if not self.improved() and self.dice.random() < self.options.mutation_rate:
            i, axis = self.dice.index(self.size), self.dice.index(self.box.dim)
            kick = np.zeros(self.box.dim)
            kick[axis] = self.dice.uniform(-1, 1) * self.strength[axis]
            yield MUTATE(i=i, axis=axis, v=self.velocities[i], kick=kick)
            self.velocities[i] += kick


class HierarchicalTvacSwarm(TvacSwarm):
    """There is no inertia, so a coordinate of v can be 0. It then gets a random value."""

    def velocity(self, i: int) -> Part[Array]:
        v = yield from super().velocity(i)
        if np.count_nonzero(v) < len(v):
            restart = np.where(v == 0, self.strength * self.dice.rng.uniform(-1, 1, len(v)), 0)
            yield RESTART(restart=restart, strength=np.where(v == 0, self.strength, 0))
            return v + restart
        return v


FORMS = {"plain": TvacSwarm, "mutation": MutationTvacSwarm, "hierarchical": HierarchicalTvacSwarm}


def search(box: Box, dice: Dice, options: TvacOptions) -> Search:
    return FORMS[options.form](box, dice, options).fly()


# How the search is shown

SCHEDULE = StepKind(
    "weigh",
    "From self-reliance to conformity",
    "The schedule is {elapsed:percent} through. The pull to a particle's own best, c₁ = {c1}, "
    "is falling, and that to the swarm's best, c₂ = {c2}, is rising. The inertia is {w}.",
    ends_trial=True,
)
MUTATE = StepKind(
    "mutate",
    "Mutation",
    "The swarm's best has not improved in this generation. "
    "So particle {i:nth}, drawn at random, gets a kick of {kick[axis]} along axis {axis:nth}.",
    marks=(
        marks.dots("points[i]", "target", label="x"),
        marks.arrow("points[i]", "coasting", "first", label="v"),
        marks.arrow("coasting", "kicked_to", "trial", label="kick"),
    ),
    derive=lambda v: {"coasting": v.points[v.i] + v.v, "kicked_to": v.points[v.i] + v.v + v.kick},
    ends_trial=True,
    event="Mutation",
)
RESTART = StepKind(
    "restart",
    "A dead velocity is restarted",
    "Along some axis nothing pulls the particle, and without inertia it would stay for ever. "
    "So it gets the random push {restart}.",
    keep=(
        marks.rectangle("least", "most", "trial", scale=0.3, fill=0.13, legend="restart range"),
        marks.arrow("social_end", "restarted", "trial", label="restart"),
    ),
    derive=lambda v: {
        "least": v.social_end - v.strength,
        "most": v.social_end + v.strength,
        "restarted": v.social_end + v.restart,
    },
    event="Restart",
)


def _code(options: TvacOptions) -> str:
    lines = {"chore": "shift the weights"}
    if options.form == "mutation":
        lines["after_generation"] = "then, if the best has stalled: maybe kick one v  # mutate"
    if options.form == "hierarchical":
        lines["inertia"] = "    inertia ← 0  # inertia"
        lines["steer"] = "    restart ← random, along axes with no pull  # restart"
        lines["parts"] = "cognitive + social + restart"
    return code(options, **lines)


TVAC = swarm_method(
    "pso-tvac",
    "Time-varying weights PSO",
    search,
    TvacOptions,
    code=_code,
    listing=lambda options: (*dict.fromkeys([TvacSwarm, FORMS[options.form]]), falling),
    chart=WEIGHTS_CHART,
)
