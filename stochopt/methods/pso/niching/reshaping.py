"""Two ways to make a minimum that has been found unattractive (Parsopoulos and Vrahatis 2004).

Each is written twice: for the search, and as a tree from which the player draws the landscape.
"""

from dataclasses import dataclass, field
from math import dist, inf, tanh
from typing import Any

from stochopt.engine import Problem
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.views import Backdrop


@dataclass
class Reshaping:
    """The minima so far, and the landscape F that they make of f."""

    stretches: bool
    reach: float
    """The distance 1 / λ over which the effect of a minimum fades."""
    lift: float = 1.0
    """The size of that effect, in the units of f."""
    minima: list[list[float]] = field(default_factory=list)
    values: list[float] = field(default_factory=list)

    def __call__(self, y: list[float], f: float) -> float:
        return self.stretched(y, f) if self.stretches else self.deflected(y, f)

    def deflected(self, y: list[float], f: float) -> float:
        """f / ∏ tanh(λ ‖y − x*‖). f is measured from below its minima, as 0 / tanh stays 0."""
        base, damping = min(self.values) - self.lift, 1.0
        for minimum in self.minima:
            damping *= tanh(dist(y, minimum) / self.reach)
        return base + (f - base) / damping if damping else inf

    def stretched(self, y: list[float], f: float) -> float:
        """All that is worse than the best minimum is lifted by a cone, and by a spike on it."""
        level = min(self.values)
        if f < level:
            return f
        cone = self.lift * dist(y, self.minima[self.values.index(level)]) / self.reach
        damping = tanh((f - level + cone) / (_SPIKE_WIDTH * self.lift))
        return f + cone + self.lift / damping if damping else inf

    def variables(self) -> dict[str, Any]:
        """What `backdrop` reads from the trace."""
        level = min(self.values)
        shared = {"collected": self.minima.copy(), "reach": self.reach, "lift": self.lift}
        if self.stretches:
            return {**shared, "stretched": [[*self.minima[self.values.index(level)], level]]}
        return {**shared, "deflected": self.minima.copy(), "base": level - self.lift}


_SPIKE_WIDTH = 20.0


def backdrop(tree: Tree, problem: Problem) -> Backdrop:
    f = ("*", problem.sign, tree)
    base, lift, reach = (("variable", name) for name in ("base", "lift", "reach"))
    dx, dy = (("+", ("x", axis), ("neg", ("column", axis))) for axis in range(2))
    distance = ("*", ("hypot", dx, dy), ("over", reach))

    damping = ("rows", "*", "deflected", ("tanh", distance))
    deflected = ("+", base, ("*", ("+", f, ("neg", base)), ("over", damping)))

    excess, cone = ("+", f, ("neg", ("column", 2))), ("*", lift, distance)
    spike = ("tanh", ("*", ("+", ("abs", excess), cone), ("over", ("*", _SPIKE_WIDTH, lift))))
    worse = ("min", 1.0, ("+", ("sign", excess), 1.0))
    stretch = ("rows", "+", "stretched", ("*", worse, ("+", cone, ("*", lift, ("over", spike)))))
    return Backdrop(("*", problem.sign, ("+", deflected, stretch)), outline=tree)
