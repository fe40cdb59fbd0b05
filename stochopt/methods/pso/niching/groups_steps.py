"""How a swarm of groups is shown. The parts of a velocity are left to plain PSO's picture."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stochopt.engine import Ask, Box, Dice, Method, Options, Scope, Search, StepKind, marks
from stochopt.engine.arrays import with_row
from stochopt.methods.pso.core.steps import HEADINGS, renewed, single_out, swarm_method, take_off
from stochopt.methods.pso.niching.optima_steps import LIST, LISTED, list_rows
from stochopt.methods.shared.velocity import G, P, X, name_points

COLOURS = (1, 3, 4, 5, 6, 7, 9, 11, 2, 8)
"""The colours of groups. The blues are left to the particles that belong to none."""


def ungrouped(v: Scope) -> dict[str, object]:
    n = len(v.points)
    return {"group": np.full(n, -1), "centres": np.empty((0, v.dim)), "hues": np.empty(0)}


START = StepKind(
    "start",
    "The first swarm",
    "{population} particles get random positions and velocities. Each remembers its start as "
    "its personal best p.",
    marks=(HEADINGS,),
    derive=lambda v: {"f_name": "f", **take_off(v), **ungrouped(v), **list_rows(v)},
    ends_trial=True,
)


def _reborn(v: Scope) -> dict[str, object]:
    return {"group": with_row(v.group, v.restarted, -1), **renewed(v, v.restarted)}


def restart_step(title: str, sentence: str) -> StepKind:
    """Its sentence may name the number of particles, `fresh`."""
    fresh = marks.dots("points[restarted]", "candidate", scale=1.5, legend="restarted")
    return StepKind(
        "restart", title, sentence, marks=(fresh,), derive=_reborn, ends_trial=True, event="Restart"
    )


TURN = StepKind(
    "guide",
    "Particle {i:nth} of {population}",
    "It stands at x = {x}, and its personal best p has f = {f_bests[i]:value}.",
    marks=(X, marks.dots("p", "chosen", label="p")),
    derive=single_out,
)


def guide_step(title: str, sentence: str) -> StepKind:
    """Takes the field `g`."""
    pull = marks.line("x", "g", "third", dash=True, scale=0.6)
    ask = Ask("Which point will be this particle's guide g?", point="g", among="bests")
    return StepKind("guide", title, sentence, keep=(X, P, G, pull), derive=name_points, ask=ask)


FLY = StepKind(
    "fly",
    "Move",
    "Its new velocity v carries it from x = {x} to y = {y}.",
    marks=(marks.dots("y", "trial", label="y", origin="x"),),
    keep=(marks.arrow("x", "y", "helper", label="v"),),
)


def grouped_method(
    id: str,
    name: str,
    search: Callable[[Box, Dice, Any], Search],
    options: type[Options],
    code: str,
    parts: tuple[Any, ...],
    disc: str | None = None,
) -> Method:
    """`parts` follow `search` in the listing. `disc` names a group, if it is drawn as a disc."""
    style: Any = {"group": "hues", "fill": 0.13, "scale": 0.7, "legend": disc, "loose": True}
    discs = [marks.ellipse("centres", "radii", **style)] if disc else []
    # The groups could be anywhere, so the camera stays on the whole box.
    shown: Any = {"follow": ("lower", "upper"), "chart": LIST, "converged": None}
    shown["listing"] = (search, *parts)
    return swarm_method(id, name, search, options, (*discs, LISTED), code=code, **shown)
