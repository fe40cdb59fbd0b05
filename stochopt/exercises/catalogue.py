"""The exercises. Each has its statement, hints, skeleton and answer in `texts/`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from stochopt.engine import option
from stochopt.engine.checks import quoted, unknown, whole_number
from stochopt.engine.plain import ARGUMENTS

MOST_MEMBERS = 500


class Parameter(NamedTuple):
    default: float
    label: str
    slider: tuple[float, float, float]

    def option(self) -> Any:
        return option(self.default, self.label, "", slider=self.slider)


@dataclass(frozen=True, eq=False)
class Exercise:
    id: str
    title: str
    chapter: str
    landscape: str
    evals: int
    parameters: Mapping[str, Parameter]
    built_in: str
    """The module, within `methods`, of our own method that does the same."""
    translate: Callable[..., dict[str, Any]]
    """That method's options, from the mean side of the box and the parameters by name."""

    @property
    def function(self) -> str:
        return self.id.replace("-", "_")

    @property
    def signature(self) -> str:
        return f"def {self.function}({', '.join([*ARGUMENTS, *self.parameters])})"

    def read(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """A value for each parameter, from texts or numbers."""
        read = {}
        for name, (default, _, (least, _, _)) in self.parameters.items():
            if isinstance(default, int):
                read[name] = whole_number(given.get(name, default), name, int(least), MOST_MEMBERS)
            else:
                read[name] = _number(given.get(name, default), name)
        return read

    @property
    def statement(self) -> str:
        return self._sections["Statement"]

    @property
    def hints(self) -> list[str]:
        return [hint.strip() for hint in re.split(r"(?m)^- ", self._sections["Hints"])[1:]]

    @property
    def skeleton(self) -> str:
        return _unfenced(self._sections["Skeleton"])

    @property
    def answer(self) -> str:
        return _unfenced(self._sections["Answer"])

    @cached_property
    def _sections(self) -> dict[str, str]:
        text = (Path(__file__).with_name("texts") / f"{self.id}.md").read_text(encoding="utf-8")
        _, *parts = re.split(r"(?m)^## (\w+)\n", text)
        return dict(zip(parts[::2], map(str.strip, parts[1::2]), strict=True))


def _number(value: Any, name: str) -> Any:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number, not {quoted(value)}.") from None


def _unfenced(block: str) -> str:
    return block.removeprefix("```python\n").removesuffix("```")


def _members(default: int, least: int) -> Parameter:
    return Parameter(default, "Population N", (least, 60, 1))


_ALL = (
    Exercise(
        "blind", "Blind search", "blind_search", "himmelblau", 400, {}, "blind.blind", lambda _: {}
    ),
    Exercise(
        "crs",
        "Controlled random search",
        "controlled_random_search",
        "himmelblau",
        600,
        {"N": _members(20, 3), "alpha": Parameter(4.0, "Range alpha", (0.2, 8, 0.1))},
        "crs.crs",
        lambda _, N, alpha: {"population": N, "alpha": alpha},
    ),
    Exercise(
        "es",
        "Evolution strategy",
        "evolution_strategies",
        "himmelblau",
        400,
        {
            "sigma": Parameter(0.5, "Step size sigma", (0.05, 3, 0.05)),
            "every": Parameter(10, "Trials in a round, every", (2, 50, 1)),
            "factor": Parameter(1.5, "Factor on sigma", (1.05, 3, 0.05)),
        },
        "es.es11",
        lambda side, sigma, every, factor: (
            {"sigma": sigma / side, "adapt": "one-fifth", "window": every}
            | {"grow": factor, "shrink": 1 / factor}
        ),
    ),
    Exercise(
        "de",
        "Differential evolution",
        "differential_evolution",
        "rastrigin",
        800,
        {
            "N": _members(15, 4),
            "F": Parameter(0.6, "Scale F", (0, 2, 0.05)),
            "CR": Parameter(0.5, "Crossover rate CR", (0, 1, 0.05)),
        },
        "de.de",
        lambda _, N, F, CR: {"population": N, "F": F, "CR": CR},
    ),
    Exercise(
        "pso",
        "Particle swarm",
        "particle_swarm",
        "ackley",
        800,
        {
            "N": _members(15, 2),
            "w": Parameter(0.6, "Inertia w", (0, 1.2, 0.05)),
            "c1": Parameter(1.5, "Pull to its own best, c1", (0, 4, 0.1)),
            "c2": Parameter(1.5, "Pull to the swarm's best, c2", (0, 4, 0.1)),
        },
        "pso.pso",
        lambda _, N, w, c1, c2: (
            {"population": N, "rule": "inertia", "inertia": w, "c1": c1, "c2": c2}
        ),
    ),
    Exercise(
        "soma",
        "SOMA",
        "soma",
        "ackley",
        800,
        {
            "N": _members(8, 2),
            "path": Parameter(2.0, "Length of the path", (0.5, 4, 0.1)),
            "step": Parameter(0.3, "Length of a step", (0.05, 0.5, 0.01)),
            "prt": Parameter(0.5, "Chance prt", (0, 1, 0.05)),
        },
        "soma.soma",
        lambda _, N, path, step, prt: (
            {"population": N, "path_length": path, "step": step, "prt": prt}
        ),
    ),
    Exercise(
        "sa",
        "Simulated annealing",
        "simulated_annealing",
        "rastrigin",
        800,
        {
            "T": Parameter(20.0, "First temperature T", (0.5, 100, 0.5)),
            "cooling": Parameter(0.992, "Factor of cooling", (0.95, 1, 0.001)),
            "step": Parameter(0.5, "Length of a step", (0.05, 3, 0.05)),
        },
        "sa.sa",
        # A uniform move within ±√3·step has the standard deviation step.
        lambda side, T, cooling, step: (
            {"start_temperature": T, "alpha": cooling, "moves": 1}
            | {"neighbourhood": "fixed", "reach": 3**0.5 * step / side}
        ),
    ),
    Exercise(
        "nelder-mead",
        "Nelder–Mead",
        "nelder_mead",
        "rosenbrock",
        200,
        {},
        "direct.nelder_mead",
        lambda _: {},
    ),
)
EXERCISES = {exercise.id: exercise for exercise in _ALL}
FREE_SHEET = Exercise("free", "Free sheet", "", "himmelblau", 600, {}, "", lambda _: {})


def exercise_for(function: str) -> Exercise | None:
    """By the name of its function, or by its id."""
    return EXERCISES.get(function.strip().lower().replace("_", "-"))


def exercise_of(chapter: str) -> Exercise | None:
    return next((each for each in _ALL if each.chapter == chapter), None)


def find_exercise(name: str) -> Exercise:
    if not (found := exercise_for(str(name))):
        raise unknown("exercise", name, EXERCISES)
    return found
