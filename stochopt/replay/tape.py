"""The tape: every change of every variable, in order of time.

Each write is the id of a slot, followed by its numbers in a second stream. A slot says which
variable it sets, in what shape, and whether the numbers are the whole value or a patch: the
indices of the rows that changed, then those rows. A value that is repeated soon, as most
points are, costs next to nothing once the tape is compressed.
"""

import math
import zlib
from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine.arrays import Indices
from stochopt.replay.packing import WHOLE, SameShape, Table, as_numbers, group_by_shape
from stochopt.runtime import IN_BROWSER


def compress(*parts: memoryview) -> bytes:
    if IN_BROWSER:  # a browser has no zlib-ng, and sends the run nowhere
        return zlib.compress(b"".join(parts), 1)
    from zlib_ng import zlib_ng

    compressor = zlib_ng.compressobj(5)  # twice zlib's speed
    return b"".join([*map(compressor.compress, parts), compressor.flush()])


def _ids(known: Iterable[Any] = ()) -> dict[Any, int]:
    """Gives each new key the next number."""
    ids: defaultdict[Any, int] = defaultdict(None, zip(known, count(), strict=False))
    ids.default_factory = count(len(ids)).__next__
    return ids


class Slot(NamedTuple):
    name: str
    shape: tuple[int, ...]
    rows: int
    """The number of rows in a patch, or −1 for a whole value."""
    text: bool
    """The numbers are indices into the tape's strings."""

    @property
    def length(self) -> int:
        if self.rows == WHOLE:
            return math.prod(self.shape)
        return self.rows * (1 + math.prod(self.shape[1:]))


class Tape:
    def __init__(self) -> None:
        self.slots: dict[Any, int] = _ids()
        self.strings: dict[str, int] = _ids()
        self.writes = array("I")
        self.numbers = array("d")
        self.frame_ends = array("I")
        """The number of writes made by the end of each frame."""
        self._tables: dict[str, Table | None] = {}

    def add(self, names: list[str], values: list[Any], frame_ends: Sequence[int] = ()) -> None:
        """Add writes, and frames that end after so many of them.

        A name that starts with `_` is left out.
        """
        ids = _ids()
        variables = np.fromiter(map(ids.__getitem__, names), np.uint16, len(names))
        by_name = np.split(variables.argsort(kind="stable"), np.bincount(variables).cumsum())
        objects = np.fromiter(values, object, len(values))
        slots, lengths = np.full(len(names), -1), np.zeros(len(names), int)
        parts = []
        for name, own in zip(ids, by_name, strict=False):
            if name[0] == "_":
                continue
            before = self._tables.get(name)
            for group in self._grouped(name, objects[own].tolist()):
                places, part = own[group.positions], as_numbers(group, before)
                slots[places], lengths[places] = self._slots(name, group, part.rows), part.lengths
                parts.append((places, part))
                if places[-1] == own[-1]:
                    self._tables[name] = part.last

        ends, numbers = lengths.cumsum(), np.empty(lengths.sum())
        for places, part in parts:
            shifts = (ends[places] - part.lengths.cumsum()).repeat(part.lengths)
            numbers[shifts + np.arange(len(shifts))] = part.numbers
        kept = np.flatnonzero(slots >= 0)
        self.frame_ends.fromlist((len(self.writes) + kept.searchsorted(frame_ends)).tolist())
        self.writes.frombytes(slots[kept].astype(self.writes.typecode).tobytes())
        self.numbers.frombytes(numbers.tobytes())

    def _grouped(self, name: str, values: list[Any]) -> list[SameShape]:
        try:
            return group_by_shape(values, self.strings.__getitem__)
        except (TypeError, ValueError, OverflowError) as error:
            raise ValueError(
                f"A step's variable {name} must be a number, a text, or an array of either."
            ) from error

    def _slots(self, name: str, group: SameShape, rows: Indices) -> Any:
        shape, counts = group.values.shape[1:], np.flatnonzero(np.bincount(rows - WHOLE)) + WHOLE
        ids = [self.slots[name, shape, each, group.text] for each in counts.tolist()]
        return np.take(ids, counts.searchsorted(rows)) if len(ids) > 1 else ids[0]

    def preceded_by(self, variables: Mapping[str, Any]) -> "Tape":
        """A copy for sending, on which these variables are set before anything else."""
        tape = Tape()
        tape.slots, tape.strings = _ids(self.slots), _ids(self.strings)
        tape.add(list(variables), list(variables.values()))
        tape.frame_ends.extend(end + len(tape.writes) for end in self.frame_ends)
        tape.writes += self.writes
        tape.numbers += self.numbers
        return tape

    def compressed(self, *per_frame: "array[int]") -> bytes:
        """The numbers, the writes, the writes per frame and the given columns, little-endian."""
        counts = np.diff(self.frame_ends, prepend=0)
        parts = [np.asarray(self.numbers, "<f8")]
        parts += [np.asarray(column, "<u4") for column in (self.writes, counts, *per_frame)]
        return compress(*(part.data for part in parts))


class TapeReader:
    """Looks up variables on a finished tape."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.slots = [Slot(*slot) for slot in tape.slots]
        self.strings = np.array(list(tape.strings), dtype=str)
        self.numbers = np.array(tape.numbers)
        self._latest: dict[str, tuple[int, Any]] = {}
        lengths = np.array([slot.length for slot in self.slots])
        self.offsets = np.concatenate([[0], lengths[np.array(tape.writes)].cumsum()]).tolist()

    @cached_property
    def _writes_of(self) -> dict[str, list[int]]:
        writes = defaultdict(list)
        for write, slot in enumerate(self.tape.writes):
            writes[self.slots[slot].name].append(write)
        return dict(writes)

    def count(self, name: str, frame: int) -> int:
        """How often the variable has been set, up to and including the frame."""
        return bisect_right(self._writes_of.get(name, ()), self.tape.frame_ends[frame] - 1)

    def latest(self, name: str, frame: int) -> Any:
        """The variable's value, or None. Reading frames in order costs one write at a time."""
        end = self.count(name, frame)
        known, value = self._latest.get(name, (0, None))
        if known == end - 1:
            value = self._after(self._writes_of[name][known], value)
        elif known != end:
            value = next(iter(self.history(name, frame, 1)), None)
        self._latest[name] = end, value
        return value

    def history(self, name: str, frame: int, limit: int) -> list[Any]:
        """The variable's last `limit` values, oldest first."""
        writes, end = self._writes_of.get(name, []), self.count(name, frame)
        first = max(0, end - limit)
        while first > 0 and self.slots[self.tape.writes[writes[first]]].rows != WHOLE:
            first -= 1
        values: list[Any] = [None]
        for write in writes[first:end]:
            values.append(self._after(write, values[-1]))
        return values[1:][-limit:]

    def _after(self, write: int, before: Any) -> Any:
        slot = self.slots[self.tape.writes[write]]
        numbers = self.numbers[self.offsets[write] : self.offsets[write + 1]]
        if slot.rows == WHOLE:
            value = numbers.reshape(slot.shape)
        else:
            value = before.copy()
            rows = numbers[: slot.rows].astype(int)
            value[rows] = numbers[slot.rows :].reshape(slot.rows, *slot.shape[1:])
        return np.asarray(self.strings[value.astype(int)]) if slot.text else value

    def clock(self, name: str, frame: int) -> Any:
        """The number of evaluations made by each time that the variable was set."""
        writes = self._writes_of.get(name, [])[: self.count(name, frame)]
        return np.searchsorted(self._writes_of.get("f_trial", []), writes, side="right")
