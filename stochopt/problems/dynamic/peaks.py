"""A landscape of peaks that change during a run, and the error by which a run on it is judged."""

import copy
from bisect import bisect_right
from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple, Self

import numpy as np

from stochopt.engine import Array, Box, Chart, Either, Overlay, Scope, StepKind, marks
from stochopt.engine.problem import Ending, Score
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.steps import Step
from stochopt.problems.continuous.box_problem import BoxProblem

_MOST_OFFSETS = 2**20
"""A large batch is evaluated in parts, each with at most this many numbers."""

# A row of the player's `peak_table` holds the height, the width, and where the top is in the plane.
_HEIGHT, _WIDTH = ("column", 0), ("column", 1)


class Shape(NamedTuple):
    value: Callable[[Array, Array, Array], Array]
    """Of the height, the width and the squared distance from the top."""
    tree: Callable[[Tree], Tree]
    """Of the squared distance."""


SHAPES = {
    "cone": Shape(
        lambda h, w, square: h - w * np.sqrt(square),
        lambda square: ("+", ("*", ("sqrt", square), ("neg", _WIDTH)), _HEIGHT),
    ),
    "standard": Shape(
        lambda h, w, square: h / (1 + w * square),
        lambda square: ("*", _HEIGHT, ("over", ("+", ("*", square, _WIDTH), 1))),
    ),
    "sphere": Shape(
        lambda h, w, square: h - w * square,
        lambda square: ("+", ("*", square, ("neg", _WIDTH)), _HEIGHT),
    ),
}


class ErrorLog:
    """The current error, as a step function of the number of evaluations."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._errors: list[float] = []
        self._sums: list[float] = []

    def note(self, count: int, error: float) -> None:
        """From evaluation number `count` on, the error is `error`."""
        self._sums.append(self._sum(count - 1))
        self._starts.append(count)
        self._errors.append(error)

    def current(self, count: int) -> float:
        return self._errors[bisect_right(self._starts, count) - 1]

    def offline(self, count: int) -> float:
        """The mean of the current error over the first `count` evaluations."""
        return self._sum(count) / count

    def _sum(self, count: int) -> float:
        k = bisect_right(self._starts, count) - 1
        return 0.0 if k < 0 else self._sums[k] + self._errors[k] * (count + 1 - self._starts[k])


class MovingPeaks(BoxProblem):
    """Outside a run it stands still, as the first landscape of seed 0."""

    name = "moving-peaks"
    maximize = True
    near = 0.01
    settles = False
    score = Score(
        "offline_error",
        "offline error",
        "The mean error of the best point since the last change",
        beside=("swarms",),
    )
    f_opt: float
    optima: Array

    def __init__(self, box: Box, parameters: Any) -> None:
        self.space = box
        self.parameters = parameters
        self.period = parameters.change_every
        self._shape = SHAPES[parameters.peak_shape]
        self._draw_peaks(0)

    def begin(self, seed: int) -> Self:
        fresh = copy.copy(self)
        fresh._draw_peaks(seed)
        return fresh

    def within(self, box: Box) -> Self:
        """The peaks are spread over the new box."""
        return super().within(box).begin(0)

    def _draw_peaks(self, seed: int) -> None:
        p = self.parameters
        seed = seed if p.landscape_seed is None else p.landscape_seed
        # A stream apart from the method's, so that all methods meet the same landscapes.
        self._rng = rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(2,)))
        centres = rng.uniform(self.space.lower, self.space.upper, (p.peaks, self.dim))
        heights = rng.uniform(p.min_height, p.max_height, p.peaks)
        widths = rng.uniform(p.min_width, p.max_width, p.peaks)
        for drawn, start in ((heights, p.start_height), (widths, p.start_width)):
            if start:
                drawn.fill(start)
        self._count = 0
        self._log = ErrorLog()
        self._set_peaks(centres, heights, widths)

    def _set_peaks(self, centres: Array, heights: Array, widths: Array) -> None:
        self.centres, self.heights, self.widths = centres, heights, widths
        self.f_opt = float(heights.max())
        self.optima = centres[heights == self.f_opt]
        self._best = -inf

    def change(self) -> Step:
        p, normal = self.parameters, self._rng.standard_normal
        directions = normal(self.centres.shape)
        moves = p.shift_length * directions / np.linalg.norm(directions, axis=1, keepdims=True)
        heights = self.heights + p.height_severity * normal(p.peaks)
        widths = self.widths + p.width_severity * normal(p.peaks)
        earlier, were_tied = self.heights, len(self.optima) > 1
        self._set_peaks(
            self.space.mirror(self.centres + moves),
            _fold(heights, p.min_height, p.max_height),
            _fold(widths, p.min_width, p.max_width),
        )
        overtaken = earlier[self.heights.argmax()] < earlier.max()
        return CHANGE(**self._variables(), were_tied=were_tied, overtaken=overtaken)

    def peek(self, points: Array) -> Array:
        if len(points) > 1 and len(points) * self.centres.size > _MOST_OFFSETS:
            return np.concatenate([self.peek(half) for half in np.array_split(points, 2)])
        offsets = points[:, None] - self.centres
        squares = np.einsum("pkd,pkd->pk", offsets, offsets)
        return np.maximum.reduce(self._shape.value(self.heights, self.widths, squares), axis=1)

    def values(self, points: Array) -> Array:
        values = self.peek(points)
        if values[values.argmax()] > self._best:
            for value in values.tolist():
                self._account(value)
        else:
            self._count += len(values)
        return values

    def value(self, point: Array) -> float:
        offsets = point - self.centres
        squares = np.einsum("kd,kd->k", offsets, offsets)
        values = self._shape.value(self.heights, self.widths, squares)
        return self._account(float(values[values.argmax()]))

    def _account(self, value: float) -> float:
        self._count += 1
        if value > self._best:
            self._best = value
            self._log.note(self._count, self.f_opt - value)
        return value

    def readings(self, count: int) -> dict[str, float]:
        if not count:
            return {}
        log = self._log
        return {"current_error": log.current(count), "offline_error": log.offline(count)}

    def report(self) -> dict[str, Any]:
        return self.readings(self._count)

    def ending(self, result: dict[str, Any]) -> Ending:
        """Whether the last landscape's top was reached says little about the run."""
        return super().ending(result) or Ending(
            "Offline error: {offline_error}",
            "The offline error is the mean of the current error. Since the last change, the "
            "best value is {f_best:value}, and the optimum is {f_opt:value}.",
            {},
        )

    def tree(self) -> Tree:
        """Beyond d = 2, the highest value over all the coordinates that are not drawn."""
        offsets = [("+", ("x", k), ("neg", ("column", 2 + k))) for k in range(min(self.dim, 2))]
        square = ("+", 0, *(("^", offset, 2) for offset in offsets))
        return ("rows", "max", "peak_table", self._shape.tree(square))

    def scenery(self) -> Overlay:
        variables = self._variables() | {"shift_length": self.parameters.shift_length}
        return Overlay({**super().scenery().variables, **variables}, _SUMMITS, _ERROR_CHART)

    def _variables(self) -> dict[str, Any]:
        return {
            "peak_table": np.column_stack([self.heights, self.widths, self.centres[:, :2]]),
            "summits": self.centres,
            "peak_count": len(self.centres),
            "optima": self.optima,
            "tied": len(self.optima) > 1,
            "f_opt": -self.f_opt,
        }


def _fold(sizes: Array, low: float, high: float) -> Array:
    """Mirror the sizes back between their limits."""
    if low == high:
        return np.full_like(sizes, low)
    return Box([(low, high)]).mirror(sizes)


# How the landscape is shown

_SUMMITS = (
    marks.arrow("old_summits", "summits", "first", scale=0.7, legend="peak's last move"),
    marks.dots("summits", "past", scale=0.8),
    marks.dots("optima", "optimum", legend="optimum", when="!tied"),
    marks.dots("optima", "optimum", scale=0.7, legend="peaks, equally high", when="tied"),
)
_ERROR_CHART = Chart(
    "Error",
    (
        marks.curve("current_error", "member", legend="current", scale=0.7),
        marks.curve("offline_error", "third", legend="offline"),
    ),
    log=True,
    y_range=(1e-3, 100),
)
_MOST_LABELS = 15
_LEAST_ARROW = 0.12
"""As a share of the box. The usual move would be four pixels long."""


def _what_changed(v: Scope) -> dict[str, object]:
    was, now = v.before["peak_table"][:, 0], v.peak_table[:, 0]
    labelled = np.argsort(-now)[:_MOST_LABELS]
    moves = v.summits - v.before["summits"]
    times = max(1, round(_LEAST_ARROW * (v.upper - v.lower).min() / (v.shift_length or inf)))
    return {
        "old_summits": v.before["summits"],
        "headed": v.before["summits"] + times * moves,
        "enlarged": f" The moves are drawn {times} times as long." * (times > 1),
        "old_top": was.argmax(),
        "new_top": now.argmax(),
        "f_old_opt": v.before["f_opt"],
        "tallest": labelled,
        "new_heights": [f"{was[k]:.0f} → {now[k]:.0f}" for k in labelled],
    }


def _change_step(outcome: str, *drawn: marks.Mark, changes: str = "height and slope") -> StepKind:
    return StepKind(
        "",  # no line of any method causes it
        "The landscape changes",
        f"After {{nfe}} evaluations every peak moves by {{shift_length}} and changes its "
        f"{changes}. {outcome}{{enlarged}}",
        marks=(
            marks.arrow("old_summits", "headed", "first", loose=True),
            *drawn,
            marks.dots("summits[tallest]", "helper", labels="new_heights"),
        ),
        derive=_what_changed,
        ends_trial=True,
        event="Change of landscape",
    )


_NEW_TOP = Either(
    "overtaken",
    _change_step("The highest goes from {f_old_opt:value} to {f_opt:value}."),
    _change_step(
        "Another peak is now the highest, at {f_opt:value}.",
        marks.arrow("summits[old_top]", "summits[new_top]", "third", dash=True, label="optimum"),
    ),
)
_TIE_BROKEN = _change_step("Until now all were equally high. Now one leads, at {f_opt:value}.")
CHANGE = Either(
    "tied",
    Either("were_tied", _NEW_TOP, _TIE_BROKEN),
    _change_step("All are equally high, at {f_opt:value}.", changes="slope"),
)
