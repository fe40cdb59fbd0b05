"""Convergence tests that prove nothing on the edge of forbidden ground.

A method words its `converged` as one of these, and a run that ends on such an edge then fails.
"""

from typing import cast

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.problem import Problem
from stochopt.engine.spaces.box import Box

NEAR = 1e-4
"""More than the gap that these methods leave, relative to a coordinate beyond 1."""


class StallsOnEdges(str):
    """The method cannot slide along any edge."""


class StallsOnSlants(StallsOnEdges):
    """The method steps along the axes, so it can slide along an edge that follows them."""


def may_have_stalled(test: StallsOnEdges, problem: Problem, point: Array, tol: float) -> bool:
    """Whether this feasible point touches such an edge. Only the constraints are called."""
    box, constraints = cast(Box, problem.space), problem.constraints
    if not (constraints and box.dim > 1):
        return False
    reach = np.maximum(NEAR * np.minimum(np.maximum(np.abs(point), 1), box.width), 2 * tol)
    if problem.integers is not None:
        reach = np.where(problem.integers, 1, reach)
    steps = np.vstack([np.diag(reach), -np.diag(reach)])
    for step in steps:
        beyond = box.clip(point + step)
        if not (violation := constraints.violation(beyond)):
            continue
        if not isinstance(test, StallsOnSlants):
            return True
        # The edge slants if a step along another axis leads back towards allowed ground.
        sideways = box.clip(beyond + steps[steps @ step == 0])
        if any(constraints.violation(each) < violation for each in sideways):
            return True
    return False
