"""A bounded pool of workers, shared in turn among the studies under way."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, Protocol

from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool

from stochopt.engine.checks import quoted, whole_number
from stochopt.lab.run.cluster import ClusterLost, slots
from stochopt.lab.run.study import Study
from stochopt.lab.run.worker import BATCH_SECONDS, Batch, run_batch
from stochopt.runtime.processes import new_process
from stochopt.runtime.turns import give_way

MAX_JOBS = 256
ATTEMPTS = 4
IDLE_SECONDS = 300
CALM_SECONDS = 1.5
"""While lessons are asked for more often than this, the second worker leaves its core to them."""


class Worker(Protocol):
    def submit(self, batch: Batch) -> None:
        """Start `run_batch(batch)`."""

    def result(self, seconds: float) -> Any:
        """What it returned. Raises TimeoutError if it is still at work by then."""

    def stop(self) -> None:
        """Drop the work in hand. The worker can be used again."""


class Process:
    """A worker on this machine."""

    def __init__(self, niceness: int = 0) -> None:
        self._niceness = niceness
        self._executor: Any = None
        self._future: Any = None

    def submit(self, batch: Batch) -> None:
        self._executor = self._executor or new_process(self._niceness)
        self._future = self._executor.submit(run_batch, batch)

    def result(self, seconds: float) -> Any:
        return self._future.result(seconds)

    def stop(self) -> None:
        executor, self._executor = self._executor, None
        if executor:
            executor.shutdown(kill_workers=True)


class Pool:
    def __init__(self, workers: Iterable[Worker]) -> None:
        self._studies: deque[Study] = deque()
        self._changed = threading.Condition()
        self._closed = False
        self._threads = [
            threading.Thread(target=self._serve, args=(each, CALM_SECONDS * (k == 1)), daemon=True)
            for k, each in enumerate(workers)
        ]
        for thread in self._threads:
            thread.start()

    @classmethod
    def local(cls, jobs: int | None = None, niceness: int = 0) -> "Pool":
        """One process per core unless `jobs` says otherwise. Each starts when first needed."""
        count = cpu_count() if jobs is None else whole_number(jobs, "--jobs", 1, MAX_JOBS)
        return cls(Process(niceness) for _ in range(count))

    def start(self, study: Study) -> Study:
        with self._changed:
            self._studies.appendleft(study)
            self._changed.notify_all()
        return study

    def close(self) -> None:
        with self._changed:
            self._closed = True
            for study in self._studies:
                if study.running:
                    study.cancel()
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()

    def _serve(self, worker: Worker, calm: float) -> None:
        while not self._closed:
            give_way(calm)  # a low priority is no help where two cores are one core's two threads
            with self._changed:
                turn = self._changed.wait_for(lambda: self._closed or self._next(), IDLE_SECONDS)
            if not isinstance(turn, tuple):
                worker.stop()
                continue
            study, batch = turn
            try:
                study.deliver(batch, _work(worker, study, batch))
            except ClusterLost as error:
                study.fail(str(error))
            except BaseException as error:  # whatever a run raises, this thread must serve on
                cell, run = batch[0]
                kind = "" if type(error) is ValueError else f"{type(error).__name__}: "
                cause = " ".join(f"{kind}{error}".split())[:300]
                study.fail(
                    f"The experiment stopped near run {run} of {quoted(cell.key[0])}. {cause}"
                )
                worker.stop()
            del turn, study
            with self._changed:
                self._changed.notify_all()
        worker.stop()

    def _next(self) -> tuple[Study, Batch] | None:
        for _ in range(len(self._studies)):
            study = self._studies.popleft()
            if study.running:
                self._studies.append(study)
                if batch := study.take():
                    return study, batch
        return None


def _work(worker: Worker, study: Study, batch: Batch) -> Any:
    """The rows of a batch; none if the study has ended meanwhile."""
    for _ in range(ATTEMPTS):
        with suppress(BrokenProcessPool):
            worker.submit(batch)
            # A batch of the usual length may finish, which saves starting another process.
            waits = 0
            while study.running or (waits := waits + 1) < 4:
                with suppress(TimeoutError):
                    return worker.result(BATCH_SECONDS)
            worker.stop()
            return []
        worker.stop()
    raise ValueError(
        f"Its worker ended {ATTEMPTS} times. Is there too little memory, or does a plug-in crash?"
    )


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """A pool on this machine, or on the Dask cluster whose scheduler is at this address."""
    if jobs is not None and scheduler is not None:
        raise ValueError("Give --jobs or --scheduler, not both.")
    with ExitStack() as stack:
        pool = (
            Pool.local(jobs) if scheduler is None else Pool(stack.enter_context(slots(scheduler)))
        )
        stack.callback(pool.close)
        yield pool
