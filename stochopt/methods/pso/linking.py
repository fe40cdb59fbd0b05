"""The part of a swarm that knows who hears whom, and changes that as its topology says."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Dice, Part
from stochopt.methods.pso.options import PsoOptions
from stochopt.methods.pso.topology import CLIMB, GROW, IN_GROUPS, NEAREST, REGROUP, neighbourhoods
from stochopt.methods.pso.wiring import at_random, climb, nearest


class Linked:
    box: Box
    dice: Dice
    plain: PsoOptions
    size: int
    generation: int
    horizon: int
    points: Array
    f_bests: Array

    @property
    def elapsed(self) -> float:
        """t / T, the clock of every schedule. It stops at 1."""
        return min(self.generation / self.horizon, 1)

    @property
    def united(self) -> bool:
        """Whether all hear all, and so have one guide."""
        return self.neighbours[0] is self.neighbours[-1] and len(self.neighbours[0]) == self.size

    def wire(self) -> None:
        self.order = np.arange(self.size)
        spans = {**dict.fromkeys(IN_GROUPS, self.plain.group_size), "tree": self.plain.degree}
        self.span = spans.get(self.plain.topology, 1)
        self.neighbours = neighbourhoods(self.plain.topology, self.order, self.span)

    def finish_wiring(self) -> None:
        """The links that have to wait until the particles are scattered."""
        if self.plain.topology == "random":
            self.neighbours = at_random(self.dice, self.size)
        elif self.plain.topology == "nearest":
            self.hear_nearest()

    def rewire(self) -> Part[None]:
        topology, t, half = self.plain.topology, self.generation, self.size // 2
        if (
            topology == "growing-ring"
            and (reach := min(1 + int(self.elapsed * half), half)) > self.span
        ):
            self.span = reach
            yield GROW(**self.relink())
        elif topology == "regrouping" and t and t % self.plain.regroup_every == 0:
            self.order = self.dice.rng.permutation(self.size)
            yield REGROUP(**self.relink())
        elif topology == "nearest":
            self.hear_nearest()
            yield NEAREST(**self.wiring())
        elif topology == "tree":
            places, self.order = self.order.argsort(), climb(self.order, self.f_bests, self.span)
            if len(climbers := np.flatnonzero(self.order.argsort() < places)):
                yield CLIMB(**self.relink(), climbers=climbers)

    def relink(self) -> dict[str, Any]:
        """Follow a change of `order` or `span`. It gives the new `wiring`."""
        self.neighbours = neighbourhoods(self.plain.topology, self.order, self.span)
        return self.wiring()

    def hear_nearest(self) -> None:
        self.span = min(2 + round(self.elapsed * (self.size - 3)), self.size - 1)
        self.neighbours = nearest(self.points / self.box.width, self.span)

    def wiring(self) -> dict[str, Any]:
        """The fields of a step that shows the links."""
        links = {"order": self.order, "span": self.span, "_heard": self.neighbours}
        return {"wiring": self.plain.topology, **links}
