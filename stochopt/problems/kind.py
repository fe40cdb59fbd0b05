"""What a kind of problem declares, so that lessons, races, the lab and the commands can pose it.

A function is a text: a built-in's name, a formula, a packed graph. One kind claims it.
How its problems are evaluated, scored and drawn is declared by their `Problem`.
"""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from stochopt.engine import Options, Problem
from stochopt.engine.job import EVALS_PER_DIM, Job
from stochopt.engine.options import Spec
from stochopt.problems.modifier import Modifier, modified

FOLDER_VARIABLE = "STOCHOPT_FILES"
"""Where a function such as `file=PATH` is looked for. The commands set it; a server never does."""


def named_file(function: str, prefix: str) -> Path:
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        raise ValueError(
            f"{prefix}PATH works on the command line only, and on a Dask worker whose "
            f"{FOLDER_VARIABLE} names the experiment's folder."
        )
    return Path(folder, Path(function.removeprefix(prefix).strip('"')).expanduser())


class Posed(NamedTuple):
    problem: Problem
    parameters: Options
    query: dict[str, str]
    """`function`, and those of the kind's `keys` that are in use."""


class Call(NamedTuple):
    """Of a function of the library."""

    name: str
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]


class InPython(NamedTuple):
    """The arguments of `record` that pose a problem, and an expression for its answer."""

    problem: str | Call
    further: dict[str, Any]
    answer: str = "trace.result.x"


class Limit(NamedTuple):
    evaluations: int
    reason: str


class Suite(NamedTuple):
    """Functions that the lab judges together, by the share of targets that runs reach.

    Each has the parameter `instance`, which is the number of the run unless it is given.
    """

    name: str
    """Stands for all of them."""
    groups: dict[str, tuple[str, ...]]
    """The functions, under the titles of their groups."""
    targets: tuple[float, ...]
    """Errors, in falling order. A run ends at the last, and has no other convergence test."""

    @property
    def functions(self) -> list[str]:
        return [name for group in self.groups.values() for name in group]


class Kind(ABC):
    name: str
    space: str
    """As in a method's `searches`."""
    line_up: tuple[str, ...]
    """The contenders with which a race opens."""
    place_keys: tuple[str, ...] = ()
    """Settings that only make sense on the function for which they were chosen."""
    kept_as: tuple[str, ...] = ()
    """How a function begins that stays in a visitor's session, out of the lab's reach."""
    in_code: Callable[..., Problem] | None = None
    """The class that poses a Python function with bounds, if it is not a plain `Function`."""
    suite: Suite | None = None
    wanted: str = ""
    """What to type for a problem of this kind, if one can be typed."""

    @cached_property
    def modifiers(self) -> tuple[Modifier, ...]:
        return ()

    @property
    def modifier_specs(self) -> dict[str, Spec]:
        return {key: spec for each in self.modifiers for key, spec in each.options.specs().items()}

    @property
    def keys(self) -> tuple[str, ...]:
        """The settings that a link may have besides the function's parameters."""
        return (*self.place_keys, *self.modifier_specs)

    @abstractmethod
    def built_ins(self) -> dict[str, str]:
        """The titles, by name."""

    def named(self, text: str) -> str | None:
        """The built-in that is meant, however it is spelled."""
        return name if (name := text.strip().lower()) in self.built_ins() else None

    def claims(self, text: str) -> bool:
        return self.named(text) is not None

    def parameters(self, function: str) -> type[Options]:
        return Options

    @abstractmethod
    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> Problem:
        """A new problem, which the caller may change. `given` sets its parameters."""

    def built_in(self, name: str, dim: Any, shift: Any, **given: Any) -> Problem:
        """For `stochopt.problem`."""
        return self.make(name, dim=dim, shift=shift, **given)

    # In a lesson or a race

    def solved_in_advance(self) -> Iterable[Problem]:
        """The built-ins whose `exact_answers` the static site brings along."""
        return ()

    def pose(self, function: str, settings: Mapping[str, str]) -> Posed:
        declared = self.parameters(function)
        plain = self.make(function, **declared.among(settings))
        problem, used = modified(plain, self.modifiers, settings)
        parameters = declared.resolve(declared.among(settings), problem)
        return Posed(problem, parameters, {"function": self.named(function) or function, **used})

    def in_python(self, posed: Posed) -> InPython:
        return InPython(Call("problem", (posed.query["function"],), dict(posed.parameters)), {})

    def lesson_limit(self, job: Job) -> Limit | None:
        """For a run that is too large to send to a browser sooner than others are."""
        return None

    # In the lab

    def in_lab(self, function: str, dim: int, bounds: str | None) -> dict[str, Any]:
        """Which of an experiment's common settings apply."""
        return {}

    def budget(self, size: int) -> int:
        return EVALS_PER_DIM * size

    def shift(self, function: str, problem: Problem, seed: int) -> list[float] | None:
        """The optimum of the run with this seed, if the function can be shifted."""
        return None
