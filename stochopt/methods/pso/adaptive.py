"""Adaptive PSO (Zhang, Liu and Clerc 2003): progress sets the size, the inertia and the links."""

from math import exp, isfinite

import numpy as np

from stochopt.engine import (
    Array,
    Box,
    Dice,
    Options,
    Part,
    Search,
    StepKind,
    marks,
    population_option,
)
from stochopt.methods.pso.options import borrowed
from stochopt.methods.pso.swarm import fly
from stochopt.methods.pso.swarm_steps import code, swarm_method
from stochopt.methods.pso.turnover import SIZE_CHART, Changing
from stochopt.methods.pso.walls import Wall
from stochopt.methods.shared.velocity import WEIGHTS, Weights, constricted

FIRST = constricted(2.05, 2.05)
_FEWEST = 3


class AdaptiveOptions(Options):
    population: int = population_option(10, low=_FEWEST)
    vmax: float | None = borrowed("vmax")
    wall: Wall = borrowed("wall")


class Adapting(Changing[AdaptiveOptions]):
    def start(self) -> Part[None]:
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
        self.neighbours = [np.array(sorted({k % self.size for k in each})) for each in around]

    def weigh(self) -> Part[Weights]:
        yield from ()
        return FIRST

    def aim(self) -> None:
        super().aim()
        self.inertia = self.w[:, None] * self.velocities
        self.own = self.inertia + self.cognitive

    def own_rule(self, i: int) -> Part[Array]:
        yield WEIGHTS(keeps=self.w[i])
        return (yield from self.velocity(i))

    def after_generation(self) -> Part[None]:
        if self.generation + 1 < self.due:
            return
        delta, first_needed = improvement(self.f_birth, self.f_bests), self.needed
        leaving: list[int] = []
        spawning: list[int] = []
        for i, heard in enumerate(self.neighbours):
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
    """As a share of what was. From an undefined value to any other, it is complete."""
    return np.where(np.isinf(before), now < before, (before - now) / abs(before))


def search(box: Box, dice: Dice, options: AdaptiveOptions) -> Search:
    return fly(Adapting(box, dice, options))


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

ADAPTIVE = swarm_method(
    "pso-adaptive",
    "Adaptive PSO",
    search,
    AdaptiveOptions,
    code=lambda options: code(
        options,
        listen="    g ← the best p within its own reach on a ring  # listen",
        after_generation="then, every N generations: gains set each w and reach  # judge\n"
        "    drop the locally worst; add help for the locally best  # turnover",
        stop="until the budget is spent  # stop",
    ),
    chart=SIZE_CHART,
    converged=None,
)
