"""Further processes for recording. One interpreter cannot both record and serve a whole class."""

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from typing import Any, TypeVar

from stochopt.runtime.processes import new_process
from stochopt.runtime.turns import TurnQueue

T = TypeVar("T")
MAX_WORKERS = 4


class Worker:
    def __init__(self, warm_up: Callable[[], object]) -> None:
        self._warm_up = warm_up
        self._busy = threading.Lock()
        self._process: Any = None
        self._started: Future[object] = Future()

    @property
    def ready(self) -> bool:
        return self._started.done()

    def start(self) -> None:
        """Start the process, unless it is there already."""
        if self._process is None and self._busy.acquire(blocking=False):
            try:
                if self._process is None:
                    self._process = new_process()
                    self._started = self._process.submit(self._warm_up)
            finally:
                self._busy.release()

    def claim(self) -> bool:
        """Reserves the worker, if it is free. `attempt` must follow, and releases it."""
        return self.ready and self._busy.acquire(blocking=False)

    def attempt(self, work: Callable[..., T], *arguments: Any) -> T | None:
        """The result, or None if the work raised an error or the process died."""
        try:
            return self._process.submit(work, *arguments).result()
        except BrokenExecutor:
            self.stop()
        except (Exception, SystemExit):  # the caller repeats the work, and reports the error
            pass
        finally:
            self._busy.release()
        return None

    def stop(self) -> None:
        process, self._process, self._started = self._process, None, Future()
        if process:
            process.shutdown(kill_workers=True)


class WorkerPool:
    """A worker for each core. Whatever they cannot do is left to the caller."""

    def __init__(self, warm_up: Callable[[], object], cores: int) -> None:
        self.members = [Worker(warm_up) for _ in range(min(cores, MAX_WORKERS))]
        self._queue = TurnQueue(len(self.members))

    def start(self) -> None:
        for worker in self.members:
            worker.start()

    def attempt(self, work: Callable[..., T], *arguments: Any) -> T | None:
        """The result, or None if no worker is running and free, or if the work failed."""
        if not any(worker.ready for worker in self.members):
            return None
        with self._queue.turn():
            free = next((each for each in self.members if each.claim()), None)
            return free.attempt(work, *arguments) if free else None
