"""Evaluations that our CMA-ES and the `cma` package need on Rosenbrock's function.

    python -m benchmarks.cma_es [RUNS]

Both start from the same points with the same σ and population, and are otherwise left at their
defaults. Each runs without and with the active update, which is the default of both.
A run counts until it first gets below TARGET. Some runs end in the local minimum that
the function has from d = 4 on, so the cost is all evaluations divided by the successful runs.
"""

import itertools
import sys
import warnings
from collections.abc import Callable

import numpy as np

import stochopt
from stochopt.engine import Array

TARGET = 1e-8
SIGMA = 0.2
ALLOWED_RATIO = 1.5

Objective = Callable[[Array], float]


class ReachedError(Exception):
    """Ends a run at the evaluation that meets the target."""


def ours(fun: Objective, x0: Array, side: float, seed: int, active: bool) -> None:
    bounds, options = [(-side, side)] * len(x0), {"sigma": SIGMA, "active": active}
    stochopt.minimize(fun, bounds, "cma-es", x0=x0, seed=seed, tol=1e-11, options=options)


def theirs(fun: Objective, x0: Array, side: float, seed: int, active: bool) -> None:
    with warnings.catch_warnings(action="ignore"):  # it asks for Matplotlib
        import cma

    options = {"bounds": [-side, side], "seed": seed, "tolfun": 1e-11, "verbose": -9}
    cma.CMAEvolutionStrategy(x0, SIGMA * 2 * side, options | {"CMA_active": active}).optimize(fun)


def attempt(solve: Callable[..., None], dim: int, seed: int, active: bool) -> tuple[int, bool]:
    problem, count = stochopt.problem("rosenbrock", dim), 0
    side = problem.bounds[0][1]

    def counted(x: Array) -> float:
        nonlocal count
        count += 1
        if (value := float(problem(x))) < TARGET:
            raise ReachedError
        return value

    try:
        x0 = np.random.default_rng([dim, seed]).uniform(-side, side, dim)
        solve(counted, x0, side, seed, active)
    except ReachedError:
        return count, True
    return count, False


def main(runs: int) -> int:
    ratios = []
    for dim, active in itertools.product((2, 10), (False, True)):
        costs, case = [], f"d = {dim:<2}  {'active' if active else 'plain':<6}"
        for name, solve in (("stochopt", ours), ("cma", theirs)):
            counts, solved = np.array([attempt(solve, dim, k + 1, active) for k in range(runs)]).T
            costs.append(counts.sum() / solved.sum())
            print(
                f"{case}  {name:<8}  solved {solved.sum()} of {runs}, in a median of "
                f"{np.median(counts[solved > 0]):,.0f} evaluations; cost {costs[-1]:,.0f}"
            )
        ratios.append(costs[0] / costs[1])
        print(f"{case}  ratio {ratios[-1]:.2f} (allowed: {ALLOWED_RATIO})")
    return int(not all(ratio <= ALLOWED_RATIO for ratio in ratios))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 25))
