"""UMDA-PSO (Bolufé Röhler and Chen 2012): a shrinking normal distribution launches each swarm."""

import numpy as np

from stochopt.engine import Array, Box, Part, Problem, StepKind, marks, option
from stochopt.engine.options import MAX_POPULATION
from stochopt.methods.pso.variants.phases import (
    PhasedSwarm,
    PhaseOptions,
    by_dimension,
    phased_method,
)

F = 0.8
"""Scales the difference that becomes a velocity."""


class UmdaOptions(PhaseOptions):
    rounds: int = option(
        by_dimension(2),
        "Rounds of UMDA",
        "How often the sample is drawn again before each swarm.",
        low=0,
        slider=(0, 20, 1),
    )
    sample: int = option(
        50,
        "Sample",
        "The points of one round.",
        low=4,
        high=MAX_POPULATION,
        slider=(10, 200, 10),
        more=True,
        members=True,
    )

    def check(self, problem: Problem) -> None:
        super().check(problem)
        if self.sample < self.population:
            raise ValueError(f"sample must be at least the population, {self.population}.")


class UmdaSwarm(PhasedSwarm[UmdaOptions]):
    """Each new swarm is the best of a sample that was drawn again and again from a normal
    distribution fitted to its better half.
    """

    def explore(self) -> Part[tuple[Array, Array, Array]]:
        region, count = self.region(), self.options.sample
        points, values = yield region.first_population(self.dice, count)
        yield SAMPLE(points=points, least=region.lower, most=region.upper, exploring=True)
        for _ in range(self.options.rounds):
            self.keep_best(points, values)
            better = values.argsort(kind="stable")[: count // 2]
            mean, sigma = points[better].mean(axis=0), points[better].std(axis=0)
            yield FIT(better=better, mean=mean, sigma=sigma)
            drawn = mean + sigma * self.dice.rng.standard_normal(points.shape)
            points, values = yield region.mirror(drawn)
            yield REDRAW(points=points)
        ranking = values.argsort(kind="stable")
        pairs = np.sort([self.dice.distinct(count // 2, 2) for _ in range(self.size)])
        a, b = points[ranking[pairs.T]]  # of each pair, a is the better
        return points[ranking[: self.size]], values[ranking[: self.size]], F * (a - b)

    def region(self) -> Box:
        """At first the box. Then wide and narrow in turn round b, and ever smaller."""
        box, options = self.box, self.options
        if self.b is None:
            return box
        phase = self.generation // options.lifetime
        spent = phase * ((options.rounds + 1) * options.sample + options.lifetime * self.size)
        h = box.width * max(1 - spent / box.budget, 1e-6) / (2 if phase % 2 else 4)
        return Box(np.column_stack([box.clip(self.b - h), box.clip(self.b + h)]))


# How the search is shown

_REGION = marks.rectangle("least", "most", dash=True, legend="region", loose=True)
_NORMAL = marks.ellipse("mean", "two_sigma", "trial", scale=0.6, fill=0.12, legend="± 2σ")
SAMPLE = StepKind(
    "sample",
    "A uniform sample",
    "{sample} points are drawn from the dashed region. At first that is the whole box. Later it "
    "lies round the best point so far, wide and narrow in turn, and ever smaller.",
    marks=(marks.rectangle("least", "most", dash=True, legend="region"),),
    derive=lambda v: {"focus": np.arange(len(v.points))},
    ends_trial=True,
    event="New region",
)
FIT = StepKind(
    "fit",
    "Fit a normal distribution",
    "The better half has the mean {mean} and the deviations σ = {sigma}. "
    "Each axis is fitted on its own, so the ellipse is upright.",
    marks=(marks.dots("points[better]", "member", legend="better half"),),
    keep=(_REGION, _NORMAL),
    derive=lambda v: {"two_sigma": 2 * v.sigma},
)
REDRAW = StepKind(
    "fit",
    "Draw the sample again",
    "All {sample} points are replaced by draws from that distribution, kept inside the region.",
    ends_trial=True,
)

UMDA = phased_method(
    "pso-umda",
    "PSO with UMDA",
    UmdaSwarm,
    UmdaOptions,
    "repeat: sample a region round the best so far  # sample",
    "  some rounds: redraw from a fit to the better half  # fit",
    "  x, p ← the best N;  v ← 0.8 (better − worse point)  # launch",
)
