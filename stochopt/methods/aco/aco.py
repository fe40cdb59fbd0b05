"""Ant colony optimisation: Ant System (Dorigo et al. 1996), MAX–MIN (Stützle and Hoos 2000)."""

from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Dice,
    Indices,
    Method,
    Options,
    Problem,
    Search,
    option,
    share_option,
)
from stochopt.engine.spaces.graph import Graph
from stochopt.methods.aco.aco_steps import (
    AGREEMENT_CHART,
    DEPOSIT,
    EVAPORATE,
    LIMIT,
    NOTHING_TO_MARK,
    OPENING,
    PHEROMONE,
    START,
)
from stochopt.methods.aco.walk import ARRIVE, BEST_ROUTE, build_routes, walk

SHORTEST = 1e-200  # even a route of no length must leave a finite trail


class AcoOptions(Options):
    variant: Literal["max-min", "ant-system"] = option(
        "max-min",
        "Variant",
        "In MAX–MIN only the iteration's best ant deposits, and τ is kept within limits. "
        "In Ant System every ant deposits.",
    )
    ants: int = option(
        25,
        "Ants m",
        "The number of tours in an iteration.",
        low=1,
        high=10_000,
        slider=(1, 100, 1),
        more=True,
        members=True,
    )
    alpha: float = option(
        1.0,
        "Weight of pheromone α",
        "At 0, trails are ignored.",
        low=0,
        high=100,
        slider=(0, 5, 0.1),
    )
    beta: float = option(
        3.0, "Weight of nearness β", "At 0, costs are ignored.", low=0, high=100, slider=(0, 8, 0.1)
    )
    evaporation: float = share_option(
        0.2,
        "Evaporation ρ",
        "The share of the pheromone that is lost in each iteration.",
        slider=(0, 1, 0.01),
    )
    restarts: int = option(
        10,
        "Restarts",
        "How often a stuck ant starts again before it gives up its tour.",
        low=0,
        high=100,
        slider=(0, 30, 1),
        more=True,
    )
    Q: float | None = option(
        None,
        "Deposit κ, or Q",
        "A route gets this much pheromone, divided by its length. With none, it is chosen to "
        "suit a first τ of 1.",
        low=1e-12,
        high=1e12,
        more=True,
    )
    random_pheromone: float = option(
        0.0,
        "Random first pheromone",
        "Each edge starts with a random τ up to this. With 0, all start at 1.",
        low=0,
        high=1e12,
        slider=(0, 5, 0.5),
        more=True,
    )

    def check(self, problem: Problem) -> None:
        if self.variant == "max-min" and self.evaporation == 0:
            raise ValueError(
                "evaporation must be above 0 for max-min, whose limit is κ / (ρ · best). "
                "The variant ant-system can do without."
            )


def search(graph: Graph, dice: Dice, options: AcoOptions) -> Search:
    max_min, rho = options.variant == "max-min", options.evaporation
    pheromone, edges = first_pheromone(graph, dice, options.random_pheromone), graph.open_edges(0)
    log_nearness = nearness_logarithms(np.where(edges, graph.costs, np.inf), options.beta)
    fresh = pheromone[~edges] if graph.shortcut else None
    first = best = np.inf  # the shortest route of the first iteration, and of all
    may_exceed = bool(options.Q or options.random_pheromone)  # else no τ starts above the limit
    yield START(
        _graph=graph, _pheromone=pheromone, _open=edges, uneven=options.random_pheromone > 0
    )
    tours = 0
    while True:
        # On some graphs a shortcut opens during the run.
        if graph.shortcut and 0 <= tours - graph.shortcut.opens_after < options.ants:
            pheromone[~edges], edges = fresh, graph.open_edges(tours)
            log_nearness = nearness_logarithms(graph.costs, options.beta)
            yield OPENING(_pheromone=pheromone, _open=edges, opened=True)

        weights = edge_weights(pheromone, options.alpha, log_nearness)
        routes = yield from build_routes(graph, weights, dice, options.ants, options.restarts)
        routes, lengths = yield routes
        tours += options.ants
        yield ARRIVE.each(arrived=np.isfinite(lengths))

        # In MAX–MIN only the best ant deposits, and in Ant System all that arrived.
        winners = lengths.argsort(kind="stable")[: 1 if max_min else None]
        winners = winners[np.isfinite(lengths[winners])]
        if len(winners):
            best = min(best, max(lengths[winners[0]], SHORTEST))
            first = best if first == np.inf else first
            # The default κ makes the first deposits about as large as the starting τ of 1.
            kappa = options.Q or first * (rho if max_min else 1 / options.ants)

            pheromone *= 1 - rho
            yield EVAPORATE(_pheromone=pheromone)
            amounts = kappa / lengths[winners].clip(SHORTEST)
            deposit(pheromone, routes[winners], amounts, graph.symmetric)
            yield DEPOSIT(_pheromone=pheromone, _routes=routes, _marking=winners, _amounts=amounts)
            if max_min:
                most = min(kappa / rho / best, 1e300) if options.Q else first / best
                least = most / (2 * graph.size)
                raised = (pheromone < least).any(where=edges)
                lowered = may_exceed and (pheromone > 1.001 * most).any(where=edges)
                pheromone.clip(least, most, out=pheromone)
                yield LIMIT(
                    _pheromone=pheromone, raised=raised, lowered=lowered, least=least, most=most
                )
        else:
            yield NOTHING_TO_MARK()
        yield END_OF_GENERATION


def first_pheromone(graph: Graph, dice: Dice, most: float) -> Array:
    if not most:
        return np.ones_like(graph.costs)
    drawn = most * (1 - dice.rng.random(graph.costs.shape))
    return np.triu(drawn) + np.triu(drawn, 1).T if graph.symmetric else drawn


def nearness_logarithms(costs: Array, beta: float) -> Array:
    """ln ηᵝ, with η = 1 / cost. An edge of no cost counts as a tenth of the cheapest other."""
    exists = np.isfinite(costs)
    cheapest = costs.min(where=exists & (costs > 0), initial=np.inf)
    floor = np.log(cheapest) - np.log(10) if np.isfinite(cheapest) else 0.0
    return np.where(exists, -beta * np.maximum(np.log(costs), floor), -np.inf)


def edge_weights(pheromone: Array, alpha: float, log_nearness: Array) -> Array:
    """τᵅ ηᵝ, scaled so that each node's best edge has 1. Only a missing edge has 0."""
    logarithms = alpha * np.log(np.maximum(pheromone, 1e-100)) + log_nearness
    weights = np.exp(logarithms - logarithms.max(axis=1, keepdims=True))
    return np.where(np.isfinite(log_nearness), np.maximum(weights, 1e-290), 0.0)


def deposit(pheromone: Array, routes: Indices, amounts: Array, both_ways: bool) -> None:
    """Add each route's amount to its edges."""
    ants, steps = np.nonzero(routes[:, 1:] != routes[:, :-1])
    tails, heads = routes[ants, steps], routes[ants, steps + 1]
    np.add.at(pheromone, (tails, heads), amounts[ants])
    if both_ways:
        np.add.at(pheromone, (heads, tails), amounts[ants])


# How the search is shown


def code(options: AcoOptions) -> str:
    update = "    every ant adds κ / length to τ along its route  # deposit"
    if options.variant == "max-min":
        update = """    the best of them adds κ / length to τ along its route  # deposit
    keep τ within [τₘₐₓ / 2n, τₘₐₓ = κ / (ρ · best)]  # limit"""
    first = f"a random amount up to {options.random_pheromone:g}"
    return f"""
τ ← {first if options.random_pheromone else 1} on every edge  # start
repeat: each of m ants builds a route
        weigh each open edge by τᵅ ηᵝ, with η = 1 / cost  # weigh
        take one by roulette, and go on from there  # choose
        if no edge is open: start again  # stuck
        measure the route, and remember the best  # arrive
    τ ← (1 − ρ) τ on every edge  # evaporate
{update}
until the budget is spent  # stop
"""


ACO = Method(
    "aco",
    "Ant colony",
    search,
    AcoOptions,
    code=code,
    listing=(search, edge_weights, walk, deposit),
    scene=(BEST_ROUTE, *PHEROMONE),
    chart=AGREEMENT_CHART,
    evaluate=None,
    units=("tours", "iteration"),
    searches=(Graph.name,),
)
