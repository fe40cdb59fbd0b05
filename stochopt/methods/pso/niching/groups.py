"""What the niching methods do with a swarm in which each group follows a guide of its own."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Indices, Part, StepKind
from stochopt.methods.pso.niching.groups_steps import FLY, START
from stochopt.methods.pso.niching.optima import OptimaList
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.shared.velocity import Weights, constricted

USUAL = constricted(2.05, 2.05)


def start(swarm: Swarm[Any], radius: float = 1.0) -> Part[OptimaList]:
    """Scatter the swarm. Returns the list, still empty, of the optima that it has found."""
    # A group that stops on a wall soon comes to rest on an optimum there, and can be listed.
    swarm.plain = swarm.plain.model_copy(update={"wall": "stop"})
    optima = OptimaList(swarm.box, radius)
    yield from optima.publish()
    yield from swarm.scatter(swarm.box.first_population(swarm.dice, swarm.size))
    yield START(**swarm.state())
    return optima


def restart(swarm: Swarm[Any], rows: Indices, step: StepKind) -> Part[None]:
    """These particles forget everything, and start again at random points."""
    if len(rows):
        yield from swarm.scatter(swarm.box.sample(swarm.dice, len(rows)), rows)
        shown = {"points": swarm.points, "bests": swarm.bests, "f_bests": swarm.f_bests}
        yield step(**shown, restarted=rows, fresh=len(rows))


def velocities(swarm: Swarm[Any], g: Array, weights: Weights = USUAL) -> Array:
    """The rule of PSO, with a row for each particle. Usually w = 0.73 and c₁ = c₂ = 1.5."""
    (w, c1, c2), x, v, p = weights, swarm.points, swarm.velocities, swarm.bests
    r1, r2 = swarm.dice.rng.random((2, *x.shape))
    return w * v + c1 * r1 * (p - x) + c2 * r2 * (g - x)


def move(swarm: Swarm[Any], v: Array) -> Part[None]:
    """All particles fly to x + v, stop at a wall, are evaluated, and update their p."""
    swarm.velocities[:], y = v, swarm.points + v
    yield FLY.each(y=y)
    yield from swarm.land_all(y)


def distances(swarm: Swarm[Any], points: Array, centre: Array) -> Array:
    """From the centre to each point, as a share of the box's side."""
    return np.asarray(np.linalg.norm((points - centre) / swarm.box.width, axis=-1))
