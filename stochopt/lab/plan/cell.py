"""One contender on one function in one dimension."""

from dataclasses import dataclass
from typing import Literal

from stochopt.engine.job import Job
from stochopt.engine.stopping import Tol
from stochopt.lab.plan.code import ABSENT
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.task import PYTHON, Task

Counting = Literal["evaluation", "generation"]
CellKey = tuple[str, str, int]


@dataclass(frozen=True)
class Cell:
    """Everything that a worker needs to make its runs."""

    key: CellKey
    contender: Contender
    task: Task
    shifted: bool
    budget: int
    tol: Tol
    count_near: Counting
    seed: int
    """Run r has the seed `seed + r`."""

    @property
    def has_code(self) -> bool:
        """Whether it carries a function or a method that `compare` was given."""
        return bool(self.contender.code or self.task.code)

    @property
    def lacks_code(self) -> bool:
        in_python = self.task.function.startswith(PYTHON)
        return self.contender.code == ABSENT or (in_python and not self.task.code)

    def shift(self, run: int) -> list[float] | None:
        return self.task.shift(self.seed + run) if self.shifted else None

    def task_of(self, run: int) -> Task:
        return self.task.with_defaults(instance=run) if self.task.kind.suite else self.task

    def job(self, run: int) -> Job:
        problem = self.task_of(run).pose(self.shift(run))
        return self.contender.job(problem, self.seed + run, self.budget, self.tol)
