"""How a Gaussian mutation is shown: y = x + σ z, with z drawn from N(0, 1) for each coordinate."""

from functools import cache
from math import erf, exp

import numpy as np

from stochopt.engine import Ask, Scope, Series, StepKind, marks


def mutation_steps(
    name: str = "x",
    line: str = "mutate",
    title: str = "The reach of a mutation",
    lead: str = "",
    cut: bool = False,
) -> Series:
    """The ellipses about the parent, then the draw. They need `parent`, `deviation`, `z`, `mutant`.

    `name` is the parent's name in the pseudo-code, and `line` the key of its line. `title` and
    `lead` are templates for the first step's title and the start of its sentence. With `cut`, no
    coordinate has moved by more than `limit`.
    """
    limited = "cut to at most {limit} per coordinate" if cut else ""
    return Series(_reach_step(name, line, title, lead), _draw_step(name, line, limited))


def _ellipses(v: Scope) -> dict[str, object]:
    radii = v.deviation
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
