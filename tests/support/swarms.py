"""Runs a swarm's lesson on many seeds, and looks at where the particles end."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stochopt.engine import driver
from stochopt.engine.job import prepare
from stochopt.methods import find_method


class Flight(NamedTuple):
    error: float
    points: np.ndarray
    bests: np.ndarray
    outcome: driver.Outcome

    @property
    def width(self):
        return np.ptp(self.points, axis=0).max()

    @property
    def radius(self):
        """Half of the particles are this close to the best point."""
        return np.median(np.linalg.norm(self.points - self.outcome.x, axis=1))

    @property
    def scatter(self):
        """The median distance of the personal bests from the best point."""
        return np.median(np.linalg.norm(self.bests - self.outcome.x, axis=1))


class _Latest(dict):
    def step(self, step):
        self.update(step)

    def evaluated(self, evaluations, batch):
        pass

    def end_of_generation(self):
        pass


def _fly(job, runs):
    for seed in (job.seed, *range(1000, 999 + runs)):
        latest = _Latest(watching=True)
        outcome = driver.run(replace(job, seed=seed), lambda _, latest=latest: latest)
        yield Flight(outcome.fun - job.problem.f_opt, latest["points"], latest["bests"], outcome)


def flights(lesson, runs=12):
    """The lesson's own run first, then runs with other seeds."""
    return list(_fly(lesson.job, runs))


def plain_flights(lesson, runs=12, **options):
    """Plain PSO with the same landscape, population, budget and seeds."""
    pso, job = find_method("pso"), lesson.job
    options["population"] = job.options.population
    return list(_fly(prepare(pso, job.problem, options, job.seed, job.budget), runs))


def pinned_down(points, optima):
    """How many of the optima have one of the points within 0.01."""
    return int(np.sum(np.linalg.norm(points[:, None] - optima, axis=2).min(axis=0) < 0.01))
