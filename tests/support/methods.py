"""Helpers for testing methods and lessons."""

from dataclasses import replace

import numpy as np

from stochopt.engine import Box, driver
from stochopt.engine.showing.steps import Step
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from stochopt.methods import registry, searching
from tests.support import claims

ON_A_BOX = sorted(searching(Box.name))


def variants(name):
    return choices(registry()[name])


def choices(method):
    """The default options, then each choice and switch changed in turn."""
    found = [{}]
    for name, spec in method.options.specs().items():
        needs = {key: np.ravel(wanted).tolist()[0] for key, wanted in spec.only.items()}
        others = {"bool": (True, False), "choice": spec.choices}.get(spec.kind, ())
        found += [needs | {name: value} for value in others if value != spec.default]
    return found


def affordable(method, evaluations):
    """A method that thinks longer with every evaluation gets only a few."""
    return min(evaluations, 22) if registry()[method].budget else evaluations


class Spy:
    """An objective that remembers every point at which it was evaluated."""

    def __init__(self, fun=lambda x: float(np.sum((x - 0.3) ** 2 - np.cos(5 * x)))):
        self.fun, self.points, self.values = fun, [], []

    def __call__(self, x):
        self.points.append(np.array(x))
        self.values.append(self.fun(x))
        return self.values[-1]


def play(part, fun=None):
    """Run a piece of a search by hand: its result, and the fields of its steps, merged."""
    fields, answer = {}, None
    try:
        while True:
            item, answer = part.send(answer), None
            if isinstance(item, Step):
                fields |= item
            elif isinstance(item, np.ndarray):
                answer = item, fun(item) if item.ndim == 1 else np.array([fun(x) for x in item])
    except StopIteration as stop:
        return stop.value, fields


def preset(slug, title, **changes):
    """The lesson that a preset opens, with any settings changed."""
    claims.opened.append(title)
    chapter = chapters()[slug]
    settings = next(each.settings for each in chapter.presets if each.title == title)
    return resolve(chapter, {**settings, **changes})


def outcomes(lesson, runs=20):
    """The lesson's own run first, then runs with other seeds."""
    seeds = [lesson.job.seed, *range(1000, 999 + runs)]
    return [driver.run(replace(lesson.job, seed=seed)) for seed in seeds]


def found(lesson, runs=20):
    """For each of `outcomes`, whether it found the optimum."""
    return np.array([lesson.job.problem.found(each.fun) for each in outcomes(lesson, runs)])


def usually(held):
    """True on the preset's own seed, and on at least 70% of all."""
    return bool(held[0]) and np.mean(held) >= 0.7
