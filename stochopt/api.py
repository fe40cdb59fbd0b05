"""The Python interface. It follows SciPy's conventions."""

import inspect
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from stochopt.engine import Method, Problem
from stochopt.engine.checks import quoted
from stochopt.engine.driver import DEFAULT_TOL, Callback, Job, prepare, run
from stochopt.methods import find_method
from stochopt.problems.catalogue import built_in, to_problem
from stochopt.problems.continuous.restrictions import restrict
from stochopt.replay.export.trace import Trace, as_result, summary

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

Objective = Callable[[Any], Any] | str | Problem


def minimize(
    fun: Objective,
    bounds: Any = None,
    method: str | Method = "de",
    *,
    seed: Any = None,
    max_evals: int | None = None,
    tol: float | None = DEFAULT_TOL,
    x0: Any = None,
    constraints: Any = (),
    constraint_handling: str = "barrier",
    integrality: Any = None,
    maximize: bool = False,
    vectorized: bool = False,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> "OptimizeResult":
    """Search a box for the lowest value of `fun`.

    fun         a function of a point, a formula such as "x^2 + y^2", or a built-in or its name
    bounds      a (low, high) pair per coordinate, or SciPy's `Bounds`; a built-in has its own
    method      an id; `stochopt methods` lists them with their options
    seed        repeats a run exactly; if left out, the result reports the one that was drawn
    max_evals   the budget, 20,000·d by default, which is never exceeded
    tol         the method's convergence test; None turns it off
    x0          the start, or the first member of the first population
    constraints formulas such as "x + y <= 2", or SciPy's `NonlinearConstraint`, `LinearConstraint`
    constraint_handling  "barrier" never evaluates an infeasible point; "penalty" adds its mean
                violation, heavily weighted, to its value. Equalities need the penalty
    integrality true for each coordinate that must be a whole number
    maximize    look for the highest value instead
    vectorized  `fun` takes points as the columns of a (d, n) array
    callback    called after each generation with the best point or, if its parameter is named
                `intermediate_result`, with the result so far; it stops the run by returning
                True or raising StopIteration

    The result's `x` and `fun` are the best point ever evaluated, feasible points ranking first.
    Bad input raises ValueError.
    """
    job = _job(**locals())
    return as_result(summary(job, run(job, callback=_adapt(callback))))


def record(
    fun: Objective,
    bounds: Any = None,
    method: str | Method = "de",
    *,
    seed: Any = None,
    max_evals: int | None = None,
    tol: float | None = DEFAULT_TOL,
    x0: Any = None,
    constraints: Any = (),
    constraint_handling: str = "barrier",
    integrality: Any = None,
    maximize: bool = False,
    vectorized: bool = False,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Trace:
    """Make the same evaluations as `minimize`, and keep every step of the run."""
    return Trace(_job(**locals()), callback=_adapt(callback))


def problem(name: str, dim: int = 2, shift: Any = None, **parameters: Any) -> Any:
    """A built-in: callable, with `bounds`, its best value `f_opt` and a point `x_opt` that has it.

    `shift` moves the optimum from the centre of the box to the given point.
    """
    return built_in(name, dim, shift, **parameters)


def _job(**given: Any) -> Job:
    posed = to_problem(given["fun"], given["bounds"], given["vectorized"])
    method = find_method(given["method"], posed.space.name)
    rules = ("constraints", "constraint_handling", "integrality", "maximize")
    posed = restrict(posed, *(given[name] for name in rules))
    if given["x0"] is not None:
        posed = posed.starting_at(given["x0"])
    return prepare(method, posed, given["options"], given["seed"], given["max_evals"], given["tol"])


def _adapt(callback: Callable[..., Any] | None) -> Callback | None:
    if callback is None:
        return None
    if not callable(callback):
        raise ValueError(f"callback must be a function, not {quoted(callback)}.")
    try:
        wants_result = list(inspect.signature(callback).parameters) == ["intermediate_result"]
    except ValueError:  # some functions written in C have no signature
        wants_result = False

    def call(x: Any, fun: float, nfev: int, nit: int) -> bool:
        try:
            if wants_result:
                so_far = as_result({"x": x.copy(), "fun": fun, "nfev": nfev, "nit": nit})
                return bool(callback(intermediate_result=so_far))
            return bool(callback(x.copy()))
        except StopIteration:
            return True

    return call
