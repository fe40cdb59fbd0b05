"""Recordings take turns. Python's threads slow each other badly when many compute at once."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from math import inf

LONGEST_TURN = 1.5
"""Seconds after which a recording carries on beside the others, so that it holds nobody up."""
LONGEST_YIELD = 3
LONGEST_QUEUE = 32
"""About three seconds of work for two cores."""

_changed = threading.Condition()
_wanting = 0
_outside: list[object] = []
_last_wanted = -inf


class Line:
    """So many may have their turn at once."""

    def __init__(self, places: int) -> None:
        self._ushers = ThreadPoolExecutor(places, "turns")

    @contextmanager
    def turn(self) -> Iterator[None]:
        """Waits for those who came first."""
        admitted, finished = threading.Event(), threading.Event()

        def admit() -> None:
            admitted.set()
            finished.wait(LONGEST_TURN)

        self._ushers.submit(admit)
        try:
            admitted.wait()
            yield
        finally:
            finished.set()


turn = Line(1).turn
"""For a recording in this process."""


@contextmanager
def wanted() -> Iterator[bool]:
    """Marks the time in which a visitor waits for a recording. True if another already does."""
    crowded = _count(1) > 1
    try:
        yield crowded
    finally:
        _count(-1)


def busy() -> bool:
    return _wanting + len(_outside) >= LONGEST_QUEUE


@contextmanager
def outside() -> Iterator[Callable[[], bool]]:
    """A place in the line before the queue. Gives what tells whether it has to wait any longer."""
    _outside.append(ticket := object())
    try:
        yield lambda: _wanting + _outside.index(ticket) >= LONGEST_QUEUE
    finally:
        _outside.remove(ticket)


def give_way(calm: float = 0) -> None:
    """For work that can wait: returns once no recording has been wanted for `calm` seconds,
    or after a few seconds in any case."""
    latest = time.monotonic() + LONGEST_YIELD
    with _changed:
        while (
            left := min(latest, inf if _wanting else _last_wanted + calm) - time.monotonic()
        ) > 0:
            _changed.wait(left)


def _count(change: int) -> int:
    global _wanting, _last_wanted
    with _changed:
        _wanting += change
        _last_wanted = time.monotonic()
        _changed.notify_all()
        return _wanting
