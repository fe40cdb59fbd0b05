"""What runs in a worker process."""

import time
from typing import NamedTuple

from stochopt.engine.checks import quoted
from stochopt.lab.plan.cell import Cell
from stochopt.lab.run.limits import Limits
from stochopt.lab.run.recheck import recheck
from stochopt.lab.run.runs import Row, make_run
from stochopt.methods import plugins, registry
from stochopt.problems.continuous.function import Misfit

BATCH_SECONDS = 0.25
"""Long enough to be worth sending, and short enough for results to arrive as they are made."""
PACE_SECONDS = 3.0
"""After this much computing, a run's pace says how long its whole budget would take."""


class Order(NamedTuple):
    """One run for a worker to make."""

    cell: Cell
    run: int
    stored: Row | None = None
    """The row that it must repeat, if it is only a check."""
    limits: Limits | None = None


Batch = list[Order]


def run_batch(batch: Batch) -> list[tuple[Row, float]]:
    """The first runs of the batch, as many as fit in its time, each with its seconds."""
    try:
        with plugins.blamed():
            _warm_up(batch)
            return _timed(batch)
    except Misfit as misfit:
        raise ValueError(f"{misfit} write them as formulas, or use minimize.") from None
    except (KeyboardInterrupt, SystemExit, TimeoutError) as error:
        # Passed on, these would end a Dask worker, or look like a batch that is still at work.
        raise ValueError(f"The method raised {type(error).__name__}.") from None


def _warm_up(batch: Batch) -> None:
    """A new worker's imports must not count as the time of its first run."""
    named = {order.cell.contender.method for order in batch if not order.cell.contender.code}
    for method in named - registry().keys():
        raise ValueError(
            f"Unknown method {quoted(method)} on a worker. For a plug-in, start every worker with "
            f"{plugins.VARIABLE} set to its file."
        )
    batch[0].cell.job(batch[0].run)


def _timed(batch: Batch) -> list[tuple[Row, float]]:
    made = []
    began = latest = time.monotonic()
    for order in batch:
        made.append((_make(*order), time.monotonic() - latest))
        if (latest := time.monotonic()) - began > BATCH_SECONDS:
            break
    return made


def _make(cell: Cell, run: int, stored: Row | None, limits: Limits | None) -> Row:
    if stored:
        recheck(cell, stored)
        return stored
    if not limits or run > 1:  # timing every generation is slow, and one run tells the pace
        return make_run(cell, run)
    began = time.process_time()

    def check_pace(nfev: int) -> None:
        if (seconds := time.process_time() - began) > PACE_SECONDS:
            what = f"A run of {quoted(cell.key[0])}, with {cell.budget:,} evaluations,"
            limits.check_time(seconds / nfev * cell.budget, what)

    return make_run(cell, run, on_generation=check_pace)
