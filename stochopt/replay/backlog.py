"""The writes that are not yet on the tape, which takes them far faster in large batches."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from stochopt.replay.packing import NUMBERS
from stochopt.replay.tape import Tape

MOST_WRITES, MOST_NUMBERS = 60_000, 2_000_000
_WEIGH_EVERY = 200
_FROZEN = NUMBERS | {str}


class Backlog:
    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.names: list[str] = []
        self.values: list[Any] = []
        self.frame_ends: list[int] = []
        self._weighed = self._weight = 0
        self.settle()

    def write(self, variables: Mapping[str, Any]) -> None:
        """The values must not be changed afterwards."""
        self.names += variables
        self.values += variables.values()

    def settle(self) -> None:
        self._settled = len(self.names), len(self.frame_ends)

    def rewind(self) -> int:
        """Drop all that is not settled, and return the number of frames that are left."""
        writes, frames = self._settled
        del self.names[writes:], self.values[writes:], self.frame_ends[frames:]
        return len(self.tape.frame_ends) + frames

    def lighten(self) -> None:
        """Hand over, if it has come to hold much memory."""
        if len(self.values) > self._weighed + _WEIGH_EVERY:
            new, self._weighed = self.values[self._weighed :], len(self.values)
            self._weight += sum([value.size for value in new if type(value) is np.ndarray])
            if self._weighed > MOST_WRITES or self._weight > MOST_NUMBERS:
                self.hand_over()

    def hand_over(self) -> None:
        self.tape.add(self.names, self.values, self.frame_ends)
        self.names, self.values, self.frame_ends = [], [], []
        self._weighed = self._weight = 0
        self.settle()


def snapshot(variables: Mapping[str, Any]) -> dict[str, Any]:
    """The variables as they are now, whatever their owner does to them later."""
    copies = {**variables}
    for name, value in variables.items():
        if type(value) is np.ndarray:
            copies[name] = value.copy()
        elif type(value) not in _FROZEN and name[0] != "_":
            copies[name] = _copy(value)
    return copies


def _copy(value: Any) -> Any:
    if type(value) in (list, tuple):
        frozen = _FROZEN.issuperset(map(type, value))
        return type(value)(value if frozen else map(_copy, value))
    if isinstance(value, np.ndarray):
        return value.copy()
    return value if isinstance(value, Iterator) else deepcopy(value)  # the tape refuses those
