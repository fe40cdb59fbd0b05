"""Multi-swarm quantum PSO (Blackwell and Branke 2006): a swarm on every peak follows it."""

from typing import Any

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Dice,
    Options,
    Part,
    Scope,
    Search,
    StepKind,
    marks,
    option,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.multiswarm.rules import (
    all_converged,
    change_detector,
    excluded,
    exclusion_radius,
    refresh,
    restart,
    restart_step,
    worst_swarm,
)
from stochopt.methods.multiswarm.swarms import (
    ALL,
    ATTRACTORS,
    CLOSE_UP,
    FLIGHT,
    PARTICLES,
    START,
    TERRITORIES,
    UPDATE,
    Rows,
    Swarms,
    close_up,
    count_chart,
    count_option,
    length_option,
    multiswarm_method,
)
from stochopt.methods.shared.change_detection import ChangeDetector


class MqpsoOptions(Options):
    swarms: int = count_option(10, "Swarms M", "The number of swarms.", 1, 30, members=True)
    neutral: int = count_option(
        5, "Neutral particles", "They fly as in plain PSO.", 2, 20, members=True, more=True
    )
    quantum: int = count_option(
        5, "Quantum particles", "They appear at random around the attractor.", 0, 20, members=True
    )
    cloud: float = length_option(
        0.5, "Cloud radius", "How far from the attractor a quantum particle can appear.", 10
    )
    exclusion: bool = option(True, "Exclusion", "Of two swarms on one peak, the worse restarts.")
    anti_convergence: bool = option(
        True, "Anti-convergence", "Once all swarms have converged, the worst restarts.", more=True
    )
    detection: bool = option(
        True, "Change detection", "Notice a change, and evaluate the memories again.", more=True
    )


def search(box: Box, dice: Dice, options: MqpsoOptions) -> Search:
    """Each swarm has neutral particles, which fly, and quantum ones, which appear around its g."""
    neutral, quantum = slice(options.neutral), slice(options.neutral, None)
    radius = exclusion_radius(options.swarms, box.dim)

    swarms = Swarms(box, dice, options.swarms, options.neutral + options.quantum)
    yield from swarms.evaluate()
    yield START(**swarms.shown(), territory=radius * swarms.percent)
    detector = change_detector(swarms)
    while True:
        staying = yield from apply_rules(swarms, detector, radius, options)
        if options.quantum:
            yield from appear_in_clouds(swarms, staying, quantum, options.cloud)
        swarms.fly(swarms.velocities(staying, neutral), staying, neutral)
        yield FLY(points=swarms.x)
        improved = yield from swarms.evaluate()
        yield UPDATE(**swarms.shown(), improved_rows=improved)
        yield END_OF_GENERATION


def apply_rules(
    swarms: Swarms, detector: ChangeDetector, radius: float, options: Any
) -> Part[Rows]:
    """The rules between the swarms. Returns those that have not been restarted."""
    leaving: list[int] = []
    if options.detection and (yield from detector.sees_a_change()):
        yield from refresh(swarms)  # evaluate every p again, and restart no swarm
    else:
        if options.exclusion:
            leaving = yield from excluded(swarms, radius)
        if options.anti_convergence:
            # If even the widest swarm is smaller than the radius, the worst one restarts.
            sizes = (np.ptp(swarms.x[:, : options.neutral], axis=1) / swarms.percent).max(axis=1)
            if (yield from all_converged(sizes, radius)):
                leaving = sorted({*leaving, *(yield from worst_swarm(swarms))})
    yield from restart(swarms, leaving, RESTART)
    return np.delete(swarms.names, leaving) if leaving else ALL


def appear_in_clouds(swarms: Swarms, rows: Rows, particles: slice, radius: float) -> Part[None]:
    """Put each quantum particle anywhere in the ball around its attractor, with equal chance."""
    rng, shape = swarms.dice.rng, swarms.x[rows, particles].shape
    directions = rng.standard_normal(shape)
    lengths = radius * rng.random(shape[:2]) ** (1 / shape[2])
    lengths /= np.sqrt(np.einsum("spd,spd->sp", directions, directions))
    offsets = lengths[..., None] * directions * swarms.percent
    swarms.x[rows, particles] = swarms.box.clip(swarms.g[rows, None] + offsets)
    yield APPEAR(points=swarms.x)


# How the search is shown

RESTART = restart_step("restart")


def _best_cloud(v: Scope) -> dict[str, object]:
    radii = v.cloud * (v.upper - v.lower) / 100
    return {
        "cloud_radii": radii,
        "quanta": v.points[v.top, v.neutral :],
        **close_up(v, v.attractors[v.top], 1.5 * radii),
    }


APPEAR = StepKind(
    "quantum",
    "Quantum clouds",
    "Quantum particles, {quantum} to a swarm, appear anywhere within {cloud}% of the box of its "
    "attractor, so it never shrinks to a point. Swarm {names[top]:nth} is marked.",
    marks=(
        marks.dots("attractors[top]", "chosen", label="g"),
        marks.dots("quanta", "candidate", scale=1.3, legend="quantum particle"),
        CLOSE_UP,
    ),
    derive=_best_cloud,
)
FLY = StepKind(
    "fly",
    "The neutral particles fly",
    "Each keeps most of its velocity, and is pulled towards its own best point and towards "
    "the attractor of its own swarm. It knows nothing of the other swarms.",
    marks=(marks.arrow("were", "flown", "past", group="flown_colours", legend="flight"),),
    derive=lambda v: {
        "were": v.before["points"][:, : v.neutral],
        "flown": v.points[:, : v.neutral],
        "flown_colours": np.repeat(v.names, v.neutral),
    },
)

CHART = count_chart("Swarms", marks.curve("converged", "accepted", scale=0.5, legend="settled"))


def code(others: str, first_move: str, second_move: str) -> str:
    return f"""
M swarms of neutral and {others} particles, evaluated  # start
repeat: evaluate the kept point again  # detect
    if its value differs: evaluate every memory p again  # refresh
    else of two swarms that are close, mark the worse;  # exclude
        if all have converged, mark the worst  # converge
    restart the marked swarms; in each of the others:  # restart
        {first_move}
        {second_move}
    evaluate all; update each p and g  # update
until the budget is spent  # stop
"""


MQPSO = multiswarm_method(
    "mqpso",
    "mQPSO",
    search,
    MqpsoOptions,
    code=code(
        "quantum",
        "quantum: x ← a random point in the cloud around g  # quantum",
        "neutral: x ← x + v, with v pulled to p and g  # fly",
    ),
    listing=(
        search,
        apply_rules,
        appear_in_clouds,
        *FLIGHT,
        excluded,
        exclusion_radius,
        ChangeDetector.sees_a_change,
    ),
    scene=(
        TERRITORIES,
        marks.ellipse("known", "cloud_radii", "trial", fill=0.18, scale=0.4, legend="cloud"),
        PARTICLES,
        ATTRACTORS,
        BEST,
    ),
    chart=CHART,
)
