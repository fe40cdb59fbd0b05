"""The two ways in which a problem becomes noisy: noise is added, or its user says that it is."""

import copy

from stochopt.engine import Box, Options, Problem, option
from stochopt.engine.problem import BEST_VALUE
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.modifier import Modifier
from stochopt.problems.noise.noisy import Noisy


class Noise(Options):
    noise: float = option(
        0.0,
        "Noise σ",
        "The standard deviation of a normal error that is added to every evaluation.",
        low=0,
        high=1e100,
        slider=(0, 10, 0.1),
    )


def _takes_noise(problem: Problem) -> bool:
    """Its answer must be one point, of a landscape that stands still."""
    on_box = isinstance(problem, BoxProblem) and problem.space.name == Box.name
    return isinstance(problem, Noisy) or (on_box and problem.score.entry == BEST_VALUE)


def _noisy(problem: Problem) -> Noisy:
    if isinstance(problem, Noisy):
        return copy.copy(problem)
    if not (_takes_noise(problem) and isinstance(problem, BoxProblem)):
        raise ValueError(
            "Noise needs a search for the one best point of a landscape that stands still, "
            "on a box."
        )
    return Noisy(problem)


def _with_noise(problem: Problem, options: Noise) -> Problem:
    noisy = _noisy(problem)
    noisy.sd = options.noise
    return noisy


def as_simulation(problem: Problem) -> Problem:
    """For `noisy=True`: the problem's own values scatter, and the truth is not known."""
    noisy = _noisy(problem)
    if not isinstance(problem, Noisy):
        noisy.truth = None
    return noisy


NOISE = Modifier(
    Noise, _with_noise, place=8.5, idle=lambda problem: () if _takes_noise(problem) else ("noise",)
)
