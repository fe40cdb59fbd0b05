"""Adaptive PSO (Zhang, Liu and Clerc 2003): progress sets the size, the inertia and the links."""

from math import exp, isfinite

import numpy as np

from stochopt.engine import Array, Options, Part, StepKind, marks, population_option
from stochopt.methods.pso.core.options import borrowed
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import variant
from stochopt.methods.pso.variants.turnover import SIZE_CHART, ResizableSwarm
from stochopt.methods.shared.velocity import WEIGHTS, Weights, constricted
from stochopt.methods.shared.walls import Wall

FIRST = constricted(2.05, 2.05)
_FEWEST = 3


class AdaptiveOptions(Options):
    population: int = population_option(10, low=_FEWEST)
    vmax: float | None = borrowed("vmax")
    wall: Wall = borrowed("wall")


class AdaptiveSwarm(ResizableSwarm[AdaptiveOptions]):
    """Each particle has its own w and its own reach on a ring. Every N generations its gain
    since birth changes both, and may remove the particle or add a new one.
    """

    def start(self) -> Part[None]:
        # FIRST holds the weights of constricted PSO: w = 0.73 and c₁ = c₂ = 1.5.
        self.w, self.reach = np.full(self.size, FIRST.w), np.ones(self.size, dtype=int)
        self.due = self.size
        self.link()
        yield from super().start()
        self.f_birth = self.values.copy()
        needed = float(improvement(self.values.max(), self.values.min()))
        self.needed = needed if isfinite(needed) and needed > 0 else 0.5

    def link(self) -> None:
        """A ring, on which each particle has its own reach."""
        around = (range(i - reach, i + reach + 1) for i, reach in enumerate(self.reach.tolist()))
        self.network.neighbours = [
            np.array(sorted({k % self.size for k in each})) for each in around
        ]

    def choose_weights(self) -> Part[Weights]:
        yield from ()
        return FIRST

    def velocity(self, i: int) -> Part[Array]:
        self.weights = FIRST._replace(w=self.w[i])
        yield WEIGHTS(keeps=self.w[i])
        return (yield from super().velocity(i))

    def after_generation(self) -> Part[None]:
        if self.generation + 1 < self.due:
            return
        delta, first_needed = improvement(self.f_birth, self.f_bests), self.needed
        leaving: list[int] = []
        spawning: list[int] = []
        for i, heard in enumerate(self.network.neighbours):
            enough, ranking = delta[i] > self.needed, heard[self.f_bests[heard].argsort()]
            size = self.size - len(leaving) + len(spawning)
            self.w[i] += -0.05 if enough else 0.05
            if i == ranking[0]:
                self.reach[i] += -1 if enough else 1
            if i == ranking[0] and not enough:
                spawning.append(i)
                self.needed /= 2 - exp(-size)
            elif i == ranking[-1] and enough and size > _FEWEST:
                leaving.append(i)
                self.needed *= 2 - exp(-size)
        verdicts = {"leaving": np.array(leaving, int), "spawning": np.array(spawning, int)}
        yield JUDGE(**verdicts, needed=first_needed)

        staying = yield from self.turn_over(leaving, births := len(spawning))
        self.f_birth = np.append(self.f_birth[staying], self.values[len(staying) :])
        self.w = np.append(self.w[staying], [FIRST.w] * births).clip(0.4, 0.9)
        self.reach = np.append(self.reach[staying], np.ones(births, int)).clip(1, self.size // 2)
        self.due += self.size
        self.link()
        yield self.turnover_step(staying, len(leaving))


def improvement(before: Array, now: Array) -> Array:
    """The gain as a share of the earlier value. From an undefined value to any other it is 1."""
    return np.where(np.isinf(before), now < before, (before - now) / abs(before))


# How the search is shown

JUDGE = StepKind(
    "judge",
    "Who has improved enough?",
    "Each compares its gain since birth with a threshold, which this round starts at "
    "{needed:percent}. A locally worst one that gained enough goes. A locally best one that did "
    "not calls for help.",
    marks=(
        marks.line("points[link_from]", "points[link_to]", scale=0.5, opacity=0.5, legend="link"),
        marks.dots("points[leaving]", "worst", legend="goes"),
        marks.dots("points[spawning]", "chosen", legend="calls for help"),
    ),
    derive=lambda v: {"flying": False, "focus": np.arange(len(v.points))},
    event="Adaptation",
)

ADAPTIVE = variant(
    "pso-adaptive",
    "Adaptive PSO",
    AdaptiveSwarm,
    AdaptiveOptions,
    code=lambda options: code(
        options,
        listen="    g ← the best p within its own reach on a ring  # listen",
        after_generation="then, every N generations: gains set each w and reach  # judge\n"
        "    drop the locally worst; add help for the locally best  # turnover",
        stop="until the budget is spent  # stop",
    ),
    listing=(AdaptiveSwarm, improvement, ResizableSwarm.turn_over),
    chart=SIZE_CHART,
    converged=None,
)
