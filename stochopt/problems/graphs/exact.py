"""What can be proved about a task: its shortest route, or that it has none."""

import time
from typing import Any

import numpy as np

from stochopt.engine import Array, Indices
from stochopt.engine.checks import quoted
from stochopt.engine.spaces.graph import Graph

MOST_TO_VISIT = 45
MOST_FOR_A_CYCLE = 200
# Cities in a line have countless equal tours. The limit is on CPU time, which a busy machine
# does not use up any sooner.
_BRANCHES, _CPU_SECONDS = 200, 1.0
_LAST_RESORT_SECONDS = 10


class NoRoute(ValueError):
    def __init__(self, cause: str) -> None:
        super().__init__(f"There is no valid route: {cause}.")


def shortest_route(graph: Graph) -> Indices | None:
    """The optimum, or None where finding it would take too long. Raises NoRoute."""
    if not graph.complete:
        _check_edges(graph)
    if graph.visit_all:
        nodes = _through_all(graph) if graph.size <= MOST_TO_VISIT else None
    elif graph.closed:
        nodes = _cycle(graph) if graph.size <= MOST_FOR_A_CYCLE else None
    else:
        nodes = _follow(_paths(graph.costs, graph.start)[1], graph.goal)
    return None if nodes is None else np.pad(nodes, (0, graph.dim - len(nodes)), "edge")


def _check_edges(graph: Graph) -> None:
    """The causes that can be named, on a graph of any size."""
    names = [quoted(name) for name in graph.names]
    start, goal = names[graph.start], names[graph.goal]
    reached = np.isfinite(_paths(graph.costs, graph.start)[0])
    returning = np.isfinite(_paths(graph.costs.T, graph.goal)[0])
    edges = np.isfinite(graph.costs)
    neighbours = (edges | edges.T).sum(axis=1)
    for node in range(graph.size) if graph.visit_all else [graph.goal]:
        if not reached[node]:
            raise NoRoute(f"{names[node]} cannot be reached from {start}")
        if not returning[node]:
            raise NoRoute(f"{goal} cannot be reached from {names[node]}")
        passed_through = graph.closed or node not in (graph.start, graph.goal)
        if passed_through and neighbours[node] == 1 and graph.size > 2:
            raise NoRoute(f"{names[node]} has just one neighbour, so no route can pass through it")


def _paths(costs: Array, sources: Any) -> Any:
    """Dijkstra's distances and predecessors."""
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

    edges = csgraph_from_dense(np.ascontiguousarray(costs), null_value=np.inf)
    return dijkstra(edges, indices=sources, return_predecessors=True)


def _follow(predecessors: Indices, end: int) -> list[int]:
    nodes = [end]
    while predecessors[nodes[-1]] >= 0:
        nodes.append(int(predecessors[nodes[-1]]))
    return nodes[::-1]


def _cycle(graph: Graph) -> list[int]:
    """Out to one neighbour, and home from another by the shortest path between the two."""
    home = graph.start
    without = graph.costs.copy()
    without[:, home] = np.inf
    between, predecessors = _paths(without, None)
    lengths = graph.costs[home][:, None] + between + graph.costs[:, home]
    np.fill_diagonal(lengths, np.inf)
    first, last = divmod(int(lengths.argmin()), graph.size)
    if np.isinf(lengths[first, last]):
        raise NoRoute(f"no cycle of three or more nodes goes through {quoted(graph.names[home])}")
    return [home, *_follow(predecessors[first], last), home]


def _through_all(graph: Graph) -> list[int] | None:
    """Dantzig, Fulkerson and Johnson's way: choose edges, forbid any small loops, choose again."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse.csgraph import connected_components

    size, costs = graph.size, graph.costs.copy()
    two_way = graph.symmetric and size > 2
    # A path is a round trip that is closed by a free edge, which has to be taken.
    closing = sorted([graph.goal, graph.start]) if two_way else [graph.goal, graph.start]
    if not graph.closed:
        costs[*closing] = 0
    usable = np.isfinite(costs)
    tails, heads = np.nonzero(np.triu(usable) if two_way else usable)
    forced = (tails == closing[0]) & (heads == closing[1])
    prices = costs[tails, heads]
    prices *= 1e4 / (np.median(prices[prices > 0]) if prices.any() else 1.0)
    if prices.max() > 1e13 or prices[prices > 0].min(initial=1) < 1e-3:
        return None  # the solver's tolerances would blur such unlike costs

    leaves, enters = (ends == np.arange(size)[:, None] for ends in (tails, heads))
    rules = [
        LinearConstraint(leaves | enters, 2, 2)
        if two_way
        else LinearConstraint(np.concatenate([leaves, enters]), 1, 1)
    ]
    whole = np.ones(len(prices), dtype=int)
    limits: Any = {"mip_rel_gap": 0, "node_limit": _BRANCHES, "time_limit": _LAST_RESORT_SECONDS}
    deadline = time.thread_time() + _CPU_SECONDS
    while time.thread_time() < deadline:
        answer = milp(
            prices, integrality=whole, bounds=Bounds(forced, 1), constraints=rules, options=limits
        )
        if answer.status == 2:
            raise NoRoute("the edges allow no way through every node just once")
        if answer.status != 0:
            return None
        taken = np.asarray(answer.x) > 0.5
        chosen = np.zeros((size, size))
        chosen[tails[taken], heads[taken]] = 1
        loops, loop_of = connected_components(chosen, directed=False)
        if loops == 1:
            return _in_order(graph, tails[taken & ~forced], heads[taken & ~forced], two_way)
        inside = loop_of == np.arange(loops)[:, None]
        rules.append(LinearConstraint(inside[:, tails] & inside[:, heads], 0, inside.sum(1) - 1))
    return None


def _in_order(graph: Graph, tails: Indices, heads: Indices, two_way: bool) -> list[int]:
    onward = np.zeros((graph.size, graph.size), dtype=bool)
    onward[heads, tails] = two_way
    onward[tails, heads] = True
    nodes = [graph.start]
    while len(nodes) < graph.size:
        onward[:, nodes[-1]] = False
        nodes.append(int(onward[nodes[-1]].argmax()))
    return nodes + [graph.start] * graph.closed
