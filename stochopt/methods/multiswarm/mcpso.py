"""Multi-swarm charged PSO (Blackwell and Branke 2006): mQPSO with charges in place of clouds."""

import numpy as np

from stochopt.engine import END_OF_GENERATION, Box, Dice, Options, Scope, Search, StepKind, marks
from stochopt.engine.options import option_of
from stochopt.engine.showing.steps import BEST
from stochopt.methods.multiswarm.mqpso import CHART, MqpsoOptions, apply_rules, code
from stochopt.methods.multiswarm.rules import change_detector, excluded, exclusion_radius
from stochopt.methods.multiswarm.swarms import (
    ATTRACTORS,
    CLOSE_UP,
    FLIGHT,
    PARTICLES,
    START,
    TERRITORIES,
    UPDATE,
    Swarms,
    around,
    count_option,
    moved,
    multiswarm_method,
)
from stochopt.methods.shared.repulsion import charge_option, repulsion


class McpsoOptions(Options):
    swarms: int = option_of(MqpsoOptions, "swarms")
    neutral: int = option_of(MqpsoOptions, "neutral")
    charged: int = count_option(
        5, "Charged particles", "They repel each other within a swarm.", 2, 20, members=True
    )
    charge: float = charge_option()
    exclusion: bool = option_of(MqpsoOptions, "exclusion")
    anti_convergence: bool = option_of(MqpsoOptions, "anti_convergence")
    detection: bool = option_of(MqpsoOptions, "detection")


def search(box: Box, dice: Dice, options: McpsoOptions) -> Search:
    """Each swarm has neutral particles, and charged ones that push each other apart."""
    charged = slice(options.neutral, None)
    radius = exclusion_radius(options.swarms, box.dim)

    swarms = Swarms(box, dice, options.swarms, options.neutral + options.charged)
    yield from swarms.evaluate()
    yield START(**swarms.shown(), territory=radius * swarms.percent)
    detector = change_detector(swarms)
    while True:
        staying = yield from apply_rules(swarms, detector, radius, options)
        x = swarms.x[:, charged] / swarms.percent
        pushes = repulsion(x[:, :, None] - x[:, None], options.charge) * swarms.percent
        yield REPEL(pushes=pushes)
        v = swarms.velocities(staying)
        v[:, charged] += pushes[staying]
        swarms.fly(v, staying)
        yield FLY(points=swarms.x)
        improved = yield from swarms.evaluate()
        yield UPDATE(**swarms.shown(), improved_rows=improved)
        yield END_OF_GENERATION


# How the search is shown


def _best_halo(v: Scope) -> dict[str, object]:
    halo = v.points[v.top, v.neutral :]
    pushed = halo + v.pushes[v.top]
    longest = np.linalg.norm(v.pushes[v.top], axis=1).max()
    return {"halo": halo, "pushed": pushed, "longest": longest, **around(v, halo, pushed)}


REPEL = StepKind(
    "repel",
    "The charges repel",
    "The {charged} charged particles of a swarm push each other away, so they never come to "
    "rest. In swarm {names[top]:nth}, which is marked, the hardest push is {longest}.",
    marks=(
        marks.dots("halo", "candidate", scale=1.3, legend="charged particle"),
        marks.arrow("halo", "pushed", "trial", scale=0.6, legend="push"),
        CLOSE_UP,
    ),
    derive=_best_halo,
)
FLY = StepKind(
    "fly",
    "The swarms fly",
    "Each particle keeps most of its velocity, and is pulled towards its own best point and "
    "its swarm's attractor. A charged one adds its push.",
    marks=(marks.arrow("were", "points", "past", group="colours", legend="flight"),),
    derive=moved,
)

MCPSO = multiswarm_method(
    "mcpso",
    "mCPSO",
    search,
    McpsoOptions,
    code=code(
        "charged",
        "push ← Σ Q² (x − xₖ) / r³ among the charged  # repel",
        "x ← x + v, with v pulled to p and g, and pushed  # fly",
    ),
    listing=(search, repulsion, apply_rules, *FLIGHT, excluded, exclusion_radius),
    scene=(TERRITORIES, PARTICLES, ATTRACTORS, BEST),
    chart=CHART,
)
