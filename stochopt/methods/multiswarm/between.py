"""AHPSO's mechanisms between swarms: adding and removing them, scouts, and sleep."""

import numpy as np

from stochopt.engine import Ask, Part, Scope, StepKind, marks
from stochopt.methods.multiswarm.colony import Colony
from stochopt.methods.multiswarm.rules import (
    NEWCOMERS,
    all_converged,
    excluded,
    newcomers,
    restart,
    restart_step,
    worst_swarm,
)
from stochopt.methods.multiswarm.swarms import overview, survey

MOST_PEAKS = 200


def keep_apart(colony: Colony) -> Part[None]:
    losers = yield from excluded(colony, colony.radius)
    yield from restart(colony, losers, RESTART_EXCLUDED)


def keep_searching(colony: Colony) -> Part[None]:
    """If every swarm has found a peak there may be more: add swarms, or free the worst."""
    options = colony.options
    x = colony.x / colony.percent
    offsets = x[:, :, None] - x[:, None]
    sizes = np.sqrt(np.einsum("sijd,sijd->sij", offsets, offsets).max(axis=(1, 2)))
    if not (yield from all_converged(sizes, options.r_conv)):
        return
    if options.growth and len(colony) < options.max_swarms:
        fresh = colony.add(min(options.added, options.max_swarms - len(colony)))
        colony.expect(len(colony))
        yield ADD(**colony.shown(), fresh=fresh, r_excl=colony.radius)
        if len(colony) == options.max_swarms and options.kept < options.particles:
            colony.keep_best_particles(options.kept)
            yield TRIM(**colony.shown())
    else:
        colony.expect(min(colony.peaks + 1, MOST_PEAKS))
        worst = yield from worst_swarm(colony)
        yield from restart(colony, worst, RESTART_WORST)


def send_scouts(colony: Colony) -> Part[None]:
    """The best of a few random points becomes the worst swarm's attractor, if it is better."""
    worst = int(colony.fg.argmax())
    scouts = colony.box.sample(colony.dice, colony.options.scouts)
    yield SEND(scout_points=scouts, loser=worst)
    scouts, values = yield scouts
    k = values.argmin()
    if values[k] < colony.fg[worst]:
        owner = worst, colony.leader[worst]
        colony.p[owner] = colony.g[worst] = scouts[k]
        colony.fp[owner] = colony.fg[worst] = values[k]
        yield FIND(**colony.shown(), find=scouts[k], f_find=values[k])
    else:
        yield NO_FIND(find=scouts[k], f_find=values[k])


def send_to_sleep(colony: Colony) -> Part[None]:
    """A swarm that has long not been the best skips its next flight."""
    colony.outshone += 1
    colony.outshone[colony.fg.argmin()] = 0
    colony.asleep = colony.outshone >= colony.options.sleep_after
    if np.count_nonzero(colony.asleep):
        colony.outshone[colony.asleep] = 0
        yield SLEEP(asleep=colony.asleep)


def remove_a_stray(colony: Colony) -> Part[None]:
    """A swarm that stays far behind the best has found no peak, so none can be free."""
    options = colony.options
    behind = colony.fg - colony.fg[colony.fg.argmin()] > options.gap
    colony.lag = (colony.lag + 1) * behind
    stray = int(colony.lag.argmax())
    if colony.lag[stray] < options.remove_after:
        yield COUNT(lag=colony.lag)
        return
    yield STRAY(loser=stray)
    colony.remove(stray)
    colony.expect(colony.peaks - 1)
    colony.exploring = False
    yield REMOVE(**colony.shown(), asleep=colony.asleep, r_excl=colony.radius)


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
        **overview(v),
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
        **overview(v),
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
        **overview(v),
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
    derive=overview,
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
