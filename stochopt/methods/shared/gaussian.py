"""Gaussian mutation: y = x + σ z, with z drawn from N(0, 1) for each coordinate."""

from functools import cache
from math import erf, exp

import numpy as np

from stochopt.engine import Array, Ask, Dice, Part, Scope, Series, StepKind, marks
from stochopt.engine.showing.steps import Step

Deviation = float | Array
"""σ: one number, one per coordinate or, for many parents, a row for each."""


class GaussianMutation:
    """The operator, with its two steps: the ellipses about the parent, then the draw.

    `name` is the parent's name in the pseudo-code, and `line` the key of its line. `title` and
    `lead` are templates for the first step's title and the start of its sentence. The steps set
    the variables `parent`, `deviation`, `z` and `mutant`. `one` shows the step `first` before them.
    """

    def __init__(
        self,
        name: str = "x",
        line: str = "mutate",
        title: str = "The reach of a mutation",
        lead: str = "",
        first: StepKind | None = None,
    ) -> None:
        self._reach = _reach_step(name, line, title, lead)
        self._draw = _draw_step(name, line, "")
        self._limited_draw = _draw_step(name, line, "cut to at most {limit} per coordinate")
        self._all = Series(first, self._reach, self._draw)

    def one(self, parent: Array, sigma: Deviation, z: Array) -> tuple[Array, Step]:
        """The mutant for the normal draw z, and the step that shows it."""
        mutant: Array = parent + sigma * z
        return mutant, self._all(parent=parent, deviation=sigma, z=z, mutant=mutant)

    def each(
        self, parents: Array, sigma: Deviation, dice: Dice, limit: Deviation | None = None
    ) -> Part[Array]:
        """A mutant for every row. No coordinate moves by more than `limit`, if that is given."""
        sigmas = _for_each_row(sigma, parents)
        yield self._reach.each(parent=parents, deviation=sigmas)
        z = dice.rng.standard_normal(parents.shape)
        if limit is None:
            mutants: Array = parents + sigmas * z
            yield self._draw.each(z=z, mutant=mutants)
        else:
            limits = _for_each_row(limit, parents)
            mutants = parents + np.maximum(np.minimum(sigmas * z, limits), -limits)
            yield self._limited_draw.each(z=z, mutant=mutants, limit=limits)
        return mutants


def _for_each_row(value: Deviation, like: Array) -> Array:
    rows = np.empty(like.shape)
    rows[:] = value
    return rows


# How a mutation is shown


def _ellipses(v: Scope) -> dict[str, object]:
    radii = _for_each_row(v.deviation, v.parent)
    outer = radii + radii
    corners = np.maximum(v.parent - outer, v.lower), np.minimum(v.parent + outer, v.upper)
    return {
        "one_sigma": radii,
        "two_sigma": outer,
        "in_reach": np.array(corners),
        "sigma_shown": radii[0] if len(set(radii.tolist())) == 1 else radii,
        "within": share_within(2, v.dim),
    }


@cache
def share_within(deviations: float, dim: int) -> float:
    """The share of draws that are seen inside an ellipse, in at most two coordinates."""
    inside = erf(deviations / 2**0.5) if dim == 1 else 1 - exp(-(deviations**2) / 2)
    return round(inside, 2)


def _reach_step(name: str, line: str, title: str, lead: str) -> StepKind:
    return StepKind(
        line,
        title,
        f"{lead} y will be drawn about {name} with σ = {{sigma_shown}}. "
        "Of such draws, {within:percent} fall inside the dashed outline.".lstrip(),
        keep=(
            marks.ellipse(
                "parent", "two_sigma", "trial", fill=0.07, scale=0.4, dash=True, loose=True
            ),
            marks.ellipse(
                "parent", "one_sigma", "trial", fill=0.12, scale=0.55, legend="σ and 2σ", loose=True
            ),
            marks.text("in_reach"),  # the camera keeps the part within the box in view
            marks.dots("parent", "target", label=name),
        ),
        derive=_ellipses,
    )


def _draw_step(name: str, line: str, cut: str) -> StepKind:
    aside, warning = (f", {cut},", f" The step is {cut}.") if cut else ("", "")
    return StepKind(
        line,
        "Mutate",
        f"The normal draw is z = {{z}}. The step σ z{aside} leads from {name} to y = {{mutant}}.",
        marks=(marks.dots("mutant", "trial", label="y", origin="parent"),),
        keep=(marks.arrow("parent", "mutant", "trial"),),
        ask=Ask(
            f"The draw is z = {{z}}, in units of σ.{warning} Where does y land?", point="mutant"
        ),
    )
