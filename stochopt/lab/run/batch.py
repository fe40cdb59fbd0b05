"""An experiment from start to finish, for the command line and for scripts."""

import sys
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

from tqdm import tqdm

from stochopt.lab.plan.cell import CellKey
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.run.journal import Journal
from stochopt.lab.run.pool import workers
from stochopt.lab.run.recheck import OutdatedRows
from stochopt.lab.run.runs import Row
from stochopt.lab.run.study import Study

SAVE_SECONDS = 0.2


def carry_out(
    experiment: Experiment,
    out: Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    only: Iterable[CellKey] | None = None,
    curves: bool = True,
) -> list[Row]:
    """All the rows, with those that `out` had. A terminal or a notebook shows the progress."""
    with ExitStack() as stack:
        pool = stack.enter_context(workers(jobs, scheduler))
        journal = stack.enter_context(Journal(out, experiment)) if out else None
        study = Study(experiment, journal.rows if journal else (), only)
        if journal and study.done < study.total:
            journal.check_writable()
        watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        hidden = study.complete or not watched
        bar = tqdm(
            desc="Runs",
            total=study.total,
            initial=study.done,
            unit="run",
            leave=False,
            disable=hidden,
        )
        stack.enter_context(bar)
        saved, over = len(study.rows), False
        pool.start(study)
        while not over:
            over = study.wait(SAVE_SECONDS)
            new = study.rows[saved:]
            saved += len(new)
            bar.update(len(new))
            if journal:
                journal.add(row if curves else row._replace(curve=()) for row in new)
    if isinstance(study.failure, OutdatedRows):
        raise ValueError(f"{study.error} {out} is left as it is: name another file.")
    if study.error:
        kept = f"The runs so far, {saved:,}, are kept in {out}. The same command carries on."
        message = f"{study.error.rstrip('.')}. {kept}" if out and saved else study.error
        raise ValueError(message) from study.failure and study.failure.__cause__
    return study.rows
