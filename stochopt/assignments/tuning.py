"""Marks a choice of options: makes the runs with the student's seeds, and counts the successes.

It also runs in the browser's Python, where a student of the site learns whether they pass.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from stochopt.assignments.student import personal, seed_of
from stochopt.engine import driver
from stochopt.engine.checks import listed, quoted
from stochopt.engine.options import as_text
from stochopt.lab.plan.cell import Cell
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_link
from stochopt.lab.run.runs import measure_run
from stochopt.lab.run.watching import lesson_of
from stochopt.lessons.challenge import FIRST_SEED, pose, succeeds
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import chapter_of
from stochopt.lessons.lesson import Lesson, check_size, resolve

MAX_RUNS = 200
MAX_EVALUATIONS = 2_000_000
SECONDS = 60
TOO_SLOW = f"The runs were stopped after {SECONDS} seconds. These options make the method too slow."

Choices = Mapping[str, Any]


class Tally(NamedTuple):
    runs: tuple[bool, ...]
    """Whether each succeeded."""
    needed: tuple[int, int]
    """The fewest and the most runs that are to succeed."""

    @property
    def passed(self) -> bool:
        return self.needed[0] <= sum(self.runs) <= self.needed[1]

    @property
    def sentence(self) -> str:
        fewest, most = self.needed
        goal = f"at least {fewest}" if most == len(self.runs) else f"{fewest} to {most}"
        return f"{sum(self.runs)} of {len(self.runs)} runs succeeded; the goal is {goal}."


class Tuning(ABC):
    """Choices that are not the student's to make raise ValueError. The student may be ""."""

    task: str
    """The goal and its conditions, in words."""
    total: int
    needed: tuple[int, int]
    watchable = True
    """Whether a lesson can show the very runs that are marked."""

    def mark(self, choices: Choices, student: str) -> Tally:
        deadline = time.process_time() + SECONDS

        def in_time(*_: Any) -> bool:
            if time.process_time() > deadline:
                raise ValueError(TOO_SLOW)
            return False

        return Tally(tuple(self._runs(choices, student, in_time)), self.needed)

    @abstractmethod
    def _runs(self, choices: Choices, student: str, each: Callable[..., Any]) -> Iterator[bool]:
        """`each` is called after every generation."""

    @abstractmethod
    def lesson(self, choices: Choices, student: str, place: int) -> Lesson:
        """The run at this place of the tally, to watch, or its likeness if not `watchable`."""

    @abstractmethod
    def choices_in(self, lesson: Lesson) -> dict[str, str]:
        """Those of a lesson's settings that count."""

    @abstractmethod
    def free(self, lesson: Lesson) -> list[str]:
        """The keys of the settings that the student chooses."""

    def link(self, choices: Choices, student: str) -> str:
        """Where a lecturer sees the runs."""
        return self.lesson(choices, student, 0).link


class LabTuning(Tuning):
    """The method, the functions and the budget are those of a link, and so is what succeeds."""

    def __init__(self, experiment: Experiment, goal: float) -> None:
        if len(experiment.entrants) > 1 or experiment.sweeps:
            raise ValueError("A link to tune has one contender, and no sweep.")
        for (name, _), problem in experiment.problems.items():
            if problem.score.optimum is None or not problem.score.followed:
                raise ValueError(
                    f"No run on {quoted(name)} can succeed, since it has no known, fixed optimum. "
                    "Give a formula one, as in x^2 optimum=0, or set an experiment."
                )
        self.experiment, self.total = experiment, experiment.runs * len(experiment.cells)
        if self.total > MAX_RUNS or experiment.evaluations > MAX_EVALUATIONS:
            raise ValueError(
                f"A tune has at most {MAX_RUNS} runs and {MAX_EVALUATIONS:,} evaluations in all, "
                f"not {self.total:,} and {experiment.evaluations:,}. Lower runs or evals."
            )
        self.needed = math.ceil(round(goal * self.total, 9)), self.total
        cells = self.posed({}, "").cells.values()
        self.watchable = all(_watched(cell, 1) for cell in cells)
        names = [f"{name}{f' (d = {dim})' * (dim != 2)}" for name, dim in experiment.tasks]
        self.task = (
            f"Reach the optimum of {listed(names)} in {self.needed[0]} of {self.total} "
            f"runs, within {max(cell.budget for cell in cells):,} evaluations."
        )

    def posed(self, choices: Choices, student: str) -> Experiment:
        """The link's own options hold until the student changes them."""
        start = self.experiment.contenders[0]
        _refuse([key for key in choices if key in ("tol", "label")])
        contender = Contender.of(start.method, start.settings | dict(choices))
        experiment = personal(replace(self.experiment, contenders=(contender,)), student)
        for cell in experiment.cells.values():
            check_size(cell.job(1), None)
        return experiment

    def _runs(self, choices: Choices, student: str, each: Callable[..., Any]) -> Iterator[bool]:
        experiment = self.posed(choices, student)
        for cell in experiment.cells.values():
            for run in range(1, experiment.runs + 1):
                yield measure_run(cell, run, on_generation=each).outcome in experiment.successes

    def lesson(self, choices: Choices, student: str, place: int) -> Lesson:
        cells = [*self.posed(choices, student).cells.values()]
        cell, run = divmod(place, self.experiment.runs)
        return _watched(cells[cell], run + 1) or _in_the_plane(cells[cell], run + 1)

    def choices_in(self, lesson: Lesson) -> dict[str, str]:
        if (method := self.experiment.contenders[0].method) != lesson.query["method"]:
            raise ValueError(f"The assignment is about {method}, and this page shows another.")
        return {key: lesson.query[key] for key in self.free(lesson)}

    def free(self, lesson: Lesson) -> list[str]:
        return list(lesson.job.options.specs())

    def link(self, choices: Choices, student: str) -> str:
        return to_link(self.posed(choices, student))


class ChapterTuning(Tuning):
    """A chapter's challenge, whose runs are lessons."""

    def __init__(self, chapter: Chapter) -> None:
        assert chapter.challenge
        self.chapter, self.challenge = chapter, chapter.challenge
        self.task = self.challenge.task
        self.total, self.needed = self.challenge.runs, self.challenge.needed

    def choices_in(self, lesson: Lesson) -> dict[str, str]:
        posed = pose(self.challenge, lesson)
        return {key: posed.query[key] for key in self.free(posed) if key in posed.query}

    def posed(self, choices: Choices) -> Lesson:
        given = {key: as_text(value) for key, value in choices.items()}
        posed = resolve(self.chapter, {**self.challenge.conditions, **given})
        fixed = resolve(self.chapter, self.challenge.conditions).query
        changed = (key for key in given if posed.query.get(key) != fixed.get(key))
        _refuse([key for key in changed if key not in self.free(posed)])
        return pose(self.challenge, posed)

    def free(self, lesson: Lesson) -> list[str]:
        own = ("method", *lesson.job.options.specs())
        return [*(k for k in own if k not in self.challenge.conditions), *self.challenge.free]

    def _runs(self, choices: Choices, student: str, each: Callable[..., Any]) -> Iterator[bool]:
        posed = self.posed(choices)
        for place in range(self.challenge.runs):
            lesson = self._run(posed, student, place)
            yield succeeds(self.challenge, lesson, driver.run(lesson.job, callback=each))

    def lesson(self, choices: Choices, student: str, place: int) -> Lesson:
        return self._run(self.posed(choices), student, place)

    def _run(self, posed: Lesson, student: str, place: int) -> Lesson:
        seed = FIRST_SEED + place + (MAX_RUNS * seed_of(student) if student else 0)
        return resolve(self.chapter, posed.query | {"seed": seed})


def _watched(cell: Cell, run: int) -> Lesson | None:
    try:
        return lesson_of(cell, run)
    except ValueError:
        return None


def _in_the_plane(cell: Cell, run: int) -> Lesson:
    """With the options that the real run has, since their defaults may depend on its size."""
    job = cell.job(run)
    if not (chapter := chapter_of(job.method.id, cell.task.kind)):
        raise ValueError(f"No chapter shows {job.method.id}.")
    own = dict(job.options) | {"method": job.method.id, "seed": job.seed}
    try:
        return resolve(chapter, cell.task.parameters | own | {"function": cell.task.function})
    except ValueError:  # a formula may have no form with two coordinates
        return resolve(chapter, own)


def _refuse(keys: list[str]) -> None:
    if keys:
        raise ValueError(f"The assignment sets {listed(keys)}, and a student cannot.")
