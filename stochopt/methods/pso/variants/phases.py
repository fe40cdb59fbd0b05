"""One short-lived swarm after another, each launched from the best of many sampled points."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from stochopt.engine import Array, Derived, Method, Options, Part, marks, option, population_option
from stochopt.methods.pso.core.options import RuleOptions, borrowed
from stochopt.methods.pso.core.steps import HEADINGS, START, code
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.walls import Wall


def by_dimension(factor: int) -> Derived:
    """A default that grows up to ten dimensions."""
    return Derived(f"{factor}·min(d, 10)", lambda _, problem: factor * min(problem.dim, 10))


class PhaseOptions(RuleOptions):
    population: int = population_option(10)
    # A swarm lives too briefly to close in on a wall, and the next one frees any that sticks.
    wall: Wall = borrowed("wall", default="stop")
    lifetime: int = option(
        by_dimension(10),
        "Life of a swarm",
        "The generations that each swarm flies.",
        low=1,
        slider=(1, 100, 1),
    )


Phased = TypeVar("Phased", bound=PhaseOptions)


class PhasedSwarm(Swarm[Phased]):
    """Plain PSO, but after each `lifetime` the swarm is replaced by what `explore` finds."""

    def explore(self) -> Part[tuple[Array, Array, Array]]:
        """The points, values and velocities of the next swarm. `b` is the best point so far."""
        raise NotImplementedError

    def start(self) -> Part[None]:
        self.b: Array | None = None
        self.f_b = np.inf
        yield from self.launch()

    def launch(self) -> Part[None]:
        self.renew(slice(None), *(yield from self.explore()))
        yield LAUNCH(**self.state(), **self.network.shown(), limit=self.vmax, exploring=False)

    def keep_best(self, points: Array, values: Array) -> None:
        if self.b is None or values.min() < self.f_b:
            self.b, self.f_b = points[values.argmin()].copy(), values.min()

    def before_generation(self) -> Part[None]:
        if self.generation and self.generation % self.options.lifetime == 0:
            self.keep_best(self.bests, self.f_bests)
            yield from self.launch()
        yield from super().before_generation()


# How the phases are shown

LAUNCH = replace(
    START,
    line="launch",
    title="A new swarm",
    sentence="The best {population} points become particles, which know of no earlier best. "
    "They will fly for {lifetime} generations, and start with these velocities.",
    marks=(HEADINGS,),
    event="New swarm",
)


def phased_method(
    id: str,
    name: str,
    kind: type[PhasedSwarm[Any]],
    options: type[Options],
    *lines: str,
) -> Method:
    """`lines` of pseudo-code launch a swarm. Their steps set `exploring`, `points` and `focus`."""

    def pseudo_code(options: Options) -> str:
        return code(
            options,
            start="\n".join(lines),
            repeat="  for the life of the swarm, for each particle",
            stop="until the budget is spent  # stop",
        )

    explorers = marks.dots("points", "past", when="exploring", legend="evaluated")
    shown: dict[str, Any] = {"scene": (explorers,), "unless": "exploring", "code": pseudo_code}
    return variant(id, name, kind, options, listing=(PhasedSwarm, kind), converged=None, **shown)
