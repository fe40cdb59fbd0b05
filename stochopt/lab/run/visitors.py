"""The lab as a server offers it: one pool for all visitors, limits, and links that forgive."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from cachetools import LRUCache, cached
from joblib import cpu_count

from stochopt.engine.checks import quoted
from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.plan.examples import EXAMPLES, experiment_of
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import KEYS, read_fields
from stochopt.lab.run.pool import Pool
from stochopt.lab.run.runs import Row
from stochopt.lab.run.study import Study
from stochopt.lab.run.worker import run_batch

MAX_EVALUATIONS = 20_000_000
MAX_ROWS = 20_000
MAX_COORDINATES = 1_000_000
MAX_LISTED = 12
"""Contenders, functions or dimensions; a sweep may add contenders beyond it."""
MAX_WORKERS = 4
NICENESS = 19
PATIENCE = 8
"""Seconds without a sign of the visitor, after which the workers are freed."""
ROW_BYTES = 2500

_row_cache: LRUCache[Cell, list[Row]] = LRUCache(100_000_000, lambda rows: ROW_BYTES * len(rows))
_lock = threading.Lock()


@cached({}, lock=_lock)
def shared_pool() -> Pool:
    return Pool.local(min(cpu_count(), MAX_WORKERS), NICENESS)


def most_runs(costs: Sequence[float]) -> int:
    """How many runs a browser may ask for, of cells that cost so many evaluations a run."""
    return min(int(MAX_EVALUATIONS / sum(costs)), MAX_ROWS // len(costs))


@lru_cache(maxsize=16)
def refusal(experiment: Experiment) -> str | None:
    """Why the experiment is too large for a browser, if it is."""
    sizes = {
        "evaluations": (experiment.evaluations, MAX_EVALUATIONS),
        "runs": (experiment.runs * len(experiment.cells), MAX_ROWS),
        "coordinates in one population": (_largest_population(experiment), MAX_COORDINATES),
    }
    for what, (size, limit) in sizes.items():
        if size > limit:
            return f"This can take {size:,} {what}, and the limit in the browser is {limit:,}."
    return None


def _largest_population(experiment: Experiment) -> int:
    sizes = [0]
    for (_, function, dim), cell in experiment.cells.items():
        options = cell.contender.job(
            experiment.problems[function, dim], 0, cell.budget, None
        ).options
        sizes += [dim * size for name, size in options if options.specs()[name].members and size]
    return max(sizes)


def begin(
    experiment: Experiment, rows: Iterable[Row] = (), only: Iterable[CellKey] | None = None
) -> Study:
    study = Study(experiment, rows, only, PATIENCE)
    if not study.rows and experiment == experiment_of(EXAMPLES[0]):
        # The workers take a moment to start, and the page is not to open empty.
        for _ in experiment.cells:
            study.deliver(batch := study.take(), run_batch(batch))
    return shared_pool().start(study)


def cache_rows(study: Study) -> None:
    """Keep the runs that this server made, so that no visitor waits for them again."""
    by_cell: dict[CellKey, list[Row]] = {}
    for row in study.rows[study.inherited :]:
        by_cell.setdefault(row.cell, []).append(row)
    with _lock:
        for key, rows in by_cell.items():
            cell = study.experiment.cells[key]
            merged = {row.run: row for row in (*_row_cache.get(cell, ()), *rows)}
            _row_cache[cell] = list(merged.values())[-MAX_ROWS:]


def known_rows(experiment: Experiment, earlier: Study | None = None) -> list[Row]:
    """The runs of this experiment that the cache, or the visitor's earlier study, already has."""
    with _lock:
        rows = [row for cell in experiment.cells.values() for row in _row_cache.get(cell, ())]
    if earlier:
        same = {
            k for k, cell in earlier.experiment.cells.items() if experiment.cells.get(k) == cell
        }
        rows += [row for row in earlier.rows if row.cell in same]
    return list({(row.cell, row.run): row for row in rows if row.run <= experiment.runs}.values())


def check_listed(experiment: Experiment) -> None:
    for name in ("contenders", "functions", "dims"):
        if len(getattr(experiment, name)) > MAX_LISTED:
            raise ValueError(f"The page takes at most {MAX_LISTED} {name}; a file takes more.")


def open_link(query: Mapping[str, list[str]]) -> tuple[Experiment, list[str]]:
    """The experiment of a link, without what is wrong with it, and what that was."""
    opening = experiment_of(EXAMPLES[0])
    given, faults = read_fields({key: texts[: MAX_LISTED + 1] for key, texts in query.items()})
    ignored = [f"Ignored {quoted(setting)} in the link. {fault}" for setting, fault in faults]
    lists = {"contenders", "functions"}
    plain = Experiment(opening.contenders, opening.functions)
    experiment = plain if lists & given.keys() else opening
    if given:  # a link leaves out the usual tol, so only the bare page may choose another
        experiment = replace(experiment, tol=plain.tol)

    def fault_of(changes: dict[str, Any]) -> str | None:
        try:
            check_listed(changed := replace(experiment, **changes))
            changed.check()
        except ValueError as error:
            return str(error)
        return None

    if not fault_of(given):
        return replace(experiment, **given), ignored
    for name in sorted(given, key=lambda name: (name not in lists, name == "sweeps", name)):
        listed, kept = isinstance(given[name], tuple), ()
        for item in given[name] if listed else [given[name]]:
            value: Any = (*kept, item) if listed else item
            if fault := fault_of({name: value}):
                ignored.append(f"Ignored a value of {KEYS.get(name, name)} in the link. {fault}")
            else:
                experiment, kept = replace(experiment, **{name: value}), value
    return experiment, ignored
