"""The lab as a server offers it: one pool and one cache for all visitors, and its limits."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from cachetools import LRUCache, cached
from joblib import cpu_count

from stochopt.engine.checks import quoted
from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.plan.examples import EXAMPLES, experiment_of
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import KEYS, read_fields
from stochopt.lab.run.limits import Limits
from stochopt.lab.run.pool import Pool
from stochopt.lab.run.runs import Row
from stochopt.lab.run.study import Study
from stochopt.lab.run.worker import run_batch

MAX_EVALUATIONS = 20_000_000
MAX_ROWS = 20_000
MAX_COORDINATES = 1_000_000
MAX_LISTED = 12
"""Contenders, functions or dimensions; a sweep may add contenders beyond it."""
LIMITS = Limits(seconds=30 * 60, megabytes=500)
MAX_WORKERS, SPARE_WORKERS = 4, 3
NICENESS = 19
KEEP_ALIVE_SECONDS = 8
"""Seconds without a sign of the visitor, after which the workers are freed."""
CACHED_ROWS = 40_000
"""About 100 MB."""

_row_cache: LRUCache[Cell, dict[int, Row]] = LRUCache(CACHED_ROWS, len)
_lock = threading.Lock()


@cached({}, lock=_lock)
def shared_pool() -> Pool:
    return Pool.local(min(cpu_count(), MAX_WORKERS), NICENESS, SPARE_WORKERS)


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
    study = Study(
        experiment, rows, only, KEEP_ALIVE_SECONDS, LIMITS, partial(_cache_rows, experiment)
    )
    if not study.rows and experiment == experiment_of(EXAMPLES[0]):
        # The workers take a moment to start, and the page is not to open empty.
        for _ in experiment.cells:
            study.deliver(batch := study.take(), run_batch(batch))
    return shared_pool().start(study)


def _cache_rows(experiment: Experiment, rows: list[Row]) -> None:
    """Keep each run that this server makes, for other visitors and for a reloaded page."""
    with _lock:
        for row in rows:
            cell = experiment.cells[row.cell]
            known = _row_cache.get(cell, {})
            known[row.run] = row
            _row_cache[cell] = known  # so that the cache counts its new size


def known_rows(experiment: Experiment, earlier: Study | None = None) -> list[Row]:
    """The runs of this experiment that the cache, or the visitor's earlier study, already has."""
    with _lock:
        cached_cells = (_row_cache.get(cell, {}) for cell in experiment.cells.values())
        rows = [row for known in cached_cells for row in known.values()]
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
    """The experiment of a link without its bad settings, and a message for each of those."""
    opening = experiment_of(EXAMPLES[0])
    given, faults = read_fields({key: texts[: MAX_LISTED + 1] for key, texts in query.items()})
    ignored = [f"Ignored {quoted(setting)} in the link. {fault}" for setting, fault in faults]
    lists = {"contenders", "functions"}
    plain = Experiment(opening.contenders, opening.functions)
    experiment = plain if lists & given.keys() else opening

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
