"""Several swarms of particles, held in arrays with a row per swarm.

Lengths are given in per cent of the box, so on the moving peaks' [0, 100] they read as they are.
"""

from functools import partial
from typing import Any

import numpy as np

from stochopt.engine import (
    Array,
    Box,
    Chart,
    Dice,
    Indices,
    Method,
    Part,
    Scope,
    StepKind,
    marks,
    option,
)
from stochopt.engine.showing.marks import Mark
from stochopt.methods.shared.velocity import constricted, remember

WEIGHTS = constricted(2.05, 2.05)
Rows = Indices | slice
ALL = slice(None)


def count_option(default: int, label: str, help: str, low: int, most: int, **more: Any) -> Any:
    return option(default, label, help, low=low, high=200, slider=(low, most, 1), **more)


def length_option(default: float, label: str, help: str, most: float, **only: bool) -> Any:
    help += " In per cent of the box."
    slider = (0, most, most / 100)
    return option(default, label, help, low=0, high=1000, slider=slider, only=only, more=True)


class Swarms:
    """A particle has a position x, a velocity v and a memory p, the best point it has visited.

    A swarm's attractor g is the best of its memories, and that particle is its leader.
    """

    def __init__(self, box: Box, dice: Dice, count: int, size: int) -> None:
        self.box, self.dice = box, dice
        self.percent: Array = box.width / 100
        self.x = box.first_population(dice, count * size).reshape(count, size, box.dim)
        self.v = np.zeros_like(self.x)
        self.p = self.x.copy()
        self.fx, self.fp = np.full((2, count, size), np.inf)
        self.names = np.arange(count)
        self.find_attractors()

    def __len__(self) -> int:
        return len(self.x)

    def find_attractors(self) -> None:
        self.leader = self.fp.argmin(axis=1)
        leaders = np.arange(len(self.x)), self.leader
        self.g, self.fg = self.p[leaders], self.fp[leaders]

    def best(self) -> tuple[Array, float]:
        s = self.fg.argmin()
        return self.g[s], self.fg[s]

    def velocities(self, rows: Rows, particles: slice = ALL) -> Array:
        """The rule of PSO, for all those particles at once, with w = 0.73 and c₁ = c₂ = 1.5."""
        x, v, p = self.x[rows, particles], self.v[rows, particles], self.p[rows, particles]
        w, c1, c2 = WEIGHTS
        r1, r2 = self.dice.rng.random((2, *x.shape))
        return w * v + c1 * r1 * (p - x) + c2 * r2 * (self.g[rows, None] - x)

    def fly(self, v: Array, rows: Rows = ALL, particles: slice = ALL) -> None:
        """x ← x + v, and a particle stops at the wall."""
        aimed = self.x[rows, particles] + v
        landed = self.box.clip(aimed)
        self.x[rows, particles], self.v[rows, particles] = landed, v * (landed == aimed)

    def evaluate(self, rows: Rows = ALL) -> Part[Any]:
        """Evaluate the particles where they stand, and say which have beaten their memory."""
        self.x[rows], self.fx[rows] = yield from evaluated(self.x[rows])
        improved = remember(self.x, self.fx, self.p, self.fp)
        self.find_attractors()
        return improved

    def offer(self, s: int, i: int, y: Any, value: float) -> None:
        """Particle i of swarm s takes y as its position and its memory, where y is better."""
        if value < self.fx[s, i]:
            self.x[s, i], self.fx[s, i] = y, value
        if value < self.fp[s, i]:
            self.p[s, i], self.fp[s, i] = y, value
            if value < self.fg[s]:
                self.g[s], self.fg[s], self.leader[s] = y, value, i

    def refresh(self) -> Part[None]:
        """After a change no stored value can be trusted, so evaluate every memory again."""
        self.p[:], self.fp[:] = yield from evaluated(self.p)
        self.fx.fill(np.inf)
        self.find_attractors()

    def restart(self, rows: list[int]) -> None:
        """Scatter these swarms over the box, at rest and with nothing to remember."""
        _, size, dim = self.x.shape
        fresh = self.box.sample(self.dice, len(rows) * size).reshape(-1, size, dim)
        self.x[rows] = self.p[rows] = fresh
        self.v[rows] = 0
        self.fx[rows] = self.fp[rows] = np.inf
        self.find_attractors()

    def shown(self) -> dict[str, Any]:
        """The fields of a step after which the swarms look different."""
        return {"points": self.x, "attractors": self.g, "strengths": self.fg, "names": self.names}


FLIGHT = (Swarms.velocities, Swarms.fly, Swarms.evaluate)
"""The part of a listing that is plain PSO."""


def evaluated(points: Array) -> Part[tuple[Array, Array]]:
    """Evaluate an array of points of any shape as one batch."""
    flat, values = yield points.reshape(-1, points.shape[-1])
    return flat.reshape(points.shape), values.reshape(points.shape[:-1])


# How swarms are shown

CLOSE_UP = marks.text("close_up", fills_view=True)
"""For a step within one swarm, which would be a speck in the whole box."""
_LEAST_REACH = 0.002
"""The least half-width of a close-up, as a share of the box."""


def close_up(v: Scope, centre: Array, reach: Array) -> dict[str, object]:
    reach = np.maximum(reach, _LEAST_REACH * (v.upper - v.lower))
    return {"close_up": np.array([centre - reach, centre + reach]).clip(v.lower, v.upper)}


def around(v: Scope, *groups: Array) -> dict[str, object]:
    """A close-up of all these points."""
    points = np.concatenate([np.reshape(group, (-1, v.dim)) for group in groups])
    low, high = points.min(axis=0), points.max(axis=0)
    return close_up(v, (low + high) / 2, (high - low) / 2)


def survey(v: Scope) -> dict[str, object]:
    """The variables that follow from the swarms' number, size and attractors."""
    count, size = v.points.shape[:2]
    return {
        "colours": np.repeat(v.names, size),
        "swarm_count": count,
        "swarm_size": size,
        "top": v.strengths.argmin() if count else 0,
        # A swarm that has not been evaluated has no attractor yet.
        "known": np.where(np.isfinite(v.strengths)[:, None], v.attractors, np.nan),
    }


def moved(v: Scope) -> dict[str, object]:
    return {"were": v.before["points"]}


TERRITORIES = marks.ellipse(
    "known",
    "territory",
    "past",
    group="names",
    opacity=0.8,
    dash=True,
    when="exclusion",
    legend="exclusion radius",
)
ATTRACTORS = marks.dots("known", "memory", group="names", scale=1.45, legend="attractor g")
PARTICLES = marks.dots("points", "member", group="colours", scale=0.85, legend="particle")

START = StepKind(
    "start",
    "The first swarms",
    "The particles are scattered and evaluated, {swarm_size} to a swarm. Each swarm has its own "
    "colour, and its own attractor g: the best point that it has seen.",
    derive=survey,
    ends_trial=True,
)


def _update(v: Scope) -> dict[str, object]:
    gained = v.strengths < v.before["strengths"]
    return {
        "left": np.where(gained[:, None], v.known, np.nan),
        "gains": gained.sum(),
        "improvers": v.improved_rows.sum(),
        **survey(v),
    }


UPDATE = StepKind(
    "update",
    "Evaluate and remember",
    "Particles that beat their own best point: {improvers}. Attractors that move: {gains} of "
    "{swarm_count}. The best is swarm {names[top]:nth}'s, at {strengths[top]:value}.",
    marks=(marks.arrow("left", "known", "accepted", scale=0.6, legend="g improves"),),
    derive=_update,
    ends_trial=True,
)


def count_chart(title: str, *more: Mark) -> Chart:
    peaks = marks.level("peak_count", "helper", dash=True, legend="peaks")
    swarms = marks.curve("swarm_count", "member", legend="swarms")
    return Chart(title, (marks.level(0, "past"), swarms, peaks, *more))


multiswarm_method = partial(
    Method, follow=("lower", "upper"), evaluate=None, units=("evaluations", "iteration")
)
