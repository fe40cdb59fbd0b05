"""Remakes the comparison on BBOB in "Which method should I use?", in about half an hour of CPU.

    python -m benchmarks.bbob FOLDER

Each contender's runs go to a file of the lab's results in FOLDER, and an unfinished one is
completed. Their totals are then stored in the package.
"""

import csv
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import urlencode

from stochopt.lab.analysis.summary import samples
from stochopt.lab.analysis.targets import Reached, final_shares, reached
from stochopt.lab.plan.link import from_link
from stochopt.lab.published import bbob
from stochopt.lab.report.records import as_plain
from stochopt.lab.run.batch import carry_out
from stochopt.methods import plug_in

OURS = ("pso wall=mirror", "de", "crs4hc", "l-shade", "cma-es", "cma-es restarts=ipop")
RIVALS = {"scipy-de-tol-0": "SciPy's DE", "cma-package": "the cma package, with IPOP"}


def shares_of(contender: str, folder: Path) -> list[Reached]:
    query = {"functions": "bbob", "dim": [2, 10], "runs": bbob.RUNS, "contender": contender}
    experiment = from_link(f"lab?{urlencode(query, doseq=True)}")
    rows = carry_out(experiment, folder / (re.sub(r"\W+", "-", contender) + ".csv"), jobs=1)
    found = reached(each for group in samples(experiment, rows).values() for each in group)
    return [row._replace(contender=RIVALS.get(contender, contender)) for row in found]


def store(rows: Iterable[Reached]) -> None:
    with bbob.FILE.open("w", encoding="utf-8", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(Reached._fields)
        out.writerows([*row[:-1], " ".join(f"{x:.4f}" for x in row.shares)] for row in rows)


def main(folder: Path) -> None:
    plug_in([Path(__file__).with_name("rivals.py")])
    folder.mkdir(parents=True, exist_ok=True)
    rows = [row for contender in (*OURS, *RIVALS) for row in shares_of(contender, folder)]
    store(rows)
    print(as_plain(final_shares(rows)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
