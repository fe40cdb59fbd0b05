"""Is `hybrid` ever the worse choice on our own landscapes, shifted, and rotated too?

python -m benchmarks.hybrid [--dim 5] [--runs 10]

A cell gives the runs that came within 1e-6 of the optimum in 2,000·d evaluations, and their median
cost; or, if none did, the median error.
"""

import argparse
from dataclasses import replace
from statistics import median
from urllib.parse import urlencode

from stochopt.engine import driver
from stochopt.lab.plan.cell import Cell
from stochopt.lab.plan.link import from_link

TURNABLE = ("ellipsoid", "ackley", "griewank", "rastrigin")
FUNCTIONS = ("rosenbrock", "schwefel", *TURNABLE, *(f"{name} rotate=30" for name in TURNABLE))
CONTENDERS = ("hybrid", "cma-es restarts=ipop", "l-shade")
NEAR = 1e-6


def summary(cell: Cell, runs: int) -> str:
    costs, errors, optimum = [], [], cell.job(1).problem.f_opt or 0
    for run in range(1, runs + 1):
        job = replace(cell.job(run), tol=None, auto=False)
        outcome = driver.run(job, callback=lambda x, fun, *_: fun < optimum + NEAR)
        errors.append(outcome.fun - optimum)
        costs += [count for count, value in outcome.history if value < optimum + NEAR][:1]
    return f"{len(costs)} in {median(costs):,.0f}" if costs else f"0, error {median(errors):.2g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dim", type=int, default=5)
    parser.add_argument("--runs", type=int, default=10)
    given = parser.parse_args()
    print("| Function |", " | ".join(f"`{name}`" for name in CONTENDERS), "|\n|---|---|---|---|")
    for function in FUNCTIONS:
        query = {"functions": function, "dim": given.dim, "contender": CONTENDERS, "shift": "true"}
        experiment = from_link(f"lab?{urlencode(query | {'evals': 2000 * given.dim}, doseq=True)}")
        cells = (summary(cell, given.runs) for cell in experiment.cells.values())
        print(f"| `{function}` |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
