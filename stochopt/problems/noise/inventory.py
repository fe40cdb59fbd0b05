"""A simulated shop. Its reorder level s and its order size Q set its cost per day.

Each evening it counts the stock and what is on order. If that is s or less, it orders as many lots
of Q as lift it above s. Customers who find the shelf empty wait. In the long run the evening's
count is uniform between s and s + Q (Hadley and Whitin 1963), which gives the mean cost exactly.
"""

from functools import cached_property
from math import comb, factorial, hypot, nan, sqrt
from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Chart, Options, marks, option
from stochopt.engine.showing.expression import evaluator
from stochopt.problems.continuous.function import Expression
from stochopt.problems.continuous.kind import OnBox
from stochopt.problems.continuous.landscape import Landscape
from stochopt.problems.continuous.rules import RULES
from stochopt.problems.formula import parse
from stochopt.problems.modifier import Modifier
from stochopt.problems.noise.modifier import NOISE
from stochopt.problems.noise.noisy import Noisy

DEMAND = 10
"""The mean of a day's demand in kg, which is exponentially distributed."""
DELAY = 4
"""An evening's order is on the shelf this many mornings later."""
PER_LOT, PER_KG_HELD, PER_KG_OWED = 40, 0.2, 2
OPTIMUM, LEAST_COST = (41.028938, 80.894057), 16.43939136446627
_AT_ONCE = 2**18
"""A large batch is simulated in parts of about this many days."""


def _owed(level: str) -> str:
    """½ E (D − level)₊², where D, the demand of DELAY days, has an Erlang distribution."""
    z = f"(({level})/{DEMAND})"
    terms = (f"{comb(DELAY - j + 1, 2)}/{factorial(j)}*{z}^{j}" for j in range(DELAY))
    return f"{DEMAND**2}*exp(-{z})*({' + '.join(terms)})"


MEAN_COST = parse(
    f"{PER_LOT * DEMAND}/y + {PER_KG_HELD}*(x + y/2 - {DELAY * DEMAND})"
    f" + {PER_KG_HELD + PER_KG_OWED}*({_owed('x')} - {_owed('x + y')})/y"
    " + 0*sqrt(x)/sqrt(y)"  # undefined unless s ≥ 0 and Q > 0
).tree


def simulate(s: Array, Q: Array, luck: Array) -> tuple[Array, Array]:
    """The cost per day, and each night's stock. `luck` is uniform, with time as its last axis."""
    # The first number starts the count anywhere in its range, so no day is spent on settling.
    sold = np.cumsum(-DEMAND * np.log1p(-luck[..., 1:]), axis=-1)
    lots = np.floor(sold / Q + luck[..., :1])
    supplied = s + Q * (1 - luck[..., :1] + lots)
    stock = supplied[..., :-DELAY] - sold[..., DELAY:]
    nightly = np.maximum(PER_KG_HELD * stock, -PER_KG_OWED * stock)
    ordering = PER_LOT * (lots[..., -1] - lots[..., DELAY - 1])
    return (nightly.sum(axis=-1) + ordering) / stock.shape[-1], stock


class ShopParameters(Options):
    days: int = option(
        60,
        "Days simulated",
        "One evaluation is the mean cost over this many days. Fewer are noisier.",
        low=5,
        high=365,
        slider=(10, 200, 10),
        more=True,
    )
    common: bool = option(
        False,
        "Common random numbers",
        "Every point meets the same customers, so that a comparison is fair.",
    )


STOCK = Chart(
    "Stock at y = {trial}",
    (
        marks.text("shelf"),
        marks.level(0, "past"),
        marks.level("reorder_level", "first", dash=True, scale=0.6, legend="s"),
        marks.polygon("owed", "rejected", fill=0.5, scale=0, legend="owed"),
        marks.path("stock", "trial", scale=0.7),
    ),
    x="day",
)
_DAILY_SCATTER = 19
"""Over the root of the days, this is about the standard deviation of a cost at the optimum."""


class Shop(Noisy):
    truth, side_chart = "long-run mean", STOCK

    def __init__(self, box: Box, parameters: ShopParameters) -> None:
        mean = Expression(evaluator(MEAN_COST), box, "inventory", MEAN_COST)
        mean.axes = "reorder level s (kg)", "order size Q (kg)"
        if box.contains(np.array(OPTIMUM)):
            mean.optima, mean.f_opt = np.array([OPTIMUM]), LEAST_COST
        super().__init__(mean)
        self.days, self.common = parameters.days, parameters.common
        self._shelf = np.array([(0, -50), (self.days, 150)])
        self._calendar = np.array([(day, 0.0) for day in (1, *range(1, self.days + 1), self.days)])

    @property
    def scatter(self) -> float:
        return hypot(self.sd, _DAILY_SCATTER / sqrt(self.days))

    def _luck(self, count: int) -> Array:
        return self.rng.random((count, self.repeats, 1 + DELAY + self.days))

    @cached_property
    def _common_luck(self) -> Array:
        """One history for each repeat, drawn once in a run."""
        return self._luck(1)

    def afresh(self) -> None:
        self.common = False

    def draw(self, points: Array) -> dict[str, Array]:
        if len(points) > 1 and len(points) * self.repeats * self.days > _AT_ONCE:
            first, second = map(self.draw, np.array_split(points, 2))
            return {name: np.concatenate([first[name], second[name]]) for name in first}
        s, Q = points.T[..., None, None]
        luck = self._common_luck if self.common else self._luck(len(points))
        costs, stock = simulate(np.where(s >= 0, s, nan), np.where(Q > 0, Q, nan), luck)
        return {"samples": costs, "stock": stock[:, 0].copy()}

    def peek(self, points: Array) -> Array:
        # So long a formula is five times as fast on single numbers as on arrays of one.
        return np.array([self.inner.value(points[0])]) if len(points) == 1 else super().peek(points)

    def pictured(self, point: Array, drawn: dict[str, Array]) -> dict[str, Any]:
        # Whole kilograms are finer than the chart, and pack into an eighth of the bytes.
        owed = self._calendar.copy()
        # Adding 0 removes the sign of a zero, which processors do not agree on.
        owed[1:-1, 1] = np.rint(drawn["stock"]) + 0.0 if "stock" in drawn else nan
        stock = owed[1:-1].copy()
        np.minimum(owed[:, 1], 0, out=owed[:, 1])
        return {"stock": stock, "owed": owed, "reorder_level": point[0], "shelf": self._shelf}


class Simulation(Landscape):
    def build(self, box: Box, shift: Array | None, parameters: Any) -> Shop:
        return Shop(box, parameters)


INVENTORY = Simulation(
    "inventory",
    "Inventory (simulated)",
    box=((0, 150), (10, 160)),
    dims=(2, 2),
    latex=r"\text{ordering} + \text{storage} + \text{shortage, per day}",
    note="A shop with random demand. One evaluation simulates a few weeks; the landscape that is "
    "drawn is the long-run mean.",
    parameters=ShopParameters,
)


class Simulated(OnBox):
    name = "simulation"
    landscape = Simulation
    line_up = ("pso", "pso-resampling", "spsa")

    @cached_property
    def modifiers(self) -> tuple[Modifier, ...]:
        return NOISE, RULES


SIMULATED = Simulated()
