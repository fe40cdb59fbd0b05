"""Recordings take turns. Python's threads slow each other badly when many compute at once."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from math import inf

from stochopt.runtime import IN_BROWSER

MAX_TURN_SECONDS = 1.5
"""After this long a recording goes on beside the next one, so that it holds nobody up."""
MAX_GIVE_WAY_SECONDS = 3
MAX_REQUESTS = 32
"""Beyond this many the server is busy. It is about three seconds of work for two cores."""

_requests_changed = threading.Condition()
_requests = 0
_last_request_time = -inf
_waiting_list: list[object] = []


class TurnQueue:
    """A first-come, first-served semaphore, whose slots free themselves after a while."""

    def __init__(self, slots: int) -> None:
        # Each thread stands for a slot, and the executor's own queue keeps the order.
        self._slots = ThreadPoolExecutor(slots, "turns")

    @contextmanager
    def turn(self) -> Iterator[None]:
        started, finished = threading.Event(), threading.Event()

        def hold_slot() -> None:
            started.set()
            finished.wait(MAX_TURN_SECONDS)

        self._slots.submit(hold_slot)
        try:
            started.wait()
            yield
        finally:
            finished.set()


turn = nullcontext if IN_BROWSER else TurnQueue(1).turn
"""For a recording in this process."""


@contextmanager
def request() -> Iterator[bool]:
    """Counts a visitor who waits for a recording. Yields True if another is waiting too."""
    crowded = _add_requests(1) > 1
    try:
        yield crowded
    finally:
        _add_requests(-1)


def busy() -> bool:
    return _requests + len(_waiting_list) >= MAX_REQUESTS


@contextmanager
def waiting_list() -> Iterator[Callable[[], bool]]:
    """Joins those who wait for a busy server. Yields `must_wait`, which turns False in order."""
    _waiting_list.append(ticket := object())
    try:
        yield lambda: _requests + _waiting_list.index(ticket) >= MAX_REQUESTS
    finally:
        _waiting_list.remove(ticket)


def give_way(idle_seconds: float = 0) -> None:
    """Pauses background work until no recording has been requested for `idle_seconds`.

    It returns after `MAX_GIVE_WAY_SECONDS` in any case, so that the work is never starved.
    """
    deadline = time.monotonic() + MAX_GIVE_WAY_SECONDS
    with _requests_changed:
        while True:
            idle_at = inf if _requests else _last_request_time + idle_seconds
            if (left := min(deadline, idle_at) - time.monotonic()) <= 0:
                return
            _requests_changed.wait(left)


def _add_requests(change: int) -> int:
    global _requests, _last_request_time
    with _requests_changed:
        _requests += change
        _last_request_time = time.monotonic()
        _requests_changed.notify_all()
        return _requests
