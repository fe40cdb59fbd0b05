"""Stops a recording that costs a shared server too much. The library's `record` has no such limit.

What a run costs depends on its method, its options and its problem together, and on when it
converges. So it is measured while the run is recorded, and not guessed from the settings.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from stochopt.replay.tape import Tape, compress
from stochopt.runtime import IN_BROWSER

MAX_PACKED_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 250_000_000
"""A tape that repeats itself packs small, but the server and the browser must still hold it."""
MAX_SECONDS = 30
"""Of processor time, so that other visitors' work does not count."""
_clock = time.monotonic if IN_BROWSER else time.thread_time
_BASE64 = 4 / 3
_one_large_tape = threading.Lock()
"""Large recordings wait for each other, or many at once would fill the memory after all."""


class TooCostly(ValueError):
    pass


class Limit:
    def __init__(self) -> None:
        self.is_large = False
        self._deadline = _clock() + MAX_SECONDS
        self._measured = self._compressed = 0

    def check_time(self) -> None:
        if _clock() > self._deadline:
            raise TooCostly(f"This run takes more than {MAX_SECONDS} seconds.")

    def check_tape(self, tape: Tape) -> None:
        size = tape.numbers.itemsize * len(tape.numbers) + tape.writes.itemsize * len(tape.writes)
        if size > MAX_UNPACKED_BYTES:
            raise TooCostly(f"This run needs more than {MAX_UNPACKED_BYTES / 1e6:g} MB of memory.")
        if size * _BASE64 > MAX_PACKED_BYTES:  # a smaller tape need not be compressed twice
            self.is_large = self.is_large or _one_large_tape.acquire()
            with memoryview(tape.numbers) as numbers:
                self._compressed += len(compress(numbers[self._measured :]))
            self._measured = len(tape.numbers)
            check_packed(self._compressed * _BASE64)


def check_packed(size: float) -> None:
    if size > MAX_PACKED_BYTES:
        raise TooCostly(f"This run is over {MAX_PACKED_BYTES / 1e6:g} MB, too much for a browser.")


current_limit: ContextVar[Limit | None] = ContextVar("current_limit", default=None)


@contextmanager
def limited() -> Iterator[None]:
    """Recordings within the block raise `TooCostly` as soon as they pass a limit."""
    token = current_limit.set(limit := Limit())
    try:
        yield
    finally:
        current_limit.reset(token)
        if limit.is_large:
            _one_large_tape.release()
