"""NSGA-II's order: first by front, then by crowding distance."""

from typing import NamedTuple

import numpy as np

from stochopt.engine import Array, Dice, Either, Indices, Part, Scope, StepKind, marks
from stochopt.engine.spaces.objectives import bounded
from stochopt.methods.pareto.population import place, twice


class Ranked(NamedTuple):
    points: Array
    values: Array
    fronts: Indices
    """0 for the undominated, 1 for those that only they dominate, and so on."""
    crowding: Array


def select(points: Array, values: Array, size: int, dice: Dice, spread: bool) -> Part[Ranked]:
    """Keep whole fronts while they fit, and of the next one its least crowded members."""
    import moocore

    fronts = moocore.pareto_rank(values)  # 0: undominated; 1: dominated only by front 0; …
    crowding = crowding_distances(values, fronts) if spread else np.zeros(len(values))
    order = np.lexsort((dice.rng.random(len(values)), -crowding, fronts))
    kept, dropped = order[:size], order[size:]
    last = fronts[kept[-1]]
    splits = len(dropped) > 0 and fronts[dropped[0]] == last

    yield SORT(
        points=points, _values=values, _fronts=fronts, _crowding=crowding, merged=len(dropped) > 0
    )
    yield PEEL.each(front_number=np.arange(last + 1))
    if spread:
        yield CROWD(front_number=last if splits else 0, splits=splits)
    if len(dropped):
        yield CUT(dropped=dropped, cut=splits * (1 + spread))
    ranked = Ranked(points[kept], values[kept], fronts[kept], crowding[kept])
    yield PARENTS(
        points=ranked.points,
        _values=ranked.values,
        _fronts=ranked.fronts,
        _crowding=ranked.crowding,
    )
    return ranked


def crowding_distances(values: Array, fronts: Indices) -> Array:
    """The gaps between each point's two neighbours on its front, summed over the objectives.

    A gap is a share of the front's extent, so units do not matter. The ends of a front get ∞.
    """
    distances = np.zeros(len(values))
    sizes = np.bincount(fronts)
    ends = sizes.cumsum() - 1
    starts = ends - sizes + 1
    for k, objective in enumerate(bounded(values).T):
        # Along a front the second objective falls, so ties are ordered backwards there too.
        order = np.lexsort(((-1) ** k * np.arange(len(values)), objective, fronts))
        line = objective[order]
        extent = (line[ends] - line[starts]).repeat(sizes)
        gaps = np.zeros(len(line))
        gaps[1:-1] = line[2:] - line[:-2]
        gaps[starts] = gaps[ends] = np.inf
        # An objective in which a front's members all agree says nothing about who is crowded.
        distances[order] += np.divide(gaps, extent, out=np.zeros(len(line)), where=extent > 0)
    distances[sizes[fronts] == 1] = np.inf
    return distances


# How the ranking is shown

_GREY = 8
"""The colour of members whose front is not known yet. The fronts take the colours before it."""
MEMBERS = twice(
    "points", "spots", "member", group="colours", link="member", legend="member, coloured by front"
)
CHILDREN = twice("children", "child_spots", "candidate", link="child", legend="child", loose=True)
_LAYERS = marks.line(
    "layer_from", "layer_to", "member", group="layer_colours", scale=0.5, pane=True
)


def _along(v: Scope, front: int) -> Indices:
    """The members of a front, from left to right."""
    members = (v._fronts == front).nonzero()[0]
    return members[v._values[members, 0].argsort(kind="stable")]


def _unsorted(v: Scope) -> dict[str, object]:
    none = {"children": np.full((v.population, v.dim), np.nan)}
    none["child_spots"] = np.full((v.population, 2), np.nan)
    return place(v) | none | {"colours": np.full(len(v.points), _GREY)}


def _peel(v: Scope) -> dict[str, object]:
    done = v._fronts <= v.front_number
    order = np.lexsort((v._values[:, 0], v._fronts))[: done.sum()]
    joined = (np.diff(v._fronts[order]) == 0).nonzero()[0]
    left, right = order[joined], order[joined + 1]
    peeled = _along(v, v.front_number)
    return {
        "colours": np.where(done, v._fronts % _GREY, _GREY),
        "layer_from": v.spots[left],
        "layer_to": v.spots[right],
        "layer_colours": v._fronts[left] % _GREY,
        "peeled": peeled,
        "placed": done.sum(),
    }


def _boxes(v: Scope) -> dict[str, object]:
    members = _along(v, v.front_number)
    places = v.spots[members] if v._values.shape[1] == 2 else np.empty((0, 2))
    inner = members[1:-1][: len(places)]
    tightest = inner[v._crowding[inner].argsort()[:1]]
    at = np.isin(inner, tightest)
    return {
        "box_from": places[:-2],
        "box_to": places[2:],
        "tight_from": places[:-2][at],
        "tight_to": places[2:][at],
        "tightest": tightest,
        "peeled_size": len(members),
        "places": v.population - (v._fronts < v.front_number).sum(),
    }


SORT = Either(
    "merged",
    StepKind(
        "sort",
        "Who is best?",
        "With several objectives no single point is best. But one point dominates another if it "
        "is worse in no objective and better in one. That is enough to sort them.",
        derive=_unsorted,
    ),
    StepKind(
        "sort",
        "Parents and children together",
        "{members} points compete for {population} places. A child has no advantage over a parent.",
        derive=_unsorted,
    ),
)
PEEL = StepKind(
    "sort",
    "Peel off front {front_number:nth}",
    "Of the points that were left, none dominates the ringed ones. They are front "
    "{front_number:nth}. That makes {placed} ranked, for {population} places.",
    marks=twice("points[peeled]", "spots[peeled]", "chosen", scale=0.9),
    keep=(_LAYERS,),
    derive=_peel,
)
_BOXES = marks.rectangle(
    "box_from", "box_to", "first", scale=0.4, fill=0.1, pane=True, legend="crowding box"
)
_TIGHTEST = (
    marks.rectangle("tight_from", "tight_to", "first", scale=0.8, fill=0.3, pane=True),
    *twice("points[tightest]", "spots[tightest]", "chosen", label="most crowded"),
)
_DISTANCE = (
    "A member's box reaches to its two neighbours. Width plus height, as shares of the front's, "
    "is its crowding distance. The ends get ∞."
)
CROWD = Either(
    "splits",
    StepKind("crowd", "Crowding on front 1", _DISTANCE, marks=(_BOXES, *_TIGHTEST), derive=_boxes),
    StepKind(
        "crowd",
        "Crowding decides",
        "Front {front_number:nth} has {peeled_size} members, and room for {places}. " + _DISTANCE,
        marks=_TIGHTEST,
        keep=(_BOXES,),
        derive=_boxes,
        event="Crowding decides",
    ),
)


def _cut(sentence: str) -> StepKind:
    dropped = twice("points[dropped]", "spots[dropped]", "rejected", scale=0.8, legend="dropped")
    return StepKind("cut", "Cut", sentence, marks=dropped)


CUT = Either(
    "cut",
    _cut("The best fronts fill the {population} places exactly. The other points are dropped."),
    _cut("Front {front_number:nth} does not fit, so lots are drawn. Any worse front goes whole."),
    _cut("Front {front_number:nth} loses its most crowded members. Any worse front goes whole."),
)
PARENTS = StepKind(
    "cut",
    "The parents",
    "These {population} points will be the parents. Each keeps its front, shown by its colour, "
    "and its crowding distance.",
    derive=lambda v: place(v) | {"colours": v._fronts % _GREY},
    clears=True,
    ends_trial=True,
)
