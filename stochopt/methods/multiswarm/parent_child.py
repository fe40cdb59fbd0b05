"""Parent and child swarms (Kamosi, Hashemi and Meybodi 2010): each find gets a child."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Dice,
    Options,
    Part,
    Report,
    Search,
    StepKind,
    marks,
    option,
)
from stochopt.methods.multiswarm.rules import change_detector
from stochopt.methods.multiswarm.swarms import (
    count_chart,
    count_option,
    length_option,
    multiswarm_method,
)
from stochopt.methods.multiswarm.trackers import (
    NEWBORN,
    Trackers,
    explore,
    regroup,
    restart_explorers,
    scene,
    start,
    surveyed,
    track,
)


class ParentChildOptions(Options):
    parents: int = count_option(5, "Parent's particles", "They explore.", 2, 20, members=True)
    particles: int = count_option(
        5, "Child's particles", "The number in each child.", 2, 20, members=True, more=True
    )
    radius: float = option(
        10.0,
        "Radius of a child r",
        "The parent and other children keep this far from its best. In per cent of the box.",
        low=1,
        high=1000,
        slider=(1, 50, 1),
    )
    scatter_radius: float = length_option(
        0.5, "Scatter radius", "How far along each axis a child spreads after a change.", 10
    )


def search(box: Box, dice: Dice, options: ParentChildOptions) -> Search:
    """One swarm, the parent, explores. Whenever its best improves, a child swarm starts there."""
    children = Trackers(box, dice, options.parents, options.particles, options.radius)
    parent = children.explorer
    yield from start(children, "parent")
    detector = change_detector(children)
    while True:
        if (yield from detector.sees_a_change()):
            yield from regroup(children, options.scatter_radius)
        before = parent.fg[0]
        yield from explore(children)
        yield from keep_out(children)
        if parent.fg[0] < before:
            yield from give_birth(children, options.particles)
        yield from track(children)
        yield Report(swarms=len(children))
        yield END_OF_GENERATION


def keep_out(children: Trackers) -> Part[None]:
    """A particle of the parent that comes near a child gives it its point, and starts again."""
    x, fx = children.explorer.x[0], children.explorer.fx[0]
    intruders, hosts = (children.distances(x) < children.radius).nonzero()
    if len(intruders):
        for i, s in zip(intruders.tolist(), hosts.tolist(), strict=True):
            children.offer(s, children.leader[s], x[i], fx[i])
        intruders = np.unique(intruders)
        yield INTRUDE(**children.shown(), intruders=intruders)
        yield from restart_explorers(children, intruders)


def give_birth(children: Trackers, size: int) -> Part[None]:
    """A child starts on the parent's best and around it, and the parent leaves that place."""
    parent, radius = children.explorer, children.radius
    g, value = parent.best()
    x, fx = yield children.box.clip(g + children.offsets(radius / 3, size - 1))
    children.found(np.vstack([g, x]), children.offsets(radius, size), np.append(value, fx))
    yield BIRTH(**children.shown(), newest=len(children) - 1)
    near = np.linalg.norm((parent.p[0] - g) / parent.percent, axis=1) < radius
    yield from restart_explorers(children, near.nonzero()[0])


# How the search is shown

INTRUDE = StepKind(
    "keep-out",
    "The parent meets a child",
    "Particles of the parent within {radius}% of the box of a child's best: {intruding}. "
    "The child takes over any point that is better than its own, and they have to leave.",
    marks=(marks.dots("explorers[intruders]", "worst", legend="has to leave"),),
    derive=lambda v: {"intruding": len(v.intruders), **surveyed(v)},
)
BIRTH = StepKind(
    "birth",
    "A child is born",
    "The parent's best has improved, to {f_lead:value}. So a child, swarm {names[newest]:nth}, "
    "starts around that point, and the parent is free to look elsewhere.",
    marks=(NEWBORN,),
    derive=surveyed,
    event="A new swarm",
)

CODE = """
a parent swarm, and no children; repeat:  # start
    on a change: redraw each child around its g  # detect refresh
    the parent flies  # explore
    a particle within r of a child's g offers it its point  # keep-out
    if the parent's best has improved: a child starts there  # birth
    the parent's particles in a child's area restart  # away
    the children fly; update each p and g  # fly update
    of two children within r, drop the worse  # exclude
until the budget is spent  # stop
"""

PARENT_CHILD = multiswarm_method(
    "pso-parent-child",
    "Parent and children",
    search,
    ParentChildOptions,
    code=CODE,
    listing=(search, explore, keep_out, give_birth, restart_explorers, track, regroup),
    scene=scene("parent"),
    chart=count_chart("Children and peaks"),
)
