"""Noise-resistant PSO (Pugh, Martinoli and Zhang 2005): each p must keep proving itself."""

import numpy as np

from stochopt.engine import Part, Scope, StepKind, marks
from stochopt.engine.protocol import Recommend
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import Swarm, variant


class ResamplingSwarm(Swarm[VariantOptions]):
    """After each generation of PSO, every p is evaluated again. f(p) is the mean of its values."""

    def prepare(self) -> None:
        self.counts = np.zeros(self.size)
        """The number of values in each personal best's mean."""
        self.counted = np.full_like(self.bests, np.nan)

    def after_generation(self) -> Part[None]:
        kept = (self.bests == self.counted).all(axis=1)
        self.counts = np.where(kept, self.counts, 1) + 1
        self.counted = self.bests.copy()
        _, values = yield self.bests.copy()
        self.f_bests[:] = self.f_bests * (1 - 1 / self.counts) + values / self.counts
        yield RESAMPLE(f_bests=self.f_bests, counts=self.counts)
        yield Recommend(self.bests[self.f_bests.argsort()])


# How the search is shown


def _leader(v: Scope) -> dict[str, object]:
    was = v.before["f_bests"].argmin()
    return {"led": was, "f_led": v.before["f_bests"][was], "leads": v.f_bests.argmin()}


RESAMPLE = StepKind(
    "resample",
    "Every p is evaluated again",
    "Each p is judged by the mean of all its values. The leader's goes from {f_led:value} to "
    "{f_bests[led]:value}, over {counts[led]} values. The best mean is now {f_bests[leads]:value}.",
    marks=(
        marks.dots("bests", "candidate", legend="evaluated again"),
        marks.dots("bests[led]", "chosen", label="{f_led:value} → {f_bests[led]:value}"),
    ),
    derive=_leader,
    clears=True,
    ends_trial=True,
    event="Resampling",
)

RESAMPLING = variant(
    "pso-resampling",
    "PSO with resampling",
    ResamplingSwarm,
    VariantOptions,
    code=lambda options: code(
        options, after_generation="then evaluate each p again;  f(p) ← its mean  # resample"
    ),
)
