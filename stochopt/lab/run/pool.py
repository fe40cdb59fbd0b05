"""A bounded pool of workers, shared in turn among the studies under way."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, Protocol

from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool

from stochopt.engine.checks import quoted, whole_number
from stochopt.lab.run.study import Study
from stochopt.lab.run.worker import BATCH_SECONDS, Batch, run_batch
from stochopt.runtime.processes import new_process
from stochopt.runtime.turns import give_way

MAX_JOBS = 256
ATTEMPTS = 4
IDLE_SECONDS = 300
CONNECT_SECONDS = 10
CALM_SECONDS = 1.5
"""While lessons are asked for more often than this, the second worker leaves its core to them."""


class Worker(Protocol):
    def submit(self, batch: Batch) -> Any:
        """A future of `run_batch(batch)`."""

    def stop(self) -> None:
        """Drop the work in hand. The worker can be used again."""


class Process:
    """A worker on this machine."""

    def __init__(self, niceness: int = 0) -> None:
        self._niceness = niceness
        self._executor: Any = None

    def submit(self, batch: Batch) -> Any:
        self._executor = self._executor or new_process(self._niceness)
        return self._executor.submit(run_batch, batch)

    def stop(self) -> None:
        executor, self._executor = self._executor, None
        if executor:
            executor.shutdown(kill_workers=True)


class ClusterSlot:
    """One task at a time on a Dask cluster, which replaces its own lost workers."""

    def __init__(self, client: Any) -> None:
        self._executor = client.get_executor(pure=False)
        self._future: Any = None

    def submit(self, batch: Batch) -> Any:
        self._future = self._executor.submit(run_batch, batch)
        return self._future

    def stop(self) -> None:
        if self._future:
            self._future.cancel()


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
            except Exception as error:  # a plug-in's fault, or a cluster that has gone
                cell, run = batch[0]
                cause = " ".join(f"{type(error).__name__}: {error}".split())[:300]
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
            future = worker.submit(batch)
            # A batch of the usual length may finish, which saves starting another process.
            waits = 0
            while study.running or (waits := waits + 1) < 4:
                with suppress(TimeoutError):
                    return future.result(BATCH_SECONDS)
            worker.stop()
            return []
        worker.stop()
    raise RuntimeError(f"its worker was killed {ATTEMPTS} times. Is there too little memory?")


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """A pool on this machine, or on the Dask cluster whose scheduler is at this address."""
    if jobs is not None and scheduler is not None:
        raise ValueError("Give --jobs or --scheduler, not both.")
    with ExitStack() as stack:
        if scheduler is None:
            pool = Pool.local(jobs)
        else:
            client = stack.enter_context(_connect(scheduler))
            # Two tasks for each thread, so that none waits for the network.
            pool = Pool(ClusterSlot(client) for _ in range(2 * sum(client.nthreads().values())))
        stack.callback(pool.close)
        yield pool


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install 'stochopt[cluster]'.") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, AssertionError):
        raise ValueError(
            f"No Dask scheduler answers at {quoted(address)}. An address is like tcp://HOST:8786."
        ) from None
    try:
        client.wait_for_workers(1, timeout=3 * CONNECT_SECONDS)
    except TimeoutError:
        client.close()
        raise ValueError(f"The scheduler at {quoted(address)} has no workers.") from None
    return client
