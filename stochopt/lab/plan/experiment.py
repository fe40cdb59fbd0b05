"""An experiment: contenders × functions × dimensions × runs."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from stochopt.engine import Problem
from stochopt.engine.checks import quoted
from stochopt.engine.stopping import AUTO, Tol
from stochopt.lab.plan.cell import Cell, CellKey, Counting
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.task import Task

MAX_RUNS = 100_000
MAX_COPIES = 10
MAX_SEED = 2**32 - 1
MAX_CELLS = 5_000

Success = Literal["near", "correct"]


COMMON = ("rotate", "noise")
"""The modifiers that can be set for all functions at once."""


class Sweep(NamedTuple):
    option: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class Experiment:
    contenders: tuple[Contender, ...]
    functions: tuple[Task, ...]
    dims: tuple[int, ...] = (2,)
    runs: int = 30
    seed: int = 1
    max_evals: int | None = None
    """If None, the kind's own: 20,000·d on a box."""
    tol: Tol = AUTO
    shift: bool = False
    """Each run has its own optimum, on the functions that can be shifted."""
    bounds: str | None = None
    """For formulas; a built-in has its own."""
    near: float | Literal["auto"] = AUTO
    """An error below this counts as finding the optimum; see `Task.suitable_near`."""
    success: Success = "near"
    """Whether coming near the optimum is enough, or the run must also stop by itself."""
    count_near: Counting = "evaluation"
    sweeps: tuple[Sweep, ...] = ()
    rotate: float = 0.0
    noise: float = 0.0
    """Both are for the functions that can take them, and have no value of their own."""

    @cached_property
    def entrants(self) -> dict[str, Contender]:
        """The contenders by name, one for each combination of the swept values."""
        named: dict[str, Contender] = {}
        for contender in self.contenders:
            for values in itertools.product(*(sweep.values for sweep in self.sweeps)):
                entrant = self._varied(contender, values)
                names = (f"{entrant.name} ({copy})" for copy in itertools.count(2))
                name = next(n for n in itertools.chain([entrant.name], names) if n not in named)
                named[name] = entrant
        return named

    @property
    def _members(self) -> list[Task]:
        members = [member for task in self.functions for member in task.members]
        return [member.modified(self.common) for member in members] if self.common else members

    @property
    def common(self) -> dict[str, float]:
        return {key: value for key in COMMON if (value := getattr(self, key))}

    @cached_property
    def tasks(self) -> dict[tuple[str, int], Task]:
        """By name and dimension, each with all its settings."""
        tasks: dict[tuple[str, int], Task] = {}
        for task in self._members:
            for dim in self.dims:
                common = task.kind.in_lab(task.function, dim, self.bounds)
                if "dim" in common and len(self.dims) > 1:
                    common["dim"] = dim  # only the default, a lone 2, stands for a usual size
                whole = task.with_defaults(**common)
                if not whole.get("near"):
                    near = whole.suitable_near() if self.near == AUTO else self.near
                    whole = whole.with_defaults(near=near)
                size = int(whole.get("dim") or whole.pose().size)
                first = tasks.setdefault((task.name, size), whole)
                if first.description != whole.description:
                    raise ValueError(
                        f"Two different functions are called {quoted(task.name)}. "
                        "Give each a label of its own."
                    )
                if first.get("near") != whole.get("near"):
                    raise ValueError(f"{quoted(task.name)} is listed with two values of near.")
        return tasks

    @cached_property
    def problems(self) -> dict[tuple[str, int], Problem]:
        """The tasks before any shift."""
        return {key: task.pose() for key, task in self.tasks.items()}

    @cached_property
    def cells(self) -> dict[CellKey, Cell]:
        """Run r has the same seed, and so the same landscape, for every contender.

        Only a contender that is entered again gets other seeds, to show what chance alone does.
        """
        copies: Counter[Contender] = Counter()
        cells = {}
        for name, entrant in self.entrants.items():
            unlabelled = replace(entrant, label="")
            if copies[unlabelled] == MAX_COPIES:
                raise ValueError(f"{quoted(entrant.text)} is entered more than {MAX_COPIES} times.")
            seed = (self.seed * MAX_COPIES + copies[unlabelled]) * MAX_RUNS
            copies[unlabelled] += 1
            for (function, dim), task in self.tasks.items():
                key, budget = (name, function, dim), self.max_evals or task.kind.budget(dim)
                tol = None if task.kind.suite else self.tol
                cells[key] = Cell(
                    key, entrant, task, self.shift, budget, tol, self.count_near, seed
                )
        return cells

    @property
    def evaluations(self) -> int:
        """The total, if every run spends its budget."""
        return self.runs * sum(cell.budget for cell in self.cells.values())

    @property
    def lacks_code(self) -> bool:
        """Whether it was read from results that somebody's own code has made."""
        return any(cell.lacks_code for cell in self.cells.values())

    @property
    def successes(self) -> tuple[str, ...]:
        """The outcomes that count towards R."""
        return ("correct", "slow") if self.success == "near" else ("correct",)

    def check(self) -> None:
        """Raise ValueError if any run could not start."""
        if not self.contenders:
            raise ValueError("An experiment needs at least one contender.")
        if not self.functions:
            raise ValueError("An experiment needs at least one function.")
        if not self.dims:
            raise ValueError("An experiment needs at least one dimension.")
        swept = [sweep.option for sweep in self.sweeps]
        if len(swept) > 2 or len(set(swept)) < len(swept):
            raise ValueError("A sweep is of one option, or of two different ones.")
        for option, values in self.sweeps:
            if not values or option == "label":
                raise ValueError(f"There is nothing to sweep in {quoted(option)}.")
        factors = [self.contenders, self._members, self.dims, *(s.values for s in self.sweeps)]
        if (count := math.prod(map(len, factors))) > MAX_CELLS:
            raise ValueError(
                f"An experiment has at most {MAX_CELLS:,} combinations of a contender, a function "
                f"and a dimension, not {count:,}."
            )
        problems = self.problems
        for (name, function, dim), cell in self.cells.items():
            try:
                cell.contender.job(problems[function, dim], 0, cell.budget, self.tol)
            except ValueError as error:
                raise ValueError(f"{quoted(name)} on {quoted(function)}: {error}") from None

    def continues(self, earlier: "Experiment") -> bool:
        """Whether it makes the same runs as the other, though perhaps not as many."""
        return self.cells == earlier.cells

    def _varied(self, contender: Contender, values: tuple[str, ...]) -> Contender:
        if not values:
            return contender
        swept = {sweep.option: value for sweep, value in zip(self.sweeps, values, strict=True)}
        varied = Contender.of(contender.method, contender.settings | swept, contender.code)
        suffix = " ".join(map("=".join, swept.items()))
        return replace(varied, label=f"{contender.label} {suffix}") if contender.label else varied
