"""The writes that are not yet on the tape, which takes them far faster in large batches."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from stochopt.replay.limit import current_limit
from stochopt.replay.packing import NUMBERS
from stochopt.replay.tape import Tape

MAX_WRITES, MAX_NUMBERS = 60_000, 2_000_000
_COUNT_EVERY = 200
_IMMUTABLE = NUMBERS | {str}


class Backlog:
    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self._limit = current_limit.get()
        self.names: list[str] = []
        self.values: list[Any] = []
        self.frame_ends: list[int] = []
        self._counted = self._numbers = 0
        self.commit()

    def write(self, variables: Mapping[str, Any]) -> None:
        """The values must not be changed afterwards."""
        self.names += variables
        self.values += variables.values()

    def commit(self) -> None:
        """What has been written so far is safe from `rollback`."""
        self._committed = len(self.names), len(self.frame_ends)

    def rollback(self) -> int:
        """Drop all since the last commit, and return the number of frames that are left."""
        writes, frames = self._committed
        del self.names[writes:], self.values[writes:], self.frame_ends[frames:]
        return len(self.tape.frame_ends) + frames

    def flush_if_large(self) -> None:
        """Move the writes to the tape, if they have come to take much memory."""
        if len(self.values) > self._counted + _COUNT_EVERY:
            new, self._counted = self.values[self._counted :], len(self.values)
            self._numbers += sum([value.size for value in new if type(value) is np.ndarray])
            if self._limit:
                self._limit.check_time()
            if self._counted > MAX_WRITES or self._numbers > MAX_NUMBERS:
                self.flush()

    def flush(self) -> None:
        self.tape.add(self.names, self.values, self.frame_ends)
        self.names, self.values, self.frame_ends = [], [], []
        self._counted = self._numbers = 0
        self.commit()
        if self._limit:
            self._limit.check_tape(self.tape)


def snapshot(variables: Mapping[str, Any]) -> dict[str, Any]:
    """The variables as they are now, whatever their owner does to them later."""
    copies = {**variables}
    for name, value in variables.items():
        if type(value) is np.ndarray:
            copies[name] = value.copy()
        elif type(value) not in _IMMUTABLE and name[0] != "_":
            copies[name] = _copy(value)
    return copies


def _copy(value: Any) -> Any:
    if type(value) in (list, tuple):
        immutable = _IMMUTABLE.issuperset(map(type, value))
        return type(value)(value if immutable else map(_copy, value))
    if isinstance(value, np.ndarray):
        return value.copy()
    return value if isinstance(value, Iterator) else deepcopy(value)  # the tape refuses those
