"""The table simple-d2 on two workers, beside SciPy's default DE on one core.

    python -m benchmarks.simple_d2

The command is timed from start to exit. SciPy runs on the same six functions, before and after
it, and its time is scaled to as many evaluations as the table made.
The median of five rounds counts.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median
from typing import cast

import numpy as np
from scipy.optimize import Bounds, differential_evolution

from stochopt.engine import Box
from stochopt.lab.published.tables import TABLES
from stochopt.lab.run.results import from_csv

EXPERIMENT = TABLES["simple-d2"].experiment
SCIPY_SEEDS, ROUNDS = 8, 5


def scipy_pace() -> float:
    """Seconds per evaluation."""
    evaluations, began = 0, time.perf_counter()
    for problem in EXPERIMENT.problems.values():
        bounds = Bounds(*np.transpose(cast(Box, problem.space).bounds))
        for seed in range(SCIPY_SEEDS):
            result = differential_evolution(problem.value, bounds, rng=seed, polish=False)
            evaluations += result.nfev
    return (time.perf_counter() - began) / evaluations


def table() -> tuple[int, float]:
    """The evaluations that the command made, and its seconds."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "results.csv"
        command = ["reproduce", "simple-d2", "--jobs", "2", "--out", str(out)]
        began = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "stochopt", *command], check=True, capture_output=True
        )
        seconds = time.perf_counter() - began
        return sum(row.nfev for row in from_csv(out.read_bytes()).rows), seconds


def main() -> None:
    paces, ratios = [scipy_pace()], []
    for _ in range(ROUNDS):
        evaluations, ours = table()
        paces.append(scipy_pace())
        theirs = evaluations * mean(paces[-2:])
        ratios.append(theirs / ours)
        print(f"{evaluations:,} evaluations: stochopt {ours:.1f} s, SciPy {theirs:.1f} s")
    print(f"Ratio {median(ratios):.1f}, from {min(ratios):.1f} to {max(ratios):.1f}")


if __name__ == "__main__":
    main()
