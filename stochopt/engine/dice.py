"""The random draws of one run."""

from collections.abc import Callable, Iterator
from itertools import chain, repeat

import numpy as np

from stochopt.engine.arrays import Array, Indices

_BLOCK = 1024
_ROWS = 64


class Dice:
    """A seeded source of randomness.

    `rng` is NumPy's generator, for whole arrays. The helpers draw in blocks, because
    one NumPy call per number would cost more than the rest of a step.
    """

    def __init__(self, seed: int) -> None:
        self.rng = np.random.default_rng(seed)
        self.random: Callable[[], float] = self._numbers(self.rng.random)
        """One number, uniform on [0, 1)."""
        self.normal: Callable[[], float] = self._numbers(self.rng.standard_normal)
        """One number from N(0, 1)."""
        self._samples: dict[tuple[int, int], Iterator[Indices]] = {}
        self._tables: dict[tuple[int, int], Iterator[Indices]] = {}

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self.random()

    def index(self, n: int) -> int:
        """One of 0 … n − 1."""
        return int(self.random() * n)

    def distinct(self, n: int, k: int) -> Indices:
        """k different numbers from 0 … n − 1, in random order."""
        samples = self._samples.get((n, k))
        if samples is None:
            blocks = (self._distinct_rows(n, k, 1 + _BLOCK // k) for _ in repeat(None))
            samples = self._samples[n, k] = chain.from_iterable(blocks)
        return next(samples)

    def rows(self, draw: Callable[[tuple[int, int]], Array], dim: int) -> Iterator[Array]:
        """Endless rows of `dim` numbers from a method of `rng`, such as `standard_normal`."""
        return chain.from_iterable(draw((_ROWS, dim)) for _ in repeat(None))

    def others(self, n: int, k: int) -> Indices:
        """Shape (k, n): column i holds k different members of 0 … n − 1, none of them i."""
        tables = self._tables.get((n, k))
        if tables is None:
            tables = self._tables[n, k] = self._other_tables(n, k)
        return next(tables)

    def _other_tables(self, n: int, k: int) -> Iterator[Indices]:
        count = 1 + _BLOCK // n
        while True:
            drawn = self._distinct_rows(n - 1, k, count * n).reshape(count, n, k)
            drawn += drawn >= np.arange(n)[:, None]
            yield from np.ascontiguousarray(drawn.transpose(0, 2, 1))

    def _distinct_rows(self, n: int, k: int, count: int) -> Indices:
        if k > n:
            raise ValueError(f"Cannot draw {k} different members from {n}.")
        if n < k * k:
            # Random keys, each with its own index in its last bits: this sorts faster than argsort.
            keys, last = self.rng.random((count, n)).view(np.int64), (1 << n.bit_length()) - 1
            keys &= ~last
            keys |= np.arange(n)
            keys.sort(axis=1)
            return keys[:, :k] & last
        # Among this many members a repeat is rare, so it is cheaper to draw again.
        rows = self.rng.integers(n, size=(count, k)).astype(np.intp, copy=False)
        if len(again := _with_repeats(rows)):
            rows[again] = self._distinct_rows(n, k, len(again))
        return rows

    @staticmethod
    def _numbers(draw: Callable[[int], Array]) -> Callable[[], float]:
        return chain.from_iterable(iter(lambda: draw(_BLOCK).tolist(), None)).__next__


def _with_repeats(rows: Indices) -> Indices:
    """The indices of the rows that hold a number twice."""
    ordered = np.sort(rows, axis=1).T.copy()  # NumPy is slow along many short rows
    return np.flatnonzero((ordered[1:] == ordered[:-1]).any(axis=0))
