"""What all problems with several objectives share: how they are measured, judged and drawn."""

import copy
from dataclasses import replace
from typing import Any, Self

import numpy as np

from stochopt.engine import Array, Box, Chart, Overlay, marks
from stochopt.engine.problem import Ending
from stochopt.engine.showing.views import Plane, View
from stochopt.engine.spaces.objectives import MAX_OBJECTIVES, ObjectiveBox, spots
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.objectives.archive import Archive, thinned
from stochopt.problems.objectives.gauge import Gauge
from stochopt.problems.objectives.measure import Vectors

_FRONT = marks.dots("front_x", "best", scale=0.55, link="front", legend="front so far")
_ON_THE_PLANE = (
    marks.text("corners"),
    marks.polygon("stairs", "best", scale=0, fill=0.22, legend="hypervolume"),
    marks.path("true_front", "helper", scale=0.6, legend="true front", when="!hidden"),
    marks.dots("reference", "helper", scale=1.2, labels="reference_text", legend="reference point"),
    marks.dots("front", "best", scale=0.55, link="front"),
)
_CURVE = Chart(
    "Hypervolume",
    (
        marks.level("true_hypervolume", scale=0.6, legend="true front", when="!hidden"),
        marks.curve("hypervolume"),
    ),
)


class Objectives(BoxProblem):
    """`values` gives a row for each point."""

    settles = reports_plateau = False
    count: int | None = None
    """Of the objectives, once it is known."""
    senses: tuple[bool, ...] = ()
    """Which objectives are maximised, if only some are."""
    has_reference = False
    """Whether a reference point is fixed before the run, so that hypervolumes can be compared."""

    def __init__(self, box: Box, name: str) -> None:
        if not box.width.any():
            raise ValueError("The bounds fix every coordinate, so there is nothing to trade off.")
        self.space, self.name = ObjectiveBox(box.bounds), name

    @property
    def gauge(self) -> Gauge | None:
        return None

    @property
    def signs(self) -> Any:
        return np.where(self.senses, -1.0, 1.0) if self.senses else self.sign

    def with_senses(self, senses: tuple[bool, ...]) -> Self:
        if len(senses) != (self.count or len(senses)):
            raise ValueError(
                f"maximize has {len(senses)} entries, but there are {self.count} objectives."
            )
        mixed = copy.copy(self)
        mixed.count, mixed.maximize = check_count(len(senses)), all(senses)
        mixed.senses = senses if any(senses) and not all(senses) else ()
        return mixed

    def true_front(self) -> Array | None:
        """Values along it, sorted and close together, where it is known."""
        return None

    def measure(self) -> Vectors:
        return Vectors(self)

    def incumbent(self) -> Archive:
        return Archive(self)

    def peek(self, points: Array) -> Array:
        """The box is shaded by the mean of the objectives."""
        return np.asarray(self.sign * self.signs * self.values(points)).mean(axis=1)

    def starting_at(self, x0: Any) -> Self:
        moved = super().starting_at(x0)
        moved.space = ObjectiveBox(self.bounds, x0)
        return moved

    def within(self, box: Box) -> Self:
        return super().within(ObjectiveBox(box.bounds))

    def __call__(self, x: Any) -> Any:
        """The values at a point of shape (d,), or for points of shape (d, n), shape (m, n)."""
        x = np.asarray(x, dtype=float)
        if x.shape[:1] != (self.dim,) or x.ndim > 2:
            return super().__call__(x)  # which refuses it
        with np.errstate(all="ignore"):
            return self.values(x[None])[0] if x.ndim == 1 else self.values(x.T).T

    def views(self) -> tuple[View, ...]:
        first, second = self.senses[:2] or (self.maximize,) * 2
        x, y = "−" * first + "f₁", "−" * second + "f₂"
        (box,) = (
            replace(view, shade="mean") for view in super().views() if isinstance(view, Plane)
        )
        return box, Chart("The objective plane", _ON_THE_PLANE, x, y, telling=True)

    def scenery(self) -> Overlay:
        variables = dict(super().scenery().variables)
        if (front := self.true_front()) is not None and self.gauge:
            variables |= {"true_front": _pieces(front)}
            variables |= {"true_hypervolume": self.gauge.hypervolume(front)}
        return Overlay(variables, (_FRONT,), _CURVE)

    def picture(self, points: Array, values: Array, hypervolume: float) -> dict[str, Any]:
        """The variables that show a front, which is sorted by its first objective."""
        front_x, front = thinned(points, values)
        gauge = self.gauge or Gauge(*np.full((2, 2), np.nan))
        ideal, reference = spots(np.array(gauge))
        span = reference - ideal if self.count == 2 else np.full(2, np.nan)
        return {
            "front_x": front_x,
            "front": front,
            "stairs": _stairs(
                front[(front < reference).all(axis=1) & (self.count == 2)], reference
            ),
            "hypervolume": hypervolume,
            "reference": reference,
            "reference_text": gauge.text if self.gauge else "",
            "corners": np.array([ideal, reference + 0.1 * span]),
            # Out of any view, for the regions that a point dominates and is dominated from.
            "far_corners": np.array([ideal - 1000 * span, reference + 1000 * span]),
        }

    def ending(self, result: dict[str, Any]) -> Ending:
        assert self.gauge
        values = self.signs * result["fun"]
        fields = self.picture(result["x"], values, self.gauge.hypervolume(values))
        sentence = "Points on the front: {front_size}. Their hypervolume is {hypervolume}"
        if (front := self.true_front()) is None:
            sentence += ". The largest possible is not known."
        else:
            sentence += ", which is {true_share:percent} of the true front's."
            fields["true_share"] = fields["hypervolume"] / self.gauge.hypervolume(front)
        return Ending("The front", sentence, fields | {"front_size": len(values)})


def check_count(count: int) -> int:
    if count > MAX_OBJECTIVES:
        raise ValueError(f"There can be at most {MAX_OBJECTIVES} objectives, not {count:,}.")
    return count


def _stairs(front: Array, reference: Array) -> Array:
    """The outline of what the front dominates, up to the reference point."""
    x = np.append(front[:, 0], reference[0]).repeat(2)
    y = np.roll(np.append(front[:, 1], reference[1]).repeat(2), 1)
    return np.column_stack([x, y])


def _pieces(front: Array) -> Array:
    """A line of a few points for each unbroken stretch."""
    gaps = np.diff(front[:, 0]) > 0.01 * np.ptp(front[:, 0])
    shares = np.linspace(0, 1, 60) ** 2  # a front is often steepest where it starts
    pieces = np.split(front, gaps.nonzero()[0] + 1)
    return np.array([each[(shares * (len(each) - 1)).astype(int)] for each in pieces])
