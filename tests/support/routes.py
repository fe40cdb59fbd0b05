"""Helpers for testing routes, written apart from the code that they check."""

from itertools import pairwise, permutations
from math import inf
from types import SimpleNamespace

import numpy as np

from stochopt.engine import driver
from stochopt.methods.aco.aco_steps import DEPOSIT, EVAPORATE, LIMIT
from stochopt.problems.graphs.network import Network

TASKS = ("round-trip", "path", "visit-all", "cycle")


def random_network(seed, size, density=1.0, symmetric=True):
    rng = np.random.default_rng(seed)
    costs = np.where(rng.random((size, size)) < density, rng.integers(0, 20, (size, size)), inf)
    if symmetric:
        costs = np.triu(costs) + np.triu(costs).T
    return Network(tuple(map(str, range(size))), costs)


def every_route(graph):
    """The length of each valid route, by exhaustive search."""
    between = [node for node in range(graph.size) if node not in (graph.start, graph.goal)]
    fewest = len(between) if graph.visit_all else 2 * (graph.start == graph.goal)
    costs, routes = graph.costs.tolist(), {}
    for count in range(fewest, len(between) + 1):
        for middle in permutations(between, count):
            route = (graph.start, *middle, graph.goal)
            if (length := sum(costs[a][b] for a, b in pairwise(route))) < inf:
                routes[route] = length
    return routes


def nodes_of(problem, route):
    return tuple(map(problem.space.names.index, problem.names_along(route.astype(int))))


def watch(job):
    """Every route of a run and its length, and the pheromone after each change."""
    seen, pheromone = [], []

    def step(step):
        if step.kind in (EVAPORATE, DEPOSIT, LIMIT):
            pheromone.append(step["_pheromone"].copy())

    watcher = SimpleNamespace(
        step=step, evaluated=lambda new, batch: seen.extend(new), end_of_generation=lambda: None
    )
    return SimpleNamespace(
        outcome=driver.run(job, lambda _: watcher),
        routes=np.array([each.point for each in seen]),
        lengths=np.array([each.value for each in seen]),
        pheromone=pheromone,
    )
