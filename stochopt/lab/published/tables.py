"""The published tables: their figures, and the experiments that they describe."""

import csv
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from stochopt.engine.checks import unknown
from stochopt.lab.plan.cell import CellKey
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import SINGLE
from stochopt.lab.plan.task import USUAL_NEAR, Task

FOLDER = Path(__file__).parent
RUNS = 100
COURSE = "J. Tvrdík, *Stochastické algoritmy pro globální optimalizaci*, Ostravská univerzita, 2010"
PAPER = "J. Tvrdík's paper on controlled random search with alternating heuristics"
CHLEBIK = "J. Chlebík, *Optimalizační metody pro knihovnu SIMLIB/C++*, VUT Brno, 2017"
THESIS = "P. Němeček, *Optimalizační úlohy na bázi částicových hejn (PSO)*, VUT Brno, 2014"


class Figure(NamedTuple):
    cell: CellKey
    measure: str
    published: float


@dataclass(frozen=True, eq=False)
class Table:
    id: str
    title: str
    source: str
    published_runs: int | None
    """None if the source gives too little for a verdict."""
    settings: dict[str, Any]
    """Of its experiment. Each table names its `tol`, since `auto` is not what its source used."""
    near: dict[str, float] = field(default_factory=dict)
    """The functions that have their own threshold."""
    quoted_only: tuple[str, ...] = ()
    """Algorithms that appear as published figures only."""

    @cached_property
    def figures(self) -> list[Figure]:
        with (FOLDER / "figures.csv").open(encoding="utf-8", newline="") as file:
            rows = [row for row in csv.reader(file) if row[0] == self.id]
        return [
            Figure((contender, function, int(dim)), measure, float(published))
            for _, contender, function, dim, measure, published in rows
        ]

    @cached_property
    def experiment(self) -> Experiment:
        cells = [figure.cell for figure in self.figures if figure.cell[0] not in self.quoted_only]
        dims = {dim for _, _, dim in cells}
        tasks = []
        for function, dim in dict.fromkeys(cell[1:] for cell in cells):
            own = f" dim={dim}" if len(dims) > 1 else ""
            own += f" near={self.near[function]}" if function in self.near else ""
            tasks.append(Task.read(function + own))
        contenders = tuple(map(Contender.read, dict.fromkeys(cell[0] for cell in cells)))
        usual = Experiment(contenders, tuple(tasks), (min(dims),), RUNS, near=USUAL_NEAR)
        return replace(usual, **self.settings)

    @property
    def notes(self) -> str:
        """What a reader with the source in hand needs to know, as Markdown."""
        text = (FOLDER / "notes.md").read_text(encoding="utf-8")
        return text.partition(f"## {self.id}\n")[2].partition("\n## ")[0].strip()

    def sized(self, runs: int | None = None, evals: int | None = None) -> Experiment:
        given = {"runs": runs, "max_evals": evals}
        sizes = {name: SINGLE[name](size) for name, size in given.items() if size is not None}
        return replace(self.experiment, **sizes)

    def select(self, method: str | None = None, function: str | None = None) -> list[CellKey]:
        cells = self.experiment.cells
        methods = dict.fromkeys(cell.contender.method for cell in cells.values())
        functions = dict.fromkeys(key[1] for key in cells)
        for what, name, known in (("method", method, methods), ("function", function, functions)):
            if name is not None and name not in known:
                raise unknown(f"{what} for {self.id}", name, known)
        return [
            key
            for key, cell in cells.items()
            if method in (None, cell.contender.method) and function in (None, key[1])
        ]


_SHIFTED: dict[str, Any] = {"shift": True, "tol": 1e-6}
_SWARMS = _SHIFTED | {"tol": 1e-4, "count_near": "generation"}
_PAPER = {"tol": 1e-7, "near": 1e-6, "success": "correct"}
_THESIS = {"runs": 5, "max_evals": 1_000_000, "tol": 1e-6}
_ACKLEY = {"ackley-shallow": 1e-3}

TABLES = {
    table.id: table
    for table in (
        Table("simple-d2", "CRS, ES and DE at d = 2", f"{COURSE}, §6.4", 100, _SHIFTED),
        Table("simple-d10", "CRS, ES and DE at d = 10", f"{COURSE}, §6.4", 100, _SHIFTED),
        Table(
            "es11-vs-blind",
            "(1+1)-ES against blind search",
            f"{COURSE}, §6.2",
            10,
            {"max_evals": 10_000, "tol": None},
        ),
        Table("pso-d2", "Two particle swarms", f"{COURSE}, §7.1", 10, _SWARMS),
        Table("soma-d2", "SOMA with and without a mask", f"{COURSE}, §7.2", 10, _SWARMS),
        Table("adaptive-d10", "Adaptive methods at d = 10", f"{COURSE}, §8", 100, _SHIFTED),
        Table("crs-single", "CRS with one heuristic", PAPER, 100, _PAPER, _ACKLEY),
        Table("crs-alternating", "CRS with ten heuristics", PAPER, 100, _PAPER, _ACKLEY),
        Table(
            "chlebik",
            "Annealing, simplex, GA and gradients",
            f"{CHLEBIK}, section 3.3.2 and table 3.2",
            1000,
            {"runs": 50, "max_evals": 1 + 336 * 200, "near": 0.01, "tol": 1e-6},
        ),
        Table(
            "moving-peaks",
            "Offline error on moving peaks",
            f"{THESIS}, tables 7.1–7.5",
            None,
            _THESIS,
            quoted_only=("psabc", "fcmpso", "kamosi", "ftmpso"),
        ),
        Table("peaks-rivals", "AHPSO and three rivals", f"{THESIS}, table 7.4", None, _THESIS),
        Table("swarm-counts", "As many swarms as peaks", f"{THESIS}, table 6.2", None, _THESIS),
    )
}


def find_table(name: str) -> Table:
    if (table := TABLES.get(name.strip().lower())) is None:
        raise unknown("table", name, TABLES)
    return table
