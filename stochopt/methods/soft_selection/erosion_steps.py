"""How erosion is shown: the trap test, the splits, the Gaussians and the worn landscape."""

import numpy as np

from stochopt.engine import Ask, Chart, Either, Problem, Scope, StepKind, marks
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.views import Backdrop
from stochopt.methods.shared.roulette import shares_of


def overview(v: Scope) -> dict[str, object]:
    return {"focus": np.array([v.lower, v.upper])}


def close_up(v: Scope, margin: float = 0.0) -> dict[str, object]:
    """The population, with room for a mutation or for `margin`, a share of the box."""
    reach = (margin or 2 * v.sigma) * (v.upper - v.lower)
    corners = np.array([v.points.min(axis=0) - reach, v.points.max(axis=0) + reach])
    return {"focus": corners.clip(v.lower, v.upper)}


def eroded_backdrop(tree: Tree, problem: Problem) -> Backdrop:
    """The landscape less the rows of `gaussians`, never below zero fitness, in its own values."""

    def bell(axis: int) -> Tree:
        offset = ("+", ("x", axis), ("neg", ("column", axis)))
        return ("exp", ("*", ("^", ("*", offset, ("over", ("column", 2 + axis))), 2), -0.5))

    depth = ("rows", "+", "gaussians", ("*", bell(0), ("column", 4), bell(1)))
    height = ("+", ("*", tree, -problem.sign), ("neg", depth))
    # `floor` is a table of one number, so that there is no floor until it has been set.
    worn = ("max", height, ("rows", "max", "floor", ("column", 0)))
    return Backdrop(("*", worn, -problem.sign), outline=tree, worn=True)


def _window(v: Scope) -> dict[str, object]:
    then, now = v.history[0], v.history[-1]
    low, high = then * (1 - v.stagnation), then * (1 + v.stagnation)
    return {
        "then": then,
        "now": now,
        "recent": np.column_stack([np.arange(-v.window, 1), v.history]),
        "band": [[-v.window, low], [0, high]],
    }


def _trapped(v: Scope) -> dict[str, object]:
    nothing = np.empty((0, v.dim))
    clusters = np.zeros(len(v.points), dtype=int)
    return {"clusters": clusters, "cuts_from": nothing, "cuts_to": nothing, **_window(v)}


_WINDOW = Chart(
    "Best fitness",
    (
        marks.rectangle("band[0]", "band[1]", "trial", fill=0.2, scale=0.3, legend="trap band"),
        marks.path("recent", "member", scale=0.7),
        marks.dots("recent[window]", "helper", scale=1.4, label="now"),
    ),
    x="generations",
)
_STUCK = "Is the population trapped?"
_COMPARED = "Over {window} generations the best fitness has gone from {then} to {now}."
TRAP = Either(
    "stuck",
    StepKind(
        "trap",
        "Not trapped",
        _COMPARED
        + " A trap would mean that it is positive, and within {stagnation:percent} of what it was.",
        panel=_WINDOW,
        derive=_window,
        ends_trial=True,
        ask=Ask(_STUCK, answer="No"),
    ),
    StepKind(
        "trap",
        "Trapped",
        _COMPARED + " That is within {stagnation:percent}, so the population counts as trapped.",
        panel=_WINDOW,
        derive=_trapped,
        event="Trap",
        ask=Ask(_STUCK, answer="Yes"),
    ),
)


_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _split(v: Scope) -> dict[str, object]:
    group = v.points[v.members]
    clusters = v.clusters.copy()
    clusters[v.members[v.above]] = clusters.max() + 1
    margin = 0.005 * (v.upper - v.lower)
    box = np.array([group.min(axis=0) - margin, group.max(axis=0) + margin])
    cut = box.copy()
    cut[:, v.axis] = group[:, v.axis].mean() if v.axis < 2 else np.nan
    return {
        "clusters": clusters,
        "group_box": box,
        "group_size": len(group),
        "cuts_from": np.vstack([v.cuts_from, cut[0]]),
        "cuts_to": np.vstack([v.cuts_to, cut[1]]),
        "cut": group[:, v.axis].mean(),
        "axis_name": f"x{v.axis + 1}".translate(_LOWERED),
        **close_up(v, 0.01),
    }


_CLUSTERS = marks.dots("points", "member", group="clusters", scale=1.25, legend="colour: cluster")
SPLIT = StepKind(
    "crunch",
    "Crunch",
    "These {group_size} members spread most along {axis_name}, by {spread:percent} of the box. "
    "That is not below {cluster:percent}, so they are split at their mean, {cut}.",
    marks=(marks.rectangle("group_box[0]", "group_box[1]", dash=True, fill=0.07, scale=0.6),),
    keep=(marks.line("cuts_from", "cuts_to", scale=1.3, legend="split"), _CLUSTERS),
    derive=_split,
)


def _fitted(v: Scope) -> dict[str, object]:
    # Crunch returns its clusters in an order of its own, so each is found again by its centre.
    means = np.array([v.points[v.clusters == k].mean(axis=0) for k in range(len(v.centres))])
    colours = np.abs(v.centres[:, None] - means).sum(axis=2).argmin(axis=1)
    return {"bell_colours": colours, "bells": len(means), **close_up(v, v.min_deviation)}


_BELLS = marks.ellipse(
    "centres", "deviations", group="bell_colours", fill=0.12, legend="Gaussian, at 1σ"
)
FIT = StepKind(
    "fit",
    "Fit the Gaussians",
    "Clusters: {bells}. Each gives a Gaussian with its mean and its deviations, "
    "widened to at least {min_deviation:percent} of the box.",
    marks=(_BELLS,),
    keep=(_CLUSTERS,),
    derive=_fitted,
)


def _eroded(v: Scope) -> dict[str, object]:
    used, before = v.weights > 0, v.before["fitness"]
    new = np.column_stack([v.centres, v.deviations, v.weights])[used]
    order = np.argsort(-before)
    return {
        "gaussians": np.vstack([getattr(v, "gaussians", new[:0]), new]),
        "removed": 1 - v.fitness.sum() / before.sum(),
        "bars_before": before[order],
        "bars_after": v.fitness[order],
        "shares": shares_of(v.fitness),
        "top_fitness": v.fitness.max(),
    }


ERODE = StepKind(
    "erode",
    "Erode",
    "The depths α, written at the centres, remove all the fitness that they can with no member "
    "below zero. That is {removed:percent} of it. Dashes show the old hills.",
    marks=(
        marks.ellipse("centres", "deviations", group="bell_colours", scale=0.6),
        marks.text("centres", labels="weights"),
    ),
    clears=True,
    panel=Chart(
        "Fitness",
        (
            marks.bars("bars_before", "past", fill=0.35, legend="before"),
            marks.bars("bars_after", "member", legend="after"),
        ),
        x="member, by rank",
    ),
    derive=_eroded,
    ends_trial=True,
    event="Erosion",
)
