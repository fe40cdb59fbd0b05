"""SciPy's solvers, with their own defaults and stopping rules, under the driver's budget."""

import threading
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

from stochopt.engine import END_OF_GENERATION, Array, Box, Dice, Method, Options, Search
from stochopt.engine.calling import Calling, Respond
from stochopt.engine.protocol import GaveUp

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
        said = result.message if isinstance(result.message, str) else " ".join(result.message)
        said = said.replace(_BEST_BOX, "best box")  # DIRECT's own words overflow the last frame
        words = f"SciPy says: {said.rstrip('.')}."
        return words if result.success else GaveUp(words)

    return search


def _de(scipy: Any, f: Any, callback: Any, box: Box, dice: Dice) -> Any:
    # Scaling to the unit cube can round a start on the wall to just outside, which SciPy refuses.
    x0 = None if box.x0 is None else box.x0 + 1e-12 * ((box.lower + box.upper) / 2 - box.x0)
    return scipy.differential_evolution(f, box.bounds, x0=x0, seed=dice.rng, callback=callback)


def _dual_annealing(scipy: Any, f: Any, callback: Any, box: Box, dice: Dice) -> Any:
    start = box.first_point(dice)
    return scipy.dual_annealing(f, box.bounds, x0=start, seed=dice.rng, callback=callback)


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
    _method("scipy-dual-annealing", "SciPy: dual annealing", _dual_annealing),
    _method("scipy-direct", "SciPy: DIRECT", _direct, random=False),
    _method("scipy-nelder-mead", "SciPy: Nelder–Mead", _nelder_mead, single_start=True),
)
