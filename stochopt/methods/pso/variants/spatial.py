"""PSO with spatial extension (Krink, Vesterstrøm and Riget 2002): particles are balls that bounce.

In the concentric form (Zhang, Tan and He 2009) they shrink as they near the swarm's best.
"""

from math import dist, hypot
from typing import Literal

import numpy as np

from stochopt.engine import Array, Ask, Either, Part, Series, StepKind, marks, option, share_option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.pso import Swarm, variant


class SpatialOptions(VariantOptions):
    extension: Literal["plain", "concentric"] = option(
        "concentric",
        "Extension",
        "One radius for all, or radii in proportion to the distance from the swarm's best.",
    )
    radius: float = share_option(
        0.01,
        "Radius",
        "The largest radius, as a share of the box's diagonal.",
        slider=(0, 0.08, 0.005),
    )


class SpatialExtensionSwarm(Swarm[SpatialOptions]):
    """Each particle is a ball. One that would land on another reverses its velocity instead."""

    def prepare(self) -> None:
        self.largest = self.options.radius * hypot(*self.box.width)
        self.radii = np.full(self.size, self.largest)
        self.concentric = self.options.extension == "concentric"

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        if self.concentric:
            centre = self.bests[self.f_bests.argmin()]
            distances = np.linalg.norm(self.points - centre, axis=1)
            self.centre, self.farthest = centre.tolist(), float(distances.max()) or 1.0
            self.radii = self.largest * distances / self.farthest
        yield INFLATE[self.options.extension](radii=self.radii, first=self.generation == 0)

    def radius_at(self, y: Array) -> float:
        if self.concentric:
            return self.largest * min(1, dist(y.tolist(), self.centre) / self.farthest)
        return self.largest

    def land(self, i: int, y: Array) -> Part[None]:
        radius, offsets = self.radius_at(y), self.points - y
        gaps = np.sqrt(np.vecdot(offsets, offsets)) - self.radii
        gaps[i] = np.inf
        nearest = gaps.argmin()
        if gaps[nearest] < radius:
            self.velocities[i] *= -1
            blocked, y = y, self.points[i] + self.velocities[i]
            yield BOUNCE(blocked=blocked, own_radius=radius, hit=nearest, y=y)
            radius = self.radius_at(y)
        self.radii[i] = radius
        yield RESIZE(radii=self.radii)
        yield from super().land(i, y)


# How the search is shown

INFLATE: dict[str, StepKind | Either] = {
    "plain": Either(
        "first",
        None,
        StepKind(
            "chore",
            "Particles take up room",
            "Every particle is a ball of radius {radii[0]}. "
            "A move that would make two of them overlap is turned round.",
            ends_trial=True,
        ),
    ),
    "concentric": StepKind(
        "chore",
        "Small in the middle, large outside",
        "Each radius is in proportion to the particle's distance from the best point, up to "
        "{largest}. Those near the best can crowd in, while the others keep apart.",
        derive=lambda v: {"largest": v.radii.max()},
        ends_trial=True,
    ),
}
RESIZE = Series()
"""Shows no frame."""
BOUNCE = StepKind(
    "bounce",
    "A collision",
    "At {blocked} the particle would overlap particle {hit:nth}. "
    "Its velocity is reversed, and leads to y = {y}, whether there is room there or not.",
    marks=(marks.dots("y", "trial", label="y", origin="blocked"),),
    keep=(
        marks.dots("x", "target", label="x"),
        marks.circle("points[hit]", "radii[hit]", "rejected", scale=0.6, fill=0.2),
        marks.circle("blocked", "own_radius", "rejected", scale=0.6, fill=0.2, legend="collision"),
        marks.arrow("x", "blocked", dash=True, label="v"),
        marks.arrow("x", "y", "trial", label="−v"),
    ),
    clears=True,
    event="Collision",
    ask=Ask("There is no room at y. Where does the particle head instead?", point="y"),
)

SPATIAL = variant(
    "pso-spatial",
    "Spatial extension PSO",
    SpatialExtensionSwarm,
    SpatialOptions,
    scene=(marks.circle("points", "radii", "member", scale=0.3, fill=0.12, legend="its room"),),
    code=lambda options: code(
        options,
        chore="set the radii",
        after_move="    if it overlaps another at y: v ← −v;  y ← x + v  # bounce",
    ),
)
