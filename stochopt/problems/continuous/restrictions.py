"""Adds a user's constraints, whole-number coordinates and sense to a problem."""

import copy
from collections.abc import Callable, Iterator, Mapping
from numbers import Real
from typing import Any, get_args

import numpy as np

from stochopt.engine import Problem
from stochopt.engine.arrays import Mask
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.evaluation.constraints import Constraint, Constraints, Handling
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.continuous.function import real
from stochopt.problems.continuous.relations import read_constraints

_KEYS = ("type", "fun", "args", "jac")


def restrict(
    problem: Problem,
    constraints: Any = (),
    handling: Any = "barrier",
    integrality: Any = None,
    maximize: Any = False,
    weight: Any = None,
) -> Problem:
    """A built-in keeps its own constraints, and one that is maximised stays so."""
    if handling not in get_args(Handling):
        raise unknown("constraint handling", handling, get_args(Handling))
    weight = _read_weight(weight, handling)
    if len(senses := _read_senses(maximize)) > 1:
        problem = problem.with_senses(senses)
    maximize = all(senses)
    if not isinstance(constraints, list | tuple):
        constraints = [] if constraints is None else [constraints]
    integers = _read_integrality(integrality, problem) if isinstance(problem, BoxProblem) else None
    added = [each for given in constraints for each in _read(given, problem.dim, integers)]
    if not isinstance(problem, BoxProblem):
        if added or np.any(integrality):
            raise ValueError("Constraints and whole numbers need a problem on a box.")
        return problem.maximised() if maximize else problem
    if not (added or problem.constraints or maximize or integers is not None):
        return problem

    restricted = copy.copy(problem)
    restricted.maximize = problem.maximize or bool(maximize)
    restricted.integers = integers
    if every := (*(problem.constraints.each if problem.constraints else ()), *added):
        if handling == "barrier" and any(each.has_equality for each in every):
            raise ValueError(
                "An equality leaves no room behind a barrier: set constraint handling to penalty."
            )
        restricted.constraints = Constraints(every, handling, weight)
    if handling != "barrier" and (kept := [c for g in constraints for c in _kept(g, problem.dim)]):
        restricted.shield = Constraints(tuple(kept))
    _keep_true_optima(restricted, same_sense=restricted.maximize == problem.maximize)
    return restricted


def _read_senses(maximize: Any) -> tuple[bool, ...]:
    given = list(maximize) if np.iterable(maximize) else [maximize or False]
    if not (given and all(np.ndim(each) == 0 and each in (0, 1) for each in given)):
        raise ValueError(
            f"maximize must be True or False, or one for each objective, not {quoted(maximize)}."
        )
    return tuple(map(bool, given))


def _read_weight(weight: Any, handling: str) -> float | None:
    if weight is None:
        return None
    if handling != "penalty":
        raise ValueError(f"A penalty's weight needs constraint handling penalty, not {handling}.")
    if isinstance(weight, bool) or not (isinstance(weight, Real) and 0 < float(weight) < np.inf):
        raise ValueError(f"A penalty's weight must be a number above 0, not {quoted(weight)}.")
    return float(weight)


def _keep_true_optima(problem: Problem, same_sense: bool) -> None:
    def allowed(point: Any) -> bool:
        whole = problem.integers is None or not np.any(point[problem.integers] % 1)
        return whole and not (problem.constraints and problem.constraints.violation(point))

    with np.errstate(all="ignore"):
        kept = [p for p in (() if problem.optima is None else problem.optima) if allowed(p)]
    if same_sense and kept:
        problem.optima = np.array(kept)
    else:
        problem.optima = problem.f_opt = None


def _read(given: Any, dim: int, integers: Mask | None) -> Iterator[Constraint]:
    if isinstance(given, str):
        yield from read_constraints(given, dim, integers)
        return
    if isinstance(given, Mapping):
        yield _from_dictionary(given)
        return
    if not (hasattr(given, "lb") and hasattr(given, "ub")):
        raise ValueError(
            "A constraint must be a formula such as 'x + y <= 2', a dictionary, a "
            f"NonlinearConstraint or a LinearConstraint, not {quoted(given)}."
        )
    lower, upper = np.asarray(given.lb, float), np.asarray(given.ub, float)
    if not hasattr(given, "A"):
        yield Constraint(_checked(getattr(given, "fun", lambda x: x)), lower, upper)
    elif given.A.shape[1] != dim:
        raise ValueError(f"A LinearConstraint needs {dim} columns, not {given.A.shape[1]}.")
    else:
        yield Constraint(given.A.dot, lower, upper)


def _from_dictionary(given: Mapping[str, Any]) -> Constraint:
    """As in SciPy, "ineq" asks for fun(x) ≥ 0. No method needs a constraint's `jac`."""
    for key in given:
        if key not in _KEYS:
            raise unknown("key of a constraint", key, _KEYS)
    if (kind := str(given.get("type")).lower()) not in ("eq", "ineq"):
        raise ValueError("A constraint's type must be 'ineq', for fun(x) >= 0, or 'eq'.")
    args = given.get("args", ())
    fun = _checked(given.get("fun"), tuple(args) if np.iterable(args) else (args,), no_bool=True)
    return Constraint(fun, 0.0, 0.0 if kind == "eq" else np.inf)


def _checked(fun: Any, args: tuple[Any, ...] = (), no_bool: bool = False) -> Callable[[Any], Any]:
    if not callable(fun):
        raise ValueError(f"A constraint's fun must be a function, not {quoted(fun)}.")

    def numbers(point: Any) -> Any:
        values = real(returned := fun(point, *args))
        # As a number, False would be a 0, which satisfies fun(x) ≥ 0.
        if returned is None or values.dtype.kind in "US" or (no_bool and values.dtype == bool):
            raise ValueError(f"A constraint's fun must return numbers, not {quoted(returned)}.")
        return values

    return numbers


def _kept(given: Any, dim: int) -> Iterator[Constraint]:
    """The entries of a constraint that have `keep_feasible`. As in SciPy, no equality has."""
    if np.any(keep := getattr(given, "keep_feasible", False)):
        for each in _read(given, dim, None):
            kept = np.asarray(keep, bool) & (each.lower != each.upper)
            lower, upper = np.where(kept, each.lower, -np.inf), np.where(kept, each.upper, np.inf)
            yield Constraint(each.fun, lower, upper)


def _read_integrality(integrality: Any, problem: BoxProblem) -> Mask | None:
    if integrality is None:
        return None
    try:
        integers = np.broadcast_to(np.asarray(integrality, float) != 0, problem.dim)
    except (TypeError, ValueError):
        raise ValueError(
            f"integrality needs a true or false for each of the {problem.dim} coordinates, "
            f"not {quoted(integrality)}."
        ) from None
    for axis, (low, high) in enumerate(problem.bounds):
        if integers[axis] and np.ceil(low) > high:
            raise ValueError(f"Coordinate x{axis + 1} has no whole number in [{low:g}, {high:g}].")
    return integers if integers.any() else None
