"""The stored comparison on BBOB. `python -m benchmarks.bbob` makes it."""

import csv
from collections.abc import Iterable
from functools import cache

import numpy as np

from stochopt.lab.analysis.targets import Reached
from stochopt.lab.published.tables import FOLDER

FILE = FOLDER / "stored" / "bbob.csv"
RUNS = 15
OURS = ("pso wall=mirror", "de", "crs4hc", "l-shade", "cma-es", "cma-es restarts=ipop")


@cache
def stored() -> list[Reached]:
    with FILE.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [
        Reached(contender, int(dim), group, int(budget), np.array(shares.split(), dtype=float))
        for contender, dim, group, budget, shares in rows
    ]


def store(rows: Iterable[Reached]) -> None:
    with FILE.open("w", encoding="utf-8", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(Reached._fields)
        out.writerows([*row[:-1], " ".join(f"{x:.4f}" for x in row.shares)] for row in rows)
