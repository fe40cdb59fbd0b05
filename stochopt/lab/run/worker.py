"""What runs in a worker process."""

import time

from stochopt.lab.plan.cell import Cell
from stochopt.lab.run.runs import Row, make_run

BATCH_SECONDS = 0.25
"""Long enough to be worth sending, and short enough for results to arrive as they are made."""

Batch = list[tuple[Cell, int]]


def run_batch(batch: Batch) -> list[tuple[Row, float]]:
    """The first runs of the batch, as many as fit in its time, each with its seconds."""
    made = []
    began = latest = time.monotonic()
    for cell, run in batch:
        row = make_run(cell, run)
        made.append((row, time.monotonic() - latest))
        if (latest := time.monotonic()) - began > BATCH_SECONDS:
            break
    return made
