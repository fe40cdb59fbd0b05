"""The stored comparison on BBOB. `python -m benchmarks.bbob` makes it."""

import csv
from functools import cache

import numpy as np

from stochopt.engine import Array
from stochopt.lab.analysis.targets import Reached
from stochopt.lab.published.tables import FOLDER
from stochopt.lab.run.runs import checkpoints

FILE = FOLDER / "stored" / "bbob.csv"
RUNS = 15
BUDGETS = (100, 300, 1000, 2000)
"""Evaluations per dimension, at which the manual compares the methods."""


@cache
def stored() -> list[Reached]:
    with FILE.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [
        Reached(contender, int(dim), group, int(budget), np.array(shares.split(), dtype=float))
        for contender, dim, group, budget, shares in rows
    ]


def at_budgets(row: Reached) -> Array:
    """Its shares at `BUDGETS`, read off the curve as it is drawn."""
    spent = np.array(checkpoints(row.budget)) / row.dim
    return np.asarray(np.interp(np.log(BUDGETS), np.log(spent), row.shares))
