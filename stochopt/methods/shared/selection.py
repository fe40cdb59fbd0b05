"""Picking parents from a population that is sorted best first. A member may be picked again."""

import numpy as np

from stochopt.engine import Array, Dice, Indices
from stochopt.methods.shared.roulette import spin_many

LEAST_FITNESS = 0.01

Picks = tuple[Indices, Array | Indices]
"""The winners, and what chance gave for each: the contestants, the pointer or the rank."""


def tournament(values: Array, count: int, dice: Dice, size: int) -> Picks:
    """The best of `size` different random members. P is sorted, so that is the lowest index."""
    contestants = np.array([dice.distinct(len(values), size) for _ in range(count)])
    return contestants.min(axis=1), contestants


def roulette(values: Array, count: int, dice: Dice) -> Picks:
    """A member's chance is in proportion to its fitness."""
    return spin_many(fitness(values), dice, count)


def truncation(values: Array, count: int, dice: Dice, share: float) -> Picks:
    """Any of the best `share` of the population, with equal chances."""
    ranks = (dice.rng.random(count) * eligible(len(values), share)).astype(np.intp)
    return ranks, ranks


def eligible(population: int, share: float) -> int:
    return max(1, round(share * population))


def fitness(values: Array) -> Array:
    """Linear in f, from 1 for the best to 0.01 for the worst; 0 where f is undefined."""
    defined = values < np.inf
    halves = values / 2  # so that no difference overflows
    best, worst = halves.min(), halves.max(where=defined, initial=-np.inf)
    behind = (halves - best) / (worst - best) if best < worst else 0.0
    return np.where(defined, 1 - (1 - LEAST_FITNESS) * behind, 0.0)
