"""PSO with local pattern search (Zhu and Curry 2009): after flying, particles probe the axes."""

from typing import Literal

import numpy as np

from stochopt.engine import Either, Part, Scope, StepKind, marks, option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code, relocated
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.pattern import COMPASS, compass, probe

_FINEST = 1e-12
"""A step below this share of the box starts again from the first."""


class PolishingOptions(VariantOptions):
    polish: Literal["leader", "all"] = option(
        "leader",
        "Who probes",
        "Only the leader, from the swarm's best; or every particle, from where it has landed.",
    )
    sweeps: int = option(
        3, "Sweeps", "The sweeps over the axes in each generation.", low=1, slider=(1, 10, 1)
    )
    step: float = option(
        0.07,
        "First step Δ",
        "As a share of the box. It halves after each sweep that finds nothing.",
        low=_FINEST,
        high=1,
        slider=(0.01, 0.5, 0.01),
    )


class PatternSearchSwarm(Swarm[PolishingOptions]):
    """After each generation of PSO, the leader or every particle makes a short pattern search."""

    def prepare(self) -> None:
        self.steps = np.full(self.size, self.options.step)

    def after_generation(self) -> Part[None]:
        if self.options.polish == "all":
            for i in range(self.size):
                yield from self.polish(i, i)
        else:
            leader = int(self.f_bests.argmin())
            self.place(leader, self.bests[leader], self.f_bests[leader])
            yield from self.polish(leader, 0)  # whoever leads inherits the step

    def polish(self, i: int, k: int) -> Part[None]:
        """Pattern search from particle i, with step number k."""
        point, value = self.points[i].copy(), self.values[i]
        yield BEGIN(i=i, points=self.points, here=point, delta=self.steps[k] * self.box.width)
        for _ in range(self.options.sweeps):
            before = value
            point, value = yield from probe(self.box, point, value, self.steps[k] * self.box.width)
            if not value < before:
                spent = self.steps[k] / 2 < _FINEST
                self.steps[k] = self.options.step if spent else self.steps[k] / 2
                yield HALVE(spent=spent, delta=self.steps[k] * self.box.width)
        self.place(i, point, value)
        yield END(points=self.points, bests=self.bests, f_bests=self.f_bests, f_landed=value)


# How the search is shown


def _begin(v: Scope) -> dict[str, object]:
    who = "leads the swarm, and returns to its best" if v.polish == "leader" else "has landed at"
    return {"who": who, **compass(v), **relocated(v)}


_AROUND = (*COMPASS, marks.dots("here", "chosen", label="x"))
BEGIN = StepKind(
    "probe",
    "Pattern search takes over",
    "Particle {i:nth} {who} x = {here}. From there it probes along the axes, "
    "in steps of Δ = {delta[0]}.",
    marks=_AROUND,
    derive=_begin,
    ends_trial=True,
    event="Pattern search",
)
HALVE = Either(
    "spent",
    *(
        StepKind(
            "halve",
            title,
            f"No probe of this sweep was an improvement. {consequence} Δ = {{delta[0]}}.",
            marks=_AROUND,
            derive=compass,
            ends_trial=True,
        )
        for title, consequence in (
            ("Halve the step", "The step is halved to"),
            ("Start again", "The step has become too fine to matter, so it starts again at"),
        )
    ),
)
END = StepKind(
    "halve",
    "Back to the swarm",
    "Particle {i:nth} flies on from {here}, where f = {f_landed:value}. "
    "If that is its best yet, it becomes its p.",
    marks=(marks.dots("here", "chosen", label="x"),),
    derive=relocated,
    ends_trial=True,
)


def _code(options: PolishingOptions) -> str:
    who = "the leader" if options.polish == "leader" else "each particle"
    return code(
        options,
        after_generation=f"then {who} probes x ± Δ, and moves if better  # probe move\n"
        "    halve Δ after a sweep that fails; update p  # halve",
    )


POLISHING = variant(
    "pso-pattern",
    "PSO with pattern search",
    PatternSearchSwarm,
    PolishingOptions,
    code=_code,
    listing=(PatternSearchSwarm, probe),
)
