"""Times `stochopt report`, from start to exit, on 24 functions by 8 methods by 51 runs.

python -m benchmarks.report FOLDER

The rows are generated, with whole curves, since the report's time does not depend on their truth.
The folder keeps them, and the report.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from stochopt.lab.plan.link import from_link
from stochopt.lab.run.results import to_csv
from stochopt.lab.run.runs import Row, checkpoints

METHODS = ("de", "pso", "crs", "soma", "es", "cma-es", "l-shade", "cma-es restarts=ipop")
ROUNDS = 5


def generated() -> str:
    contenders = "".join(f"&contender={method}" for method in METHODS)
    experiment = from_link(f"lab?functions=bbob&dim=10&runs=51{contenders}")
    rng, rows = np.random.default_rng(1), []
    hardness = {task: rng.uniform(-4, 3) for task in experiment.tasks}
    for key, cell in experiment.cells.items():
        usual = hardness[key[1:]] - 0.4 * METHODS.index(key[0]) + rng.normal()
        marks = np.array(checkpoints(cell.budget))
        for run in range(1, experiment.runs + 1):
            curve = 10 ** (5 + (min(usual + rng.normal(), 4) - 5) * (marks / marks[-1]) ** 0.5)
            near = next((int(count) for count in marks[curve < 1e-4]), None)
            fun = (cell.task_of(run).pose().f_opt or 0) + curve[-1]
            outcome, kept = "slow" if near else "failed", tuple(float(f"{e:.3g}") for e in curve)
            rows.append(Row(*key, run, cell.seed + run, fun, cell.budget, near, outcome, (), kept))
    return to_csv(experiment, rows)


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (results := folder / "results.csv").write_text(generated(), encoding="utf-8")
    files = ["--html", str(folder / "report.html"), "--latex", str(folder / "table.tex")]
    seconds = []
    for _ in range(ROUNDS):
        began = time.perf_counter()
        line = [sys.executable, "-m", "stochopt", "report", str(results), *files]
        subprocess.run(line, check=True, capture_output=True)
        seconds.append(time.perf_counter() - began)
    print(f"{statistics.median(seconds):.1f} s, from {min(seconds):.1f} to {max(seconds):.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
