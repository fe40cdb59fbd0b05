"""Crossover and mutation as masks: integers whose 1s mark the bits that are swapped or flipped."""

from collections.abc import Callable, Iterator

import numpy as np

from stochopt.engine import Dice
from stochopt.methods.shared.encoding import Genes

_BLOCK = 4096


def one_point(dice: Dice, count: int, dim: int, bits: int) -> Genes:
    """Everything after one cut."""
    return after(dice.rng.integers(1, dim * bits, count), dim, bits)


def two_point(dice: Dice, count: int, dim: int, bits: int) -> Genes:
    """Everything between two different cuts."""
    first = dice.rng.integers(1, dim * bits, count)
    second = dice.rng.integers(1, dim * bits - 1, count)
    return after(first, dim, bits) ^ after(second + (second >= first), dim, bits)


def k_point(dice: Dice, count: int, dim: int, bits: int, k: int) -> Genes:
    """Every second piece between k different cuts, which Floyd's algorithm draws."""
    cuts, masks = np.empty((k, count), dtype=np.int64), np.zeros((count, dim), dtype=np.int64)
    for drawn, last in enumerate(range(dim * bits - k, dim * bits)):
        cut = dice.rng.integers(1, last + 1, count)
        cuts[drawn] = np.where((cuts[:drawn] == cut).any(axis=0), last, cut)
        masks ^= after(cuts[drawn], dim, bits)
    return masks


def uniform(dice: Dice, count: int, dim: int, bits: int) -> Genes:
    """Each bit with chance one half."""
    return dice.rng.integers(2**bits, size=(count, dim))


CROSSOVERS = {"two-point": two_point, "one-point": one_point, "uniform": uniform}


def after(cuts: Genes, dim: int, bits: int) -> Genes:
    """For each cut, a chromosome that has 0s in its first `cut` bits and 1s in the rest."""
    ones = (bits * np.arange(1, dim + 1) - cuts[:, None]).clip(0, bits)
    return np.asarray((1 << ones) - 1)


def swaps(
    dice: Dice, pairs: int, dim: int, bits: int, crossover: str, rate: float, k: int = 0
) -> Genes:
    """For each pair of parents, a mask with 1s at the bits to swap; with chance 1 − rate, none."""
    crosses = dice.rng.random((pairs, 1)) < rate
    if crossover == "k-point":
        return k_point(dice, pairs, dim, bits, k) * crosses
    return CROSSOVERS[crossover](dice, pairs, dim, bits) * crosses


def cross(a: Genes, b: Genes, swapped: Genes) -> Genes:
    """Two children for each pair of parents, which exchange the bits that `swapped` marks."""
    return interleave((a & ~swapped) | (b & swapped), (b & ~swapped) | (a & swapped))


def interleave(first: Genes, second: Genes) -> Genes:
    """Their rows in turn."""
    rows = np.empty((2 * len(first), *first.shape[1:]), dtype=first.dtype)
    rows[0::2], rows[1::2] = first, second
    return rows


def flips(dice: Dice, count: int, dim: int, bits: int, rate: float) -> Genes:
    """Masks with 1s at the bits to flip: in each gene, with chance `rate`, one at random."""
    mutates = dice.rng.random((count, dim)) < rate
    return (1 << dice.rng.integers(bits, size=(count, dim))) * mutates


def in_blocks(draw: Callable[[int], Genes], rows: int, dim: int) -> Iterator[Genes]:
    """`draw(rows)` again and again. Masks depend on nothing, so many are drawn in one go."""
    times = 1 + _BLOCK // (rows * dim)
    while True:
        yield from draw(times * rows).reshape(times, rows, dim)
