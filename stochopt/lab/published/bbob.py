"""The stored comparison on BBOB. `python -m benchmarks.bbob` makes it."""

import csv
from functools import cache

import numpy as np

from stochopt.lab.analysis.targets import Reached
from stochopt.lab.published.tables import FOLDER

FILE = FOLDER / "stored" / "bbob.csv"
RUNS = 15


@cache
def stored() -> list[Reached]:
    with FILE.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [
        Reached(contender, int(dim), group, int(budget), np.array(shares.split(), dtype=float))
        for contender, dim, group, budget, shares in rows
    ]
