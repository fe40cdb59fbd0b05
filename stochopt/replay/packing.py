"""Turns the values that one variable took into the tape's numbers, all at once.

A run makes tens of thousands of writes, and a NumPy call for each would cost more than the run.
"""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine.arrays import Array, Indices

WHOLE = -1
_PATCH_FROM, _WORTH_PATCHING = 12, 2000
"""Patches are used from this many numbers in one value, and in all values of its shape."""
_PATCHES_PER_WHOLE = 4
"""In multiples of a table's rows. A whole value now and then bounds the work of reading a frame."""
NUMBERS = frozenset({float, int, bool, np.float64, np.intp, np.bool_, type(None)})


class SameShape(NamedTuple):
    """Values of one shape."""

    positions: Indices
    """Their places among the variable's values."""
    values: Array
    text: bool


def group_by_shape(values: list[Any], text_id: Callable[[str], int]) -> list[SameShape]:
    """None counts as NaN, and a text as its id."""
    kinds, positions = set(map(type, values)), np.arange(len(values))
    if kinds == {str}:
        return [SameShape(positions, np.array([*map(text_id, values)], float), True)]
    if kinds <= NUMBERS:
        return [SameShape(positions, np.array(values, float), False)]
    with suppress(ValueError):  # their shapes differ
        if (together := np.array(values)).dtype.kind in "fiub":
            return [SameShape(positions, together.astype(float, copy=False), False)]

    groups = defaultdict(list)
    for position, value in enumerate(values):
        groups[_shape_of(value)].append(position)
    found = []
    for (shape, text), own in groups.items():
        group = [values[position] for position in own]
        if text:
            group = [*map(text_id, np.array(group, object).ravel().tolist())]
        numbers = np.array(group).astype(float).reshape(len(own), *shape)
        found.append(SameShape(np.array(own), numbers, text))
    return found


def _shape_of(value: Any) -> tuple[tuple[int, ...], bool]:
    """Its shape, and whether it is text."""
    if type(value) is list and value and type(value[0]) is str:
        return (len(value),), True
    array = np.asarray(value)
    return array.shape, array.dtype.kind == "U"


class Table(NamedTuple):
    """A large value as it stands on the tape."""

    value: Array
    patched: int
    """The rows patched since it was whole."""


class Numbers(NamedTuple):
    """What some values add to the tape, one after another."""

    rows: Indices
    """For each value, the rows in its patch, or `WHOLE`."""
    lengths: Indices
    numbers: Array
    last: Table | None = None


def as_numbers(group: SameShape, before: Table | None) -> Numbers:
    """Of a table that has changed in only a few rows, those rows are enough."""
    positions, values, text = group
    count, size = len(values), values[0].size
    if text or size < _PATCH_FROM or count * size < _WORTH_PATCHING:
        return Numbers(np.full(count, WHOLE), np.full(count, size), values.ravel())
    whole = np.diff(positions, prepend=-1) > 1
    if before is None or before.value.shape != values.shape[1:]:
        before, whole[0] = Table(values[0], 0), True
    height = values.shape[1]
    width, period = size // height, _PATCHES_PER_WHOLE * height
    # Bits are compared, so that a NaN equals itself.
    bits, differs = values.view(np.int64), np.empty(values.shape, bool)
    differs[0], differs[1:] = bits[0] != before.value.view(np.int64), bits[1:] != bits[:-1]
    changed = np.flatnonzero(differs) // width
    changed = changed[np.diff(changed, prepend=-1) > 0]
    rows = np.bincount(changed // height, minlength=count)

    whole |= 2 * rows > height
    patched = before.patched + np.maximum(rows, 1).cumsum()
    patched -= np.maximum.accumulate(patched * whole)
    whole |= np.diff(patched // period, prepend=0) > 0
    changed, rows[whole] = changed[~whole[changed // height]], 0

    lengths = np.where(whole, size, rows * (1 + width))
    starts, numbers = lengths.cumsum() - lengths, np.empty(lengths.sum())
    numbers[starts[whole, None] + np.arange(size)] = values[whole].reshape(-1, size)
    position, row = np.divmod(changed, height)
    nth = np.arange(len(changed)) - (rows.cumsum() - rows)[position]
    numbers[starts[position] + nth] = row
    places = (starts[position] + rows[position] + nth * width)[:, None] + np.arange(width)
    numbers[places] = values.reshape(-1, width)[changed]
    last = Table(values[-1].copy(), patched[-1] % period)
    return Numbers(np.where(whole, WHOLE, rows), lengths, numbers, last)
