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
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

_WHOLE = -1
_PATCH_FROM = 12
_NUMBERS = frozenset({float, int, bool, np.float64, np.intp, np.bool_})
_FLOAT = np.dtype(float)
_ARRAY = np.ndarray
_TEXT = object()
_UNKNOWN = (None, 0)


class Slot(NamedTuple):
    name: str
    shape: tuple[int, ...]
    rows: int
    """The number of rows in a patch, or −1 for a whole value."""
    text: bool
    """The numbers are indices into the tape's strings."""

    @property
    def length(self) -> int:
        if self.rows == _WHOLE:
            return math.prod(self.shape)
        return self.rows * (1 + math.prod(self.shape[1:]))


class Tape:
    def __init__(self) -> None:
        self.slots: dict[Any, int] = {}
        self.strings: dict[str, int] = {}
        self.writes = array("I")
        self.numbers = array("d")
        self.frame_ends = array("I")
        """The number of writes made by the end of each frame."""
        self._last: dict[str, tuple[Any, bytes, int]] = {}
        """Each large variable's value, its bytes, and the rows patched since it was whole."""
        self._small: dict[str, tuple[Any, int]] = {}

    def write(self, variables: Mapping[str, Any]) -> None:
        """An array must not be changed afterwards. A name that starts with `_` is left out."""
        # Most values are a number, a point or a text, as they were the time before.
        known, add_write, numbers = self._small, self.writes.append, self.numbers
        for name, value in variables.items():
            shape, slot = known.get(name, _UNKNOWN)
            kind = type(value)
            if shape == () and kind in _NUMBERS:
                numbers.append(value)
            elif kind is _ARRAY and value.shape == shape and value.dtype is _FLOAT:
                numbers.frombytes(value.tobytes())
            elif kind is _ARRAY and value.shape == shape and value.dtype.kind in "ib":
                numbers.fromlist(value.ravel().tolist())
            elif kind is str and shape is _TEXT:
                numbers.append(self.strings.setdefault(value, len(self.strings)))
            elif name[0] == "_":
                continue
            else:
                slot = self._write_any(name, value)
            add_write(slot)

    def _write_any(self, name: str, value: Any) -> int:
        """Add the numbers, and return the id of their slot."""
        self._small.pop(name, None)
        values = np.asarray(np.nan if value is None else value)
        if text := values.dtype.kind == "U":
            ids = [self.strings.setdefault(s, len(self.strings)) for s in values.ravel().tolist()]
            values = np.array(ids, dtype=float).reshape(values.shape)
        values = values.astype(float, copy=False)
        raw, large = values.tobytes(), values.size >= _PATCH_FROM
        rows = self._patch(name, values, raw) if large and not text else _WHOLE
        slot = self.slots.setdefault((name, values.shape, rows, text), len(self.slots))
        if rows == _WHOLE:
            self.numbers.frombytes(raw)
            self._last[name] = (values, raw, 0)
            if type(value) is str or not (large or text):
                self._small[name] = _TEXT if text else values.shape, slot
        return slot

    def _patch(self, name: str, values: Any, raw: bytes) -> int:
        """Add the rows that have changed and return how many, or say that the whole is better."""
        last, last_raw, patched = self._last.get(name, (None, b"", 0))
        if last is None or last.shape != values.shape:
            return _WHOLE
        rows = []
        if raw != last_raw:
            # Bits are compared, so that a NaN equals itself.
            differs = (values.view(np.int64) != last.view(np.int64)).nonzero()[0]
            rows = list(dict.fromkeys(differs.tolist()))
        # A whole value now and then bounds the work of reading any frame.
        patched += len(rows) or 1
        if 2 * len(rows) > len(values) or patched > 4 * len(values):
            return _WHOLE
        self._last[name] = (values, raw, patched)
        self.numbers.fromlist(rows)
        width = len(raw) // len(values)
        for row in rows:
            self.numbers.frombytes(raw[row * width : (row + 1) * width])
        return len(rows)

    def end_frame(self) -> None:
        self.frame_ends.append(len(self.writes))

    def position(self) -> tuple[int, int, int]:
        return len(self.writes), len(self.numbers), len(self.frame_ends)

    def rewind(self, position: tuple[int, int, int]) -> None:
        writes, numbers, frames = position
        del self.writes[writes:], self.numbers[numbers:], self.frame_ends[frames:]
        self._last.clear()

    def preceded_by(self, variables: Mapping[str, Any]) -> "Tape":
        """A copy for sending, on which these variables are set before anything else."""
        tape = Tape()
        tape.slots, tape.strings = dict(self.slots), dict(self.strings)
        tape.write(variables)
        tape.frame_ends.extend(end + len(tape.writes) for end in self.frame_ends)
        tape.writes += self.writes
        tape.numbers += self.numbers
        return tape

    def compressed(self, *per_frame: "array[int]") -> bytes:
        """The numbers, the writes, the writes per frame and the given columns, little-endian."""
        counts = np.diff(self.frame_ends, prepend=0)
        parts = [np.asarray(self.numbers, "<f8")]
        parts += [np.asarray(column, "<u4") for column in (self.writes, counts, *per_frame)]
        return zlib.compress(b"".join(part.tobytes() for part in parts), 5)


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
        while first > 0 and self.slots[self.tape.writes[writes[first]]].rows != _WHOLE:
            first -= 1
        values: list[Any] = [None]
        for write in writes[first:end]:
            values.append(self._after(write, values[-1]))
        return values[1:][-limit:]

    def _after(self, write: int, before: Any) -> Any:
        slot = self.slots[self.tape.writes[write]]
        numbers = self.numbers[self.offsets[write] : self.offsets[write + 1]]
        if slot.rows == _WHOLE:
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
