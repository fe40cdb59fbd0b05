"""Arguments as SciPy's users write them: accepted, or refused with the one to use."""

import functools
import inspect
from collections.abc import Callable, Mapping, Sized
from typing import Any, ParamSpec, TypeVar

import numpy as np

from stochopt.engine import Method, Problem
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.warning import warn
from stochopt.methods import searching
from stochopt.problems.continuous.function import Misfit

P = ParamSpec("P")
T = TypeVar("T")

_REPLACEMENTS = {
    "func": "Use fun.",
    "maxiter": "Use max_evals, which counts evaluations, not iterations.",
    "maxfev maxfun": "Use max_evals.",
    "popsize": "Use options={'population': N}, which counts members, not members per coordinate.",
    "mutation": "Use options={'F': 0.8} with de.",
    "recombination": "Use options={'CR': 0.5} with de.",
    "strategy": "Use options={'mutation': 'rand/1', 'crossover': 'bin'} with de.",
    "atol ftol xtol gtol fatol xatol": "Use tol.",
    "workers": "Use vectorized=True, and share out the columns of its argument yourself.",
    "init": "Use x0, which sets the first point.",
    "initial_simplex": "Use options={'initial_simplex': vertices} with nelder-mead.",
    "initial_temp": "Use options={'start_temperature': T} with sa.",
    "polish minimizer_kwargs": "To polish, run method='nelder-mead' with x0=result.x.",
    "disp": "Use callback to print the progress.",
    "return_all": "Use record to keep every step.",
    "random_state": "Use seed or rng.",
    "updating": "Our de always replaces its members after a whole generation.",
    "jac": "Give jac as an argument, beside options.",
    "hess hessp": "No method takes second derivatives. cg takes the first, as jac.",
    "keep_feasible": "Set it on the constraint. No point outside the bounds is ever evaluated.",
}
_ADVICE = {name: advice for names, advice in _REPLACEMENTS.items() for name in names.split()}


def explains_scipy_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """Answer an unknown keyword with the one to use, and a wrong method with the right ones."""
    known = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name in (name for name in keywords if name not in known):
            if name in _ADVICE:
                raise ValueError(f"There is no argument {quoted(name)}. {_ADVICE[name]}")
            error = unknown("argument", name, known)
            raise ValueError(f"{error} A method's own settings go in options.")
        try:
            return function(*arguments, **keywords)
        except Misfit as misfit:
            methods = ", ".join(searching(misfit.space))
            raise ValueError(f"{misfit} choose from: {methods}.") from None

    return checked


def check_options(options: Any, method: Method) -> None:
    """SciPy's `minimize` has some of the same keywords among its options."""
    for name in options if isinstance(options, Mapping) else ():
        if name in _ADVICE and name not in method.options.specs():
            raise ValueError(f"{method.id} has no option {quoted(name)}. {_ADVICE[name]}")


def with_args(fun: Any, args: Any) -> Any:
    """`fun` with its further arguments in place."""
    if args is None or (isinstance(args, tuple) and not args):
        return fun
    if isinstance(fun, Problem) or not callable(fun):
        raise ValueError("args is for a Python function. A formula or a built-in takes none.")
    if not isinstance(args, tuple):
        args = _as_tuple(fun, args)

    @functools.wraps(fun)
    def bound(x: Any) -> Any:
        return fun(x, *args)

    return bound


def _as_tuple(fun: Any, args: Any) -> tuple[Any, ...]:
    """SciPy's `minimize` takes a list as one argument, and its global optimisers unpack it."""
    if not (isinstance(args, list | np.ndarray) and np.iterable(args)):
        return (args,)
    readings = [each for each in ((args,), tuple(args)) if _takes(fun, each)]
    if len(readings) != 1:
        raise ValueError("args must be a tuple: (a, b) for two arguments, or ([a, b],) for one.")
    return readings[0]


def _takes(fun: Any, args: tuple[Any, ...]) -> bool:
    try:
        inspect.signature(fun).bind(None, *args)
    except (TypeError, ValueError):
        return False
    return True


def read_seed(seed: Any, rng: Any) -> Any:
    """One of NumPy's sources of randomness is asked for a seed, which the result reports."""
    if seed is not None and rng is not None:
        raise ValueError("seed and rng mean the same: give only one.")
    given = rng if seed is None else seed
    if isinstance(given, np.random.RandomState):
        return int(given.randint(2**32, dtype=np.int64))
    if isinstance(given, np.random.SeedSequence | np.random.BitGenerator):
        return np.random.default_rng(given)
    return given


def read_bounds(bounds: Any, x0: Any) -> Any:
    """A scalar `Bounds` serves every coordinate of `x0`; (lowers, uppers) is noticed."""
    if hasattr(bounds, "lb"):
        scalar = np.size(bounds.lb) == np.size(bounds.ub) == 1
        count = len(x0) if scalar and isinstance(x0, Sized) and np.iterable(x0) else 0
        return [(np.ravel(bounds.lb)[0], np.ravel(bounds.ub)[0])] * count or bounds
    try:
        rows = np.array(bounds, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return bounds
    if rows.ndim != 2 or len(rows) != 2 or not (rows[0] < rows[1]).all():
        return bounds
    hint = (
        "The bounds look like (lowers, uppers), but are read as a (low, high) pair per "
        "coordinate. Write list(zip(lowers, uppers)) or Bounds(lowers, uppers)."
    )
    if rows.shape[1] != 2:
        raise ValueError(hint)
    # Two coordinates can be read either way, so the kind of brackets has to tell.
    widths, pairs = rows[:, 1] - rows[:, 0], isinstance(next(iter(bounds)), tuple)
    if widths.min() < 0 or not widths.any() or not (widths.all() or pairs):
        raise ValueError(hint)
    if not widths.all() or (isinstance(bounds, tuple) and not pairs):
        warn(hint)
    return bounds
