"""AHPSO's mechanisms within a swarm: flight, relocation, scattering, helpers and SOMA."""

import numpy as np

from stochopt.engine import Array, Either, Part, Scope, Series, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.engine.showing.marks import Mark
from stochopt.methods.multiswarm.ahpso_swarms import AhpsoSwarms
from stochopt.methods.multiswarm.between import sleepers
from stochopt.methods.multiswarm.swarms import (
    ALL,
    CLOSE_UP,
    UPDATE,
    around,
    close_up,
    evaluated,
    moved,
    survey,
)
from stochopt.methods.shared.roulette import edges_of, spin

PATH_LENGTH = 2


def near(swarms: AhpsoSwarms, centres: Array, radius: float) -> Array:
    """A point for each centre, within the radius along every axis."""
    offsets = swarms.dice.rng.uniform(-radius, radius, centres.shape)
    return swarms.box.clip(centres + offsets * swarms.percent)


def scatter(swarms: AhpsoSwarms) -> Part[None]:
    """Spread each swarm around its attractor, whose peak has just moved a little."""
    centres = np.broadcast_to(swarms.g[:, None], swarms.x.shape)
    swarms.x = near(swarms, centres, swarms.options.scatter_radius)
    swarms.v.fill(0)
    yield SCATTER(points=swarms.x)


def help_the_best(swarms: AhpsoSwarms) -> Part[None]:
    s = int(swarms.fg.argmin())
    yield from try_around(swarms, s, [int(swarms.leader[s])] * swarms.options.helpers, HELP)


def help_every_particle(swarms: AhpsoSwarms, s: int) -> Part[None]:
    """Helpers go to the particles of swarm s, by a roulette on how far each value is below 0."""
    wheel = edges_of(-swarms.fx[s])
    yield WHEEL(weighted=swarms.fx[s].min() < 0)
    hosts = [spin(wheel, swarms.dice)[0] for _ in range(swarms.options.stall_helpers)]
    yield from try_around(swarms, s, hosts, HELP_ALL)


def try_around(swarms: AhpsoSwarms, s: int, hosts: list[int], step: Either) -> Part[None]:
    """Each host in swarm s tries y = p + r (p − xₖ), with r in (−1, 1) and another particle k."""
    homes, before = swarms.p[s, sorted(set(hosts))], swarms.fg[s]
    x, p = swarms.x[s], swarms.p[s]  # views, which follow the changes
    tries = []
    factors = swarms.dice.rng.uniform(-1, 1, (len(hosts), swarms.box.dim))
    for i, r in zip(hosts, factors, strict=True):
        k = swarms.dice.index(len(x) - 1)
        k += k >= i
        y, value = yield swarms.box.clip(p[i] + r * (p[i] - x[k]))
        swarms.offer(s, i, y, value)  # y becomes its x, p and g, where it is better
        tries.append(y)
    yield step(**swarms.shown(), helped=s, homes=homes, tries=tries, gained=swarms.fg[s] < before)


def move(swarms: AhpsoSwarms) -> Part[None]:
    """Each swarm sleeps, migrates as in SOMA, or flies as in PSO."""
    flying = ~(swarms.asleep | swarms.migrates)
    for s in (swarms.migrates & ~swarms.asleep).nonzero()[0].tolist():
        yield from migrate(swarms, s)
    if count := np.count_nonzero(flying):
        rows = ALL if count == len(swarms) else flying.nonzero()[0]
        limit = 25 * swarms.percent
        swarms.v[rows] = v = np.maximum(np.minimum(swarms.velocities(rows), limit), -limit)
        aimed = swarms.x[rows] + v
        landed = swarms.box.redraw(swarms.dice, aimed.reshape(-1, swarms.box.dim))
        swarms.x[rows] = landed.reshape(aimed.shape)
        yield FLY(points=swarms.x, flying=count)
        improved = yield from swarms.evaluate(rows)
        yield UPDATE(**swarms.shown(), improved_rows=improved)
        if swarms.options.relocation:
            yield from relocate(swarms, ~improved & flying[:, None])
    if np.count_nonzero(swarms.asleep):
        swarms.asleep.fill(False)
        yield WAKE(asleep=swarms.asleep)


def relocate(swarms: AhpsoSwarms, failed: Mask) -> Part[None]:
    """A particle that has not beaten its memory is put down near it, at rest, unevaluated."""
    if np.count_nonzero(failed):
        swarms.x[failed] = near(swarms, swarms.p[failed], swarms.options.relocation_radius)
        swarms.v[failed] = 0
        yield RELOCATE(points=swarms.x, failed=failed, memories=swarms.p)


def migrate(swarms: AhpsoSwarms, s: int) -> Part[None]:
    """y = p + r (g − p) at r = step, 2 step, …, in the coordinates that a random mask lets move."""
    options, p, before = swarms.options, swarms.p[s].copy(), swarms.fg[s]
    r = options.step * np.arange(1, int(PATH_LENGTH / options.step + 1e-9) + 1)
    masks = swarms.dice.rng.random((len(p), len(r), swarms.box.dim)) < options.prt
    aimed = p[:, None] + r[:, None] * (swarms.g[s] - p)[:, None] * masks
    jumps, values = yield from evaluated(swarms.box.clip(aimed))
    for i, k in enumerate(values.argmin(axis=1).tolist()):
        swarms.offer(s, i, jumps[i, k], values[i, k])
    swarms.v[s], swarms.migrates[s] = 0, False
    yield MIGRATE(**swarms.shown(), helped=s, homes=p, tries=jumps, gained=swarms.fg[s] < before)


def review_the_best(swarms: AhpsoSwarms) -> Part[None]:
    """Count the best swarm's stalls, and change its way of searching when they add up."""
    options, s = swarms.options, int(swarms.fg.argmin())
    stalls = swarms.stalls[s] = 0 if swarms.fg[s] < swarms.last_best else swarms.stalls[s] + 1
    if options.helping and options.stall_helpers and stalls == options.help_after:
        yield from help_every_particle(swarms, s)  # `try_around` the p of random particles
    patience = options.soma_after if swarms.exploring else options.soma_after_removal
    if options.soma and stalls == patience:
        swarms.migrates[s] = True  # its next step is one of SOMA: jumps from each p towards g
        yield STALL(helped=s, stalls=stalls)
    swarms.last_best = swarms.fg[s]


# How they are shown


def _square(v: Scope, centres: Array, radius: float) -> dict[str, Array]:
    reach = radius * (v.upper - v.lower) / 100
    return {"square_low": centres - reach, "square_high": centres + reach}


def _scattered(v: Scope) -> dict[str, object]:
    g, reach = v.attractors[v.top], v.scatter_radius * (v.upper - v.lower) / 100
    return {**_square(v, g, v.scatter_radius), **close_up(v, g, 1.4 * reach)}


_RANGE = marks.rectangle("square_low", "square_high", "trial", fill=0.1, scale=0.4, legend="range")
SCATTER = StepKind(
    "refresh",
    "Scatter",
    "A shrunken swarm could not follow its peak. So every particle is put down within "
    "{scatter_radius}% of the box of its attractor, at rest. Swarm {names[top]:nth} is marked.",
    marks=(_RANGE, marks.dots("attractors[top]", "chosen", label="g"), CLOSE_UP),
    derive=_scattered,
    event="Scattering",
)


WHEEL = Series()
"""Shows no frame."""
_PICKED = ("with equal chances, as no particle is better than 0", "by a roulette on fitness")


def _tried(v: Scope) -> dict[str, object]:
    was = v.before["attractors"][v.helped]
    return {
        "g_was": was,
        "picked_how": _PICKED[bool(getattr(v, "weighted", False))],
        "gain": v.before["strengths"][v.helped] - v.strengths[v.helped],
        "try_count": np.size(v.tries) // v.dim,
        "jump_starts": np.repeat(v.homes, np.size(v.tries) // v.homes.size, axis=0),
        **survey(v),
        **around(v, was, np.array(v.tries), v.homes),
    }


def local_search(line: str, title: str, lead: str, event: str, *drawn: Mark) -> Either:
    """A close-up of the points tried within one swarm, worded by whether its attractor gained."""
    drawn += (CLOSE_UP,)
    no_gain = (marks.dots("attractors[helped]", "chosen", label="g"),)
    gain = (
        marks.arrow("g_was", "attractors[helped]", "accepted", scale=0.7),
        marks.dots("g_was", "helper", label="old g"),
        marks.dots("attractors[helped]", "chosen", label="new g"),
    )
    kinds = [
        StepKind(line, title, f"{lead} {end}", marks=drawn + verdict, derive=_tried, event=event)
        for end, verdict in (("None beats g.", no_gain), ("They improve g by {gain}.", gain))
    ]
    return Either("gained", *kinds)


HELPERS = marks.dots("tries", "candidate", legend="helper")
RAYS = marks.line("g_was", "tries", "candidate", scale=0.3, opacity=0.5)
_HOMES = marks.dots("homes", "memory", group="names[helped]", legend="memory p")
HELP = local_search(
    "helpers",
    "Helpers at the best point",
    "Helpers, {try_count} in all, try points around g, each at most as far off as a random "
    "particle of swarm {names[helped]:nth}.",
    "Helpers",
    RAYS,
    HELPERS,
)
HELP_ALL = local_search(
    "stall",
    "Helpers for the whole swarm",
    "Iterations without a better value: {help_after}. So helpers, {try_count} in all, search "
    "around memories picked {picked_how}.",
    "Helpers after a stall",
    _HOMES,
    HELPERS,
)
MIGRATE = local_search(
    "soma",
    "The SOMA phase",
    "Instead of flying, swarm {names[helped]:nth} jumps from each memory towards g and past it, "
    "along some of the axes.",
    "SOMA phase",
    marks.line("jump_starts", "tries", "candidate", scale=0.5, dash=True, legend="jump"),
    _HOMES,
    marks.dots("tries", "candidate", legend="point tried"),
)
STALL = StepKind(
    "stall",
    "The best value stalls",
    "Iterations in a row without a better value: {stalls}. "
    "So swarm {names[helped]:nth} will make its next step as in SOMA.",
    marks=(marks.dots("attractors[helped]", "chosen", label="stalled"),),
    ends_trial=True,
)

FLY = StepKind(
    "fly",
    "The swarms fly",
    "Swarms in flight: {flying} of {swarm_count}. Each particle keeps most of its velocity, and "
    "is pulled towards its own best point and its swarm's attractor.",
    marks=(marks.arrow("were", "points", "past", group="colours", legend="flight"),),
    derive=moved,
)
WAKE = StepKind(
    "sleep",
    "Wake up",
    "The sleeping swarms have skipped their flight, and will take part in the next one.",
    derive=sleepers,
)


def _relocated(v: Scope) -> dict[str, object]:
    """A close-up of the best swarm in which a particle failed."""
    rows = v.failed.any(axis=1).nonzero()[0]
    s = rows[v.strengths[rows].argmin()]
    homes, were = v.memories[s, v.failed[s]], v.before["points"][s, v.failed[s]]
    square = _square(v, homes, v.relocation_radius)
    return {
        "helped": s,
        "failures": v.failed.sum(),
        "homes": homes,
        "failed_at": were,
        "put_down": v.points[s, v.failed[s]],
        **square,
        **around(v, were, *square.values()),
    }


RELOCATE = StepKind(
    "relocate",
    "Relocation",
    "Particles that did not beat their memory, {failures} in all, are put down at rest within "
    "{relocation_radius}% of the box of it. Swarm {names[helped]:nth} is marked.",
    marks=(
        _RANGE,
        _HOMES,
        marks.arrow("failed_at", "put_down", "helper", legend="relocated"),
        CLOSE_UP,
    ),
    derive=_relocated,
    event="Relocation",
)
