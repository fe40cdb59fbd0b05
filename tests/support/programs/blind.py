import random

import numpy as np


def lists(f, lower, upper, rng):
    while True:
        f([rng.uniform(a, b) for a, b in zip(lower, upper, strict=True)])


def batches(f, lower, upper, rng):
    while True:
        min(rng.uniform(lower, upper, (50, len(lower))), key=f)


def from_the_top(f, lower, upper, rng):
    x = np.empty(len(lower))
    for _ in range(1000):
        for j in reversed(range(len(x))):
            x[j] = upper[j] - rng.random() * (upper[j] - lower[j])
        f(x)


def the_random_module(f, lower, upper, rng):
    while True:
        f(tuple(map(random.uniform, lower, upper)))


DRAW = "x = lower + (upper - lower) * rng.random(d)"
FAULTS = {
    "one number": ("rng.random(d)", "rng.random()", "one random number"),
    "unit cube": (DRAW, "x = rng.random(d)", "only a part"),
    "no width": ("(upper - lower) *", "upper *", "only a part|not spread evenly"),
    "no lower": ("lower + (", "(", "outside the box"),
    "first axis": (DRAW, "x = rng.uniform(lower[0], upper[0], d)", "outside the box"),
    "fixed box": (DRAW, "x = rng.uniform(-3, 3, d)", "not spread evenly"),
    "normal": ("rng.random(d)", "rng.normal(0.5, 0.1, d)", "not spread evenly|outside"),
    "whole numbers": (DRAW, "x = rng.integers(lower, upper)", "whole number"),
    "drawn once": (
        "    while True:\n        " + DRAW,
        f"    {DRAW}\n    while True:",
        "same point",
    ),
    "local": (
        DRAW,
        "x = np.clip((0 if best is None else best) + rng.standard_normal(d), lower, upper)",
        "depends on the one before|not spread evenly",
    ),
    "a cycle": (
        "    while True:\n        " + DRAW,
        "    for x in __import__('itertools').cycle(rng.uniform(lower, upper, (100, d))):",
        "again and again",
    ),
    "stops": ("while True", "for _ in range(10)", "loop for ever"),
}
