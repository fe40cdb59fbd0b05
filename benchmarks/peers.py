"""Other libraries' versions of our methods, each set to work on Rastrigin."""

import contextlib
import logging
import tempfile
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from stochopt.problems.continuous.classic import rastrigin

EDGE = 5.12
Runner = Callable[[int, int, int], int]
"""Takes the dimension, the budget and a seed."""


class Peer(NamedTuple):
    library: str
    method: str
    """The id of our method that it is set against."""
    compiled: bool
    run: Runner


def scipy_de(vectorized: bool) -> Runner:
    def run(dim: int, budget: int, seed: int) -> int:
        mode = {"vectorized": True, "updating": "deferred"} if vectorized else {}
        result = import_module("scipy.optimize").differential_evolution(
            rastrigin,
            [(-EDGE, EDGE)] * dim,
            maxiter=budget // (15 * dim),
            polish=False,
            seed=seed,
            **mode,
        )
        return int((result.nit + 1) * 15 * dim)

    return run


def _pymoo(path: str, name: str, members: Callable[[int], int] | None) -> Runner:
    def run(dim: int, budget: int, seed: int) -> int:
        def evaluate(self: Any, x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = rastrigin(x.T)

        kind = type(
            "Rastrigin", (import_module("pymoo.core.problem").Problem,), {"_evaluate": evaluate}
        )
        algorithm = getattr(import_module(f"pymoo.algorithms.soo.nonconvex.{path}"), name)
        result = import_module("pymoo.optimize").minimize(
            kind(n_var=dim, xl=-EDGE, xu=EDGE),
            algorithm(**({"pop_size": members(dim)} if members else {})),
            ("n_eval", budget // 8),
            seed=seed,
        )
        return int(result.algorithm.evaluator.n_eval)

    return run


def _pyswarms(dim: int, budget: int, seed: int) -> int:
    logging.disable(logging.INFO)
    # It writes a log file wherever it is started.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        bounds = (np.full(dim, -EDGE), np.full(dim, EDGE))
        weights = {"c1": 1.496, "c2": 1.496, "w": 0.7298}
        swarm = import_module("pyswarms.single").GlobalBestPSO(20, dim, weights, bounds)
        swarm.optimize(lambda x: rastrigin(x.T), budget // 20, verbose=False)
    return budget // 20 * 20


def _nlopt_crs(dim: int, budget: int, seed: int) -> int:
    nlopt = import_module("nlopt")
    nlopt.srand(seed)
    solver = nlopt.opt(nlopt.GN_CRS2_LM, dim)
    solver.set_min_objective(lambda x, _: float(rastrigin(x)))
    solver.set_lower_bounds(-EDGE)
    solver.set_upper_bounds(EDGE)
    solver.set_maxeval(budget)
    solver.optimize(np.full(dim, 2.0))
    return int(solver.get_numevals())


class _ForPygmo:
    def __init__(self, dim: int) -> None:
        self.dim = dim

    def fitness(self, x: Any) -> list[float]:
        return [rastrigin(x)]

    def get_bounds(self) -> tuple[list[float], list[float]]:
        return [-EDGE] * self.dim, [EDGE] * self.dim


def _pygmo(name: str) -> Runner:
    def run(dim: int, budget: int, seed: int) -> int:
        pygmo = import_module("pygmo")
        population = pygmo.population(_ForPygmo(dim), 10 * dim, seed=seed)
        algorithm = pygmo.algorithm(getattr(pygmo, name)(gen=budget // (10 * dim), seed=seed))
        return int(algorithm.evolve(population).problem.get_fevals())

    return run


PEERS = (
    Peer("pymoo", "de", False, _pymoo("de", "DE", lambda dim: 10 * dim)),
    Peer("pymoo", "pso", False, _pymoo("pso", "PSO", lambda dim: 20)),
    Peer("pymoo", "ga", False, _pymoo("ga", "GA", lambda dim: 10 * dim)),
    Peer("pymoo", "es", False, _pymoo("es", "ES", None)),
    Peer("pymoo", "cma-es", False, _pymoo("cmaes", "CMAES", None)),
    Peer("pymoo", "nelder-mead", False, _pymoo("nelder", "NelderMead", None)),
    Peer("pymoo", "pattern-search", False, _pymoo("pattern", "PatternSearch", None)),
    Peer("pyswarms", "pso update=synchronous", False, _pyswarms),
    Peer("nlopt", "crs", True, _nlopt_crs),
    Peer("pygmo", "de", True, _pygmo("de")),
    Peer("pygmo", "jde", True, _pygmo("sade")),
    Peer("pygmo", "pso", True, _pygmo("pso")),
    Peer("pygmo", "ga", True, _pygmo("sga")),
    Peer("pygmo", "cma-es", True, _pygmo("cmaes")),
)
