"""What the multi-swarm methods do: notice a change, keep swarms apart, and test convergence."""

import numpy as np

from stochopt.engine import Array, Ask, Either, Part, Scope, StepKind, marks
from stochopt.methods.multiswarm.swarms import Swarms, survey
from stochopt.methods.shared.change_detection import ChangeDetector, look_step


def change_detector(swarms: Swarms) -> ChangeDetector:
    return ChangeDetector(swarms.best, LOOK)


def refresh(swarms: Swarms) -> Part[None]:
    yield from swarms.refresh()
    yield REFRESH(**swarms.shown(), memories=swarms.p)


def exclusion_radius(peaks: int, dim: int) -> float:
    """Half the side of a peak's share of the box, in per cent."""
    return float(50 / peaks ** (1 / dim))


def excluded(swarms: Swarms, radius: float) -> Part[list[int]]:
    """Of every two swarms whose attractors are closer than the radius, the worse."""
    g = swarms.g / swarms.percent
    offsets = g[:, None] - g
    squares = np.einsum("std,std->st", offsets, offsets)
    first, second = (squares < radius * radius).nonzero()
    values, losers = swarms.fg.tolist(), []
    for s, t in zip(first.tolist(), second.tolist(), strict=True):
        if s < t and s not in losers and t not in losers:
            winner, loser = (s, t) if values[s] <= values[t] else (t, s)
            losers.append(loser)
            yield EXCLUDE(winner=winner, loser=loser, distance=squares[s, t] ** 0.5, r_excl=radius)
    return losers


def all_converged(sizes: Array, radius: float) -> Part[bool]:
    """Whether every swarm is smaller than the radius, so that none is looking for new peaks."""
    widest = sizes.argmax()
    settled = bool(sizes[widest] < radius)
    yield CONVERGENCE(settled=settled, sizes=sizes, widest=widest, r_conv=radius)
    return settled


def worst_swarm(swarms: Swarms) -> Part[list[int]]:
    """Anti-convergence gives up the worst swarm, unless it is the only one."""
    if len(swarms) == 1:
        return []
    worst = int(swarms.fg.argsort(kind="stable")[-1])  # among equals, never the one counted best
    yield GIVE_UP(loser=worst)
    return [worst]


def restart(swarms: Swarms, rows: list[int], step: StepKind) -> Part[None]:
    if rows:
        swarms.restart(rows)
        yield step(**swarms.shown(), fresh=rows)


# How the rules are shown

LOOK = look_step()
REFRESH = StepKind(
    "refresh",
    "Refresh the memories",
    "All {remembered} memories are evaluated again, and each swarm picks its attractor anew. "
    "The best is now swarm {names[top]:nth}'s, at {strengths[top]:value}.",
    marks=(
        marks.dots("memories", "memory", group="colours", scale=0.7, legend="memory p"),
        marks.dots("attractors[top]", "chosen", label="swarm {names[top]:nth}"),
    ),
    derive=lambda v: {"remembered": v.memories[..., 0].size, **survey(v)},
    ends_trial=True,
)

_LOSER = marks.dots(
    "attractors[loser]", "worst", label="swarm {names[loser]:nth}: {strengths[loser]:value}"
)
EXCLUDE = StepKind(
    "exclude",
    "Exclusion",
    "Two attractors are {distance}% of the box apart, less than {r_excl}%. Swarm "
    "{names[loser]:nth}'s {strengths[loser]:value} is no better than {strengths[winner]:value}, "
    "so that swarm has to leave.",
    marks=(
        marks.ellipse(
            "attractors[winner]", "territory", group="names[winner]", fill=0.2, loose=True
        ),
        marks.line("attractors[winner]", "attractors[loser]"),
        marks.dots(
            "attractors[winner]",
            "chosen",
            label="swarm {names[winner]:nth}: {strengths[winner]:value}",
        ),
        _LOSER,
    ),
    event="Exclusion",
)


def _sizes(v: Scope) -> dict[str, object]:
    flying = v.points[:, : getattr(v, "neutral", None)]
    return {
        "converged": (v.sizes < v.r_conv).sum(),
        "low_corners": flying.min(axis=1),
        "high_corners": flying.max(axis=1),
    }


_EXTENTS = (
    marks.rectangle(
        "low_corners",
        "high_corners",
        group="names",
        scale=0.6,
        opacity=0.7,
        legend="swarm's extent",
    ),
    marks.rectangle(
        "low_corners[widest]",
        "high_corners[widest]",
        group="names[widest]",
        scale=1.4,
        fill=0.08,
        label="{sizes[widest]}%",
    ),
)
_SETTLED = "Have all the swarms converged?"
CONVERGENCE = Either(
    "settled",
    StepKind(
        "converge",
        "Still searching",
        "Swarms that have shrunk below {r_conv}% of the box: {converged} of {swarm_count}. Swarm "
        "{names[widest]:nth} spans {sizes[widest]}%, so a new peak can still be found.",
        marks=_EXTENTS,
        derive=_sizes,
        ends_trial=True,
        ask=Ask(_SETTLED, answer="No"),
    ),
    StepKind(
        "converge",
        "All swarms have converged",
        "Even the widest swarm spans only {sizes[widest]}% of the box, less than {r_conv}%. "
        "No swarm is looking for new peaks any more.",
        marks=_EXTENTS,
        derive=_sizes,
        ask=Ask(_SETTLED, answer="Yes"),
    ),
)
GIVE_UP = StepKind(
    "converge",
    "Anti-convergence",
    "Swarm {names[loser]:nth} has the worst attractor, at {strengths[loser]:value}. "
    "It gives up its place, to go and look for a better peak.",
    marks=(_LOSER,),
    event="Anti-convergence",
)


def newcomers(v: Scope) -> dict[str, object]:
    size = v.points.shape[1]
    return {
        "fresh_points": v.points[v.fresh].reshape(-1, v.dim),
        "fresh_colours": np.repeat(v.names[v.fresh], size),
        **survey(v),
    }


NEWCOMERS = marks.dots("fresh_points", "chosen", group="fresh_colours", legend="fresh start")


def restart_step(line: str) -> StepKind:
    return StepKind(
        line,
        "A fresh start",
        "The particles of {whose} {names[fresh]:nth} forget everything, and are scattered over "
        "the whole box.",
        marks=(NEWCOMERS,),
        derive=lambda v: {"whose": "swarm" + "s" * (len(v.fresh) > 1), **newcomers(v)},
        ends_trial=True,
    )
