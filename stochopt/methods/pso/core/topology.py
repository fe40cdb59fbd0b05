"""Who hears whom in a swarm. But for `nearest`, the links ignore where the particles are."""

from dataclasses import replace
from itertools import count, islice, permutations
from math import isqrt
from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Chart, Dice, Indices, Part, Scope, StepKind, marks
from stochopt.methods.pso.core.options import IN_GROUPS, PsoOptions

INFORMED = 3
"""How many others a particle informs, in the random topology."""


class Network:
    """The neighbours of each particle, which some topologies change as the run goes on."""

    def __init__(self, options: PsoOptions, box: Box, dice: Dice) -> None:
        self.options, self.box, self.dice, self.topology = options, box, dice, options.topology
        self.order = np.arange(options.population)
        spans = {**dict.fromkeys(IN_GROUPS, options.group_size), "tree": options.degree}
        self.span = spans.get(self.topology, 1)
        self.relink()

    def start(self, points: Array) -> None:
        """Make the links that have to wait until the particles are scattered."""
        if self.topology == "random":
            self.neighbours = at_random(self.dice, len(points))
        elif self.topology == "nearest":
            self.link_nearest(points, 0)

    def rewire(self, generation: int, elapsed: float, points: Array, f_bests: Array) -> Part[None]:
        n = len(points)
        if self.topology == "growing-ring":
            if (reach := min(1 + int(elapsed * (n // 2)), n // 2)) > self.span:
                self.span = reach
                yield GROW(**self.relink())
        elif self.topology == "regrouping":
            if generation and generation % self.options.regroup_every == 0:
                self.order = self.dice.rng.permutation(n)
                yield REGROUP(**self.relink())
        elif self.topology == "nearest":
            self.link_nearest(points, elapsed)
            yield NEAREST(**self.shown())
        elif self.topology == "tree":
            places, self.order = self.order.argsort(), climb(self.order, f_bests, self.span)
            if len(climbers := np.flatnonzero(self.order.argsort() < places)):
                yield CLIMB(**self.relink(), climbers=climbers)

    def relink(self) -> dict[str, Any]:
        """Find the neighbours after a change of `order` or `span`. Returns `shown()`."""
        self.neighbours = neighbourhoods(self.topology, self.order, self.span)
        return self.shown()

    def link_nearest(self, points: Array, elapsed: float) -> None:
        self.span = min(2 + round(elapsed * (len(points) - 3)), len(points) - 1)
        self.neighbours = nearest(points / self.box.width, self.span)

    def shown(self) -> dict[str, Any]:
        """The fields of a step that shows the links."""
        links = {"order": self.order, "span": self.span, "_heard": self.neighbours}
        return {"wiring": self.topology, **links}


def neighbourhoods(topology: str, order: Indices, size: int) -> list[Indices]:
    """For each particle, those whom it hears: itself included, except in a tree.

    Groups are cut from `order`, `size` at a time. A ring reaches `size` places to each side, and
    a tree's nodes have `size` children. `Network` makes the random and the nearest links.
    """
    n = len(order)
    everyone = np.arange(n)
    if topology in IN_GROUPS:
        # The last group takes those who are left over.
        groups = np.split(order, range(size, n - size + 1, size))
        return [groups[min(place // size, len(groups) - 1)] for place in order.argsort().tolist()]
    if topology in ("ring", "growing-ring") and 2 * size + 1 < n:
        round_again = np.arange(-size, n + size) % n
        return [round_again[i : i + 2 * size + 1] for i in range(n)]
    if topology == "wheel":
        return [everyone, *(np.array([0, i]) for i in range(1, n))]
    if topology == "von-neumann":
        # A grid whose rows run on into each other, which suits any number of particles.
        across = isqrt(n)
        return [np.unique((i + np.array([-across, -1, 0, 1, across])) % n) for i in range(n)]
    if topology == "pyramid":
        return pyramid(n)
    if topology == "tree":
        return tree(order, size)
    return [everyone] * n


def at_random(dice: Dice, n: int) -> list[Indices]:
    """Each informs a few others, so some hear many and some only themselves."""
    heard = [[i] for i in range(n)]
    for listeners in dice.others(n, min(INFORMED, n - 1)).tolist():
        for speaker, listener in enumerate(listeners):
            heard[listener].append(speaker)
    return [np.sort(each) for each in heard]


def nearest(points: Array, k: int) -> list[Indices]:
    """Each hears itself and the k whose positions are nearest to its own."""
    heard = []
    for i, x in enumerate(points):
        distances = np.square(points - x).sum(axis=1)
        distances[i] = -1
        heard.append(np.sort(distances.argsort(kind="stable")[: k + 1]))
    return heard


def tree(order: Indices, degree: int) -> list[Indices]:
    """`order` fills the nodes level by level. Each hears only its parent, and the root itself."""
    parents = np.maximum(order.argsort() - 1, 0) // degree
    return list(order[parents, None])


def climb(order: Indices, f_bests: Array, degree: int) -> Indices:
    """From the root down, a node swaps with its best child if that is better."""
    order = order.copy()
    for node, first in enumerate(range(1, len(order), degree)):
        child = first + f_bests[order[first : first + degree]].argmin()
        if f_bests[order[child]] < f_bests[order[node]]:
            order[node], order[child] = order[child], order[node]
    return order


def stack(n: int) -> Indices:
    """The places of n balls in a three-sided pile, from the top: steps along its three edges."""
    places = ((a - b, b - c, c) for a in count() for b in range(a + 1) for c in range(b + 1))
    return np.array(list(islice(places, n)))


def pyramid(n: int) -> list[Indices]:
    """Each hears the balls that it touches: in its own layer, the one above and the one below."""
    places = stack(n)
    ball = {tuple(place): i for i, place in enumerate(places.tolist())}
    steps = np.array([(0, 0, 0), *{step[:3] for step in permutations((1, -1, 0, 0))}])
    around = (map(tuple, (place + steps).tolist()) for place in places)
    return [np.sort([ball[place] for place in each if place in ball]) for each in around]


# How a topology is shown

_MOST_LINKS = 1500
_EXPLAINED = {
    "groups": "The swarm is split into groups for good. No news passes between them.",
    "ring": "Each particle hears the one before it and the one after it, so news travels slowly.",
    "wheel": "Particle 1 is the hub and hears everyone. The others hear only the hub.",
    "von-neumann": "Each particle hears four others, as on a grid whose edges are joined.",
    "pyramid": "The particles are stacked like oranges, and each hears those that it touches.",
    "random": f"Each particle informs up to {INFORMED} others, drawn once. A link may be one-way.",
    "tree": "The particles sit in a tree, and each hears only the one above it.",
    "growing-ring": "The particles start in a ring, whose reach will grow until all hear all.",
    "regrouping": "The swarm starts in small groups, which will be dealt again and again.",
}


def network(v: Scope) -> dict[str, object]:
    """The links as pairs of particles, the groups, and seats on a circle for the chart."""
    topology, order, size, n = v.wiring, v.order, v.span, len(v.order)
    # The lists differ in length, so they are kept in the scope and not recorded.
    v.neighbours = heard = vars(v).pop("_heard", None) or neighbourhoods(topology, order, size)
    drawn = heard if sum(map(len, heard)) <= 2 * _MOST_LINKS else []
    links = {(min(i, k), max(i, k)) for i, others in enumerate(drawn) for k in others.tolist()}
    pairs = sorted((i, k) for i, k in links if i != k)
    link_from, link_to = np.array(pairs, dtype=int).reshape(-1, 2).T
    group, seats = np.full(n, -1), _on_circle(np.arange(n) / n)
    group = getattr(v, "_groups", group)
    if topology == "wheel":
        seats = np.vstack([[0, 0], _on_circle(np.arange(n - 1) / (n - 1))])
    elif topology == "tree":
        seats = _in_levels(n, size)[order.argsort()]
    elif topology == "pyramid":
        edges = stack(n) @ np.array([[-1, -1], [0.3, -1.3], [1, -0.85]])
        seats = 2 * (edges - edges.min(axis=0)) / np.ptp(edges, axis=0) - 1
    elif topology in IN_GROUPS and (groups := n // size) > 1:
        group = np.minimum(order.argsort() // size, groups - 1)
        turn = (order.argsort() - group * size) / np.bincount(group)[group]
        radius = min(0.36, 1.6 / groups)
        seats = (1 - radius) * _on_circle((group + 0.5) / groups) + radius * _on_circle(turn)
    return {
        "link_from": link_from,
        "link_to": link_to,
        "link_group": group[link_from],
        "group": group,
        "seats": seats,
        "others": len(heard[0]) - 1,
    }


def _on_circle(turns: Array) -> Array:
    return np.column_stack([np.sin(2 * np.pi * turns), np.cos(2 * np.pi * turns)])


def _in_levels(n: int, degree: int) -> Array:
    """The nodes of a tree, level by level."""
    levels: list[Array] = []
    while left := n - sum(map(len, levels)):
        width = min(degree ** len(levels), left)
        levels.append((2 * np.arange(width) + 1) / width - 1)
    heights = np.repeat(np.linspace(1, -1, len(levels)), list(map(len, levels)))
    return np.column_stack([np.concatenate(levels), heights])


_LINKS = marks.line(
    "points[link_from]",
    "points[link_to]",
    scale=0.6,
    opacity=0.7,
    group="link_group",
    legend="link",
)
NETWORK_CHART = Chart(
    "Who hears whom",
    (
        marks.line("seats[link_from]", "seats[link_to]", "past", opacity=0.55, group="link_group"),
        marks.line("seats[i]", "seats[heard]", when="flying"),
        marks.dots("seats", "member", group="group"),
        marks.dots("seats[i]", "target", when="flying", legend="moving"),
        marks.dots("seats[guide]", "chosen", when="flying", legend="its guide"),
    ),
    x_range=(-1.15, 1.15),
    y_range=(-1.15, 1.15),
    axes=False,
)


def rewiring(line: str, title: str, sentence: str, event: str | None = None) -> StepKind:
    return StepKind(
        line,
        title,
        sentence,
        marks=(_LINKS,),
        panel=NETWORK_CHART,
        derive=network,
        ends_trial=True,
        event=event,
    )


LINK = {
    name: rewiring("start", "The neighbourhoods", f"{text} Distance plays no part in the links.")
    for name, text in _EXPLAINED.items()
}
GROW = rewiring(
    "rewire",
    "The ring grows",
    "The ring now reaches {span} places to each side, so every particle hears {others} others. "
    "News spreads faster from here on.",
    "Rewiring",
)
REGROUP = rewiring(
    "rewire",
    "New groups",
    "The particles are shuffled and dealt into new groups of {span}. "
    "Each takes its own best along, so what one group has found reaches the others.",
    "Rewiring",
)
NEAREST = rewiring(
    "rewire",
    "The nearest neighbours",
    "In this generation each particle hears the {span} others that stand nearest to it. "
    "That number grows until all hear all.",
    "Rewiring",
)
CLIMB = replace(
    rewiring(
        "rewire",
        "Better particles climb",
        "From the root down, a particle changes places with its best child if that has the better "
        "personal best. The ringed ones have climbed a level.",
        "Rewiring",
    ),
    marks=(_LINKS, marks.dots("points[climbers]", "chosen", legend="climbs")),
    panel=replace(
        NETWORK_CHART, marks=(*NETWORK_CHART.marks, marks.dots("seats[climbers]", "chosen"))
    ),
)
