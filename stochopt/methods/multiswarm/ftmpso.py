"""Finder–tracker multi-swarm PSO (Yazdani et al. 2013): a sleeping swarm on each low peak."""

from collections import deque

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Options,
    Part,
    Problem,
    Report,
    Search,
    StepKind,
    marks,
    option,
)
from stochopt.methods.multiswarm.between import SLEEPERS
from stochopt.methods.multiswarm.rules import change_detector, exclusion_radius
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
from stochopt.methods.multiswarm.within import HELPERS, RAYS, local_search

SETTLED, PATIENCE = 1.0, 2
"""The finder has converged if its best moves less than this, in so many iterations."""
AT_REST = 0.4
"""The speed along every axis below which a tracker can sleep."""
FIRST_RHO = 0.2


class FtmpsoOptions(Options):
    finders: int = count_option(
        10, "Finder's particles", "They explore.", 2, 20, members=True, more=True
    )
    particles: int = count_option(
        5, "Tracker's particles", "The finder's best.", 2, 20, members=True, more=True
    )
    expected: int = count_option(
        10,
        "Peaks expected",
        "The exclusion radius is mQPSO's for this many swarms.",
        1,
        30,
        more=True,
    )
    helpers: int = count_option(20, "Helpers", "Points tried around the best attractor.", 0, 60)
    sleep: bool = option(True, "Sleep", "A tracker at rest sleeps until a change, unless it leads.")
    scatter_radius: float = length_option(
        0.5, "Scatter radius", "How far along each axis a tracker spreads after a change.", 10
    )

    def check(self, problem: Problem) -> None:
        if self.particles > self.finders:
            raise ValueError(
                f"finders must be at least {self.particles}, not {self.finders}: "
                "a tracker's particles are taken from the finder."
            )


def search(box: Box, dice: Dice, options: FtmpsoOptions) -> Search:
    """One swarm, the finder, explores. Wherever it converges, it leaves a tracker swarm."""
    radius = exclusion_radius(options.expected, box.dim)
    trackers = Trackers(box, dice, options.finders, options.particles, radius)
    yield from start(trackers, "finder")
    detector, rho = change_detector(trackers), FIRST_RHO
    earlier = deque([trackers.explorer.g[0]], PATIENCE)
    while True:
        if (yield from detector.sees_a_change()):
            yield from regroup(trackers, options.scatter_radius)
            rho = FIRST_RHO
        yield from explore(trackers)
        if (yield from finder_is_done(trackers, earlier, options.particles)):
            yield from restart_explorers(trackers, np.arange(options.finders))
            earlier.clear()
        earlier.append(trackers.explorer.g[0])
        yield from track(trackers)
        if len(trackers) and options.helpers:
            yield from help_the_best(trackers, options.helpers, rho)
            rho *= dice.uniform(0.8, 1)
        if len(trackers) and options.sleep:
            yield from send_to_sleep(trackers)
        yield Report(swarms=len(trackers))
        yield END_OF_GENERATION


def finder_is_done(trackers: Trackers, earlier: deque[Array], size: int) -> Part[bool]:
    """True if the finder is on a peak that is taken, or has converged and leaves a tracker."""
    finder = trackers.explorer
    if (taken := trackers.distances(finder.g)[0] < trackers.radius).any():
        yield TAKEN(holder=taken.argmax())
        return True
    moved = np.linalg.norm((finder.g[0] - earlier[0]) / finder.percent)
    if len(earlier) < PATIENCE or moved >= SETTLED:
        return False
    best = 0, finder.fp[0].argsort(kind="stable")[:size]
    trackers.found(finder.p[best], finder.v[best], finder.fp[best])
    yield SETTLE(**trackers.shown(), newest=len(trackers) - 1, crept=moved)
    return True


def help_the_best(trackers: Trackers, count: int, rho: float) -> Part[None]:
    """Try points within ±ρ of the best attractor, which moves as soon as one is better."""
    s = int(trackers.fg.argmin())
    home, before, tries = trackers.g[s].copy(), trackers.fg[s], []
    for offset in trackers.offsets(rho, count):
        y, value = yield trackers.box.clip(trackers.g[s] + offset)
        if value < trackers.fg[s]:
            trackers.offer(s, trackers.leader[s], y, value)
        tries.append(y)
    gained = trackers.fg[s] < before
    yield HELP(**trackers.shown(), helped=s, homes=home, tries=tries, gained=gained, rho=rho)


def send_to_sleep(trackers: Trackers) -> Part[None]:
    resting = abs(trackers.v / trackers.percent).max(axis=(1, 2)) < AT_REST
    resting[trackers.fg.argmin()] = False
    if (resting != trackers.asleep).any():
        trackers.asleep = resting
        yield SLEEP(asleep=resting)


# How the search is shown

TAKEN = StepKind(
    "taken",
    "That peak is taken",
    "The finder's best lies within the exclusion radius of swarm {names[holder]:nth}, "
    "so the finder is probably climbing a peak that has a tracker.",
    marks=(
        marks.ellipse(
            "attractors[holder]", "territory", group="names[holder]", fill=0.2, loose=True
        ),
        marks.dots("lead", "worst", label="finder's best"),
    ),
)
SETTLE = StepKind(
    "settle",
    "The finder leaves a tracker",
    f"In {PATIENCE} iterations its best has moved by {{crept}}% of the box, less than "
    f"{SETTLED:g}%. So its {{particles}} best memories become a tracker, "
    "swarm {names[newest]:nth}.",
    marks=(NEWBORN,),
    derive=surveyed,
    event="A new swarm",
)
HELP = local_search(
    "helpers",
    "Helpers at the best point",
    "Helpers, {try_count} in all, try points around g, within ρ = {rho}% of the box.",
    "Helpers",
    RAYS,
    HELPERS,
)
SLEEP = StepKind(
    "sleep",
    "Sleep",
    "A tracker that has nearly come to rest sleeps until the next change, unless it is the best. "
    "That is {sleeping} of the {swarm_count} now, which saves {saved} evaluations an iteration.",
    derive=lambda v: {
        "sleeping": v.asleep.sum(),
        "saved": v.asleep.sum() * v.particles,
        **surveyed(v),
    },
    ends_trial=True,
    event="Sleep",
)

CODE = """
a finder swarm, and no trackers; repeat:  # start
    on a change: wake the trackers, redraw each around g  # detect refresh
    the finder flies  # explore
    if its best is near a tracker's g, it is done;  # taken
    else if its best stays put, it leaves a tracker, and is done  # settle
    a finder that is done restarts  # away
    the trackers that are awake fly; update each p and g  # fly update
    of two trackers that are close, drop the worse  # exclude
    send helpers within ±ρ of the best g; shrink ρ  # helpers
    a tracker at rest sleeps, unless it is the best  # sleep
until the budget is spent  # stop
"""

FTMPSO = multiswarm_method(
    "ftmpso",
    "FTMPSO",
    search,
    FtmpsoOptions,
    code=CODE,
    listing=(search, explore, finder_is_done, track, help_the_best, send_to_sleep, regroup),
    scene=scene("finder", SLEEPERS),
    chart=count_chart("Trackers and peaks"),
)
