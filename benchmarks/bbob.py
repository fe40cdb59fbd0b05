"""Remakes the comparison on BBOB in "Which method should I use?", in about an hour of CPU.

    python -m benchmarks.bbob FOLDER

The runs on each instance are kept in FOLDER, so an interrupted comparison goes on. After a change
to a method, delete its files. The totals are stored in the package, and printed.
"""

import csv
import pickle
import re
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import urlencode

from stochopt.lab.analysis.summary import samples
from stochopt.lab.analysis.targets import ALL, Reached, reached
from stochopt.lab.plan.link import from_link
from stochopt.lab.published import bbob
from stochopt.lab.run.runs import Row, measure_run
from stochopt.methods import plug_in

FULL = bbob.RUNS
OURS = ("pso wall=mirror", "de", "crs4hc", "l-shade", "cma-es", "cma-es restarts=ipop")
INSTANCES = {
    "hybrid": {2: FULL, 5: FULL, 10: FULL, 20: 5},
    **{contender: {2: FULL, 10: FULL} for contender in OURS},
    "cma-package": {2: FULL, 5: FULL, 10: FULL, 20: 3},
    "cma-package-model": {2: 5, 5: 3, 10: 1},
    "scipy-dual-annealing": {2: FULL, 5: FULL, 10: 5, 20: 3},
    "scipy-de-tol-0": {2: FULL, 5: 5, 10: FULL, 20: 1},
}
"""By dimension. Slow runs are made on the first few only."""
NAMES = {
    "cma-package": "the cma package, with IPOP",
    "cma-package-model": "the cma package, with its model",
    "scipy-dual-annealing": "SciPy's dual annealing",
    "scipy-de-tol-0": "SciPy's DE",
}


def shares_of(contender: str, dim: int, runs: int, folder: Path) -> list[Reached]:
    query = {"functions": "bbob", "dim": dim, "runs": runs, "contender": contender}
    experiment, seconds = from_link(f"lab?{urlencode(query)}"), 0.0
    rows: list[Row] = []
    for run in range(1, runs + 1):
        file = folder / re.sub(r"[^\w.]+", "-", f"{contender} {dim} {run}.pickle")
        if not file.exists():
            start = time.process_time()
            made = [measure_run(cell, run) for cell in experiment.cells.values()]
            file.write_bytes(pickle.dumps((made, time.process_time() - start)))
        made, taken = pickle.loads(file.read_bytes())
        rows, seconds = rows + made, seconds + taken
    cost = 1e6 * seconds / sum(row.nfev for row in rows)
    print(f"{contender}, d = {dim}: {cost:.0f} µs for each evaluation", flush=True)
    found = reached(each for group in samples(experiment, rows).values() for each in group)
    count = "" if runs == FULL else f" ({runs})"
    return [row._replace(contender=NAMES.get(contender, contender) + count) for row in found]


def store(rows: Iterable[Reached]) -> None:
    with bbob.FILE.open("w", encoding="utf-8", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(Reached._fields)
        out.writerows([*row[:-1], " ".join(f"{x:.4f}" for x in row.shares)] for row in rows)


def show(rows: Iterable[Reached]) -> None:
    print("| d | Method |", " | ".join(f"{budget:,}·d" for budget in bbob.BUDGETS), "|")
    print("|---" * (2 + len(bbob.BUDGETS)) + "|")
    for row in sorted((row for row in rows if row.group == ALL), key=lambda row: row.dim):
        shares = " | ".join(f"{share:.2f}" for share in bbob.at_budgets(row))
        print(f"| {row.dim} | {row.contender} | {shares} |")


def main(folder: Path) -> None:
    plug_in([Path(__file__).with_name("rivals.py")])
    folder.mkdir(parents=True, exist_ok=True)
    plan = [(name, dim, runs) for name, own in INSTANCES.items() for dim, runs in own.items()]
    rows = [row for each in plan for row in shares_of(*each, folder)]
    store(rows)
    show(rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
