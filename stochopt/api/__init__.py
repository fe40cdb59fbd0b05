"""The Python interface. It follows SciPy's conventions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from os import PathLike
from typing import TYPE_CHECKING, Any

from stochopt.api.callbacks import with_callback
from stochopt.api.calls import timed
from stochopt.api.derivatives import read_jac, with_gradient
from stochopt.api.fixed import without_fixed_axes
from stochopt.api.ghost import with_ghost
from stochopt.api.log.file import opened
from stochopt.api.log.replay import replayed, seed_in
from stochopt.api.scipy_arguments import (
    check_options,
    explains_scipy_keywords,
    read_bounds,
    read_seed,
    with_args,
)
from stochopt.engine import Method, Problem
from stochopt.engine.driver import Callback, run
from stochopt.engine.job import DEFAULT_TOL, Job, prepare
from stochopt.exercises.catalogue import exercise_for
from stochopt.methods import find_method
from stochopt.problems.catalogue import built_in, to_problem
from stochopt.problems.continuous.restrictions import restrict
from stochopt.problems.noise.modifier import as_simulation
from stochopt.replay.export.trace import Trace, as_result, summary
from stochopt.replay.sampler import Sampler

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

Objective = Callable[[Any], Any] | str | Problem


@explains_scipy_keywords
def minimize(
    fun: Objective,
    bounds: Any = None,
    method: str | Method | Callable[..., Any] = "de",
    *,
    args: Any = (),
    jac: Any = None,
    seed: Any = None,
    rng: Any = None,
    max_evals: int | None = None,
    tol: float | str | None = DEFAULT_TOL,
    x0: Any = None,
    constraints: Any = (),
    constraint_handling: str = "barrier",
    penalty_weight: float | None = None,
    integrality: Any = None,
    maximize: bool | Sequence[bool] = False,
    vectorized: bool = False,
    noisy: bool = False,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    log: str | PathLike[str] | None = None,
) -> "OptimizeResult":
    """Search a box for the lowest value of `fun`.

    fun         a function of a point, a formula such as "x^2 + y^2", or a built-in or its name
    bounds      a (low, high) pair per coordinate, or SciPy's `Bounds`; a built-in has its own.
                Equal bounds fix a coordinate
    method      an id; `stochopt methods` lists them with their options. Or your own function
                `mine(f, lower, upper, rng, …)`, which calls `f(x)` for its values
    args        further arguments of a Python function, which is called as `fun(x, *args)`
    jac         for cg, the gradient as `jac(x, *args)`, or True if `fun` returns (value, gradient).
                It costs no evaluations, and the result's `njev` counts it
    seed, rng   either repeats a run exactly: a whole number, or a NumPy generator to draw one
                from. If left out, the result reports the one that was drawn
    max_evals   the budget, 20,000·d by default, which is never exceeded
    tol         the convergence test. "auto", the default, does not depend on the function's scale,
                and claims success only for an answer that it has checked to be a local minimum;
                a number is a fixed tolerance; None is no test
    x0          the start, or the first member of the first population
    constraints formulas such as "x + y <= 2", or SciPy's dictionaries, `NonlinearConstraint`
                and `LinearConstraint`
    constraint_handling  "barrier" never evaluates an infeasible point; "penalty" adds its mean
                violation, weighted, to its value; "feasible-first" ranks it below every feasible
                point, by its violation. Equalities cannot have a barrier
    penalty_weight  per unit of mean violation. If left out, it is heavy, and raised if need be
    integrality true for each coordinate that must be a whole number
    maximize    look for the highest value instead; for several objectives, a list says which
    vectorized  `fun` takes points as the columns of a (d, n) array
    noisy       `fun` is random, as a simulation is. The result's `x` is then a recommendation,
                `fun` the mean of fresh evaluations there, and `fun_error` its standard error, all
                within the budget. Every method then has the option `repeats`
    callback    called after each generation as `callback(xk)`, `callback(xk, convergence)` or
                `callback(intermediate_result)`; it stops the run by returning True or raising
                StopIteration
    options     the method's own settings; one that has no effect gives a warning
    log         a CSV file, to which each value is appended as it arrives. The same call again
                replays the file without calling `fun`, and goes on where it ends

    Without noise, the result's `x` and `fun` are the best point ever evaluated, feasible points
    ranking first. Bad input raises ValueError.
    """
    with _posed(locals()) as (job, call, _):
        return as_result(summary(job, run(job, callback=call)))


@explains_scipy_keywords
def record(
    fun: Objective,
    bounds: Any = None,
    method: str | Method | Callable[..., Any] = "de",
    *,
    args: Any = (),
    jac: Any = None,
    seed: Any = None,
    rng: Any = None,
    max_evals: int | None = None,
    tol: float | str | None = DEFAULT_TOL,
    x0: Any = None,
    constraints: Any = (),
    constraint_handling: str = "barrier",
    penalty_weight: float | None = None,
    integrality: Any = None,
    maximize: bool | Sequence[bool] = False,
    vectorized: bool = False,
    noisy: bool = False,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    log: str | PathLike[str] | None = None,
) -> Trace:
    """Make the same evaluations as `minimize`, and keep every step of the run."""
    with _posed(locals(), shown=True) as (job, call, sampler):
        exercise = exercise_for(job.method.id) if job.method.source else None
        return Trace(job, with_ghost(job, exercise, dict(job.options)), call, sampler)


def problem(name: str, dim: int | None = None, shift: Any = None, **parameters: Any) -> Any:
    """A built-in: callable, with `bounds`, its best value `f_opt` and a point `x_opt` that has it.

    A landscape has 2 coordinates unless `dim` says otherwise.
    `shift` moves the optimum from the centre of the box to the given point.
    """
    return built_in(name, dim, shift, **parameters)


@contextmanager
def _posed(
    given: dict[str, Any], shown: bool = False
) -> Iterator[tuple[Job, Callback | None, Sampler | None]]:
    """The run that these arguments ask for. Its log, if it has one, is open within the block."""
    with nullcontext() if given["log"] is None else opened(given["log"]) as log:
        if log and given["seed"] is None and given["rng"] is None:
            given = given | {"seed": seed_in(log)}
        job, call = _job(**given)
        job, sampler = timed(job) if shown else (job, None)
        with replayed(log, job, given) if log else nullcontext(job) as job:
            yield job, call, sampler


def _job(**given: Any) -> tuple[Job, Callback | None]:
    fun, jac = read_jac(given["jac"], with_args(given["fun"], given["args"]), given["args"])
    space = find_method(given["method"]).searches[0]
    posed = to_problem(fun, read_bounds(given["bounds"], given["x0"]), given["vectorized"], space)
    method = find_method(given["method"], posed.space.name)
    rules = ("constraints", "constraint_handling", "integrality", "maximize", "penalty_weight")
    posed = restrict(posed, *(given[name] for name in rules))
    if given["noisy"]:
        posed = as_simulation(posed)
    if given["x0"] is not None:
        posed = posed.starting_at(given["x0"])
    check_options(given["options"], method)
    seed = read_seed(given["seed"], given["rng"])
    method = without_fixed_axes(with_gradient(method, posed, jac), posed.space)
    job = prepare(method, posed, given["options"], seed, given["max_evals"], given["tol"])
    return with_callback(given["callback"], job)
