"""A bounded pool of workers, shared in turn among the studies under way."""

import os
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from math import inf
from typing import Any, Protocol

import psutil
from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool

from stochopt.engine.checks import quoted, whole_number
from stochopt.lab.run.cluster import ClusterLost, slots
from stochopt.lab.run.limits import TooCostly
from stochopt.lab.run.recheck import OutdatedRows
from stochopt.lab.run.study import Study
from stochopt.lab.run.worker import BATCH_SECONDS, Batch, run_batch
from stochopt.runtime.processes import new_process
from stochopt.runtime.turns import give_way

MAX_JOBS = 256
ATTEMPTS = 4
IDLE_SECONDS = 300
CALM_SECONDS = 1.5
"""While lessons are asked for more often than this, the second worker leaves its core to them."""
HELD_SECONDS = 1.0
"""A worker that has had one batch for this long is held by a long run."""
SHORT_SECONDS = 6.0
"""The processor time, with its own start, that the last spare worker gives to one batch."""


class Worker(Protocol):
    def submit(self, batch: Batch) -> None:
        """Start `run_batch(batch)`."""

    def result(self, seconds: float) -> Any:
        """The batch's rows. Raises TimeoutError if they take longer than `seconds`."""

    def stop(self) -> None:
        """Abandon the current batch. The worker can be used again."""


class Process:
    """A worker on this machine."""

    def __init__(self, niceness: int = 0) -> None:
        self._niceness = niceness
        self._executor: Any = None
        self._future: Any = None
        self._pid: Any = None

    def submit(self, batch: Batch) -> None:
        if not self._executor:
            self._executor = new_process(self._niceness)
            self._pid = self._executor.submit(os.getpid)
        self._future = self._executor.submit(run_batch, batch)

    def result(self, seconds: float) -> Any:
        return self._future.result(seconds)

    def usage(self) -> tuple[float, float]:
        """The processor seconds since it started, and its megabytes of memory."""
        if self._executor and self._pid.done():
            with suppress(psutil.Error, BrokenProcessPool):
                process = psutil.Process(self._pid.result())
                return sum(process.cpu_times()[:2]), process.memory_info().rss / 1e6
        return 0, 0

    def stop(self) -> None:
        executor, self._executor = self._executor, None
        if executor:
            executor.shutdown(kill_workers=True)


class Pool:
    """A run cannot be paused, so long ones could hold every worker. Then the `spares` step in.

    A spare serves only studies that have no worker. The last one gives up any long run, so that
    there is always room for a small study.
    """

    def __init__(self, workers: Iterable[Worker], spares: Iterable[Worker] = ()) -> None:
        self._workers = list(workers)
        self._first_spare = len(self._workers)
        self._workers += spares
        self._serving: dict[int, Study] = {}
        self._busy_since = [inf] * len(self._workers)
        self._studies: deque[Study] = deque()
        self._changed = threading.Condition()
        self._closed = False
        self._threads = [
            threading.Thread(target=self._serve, args=(place,), daemon=True)
            for place in range(len(self._workers))
        ]
        for thread in self._threads:
            thread.start()

    @classmethod
    def local(cls, jobs: int | None = None, niceness: int = 0, spares: int = 0) -> "Pool":
        """One process per core unless `jobs` says otherwise. Each starts when first needed."""
        count = cpu_count() if jobs is None else whole_number(jobs, "--jobs", 1, MAX_JOBS)
        processes = [Process(niceness) for _ in range(count + spares)]
        return cls(processes[:count], processes[count:])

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

    def _serve(self, place: int) -> None:
        worker = self._workers[place]
        while not self._closed:
            # A low priority is no help where two cores are one core's two threads.
            give_way(CALM_SECONDS * (place == 1))
            with self._changed:
                turn = self._changed.wait_for(
                    lambda: self._closed or self._next(place), IDLE_SECONDS
                )
            if not isinstance(turn, tuple):
                worker.stop()
                continue
            study, batch = turn
            try:
                study.deliver(batch, self._work(place, study, batch))
            except BaseException as error:  # whatever a run raises, this thread must serve on
                study.fail(_explained(error, batch))
                worker.stop()
            del turn, study
            with self._changed:
                del self._serving[place]
                self._busy_since[place] = inf
                self._changed.notify_all()
        worker.stop()

    def _next(self, place: int) -> tuple[Study, Batch] | None:
        now, spare = time.monotonic(), place >= self._first_spare
        if spare and now - max(self._busy_since[:place]) < HELD_SECONDS:
            return None
        for _ in range(len(self._studies)):
            study = self._studies.popleft()
            if not study.running:
                continue
            self._studies.append(study)
            too_long = study.has_long_runs and self._is_last_spare(place)
            if spare and (too_long or study in self._serving.values()):
                continue
            if batch := study.take():
                self._serving[place], self._busy_since[place] = study, now
                return study, batch
        return None

    def _is_last_spare(self, place: int) -> bool:
        return self._first_spare <= place == len(self._workers) - 1

    def _work(self, place: int, study: Study, batch: Batch) -> Any:
        """The rows of a batch; none if it was given up."""
        for _ in range(ATTEMPTS):
            with suppress(BrokenProcessPool):
                return self._attempt(place, study, batch)
            self._workers[place].stop()
        raise ValueError(
            f"Its worker ended {ATTEMPTS} times. "
            "Is there too little memory, or does a plug-in crash?"
        )

    def _attempt(self, place: int, study: Study, batch: Batch) -> Any:
        worker = self._workers[place]
        usage = worker.usage if isinstance(worker, Process) else lambda: (0, 0)
        began = charged = usage()[0]
        worker.submit(batch)
        # A batch of the usual length may finish, which saves starting another process.
        waits, made = 0, None
        while study.running or (waits := waits + 1) < 4:
            with suppress(TimeoutError):
                made = worker.result(BATCH_SECONDS)
            seconds, megabytes = usage()
            study.charge(max(seconds - charged, 0))
            charged = seconds
            if made is not None:
                return made
            if study.limits:
                study.limits.check_memory(megabytes, quoted(batch[0].cell.key[0]))
            if self._is_last_spare(place) and seconds - began > SHORT_SECONDS:
                study.has_long_runs = True
                break
            with self._changed:
                self._changed.notify_all()  # a spare may have to step in by now
        worker.stop()
        return []


def _explained(error: BaseException, batch: Batch) -> Exception:
    if isinstance(error, ClusterLost | OutdatedRows | TooCostly):
        return error
    kind = "" if type(error) is ValueError else f"{type(error).__name__}: "
    cause = " ".join(f"{kind}{error}".split())[:300]
    cell, run, *_ = batch[0]
    where = f"run {run} of {quoted(cell.key[0])} on {quoted(cell.key[1])}"
    explained = ValueError(f"The experiment stopped near {where}. {cause}")
    explained.__cause__ = error
    return explained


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
