"""Other libraries as plug-ins, set to use their whole budget as ours do."""

import sys
import warnings
from typing import Any

import numpy as np
from scipy.optimize import Bounds, differential_evolution

import stochopt
from stochopt.engine import Array, Box, Dice, Search

SIGMA = 0.2


def import_cma() -> Any:
    with warnings.catch_warnings(action="ignore"):  # it asks for Matplotlib
        import cma
    return cma


@stochopt.method("cma-package", "The cma package, with IPOP restarts")
def cma_package(box: Box, dice: Dice) -> Search:
    """Its starts and its σ are those of `cma-es`."""
    cma = import_cma()
    options: dict[str, Any] = {"bounds": [box.lower, box.upper], "verbose": -9}
    while True:
        options["seed"] = 1 + dice.index(2**31)
        strategy = cma.CMAEvolutionStrategy(box.first_point(dice), SIGMA * box.width[0], options)
        while not strategy.stop():
            asked = strategy.ask()
            _, values = yield np.array(asked)
            strategy.tell(asked, values.tolist())
            yield stochopt.END_OF_GENERATION
        options["popsize"] = 2 * strategy.popsize


def cma_package_model(f: Any, lower: Array, upper: Array, rng: np.random.Generator) -> None:
    """The cma package, with its quadratic model and IPOP restarts."""
    cma = import_cma()
    cma.fitness_models.SurrogatePopulationSettings.logging_push = False  # it would write files
    options = {"bounds": [lower, upper], "verbose": -9, "seed": int(rng.integers(1, 2**31))}
    sigma = SIGMA * (upper[0] - lower[0])
    cma.fmin_lq_surr2(f, lambda: rng.uniform(lower, upper), sigma, options, restarts=20)


def scipy_de_tol_0(f: Any, lower: Array, upper: Array, rng: np.random.Generator) -> None:
    """SciPy's DE, with tol = 0.

    Its usual test is relative to f, to which BBOB adds up to ±1,000. It would stop early.
    """
    bounds = Bounds(lower, upper)
    differential_evolution(f, bounds, seed=rng, tol=0, maxiter=sys.maxsize, polish=False)
