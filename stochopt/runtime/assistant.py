"""A second process for recording. One interpreter cannot both record and serve a whole class."""

import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from typing import Any, TypeVar

from stochopt.runtime.processes import new_process

T = TypeVar("T")


class Assistant:
    """It never makes anybody wait: whatever it cannot do at once is left to the caller."""

    def __init__(self, warm_up: Callable[[], object]) -> None:
        self._warm_up = warm_up
        self._busy = threading.Lock()
        self._process: Any = None
        self._started: Future[object] = Future()

    @property
    def ready(self) -> bool:
        return self._started.done()

    def summon(self) -> None:
        """Start the process, unless it is there already."""
        if self._busy.acquire(blocking=False):
            try:
                if self._process is None:
                    self._process = new_process()
                    self._started = self._process.submit(self._warm_up)
            finally:
                self._busy.release()

    def attempt(self, work: Callable[..., T], *arguments: Any) -> T | None:
        """None if it is absent or busy, or if the work failed there."""
        if not self._busy.acquire(blocking=False):
            return None
        try:
            return self._process.submit(work, *arguments).result() if self.ready else None
        except BrokenExecutor:
            self.dismiss()
        except (Exception, SystemExit):  # the caller will meet the same fault, and can explain it
            pass
        finally:
            self._busy.release()
        return None

    def dismiss(self) -> None:
        process, self._process, self._started = self._process, None, Future()
        if process:
            process.shutdown(kill_workers=True)
