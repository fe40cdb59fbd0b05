"""Who hears whom in a swarm. The links are social: they ignore where the particles are."""

from math import isqrt
from typing import Literal

import numpy as np

from stochopt.engine import Array, Chart, Indices, Scope, StepKind, marks

Topology = Literal["global", "groups", "ring", "wheel", "von-neumann", "growing-ring", "regrouping"]
IN_GROUPS = ("groups", "regrouping")
_MOST_LINKS = 1500


def neighbourhoods(topology: str, order: Indices, size: int) -> list[Indices]:
    """For each particle, those whom it hears, itself included.

    Groups are cut from `order`, `size` at a time. A ring reaches `size` places to each side.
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
    return [everyone] * n


# How a topology is shown

_EXPLAINED = {
    "groups": "The swarm is split into groups for good. No news passes between them.",
    "ring": "Each particle hears the one before it and the one after it, so news travels slowly.",
    "wheel": "Particle 1 is the hub and hears everyone. The others hear only the hub.",
    "von-neumann": "Each particle hears four others, as on a grid whose edges are joined.",
    "growing-ring": "The particles start in a ring, whose reach will grow until all hear all.",
    "regrouping": "The swarm starts in small groups, which will be dealt again and again.",
}


def network(v: Scope) -> dict[str, object]:
    """The links as pairs of particles, the groups, and seats on a circle for the chart."""
    topology, order, size, n = v.wiring, v.order, v.span, len(v.order)
    v.neighbours = heard = neighbourhoods(topology, order, size)  # ragged, so not for the tape
    drawn = heard if sum(map(len, heard)) <= 2 * _MOST_LINKS else []
    pairs = [(i, k) for i, others in enumerate(drawn) for k in others.tolist() if k > i]
    link_from, link_to = np.array(pairs, dtype=int).reshape(-1, 2).T
    group, seats = np.full(n, -1), _on_circle(np.arange(n) / n)
    if topology == "wheel":
        seats = np.vstack([[0, 0], _on_circle(np.arange(n - 1) / (n - 1))])
    elif topology in IN_GROUPS and (count := n // size) > 1:
        group = np.minimum(order.argsort() // size, count - 1)
        turn = (order.argsort() - group * size) / np.bincount(group)[group]
        radius = min(0.36, 1.6 / count)
        seats = (1 - radius) * _on_circle((group + 0.5) / count) + radius * _on_circle(turn)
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


def _wiring(line: str, title: str, sentence: str, event: str | None = None) -> StepKind:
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
    name: _wiring("start", "The neighbourhoods", f"{text} Distance plays no part in the links.")
    for name, text in _EXPLAINED.items()
}
GROW = _wiring(
    "rewire",
    "The ring grows",
    "The ring now reaches {span} places to each side, so every particle hears {others} others. "
    "News spreads faster from here on.",
    "Rewiring",
)
REGROUP = _wiring(
    "rewire",
    "New groups",
    "The particles are shuffled and dealt into new groups of {span}. "
    "Each takes its own best along, so what one group has found reaches the others.",
    "Rewiring",
)
