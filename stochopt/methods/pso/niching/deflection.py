"""PSO that collects minima (Parsopoulos and Vrahatis 2004): find one, spoil it, start again."""

from math import dist, hypot, isfinite
from typing import Any, Literal

import numpy as np

from stochopt.engine import Array, Either, Part, Report, Scope, StepKind, marks, option
from stochopt.engine.showing.steps import Step
from stochopt.methods.pso.core.options import VariantOptions, borrowed
from stochopt.methods.pso.core.steps import HEADINGS, code, take_off
from stochopt.methods.pso.niching.optima import along_crease, around
from stochopt.methods.pso.niching.reshaping import Reshaping, backdrop
from stochopt.methods.pso.pso import ALL, Swarm, variant
from stochopt.methods.shared.pattern import probe

_PUSH = 1.6
"""The strength of repulsion, in radii."""
_PATIENCE = 30
"""A swarm whose best has stood for this many generations is done, gathered or not."""


class DeflectionOptions(VariantOptions):
    technique: Literal["deflection", "stretching"] = option(
        "deflection",
        "Technique",
        "Deflection raises a peak on each minimum found. "
        "Stretching lifts everything that is no better than the best of them.",
    )
    minima: int | None = option(
        None, "Minima to collect", "Stop after this many; or none.", low=1, more=True
    )
    radius: float = option(
        0.05,
        "Radius of repulsion",
        "As a share of the box's side. The landscape is reshaped over about twice this.",
        low=1e-9,
        high=0.5,
        slider=(0.01, 0.15, 0.01),
    )
    precision: float = option(
        3e-4,
        "Precision",
        "A minimum is found once a third of the personal bests lie this close to the best, "
        "as a share of the box's side.",
        above=0,
        high=1,
        more=True,
    )
    on_change: Literal["none"] = borrowed(
        "on_change", help="Minima can be collected only where they stay put.", widget=False
    )


class DeflectionSwarm(Swarm[DeflectionOptions]):
    def prepare(self) -> None:
        side = hypot(*self.box.width) / self.box.dim**0.5
        self.radius = self.options.radius * side
        self.landscape = Reshaping(self.options.technique == "stretching", 2 * self.radius)
        self.stalls, self.at_rest, self.f_leading = 0, False, np.inf

    def start(self) -> Part[None]:
        yield UNSHAPED(base=0, shaped=False)
        yield Report(xl=np.empty((0, self.box.dim)), funl=np.empty(0))
        yield from super().start()
        self.first_values = np.sort(self.values[np.isfinite(self.values)]).tolist()

    def reshaped(self, y: Array, value: float) -> float:
        """F(y), from f(y). It also keeps the best point by F, with its f."""
        reshapes = self.landscape.minima and isfinite(value)
        score = self.landscape(y.tolist(), value) if reshapes else value
        if score < self.f_leading:
            self.leading, self.f_leading, self.f_true = y.tolist(), score, value
        return score

    def scatter(self, points: Array, rows: Any = ALL) -> Part[None]:
        self.stalls, self.at_rest, self.f_leading, self.f_true = 0, False, np.inf, np.inf
        yield from super().scatter(points)
        self.values[:] = self.f_bests[:] = [*map(self.reshaped, self.points, self.values.tolist())]

    def remember(self, i: int, y: Array, value: float) -> Step:
        """Plain PSO, but on a landscape F in which each minimum found is no longer one."""
        return super().remember(i, y, self.reshaped(y, value))

    def before_generation(self) -> Part[None]:
        if self.at_rest:
            yield from self.scatter(self.box.sample(self.dice, self.size))
            yield SCATTER(**self.state())
        yield from super().before_generation()

    def land(self, i: int, y: Array) -> Part[None]:
        """A particle that would land near a known minimum is pushed away from it."""
        for minimum in self.landscape.minima:
            if 0 < (distance := dist(y.tolist(), minimum)) < self.radius:
                intruder, y = y, y + _PUSH * self.radius * (y - minimum) / distance
                yield REPEL(intruder=intruder, minimum=minimum, y=y)
        yield from super().land(i, y)

    def after_generation(self) -> Part[None]:
        """A swarm at rest has its best point collected, and is then scattered again."""
        self.stalls = 0 if self.improved() else self.stalls + 1
        if not isfinite(self.f_leading) or not (self.stalls >= _PATIENCE or self.gathered()):
            return
        if (yield from self.is_new(self.leading, self.f_true)):
            yield from self.collect(self.leading, self.f_true)
        else:
            yield REFUSE()
        if len(self.landscape.minima) == self.options.minima:
            self.finished = f"The minima asked for are collected: {self.options.minima}."
        self.at_rest = True

    def gathered(self) -> bool:
        near = abs(self.bests - self.leading) <= self.options.precision * self.box.width
        return bool(np.count_nonzero(near.all(axis=1)) >= max(2, self.size / 3))

    def is_new(self, point: list[float], value: float) -> Part[bool]:
        """Reshaping makes minima of its own. Probing f itself tells them from real ones."""
        yield AT_REST(minimum=point)
        if any(dist(point, known) < self.radius for known in self.landscape.minima):
            return False
        delta = np.maximum(10 * self.options.precision * self.box.width, self.box.grain)
        _, probed = yield from probe(self.box, x := np.array(point), value, delta)
        if probed < value:
            return False
        # On a slanting edge every step along an axis is worse, at a minimum or not.
        step = self.options.precision * self.box.width / 10
        _, near = yield around(x, step)
        return not (yield from along_crease(self.box, x, value, near, step))

    def collect(self, minimum: list[float], value: float) -> Part[None]:
        landscape, first = self.landscape, self.first_values or [value]
        yield FOUND(minimum=minimum, f_minimum=value, count=len(landscape.minima) + 1)
        landscape.minima.append(minimum)
        landscape.values.append(value)
        # A share of the depth of the best minimum, so that the units of f do not matter.
        landscape.lift = (first[len(first) // 2] - min(landscape.values)) / 4 or 1.0
        yield RESHAPE[self.options.technique](keep_out=self.radius, **landscape.variables())
        yield Report(xl=np.array(landscape.minima), funl=np.array(landscape.values))


# How the search is shown

UNSHAPED = Either("shaped", None)
_HERE = marks.dots("minimum", "chosen", label="x*")
AT_REST = StepKind(
    "collect",
    "The swarm has come to rest",
    "Its best point is {minimum}. That is collected only if it is new, and if no short step "
    "improves f itself.",
    marks=(marks.dots("minimum", "chosen", label="g"),),
    ends_trial=True,
)
FOUND = StepKind(
    "collect",
    "Minimum {count} is found",
    "No probe was better, so x* = {minimum}, where f = {f_minimum:value}, goes into the "
    "collection.",
    marks=(_HERE, marks.rectangle("lower", "upper", opacity=0)),
    ends_trial=True,
    event="Minimum found",
)
REFUSE = StepKind(
    "collect",
    "Nothing new",
    "The point {minimum} is too near a known minimum, or a probe has beaten it. A swarm can "
    "stall, or settle in a ditch that the reshaping dug. Nothing is collected.",
    marks=(marks.dots("minimum", "chosen"),),
    ends_trial=True,
)


def _reshaped(v: Scope) -> dict[str, object]:
    return {"f_name": "F", "numbers": 1 + np.arange(len(v.collected))}


RESHAPE = {
    name: StepKind(
        "reshape",
        title,
        sentence,
        marks=FOUND.marks[1:],
        derive=_reshaped,
        ends_trial=True,
    )
    for name, title, sentence in (
        (
            "deflection",
            "Deflection",
            "Dividing by tanh(λ‖x − x*‖) turns the dip into a spike, and hardly changes distant "
            "points. The swarm now judges by this landscape F. The lines still show f.",
        ),
        (
            "stretching",
            "Stretching",
            "Whatever is no better than the best minimum is lifted, and only better places stay as "
            "they were. The swarm now judges by this landscape F. The lines still show f.",
        ),
    )
}
SCATTER = StepKind(
    "reshape",
    "A fresh swarm",
    "The {population} particles forget everything and are scattered again. "
    "Only the landscape remembers what has been found.",
    marks=(HEADINGS,),
    derive=take_off,
    ends_trial=True,
)
REPEL = StepKind(
    "repel",
    "Repulsion",
    "The point {intruder} lies within {keep_out} of a known minimum. "
    "It is pushed straight away from it, to y = {y}.",
    marks=(marks.dots("y", "trial", label="y", origin="intruder"),),
    keep=(
        marks.circle("minimum", "keep_out", "rejected", scale=0.6),
        marks.dots("intruder", "candidate", label="x + v"),
        marks.arrow("intruder", "y", "trial"),
    ),
    clears=True,
    event="Repulsion",
)


def _listing(options: DeflectionOptions) -> tuple[Any, ...]:
    kind = DeflectionSwarm
    formula = Reshaping.stretched if options.technique == "stretching" else Reshaping.deflected
    moving = (kind.reshaped, formula, kind.land, kind.before_generation)
    return (kind.remember, *moving, kind.after_generation, kind.gathered, kind.is_new, kind.collect)


DEFLECTION = variant(
    "pso-deflection",
    "PSO with deflection",
    DeflectionSwarm,
    DeflectionOptions,
    scene=(
        marks.circle("collected", "keep_out", dash=True, scale=0.7, legend="repels", loose=True),
        marks.dots("collected", "accepted", labels="numbers", legend="collected", loose=True),
    ),
    code=lambda options: code(
        options,
        after_move="    if y is near a collected minimum: push it away  # repel",
        after_generation="then, if at rest: probe f at g; collect it  # probe move collect\n"
        "    reshape F;  scatter the swarm again  # reshape",
        remember="    x ← y;  if F(y) is better than F(p): p ← y  # remember",
        stop="until enough are collected or the budget is spent  # stop",
    ),
    converged=None,
    stops_by_itself=lambda options: options.minima is not None,
    backdrop=backdrop,
    listing=_listing,
)
