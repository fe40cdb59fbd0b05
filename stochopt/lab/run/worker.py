"""What runs in a worker process."""

import time

from stochopt.engine.checks import quoted
from stochopt.lab.plan.cell import Cell
from stochopt.lab.run.runs import Row, make_run
from stochopt.methods import plugins, registry

BATCH_SECONDS = 0.25
"""Long enough to be worth sending, and short enough for results to arrive as they are made."""

Batch = list[tuple[Cell, int]]


def run_batch(batch: Batch) -> list[tuple[Row, float]]:
    """The first runs of the batch, as many as fit in its time, each with its seconds."""
    try:
        with plugins.blamed():
            _get_ready(batch)
            return _timed(batch)
    except (KeyboardInterrupt, SystemExit, TimeoutError) as error:
        # Passed on, these would end a Dask worker, or look like a batch that is still at work.
        raise ValueError(f"The method raised {type(error).__name__}.") from None


def _get_ready(batch: Batch) -> None:
    """A new worker's imports must not count as the time of its first run."""
    for method in {cell.contender.method for cell, _ in batch} - registry().keys():
        raise ValueError(
            f"Unknown method {quoted(method)} on a worker. For a plug-in, start every worker with "
            f"{plugins.VARIABLE} set to its file."
        )
    cell, run = batch[0]
    cell.job(run)


def _timed(batch: Batch) -> list[tuple[Row, float]]:
    made = []
    began = latest = time.monotonic()
    for cell, run in batch:
        row = make_run(cell, run)
        made.append((row, time.monotonic() - latest))
        if (latest := time.monotonic()) - began > BATCH_SECONDS:
            break
    return made
