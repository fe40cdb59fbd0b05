"""Dissipative PSO (Xie, Zhang and Yang 2002): now and then a coordinate is thrown into chaos."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Part, Scope, StepKind, marks, share_option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import Swarm, variant

_KICK = 0.5
"""The largest new velocity, as a share of the box, if there is no speed limit."""


def _chance(default: float, label: str, help: str) -> Any:
    return share_option(default, label, help, slider=(0, 0.2, 0.005))


class DissipativeOptions(VariantOptions):
    cx: float = _chance(0.01, "Chaos of position cₓ", "The chance that a coordinate is redrawn.")
    cv: float = _chance(0.0, "Chaos of velocity cᵥ", "The same for a coordinate of the velocity.")


class DissipativeSwarm(Swarm[DissipativeOptions]):
    """Before a particle lands, each coordinate of y and of v is redrawn with a small chance."""

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        draws = self.dice.rng.random((2, *self.points.shape))
        self.kicked, self.thrown = draws[0] < self.options.cv, draws[1] < self.options.cx

    def land(self, i: int, y: Array) -> Part[None]:
        if np.count_nonzero(self.thrown[i]):
            planned, y = y, np.where(self.thrown[i], self.box.sample(self.dice, 1)[0], y)
            yield THROW(planned=planned, y=y, redrawn=self.thrown[i].nonzero()[0])
        if np.count_nonzero(self.kicked[i]):
            largest = _KICK * self.box.width if self.vmax is None else self.vmax
            kick = self.dice.rng.uniform(-largest, largest)
            np.copyto(self.velocities[i], kick, where=self.kicked[i])
            yield KICK(v=self.velocities[i], redrawn=self.kicked[i].nonzero()[0])
        yield from super().land(i, y)


# How the search is shown


def _tracks(v: Scope) -> dict[str, object]:
    """For each redrawn coordinate, the line across the box on which it could have landed."""
    along = np.eye(v.dim, dtype=bool)[v.redrawn[:2]]
    return {"track_from": np.where(along, v.lower, v.y), "track_to": np.where(along, v.upper, v.y)}


THROW = StepKind(
    "chaos",
    "Chaos strikes the position",
    "With chance {cx}, a coordinate is drawn afresh from the whole box. "
    "That has happened to coordinate {redrawn:nth}, so the particle heads for y = {y}.",
    marks=(marks.dots("y", "trial", label="y", origin="planned"),),
    keep=(
        marks.line("track_from", "track_to", "trial", scale=3, opacity=0.25, legend="could land"),
        marks.dots("planned", "candidate", label="x + v"),
        marks.arrow("planned", "y", "trial"),
    ),
    clears=True,
    derive=_tracks,
    event="Chaos",
)
KICK = StepKind(
    "chaos",
    "Chaos strikes the velocity",
    "With chance {cv}, a coordinate of the velocity is drawn afresh. "
    "That has happened to coordinate {redrawn:nth}, so the particle will leave y with v = {v}.",
    marks=(marks.dots("y", "trial", label="y"),),
    keep=(marks.arrow("y", "kicked_to", "first", label="new v"),),
    clears=True,
    derive=lambda v: {"kicked_to": v.y + v.v},
    event="Chaos",
)

DISSIPATIVE = variant(
    "pso-dissipative",
    "Dissipative PSO",
    DissipativeSwarm,
    DissipativeOptions,
    code=lambda options: code(
        options, after_move="    redraw coordinates of y with chance cₓ, of v with cᵥ  # chaos"
    ),
)
