"""AHPSO's mechanisms between swarms: adding and removing them, scouts, and sleep."""

import numpy as np

from stochopt.engine import Ask, Part, Scope, StepKind, marks
from stochopt.methods.multiswarm.ahpso_swarms import AhpsoSwarms
from stochopt.methods.multiswarm.rules import (
    NEWCOMERS,
    all_converged,
    excluded,
    newcomers,
    restart,
    restart_step,
    worst_swarm,
)
from stochopt.methods.multiswarm.swarms import survey

MOST_PEAKS = 200


def keep_apart(swarms: AhpsoSwarms) -> Part[None]:
    losers = yield from excluded(swarms, swarms.radius)
    yield from restart(swarms, losers, RESTART_EXCLUDED)


def keep_searching(swarms: AhpsoSwarms) -> Part[None]:
    """If every swarm has found a peak there may be more: add swarms, or free the worst."""
    options = swarms.options
    x = swarms.x / swarms.percent
    offsets = x[:, :, None] - x[:, None]
    sizes = np.linalg.norm(offsets, axis=-1).max(axis=(1, 2))  # the diameter of each swarm
    if not (yield from all_converged(sizes, options.r_conv)):
        return
    if options.growth and len(swarms) < options.max_swarms:
        fresh = swarms.add(min(options.added, options.max_swarms - len(swarms)))
        swarms.expect(len(swarms))  # the more peaks it expects, the less the exclusion radius
        yield ADD(**swarms.shown(), fresh=fresh, r_excl=swarms.radius)
        if len(swarms) == options.max_swarms and options.kept < options.particles:
            swarms.keep_best_particles(options.kept)
            yield TRIM(**swarms.shown())
    else:
        swarms.expect(min(swarms.peaks + 1, MOST_PEAKS))
        worst = yield from worst_swarm(swarms)
        yield from restart(swarms, worst, RESTART_WORST)


def send_scouts(swarms: AhpsoSwarms) -> Part[None]:
    """The best of a few random points becomes the worst swarm's attractor, if it is better."""
    worst = int(swarms.fg.argmax())
    scouts = swarms.box.sample(swarms.dice, swarms.options.scouts)
    yield SEND(scout_points=scouts, loser=worst)
    scouts, values = yield scouts
    k = values.argmin()
    if values[k] < swarms.fg[worst]:
        owner = worst, swarms.leader[worst]
        swarms.p[owner] = swarms.g[worst] = scouts[k]
        swarms.fp[owner] = swarms.fg[worst] = values[k]
        yield FIND(**swarms.shown(), find=scouts[k], f_find=values[k])
    else:
        yield NO_FIND(find=scouts[k], f_find=values[k])


def send_to_sleep(swarms: AhpsoSwarms) -> Part[None]:
    """A swarm that has long not been the best skips its next flight."""
    swarms.not_best += 1
    swarms.not_best[swarms.fg.argmin()] = 0
    swarms.asleep = swarms.not_best >= swarms.options.sleep_after
    if np.count_nonzero(swarms.asleep):
        swarms.not_best[swarms.asleep] = 0
        yield SLEEP(asleep=swarms.asleep)


def remove_a_stray(swarms: AhpsoSwarms) -> Part[None]:
    """A swarm that stays far behind the best has found no peak, so all peaks seem taken."""
    options = swarms.options
    behind = swarms.fg - swarms.fg[swarms.fg.argmin()] > options.gap
    swarms.lag = (swarms.lag + 1) * behind
    stray = int(swarms.lag.argmax())
    if swarms.lag[stray] < options.remove_after:
        yield COUNT(lag=swarms.lag)
        return
    yield STRAY(loser=stray)
    swarms.remove(stray)
    swarms.expect(swarms.peaks - 1)
    swarms.exploring = False
    yield REMOVE(**swarms.shown(), asleep=swarms.asleep, r_excl=swarms.radius)


# How they are shown

RESTART_EXCLUDED, RESTART_WORST = restart_step("exclude"), restart_step("converge")
ADD = StepKind(
    "converge",
    "Add swarms",
    "If every swarm has a peak, there may be more peaks. New swarms bring the count to "
    "{swarm_count}, and the exclusion radius shrinks to {r_excl}% of the box.",
    marks=(NEWCOMERS,),
    derive=newcomers,
    ends_trial=True,
    event="Swarms added",
)
TRIM = StepKind(
    "converge",
    "Smaller swarms",
    "{swarm_count} swarms are the most allowed. So that an iteration stays cheap, each keeps "
    "only its {swarm_size} best particles.",
    derive=survey,
    ends_trial=True,
    event="Swarms made smaller",
)

SEND = StepKind(
    "scouts",
    "Scouts",
    "Scouts, {scouts} in all, try random points anywhere in the box, on behalf of the worst "
    "swarm, number {names[loser]:nth}. {need}",
    marks=(marks.dots("known[loser]", "worst", label="worst: {strengths[loser]:value}"),),
    keep=(marks.dots("scout_points", "candidate", scale=1.3, legend="scout"),),
    derive=lambda v: {
        "need": "It has no attractor yet." * bool(np.isinf(v.strengths[v.loser])),
    },
)
_FINDS = "Will a scout do better than the worst swarm?"
NO_FIND = StepKind(
    "scouts",
    "The scouts find nothing",
    "The best scout's {f_find:value} is no better than the worst swarm's "
    "{strengths[loser]:value}, so nothing changes.",
    marks=(marks.dots("find", "rejected", label="{f_find:value}"),),
    ends_trial=True,
    ask=Ask(_FINDS, answer="No"),
)
_FOUND = (
    marks.line("points[loser]", "find", "past", group="names[loser]", dash=True, legend="pull"),
    marks.dots("find", "accepted", label="new g"),
)
FIND = StepKind(
    "scouts",
    "A scout finds a better place",
    "A scout's {f_find:value} beats all that swarm {names[loser]:nth} remembers, so that point "
    "becomes its attractor, and its particles will fly there.",
    marks=_FOUND,
    derive=survey,
    ends_trial=True,
    event="A scout's find",
    ask=Ask(_FINDS, answer="Yes"),
)


def sleepers(v: Scope) -> dict[str, object]:
    return {"sleepers": v.attractors[v.asleep], "snores": ["zzz"] * int(v.asleep.sum())}


SLEEPERS = marks.dots("sleepers", "chosen", labels="snores", opacity=0.5, legend="asleep")
SLEEP = StepKind(
    "sleep",
    "Sleep",
    "A swarm skips a flight when its iterations without being the best reach {sleep_after}. "
    "That is {sleeping} of the {swarm_count} now, which saves {saved} evaluations.",
    derive=lambda v: {
        "sleeping": v.asleep.sum(),
        "saved": v.asleep.sum() * v.swarm_size,
        **sleepers(v),
    },
    ends_trial=True,
    event="Sleep",
)


def _lagging(v: Scope) -> dict[str, object]:
    rows = v.lag.nonzero()[0]
    return {
        "lagging": rows,
        "lagging_count": len(rows),
        "lag_texts": [f"{count} of {v.remove_after}" for count in v.lag[rows]],
    }


COUNT = StepKind(
    "remove",
    "Who lags behind?",
    "Swarms more than {gap} behind the best: {lagging_count} of {swarm_count}. "
    "One is removed when its count of lagging iterations reaches {remove_after}.",
    marks=(marks.dots("attractors[lagging]", "worst", labels="lag_texts", legend="lags"),),
    derive=_lagging,
    ends_trial=True,
)
STRAY = StepKind(
    "remove",
    "A swarm without a peak",
    "Iterations that swarm {names[loser]:nth} has spent more than {gap} behind the best: "
    "{remove_after}. It is at {strengths[loser]:value}, against {strengths[top]:value}.",
    marks=(
        marks.dots("points[loser]", "chosen", group="names[loser]", legend="its particles"),
        marks.dots("attractors[loser]", "worst", label="swarm {names[loser]:nth}"),
    ),
    event="Removal",
)
REMOVE = StepKind(
    "remove",
    "Remove the swarm",
    "That leaves {swarm_count}, and the exclusion radius grows to {r_excl}% of the box. "
    "All peaks seem taken, so scouts and anti-convergence stay off for good.",
    marks=(marks.dots("gone", "rejected", label="removed"),),
    derive=lambda v: {"gone": v.before["attractors"][v.loser], **survey(v), **sleepers(v)},
    ends_trial=True,
)
