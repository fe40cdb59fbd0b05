"""SciPy's solvers, with their own defaults and stopping rules, under the driver's budget."""

import threading
from collections.abc import Callable
from importlib import import_module
from itertools import count
from typing import Any

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Box, Dice, Method, Options, Report, Search
from stochopt.engine.calling import Calling, Respond
from stochopt.engine.protocol import Failed

Solver = Callable[[Any, Callable[[Array], float], Callable[..., None], Box, Dice], Any]

# Some solvers refuse infinite values, and all of them square or subtract what they get.
LARGEST = 1e100
_BEST_BOX = "hyperrectangle containing the lowest function value found"
_ONE_DIRECT_AT_A_TIME = threading.RLock()  # its C code is not known to be re-entrant


def adapt(solver: Solver) -> Callable[[Box, Dice, Options], Search]:
    """A solver calls the objective itself, so the driver answers its calls."""

    def search(box: Box, dice: Dice, options: Options) -> Search:
        def solve(ask: Respond) -> Any:
            def objective(x: Array) -> float:
                _, value = ask(np.array(x, dtype=float))
                return float(min(max(value, -LARGEST), LARGEST))

            def iterated(*_: Any) -> None:
                ask(END_OF_GENERATION)

            return solver(import_module("scipy.optimize"), objective, iterated, box, dice)

        result = yield Calling(solve)
        if "iterations" in result:
            yield Report(nit=result.iterations)
        said = result.message if isinstance(result.message, str) else " ".join(result.message)
        said = said.replace(_BEST_BOX, "best box")  # DIRECT's own words overflow the last frame
        words = f"SciPy says: {said.rstrip('.')}."
        return words if result.success else Failed(words)

    return search


def _de(scipy: Any, f: Any, callback: Any, box: Box, dice: Dice) -> Any:
    # Scaling to the unit cube can round a start on the wall to just outside, which SciPy refuses.
    x0 = None if box.x0 is None else box.x0 + 1e-12 * ((box.lower + box.upper) / 2 - box.x0)
    return scipy.differential_evolution(f, box.bounds, x0=x0, seed=dice.rng, callback=callback)


def _dual_annealing(scipy: Any, f: Any, callback: Any, box: Box, dice: Dice) -> Any:
    start, calls = box.first_point(dice), count(1)

    def within_budget(x: Array) -> float:
        return float(f(x)) if next(calls) <= box.budget else LARGEST

    # It calls back only at a new best point, and only its result counts the iterations. So it must
    # end by itself, which it does a few calls after `maxfun`.
    result = scipy.dual_annealing(
        within_budget, box.bounds, x0=start, seed=dice.rng, callback=callback, maxfun=box.budget
    )
    result.iterations = result.nit
    return result


def _direct(scipy: Any, f: Any, callback: Any, box: Box, dice: Dice) -> Any:
    if box.x0 is not None:
        f(box.x0)  # DIRECT has no start of its own, but the point still counts as seen
    with _ONE_DIRECT_AT_A_TIME:
        # It reserves memory for its whole budget.
        return scipy.direct(f, box.bounds, maxfun=min(box.budget, 10**6), callback=callback)


def _nelder_mead(scipy: Any, f: Any, callback: Any, box: Box, dice: Dice) -> Any:
    start, limits = box.first_point(dice), {"maxfev": box.budget}
    return scipy.minimize(
        f, start, method="Nelder-Mead", bounds=box.bounds, callback=callback, options=limits
    )


def _method(id: str, name: str, solver: Solver, unit: str = "iteration", **more: Any) -> Method:
    units, parts = ("evaluations", unit), (solver, adapt)
    return Method(id, name, adapt(solver), listing=parts, stops_by_itself=True, units=units, **more)


SOLVERS = (
    _method("scipy-de", "SciPy: differential evolution", _de, "generation"),
    _method("scipy-dual-annealing", "SciPy: dual annealing", _dual_annealing, "new best"),
    _method("scipy-direct", "SciPy: DIRECT", _direct, random=False),
    _method("scipy-nelder-mead", "SciPy: Nelder–Mead", _nelder_mead, single_start=True),
)
