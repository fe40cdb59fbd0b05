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
"""The numbers in one value, and in all that are alike."""
_PATCHES_PER_WHOLE = 4
"""In multiples of a table's rows. A whole value now and then bounds the work of reading a frame."""
NUMBERS = frozenset({float, int, bool, np.float64, np.intp, np.bool_, type(None)})


class Alike(NamedTuple):
    """Values of one shape."""

    turns: Indices
    """Their places among the variable's values."""
    values: Array
    text: bool


def sort_alike(values: list[Any], text_id: Callable[[str], int]) -> list[Alike]:
    """None counts as NaN, and a text as its id."""
    kinds, turns = set(map(type, values)), np.arange(len(values))
    if kinds == {str}:
        return [Alike(turns, np.array([*map(text_id, values)], float), True)]
    if kinds <= NUMBERS:
        return [Alike(turns, np.array(values, float), False)]
    with suppress(ValueError):  # their shapes differ
        if (together := np.array(values)).dtype.kind in "fiub":
            return [Alike(turns, together.astype(float, copy=False), False)]

    groups = defaultdict(list)
    for turn, value in enumerate(values):
        groups[_form(value)].append(turn)
    found = []
    for (shape, text), own in groups.items():
        alike = [values[turn] for turn in own]
        if text:
            alike = [*map(text_id, np.array(alike, object).ravel().tolist())]
        numbers = np.array(alike).astype(float).reshape(len(own), *shape)
        found.append(Alike(np.array(own), numbers, text))
    return found


def _form(value: Any) -> tuple[tuple[int, ...], bool]:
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


def as_numbers(alike: Alike, before: Table | None) -> Numbers:
    """Of a table that has changed in only a few rows, those rows are enough."""
    turns, values, text = alike
    count, size = len(values), values[0].size
    if text or size < _PATCH_FROM or count * size < _WORTH_PATCHING:
        return Numbers(np.full(count, WHOLE), np.full(count, size), values.ravel())
    whole = np.diff(turns, prepend=-1) > 1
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
    turn, row = np.divmod(changed, height)
    nth = np.arange(len(changed)) - (rows.cumsum() - rows)[turn]
    numbers[starts[turn] + nth] = row
    places = (starts[turn] + rows[turn] + nth * width)[:, None] + np.arange(width)
    numbers[places] = values.reshape(-1, width)[changed]
    last = Table(values[-1].copy(), patched[-1] % period)
    return Numbers(np.where(whole, WHOLE, rows), lengths, numbers, last)
