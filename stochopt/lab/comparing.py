"""`stochopt.compare`: an experiment from a script or a notebook."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from stochopt.api.scipy_arguments import read_bounds
from stochopt.engine import Box, Method, Problem, plain
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.stopping import AUTO
from stochopt.lab.analysis.summary import cautions
from stochopt.lab.plan.code import Code
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.idle import idle_settings
from stochopt.lab.plan.link import REPEATED, SINGLE
from stochopt.lab.plan.task import PYTHON, Task
from stochopt.lab.report.result import Comparison
from stochopt.lab.run.batch import carry_out
from stochopt.lab.run.packing import pack
from stochopt.methods import find_method, registry
from stochopt.problems.continuous.notation import bounds_text
from stochopt.problems.kind import FOLDER_VARIABLE

Known = dict[str, tuple[Any, Code]]
"""The user's functions or methods, by the ids that they have been given."""


def compare(
    functions: Any,
    methods: Any,
    *,
    runs: int = 30,
    max_evals: int | None = None,
    seed: int = 1,
    dim: Any = 2,
    out: str | PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **settings: Any,
) -> Comparison:
    """Run every method on every function, many times, as the lab does.

    functions   a list, or a dict whose keys are labels. Each is a text, such as "rastrigin" or
                "x^2 + |y| optimum=0", or `(callable, bounds)`, or that with its settings:
                `(callable, bounds, {"optimum": 0})`. The bounds are a (low, high) pair per
                coordinate; a lone pair serves every coordinate, in each `dim`
    methods     a list or such a dict. Each is a text, such as "de F=0.5", or your own
                `mine(f, lower, upper, rng, …)`, or `(method, options)`
    runs        per method, function and dimension
    max_evals   the budget of a run, 20,000·d by default
    seed        the same seed gives the same rows, on any number of workers
    dim         one dimension or a list, for the functions that have none of their own
    out         a CSV that gets each run as it finishes. The same call again completes it
    jobs        worker processes, one per core by default; or `scheduler`, a Dask address
    settings    those of an experiment: tol, shift, near, success, count_near, rotate, noise, bounds

    Bad input raises ValueError, as does an error in a run, with the original as its cause.
    """
    given = {"runs": runs, "seed": seed} | settings
    if max_evals is not None:
        given["max_evals"] = max_evals
    for name in given.keys() - SINGLE.keys():
        raise unknown("argument", name, [*SINGLE, "dim", "out", "jobs", "scheduler"])
    if out is not None and not isinstance(out, str | PathLike):
        raise ValueError(f"out must be the name of a file, not {quoted(out)}.")
    dims = tuple(map(REPEATED["dims"], [dim] if isinstance(dim, str) else np.ravel(dim).tolist()))
    own_functions, own_methods = Known(), Known()
    with _files_allowed():
        experiment = Experiment(
            tuple(_contender(*each, own_methods) for each in _labelled(methods, _is_method)),
            tuple(_task(*each, own_functions) for each in _labelled(functions, _is_function)),
            dims,
            **{name: SINGLE[name](value) for name, value in given.items()},
        )
        experiment = _with_near(experiment)
        experiment.check()
        for warning in idle_settings(experiment):
            warnings.warn(warning, stacklevel=2)
        path = None if out is None else Path(out).expanduser()
        result = Comparison(experiment, carry_out(experiment, path, jobs, scheduler))
    for warning in cautions(result.standings().groups):
        warnings.warn(warning, stacklevel=2)
    return result


@contextmanager
def _files_allowed() -> Iterator[None]:
    """`file=PATH` is relative to the working folder, here and in the workers."""
    unset = FOLDER_VARIABLE not in os.environ
    os.environ.setdefault(FOLDER_VARIABLE, str(Path.cwd()))
    try:
        yield
    finally:
        if unset:
            del os.environ[FOLDER_VARIABLE]


def _is_function(given: Any) -> bool:
    """Whether it is a function with its bounds, and not two or three functions."""
    if len(given) not in (2, 3) or not (callable(given[0]) or isinstance(given[0], str)):
        return False
    second = given[1]
    return not (isinstance(second, str) or (isinstance(second, tuple) and _is_function(second)))


def _is_method(given: Any) -> bool:
    return len(given) == 2 and isinstance(given[1], Mapping)


def _labelled(given: Any, is_one: Any) -> list[tuple[str, Any]]:
    """One alone stands for a list of one."""
    if isinstance(given, Mapping):
        return [(str(label), each) for label, each in given.items()]
    several = np.iterable(given) and not isinstance(given, str)
    if not several or (isinstance(given, tuple) and is_one(given)):
        given = [given]
    return [("", each) for each in given]


def _enrolled(thing: Any, name: str, known: Known) -> tuple[str, Code]:
    """Its id and its code. Two different things of one name get different ids."""
    ids = (name if copy == 1 else f"{name}-{copy}" for copy in count(1))
    found = next(each for each in ids if each not in known or known[each][0] is thing)
    if found not in known:
        known[found] = thing, pack(thing, name)
    return found, known[found][1]


def _contender(label: str, given: Any, known: Known) -> Contender:
    method, options = given if isinstance(given, tuple) and _is_method(given) else (given, {})
    settings = {**options, "label": label} if label else dict(options)
    if isinstance(method, str):
        read = Contender.read(method)
        return Contender.of(read.method, read.settings | settings)
    if not (callable(method) or isinstance(method, Method)):
        raise ValueError(
            f'A method is a text such as "de F=0.5", your own function, or (method, options), '
            f"not {quoted(given)}."
        )
    name = find_method(method).id
    name, code = _enrolled(method, f"my-{name}" if name in registry() else name, known)
    return Contender.of(name, settings, code)


def _task(label: str, given: Any, known: Known) -> Task:
    labelled = {"label": label} if label else {}
    if isinstance(given, str):
        read = Task.read(given)
        return Task.of(read.function, dict(read.settings) | labelled)
    if isinstance(given, Problem):
        raise ValueError(
            f'Write {given.name} as the lab does, such as "rastrigin dim=10" or "file=roads.csv".'
        )
    if not (isinstance(given, tuple | list) and _is_function(given)):
        raise ValueError(
            'A function is a text such as "rastrigin", or a Python function with its bounds, as in '
            f"(f, [(-5, 5), (-5, 5)]), not {quoted(getattr(given, '__name__', given))}."
        )
    function, bounds, settings = given[0], given[1], given[2] if given[2:] else {}
    if not isinstance(settings, Mapping):
        raise ValueError('After the bounds come the settings, such as {"optimum": 0}.')
    lone = isinstance(bounds, tuple | list) and len(bounds) == 2 and all(map(np.isscalar, bounds))
    box = Box([bounds] if lone else read_bounds(bounds, None))
    if not isinstance(settings.get("constraints", ""), str):
        raise ValueError('Here constraints are one text, such as "x1 + x2 <= 2; x1 >= 0".')
    if not box.width.all():
        raise ValueError("Here bounds cannot be equal. Fix that coordinate inside the function.")
    place = {"bounds": bounds_text(box.bounds)} | ({} if lone else {"dim": box.dim})
    settings = place | dict(settings) | labelled
    if isinstance(function, str):
        read = Task.read(function)
        return Task.of(read.function, dict(read.settings) | settings)
    name = re.sub(r"^mine$", "f", plain.name_of(function))[:40]
    name, code = _enrolled(function, name, known)
    return replace(Task.of(PYTHON + name, settings), code=code)


def _with_near(experiment: Experiment) -> Experiment:
    """`auto` samples a function, which whoever opens the results cannot do. So it is noted."""
    if experiment.near != AUTO or not experiment.dims:
        return experiment
    functions = (
        task.with_defaults(near=task.with_defaults(dim=experiment.dims[0]).suitable_near())
        if task.code and task.get("optimum") and not task.get("near")
        else task
        for task in experiment.functions
    )
    return replace(experiment, functions=tuple(functions))
