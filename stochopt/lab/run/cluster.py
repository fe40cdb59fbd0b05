"""A Dask cluster as a source of workers, with clear errors if it is lost."""

import logging
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from stochopt.engine.checks import quoted
from stochopt.lab.run.worker import Batch, run_batch

CONNECT_SECONDS = 10
WORKER_SECONDS = 30.0
"""How long to wait for a first worker, or for another once all are lost."""
CHECK_SECONDS = 1.0


class ClusterLost(Exception):
    pass


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self._name = f"The scheduler at {quoted(address)}"
        self._lock = threading.Lock()
        self._checked_at = time.monotonic()
        self._empty_since: float | None = None
        self._lost: str | None = None

    def check(self, now: bool = False) -> None:
        """Raise ClusterLost if the scheduler or every worker is gone. Dask would wait for ever."""
        with self._lock:
            if not self._lost and (now or time.monotonic() - self._checked_at > CHECK_SECONDS):
                self._lost, self._checked_at = self._why_lost(), time.monotonic()
        if self._lost:
            raise ClusterLost(self._lost)

    def _why_lost(self) -> str | None:
        client, threads = self.client, None
        with suppress(Exception):  # which one depends on how far the client has got with closing
            if client.status == "running":
                threads = client.sync(client.scheduler.ncores, callback_timeout=3 * CONNECT_SECONDS)
        if threads is None:
            return f"{self._name} no longer answers."
        if threads:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            waiting = f"Waiting {WORKER_SECONDS:g} s for another."
            warnings.warn(f"{self._name} has lost every worker. {waiting}", stacklevel=1)
        elif time.monotonic() - self._empty_since > WORKER_SECONDS:
            return f"{self._name} has no workers left."
        return None


class ClusterSlot:
    """One task at a time. The cluster gives a lost worker's task to another."""

    def __init__(self, cluster: Cluster) -> None:
        self._cluster = cluster
        self._future: Any = None

    def submit(self, batch: Batch) -> None:
        with self._checking_cluster():
            # Not Dask's own future: a wait on that which times out can cancel others' transfers.
            self._future = self._cluster.client.get_executor(pure=False).submit(run_batch, batch)

    def result(self, seconds: float) -> Any:
        self._cluster.check()
        with self._checking_cluster():
            return self._future.result(seconds)

    def stop(self) -> None:
        self._future = None  # its task ends by itself, or with the client

    @contextmanager
    def _checking_cluster(self) -> Iterator[None]:
        try:
            yield
        except TimeoutError:
            raise
        except BaseException:  # a lost scheduler shows as a cancelled task, among other things
            self._cluster.check(now=True)
            raise


@contextmanager
def slots(address: str) -> Iterator[list[ClusterSlot]]:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install 'stochopt[cluster]'.") from None
    with _quiet():
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, AssertionError):
            raise ValueError(
                f"No Dask scheduler answers at {quoted(address)}. "
                "An address is like tcp://HOST:8786."
            ) from None
        try:
            try:
                client.wait_for_workers(1, timeout=WORKER_SECONDS)
            except TimeoutError:
                raise ValueError(f"The scheduler at {quoted(address)} has no workers.") from None
            cluster = Cluster(client, address)
            # Two tasks for each thread, so that none waits for the network.
            count = 2 * max(1, sum(client.nthreads().values()))
            yield [ClusterSlot(cluster) for _ in range(count)]
        finally:
            with suppress(OSError):
                client.close(CONNECT_SECONDS)


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for every broken connection."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
