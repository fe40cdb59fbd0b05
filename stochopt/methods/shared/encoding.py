"""How a point is written as bits. A gene is one coordinate, held in an integer."""

import numpy as np
from numpy.typing import NDArray

from stochopt.engine import Array

Genes = NDArray[np.int64]
"""Shape (n, d). Read gene by gene, each from its highest bit, a row is one chromosome."""


class Binary:
    """A gene counts the lines of a grid across the box, from 0 to 2^bits − 1."""

    def __init__(self, lower: Array, upper: Array, bits: int) -> None:
        self.lower, self.upper, self.bits = lower, upper, bits
        self.spacing = (upper - lower) / (2**bits - 1)

    def encode(self, points: Array) -> Genes:
        return np.asarray(np.rint((points - self.lower) / self.spacing), dtype=np.int64)

    def decode(self, genes: Genes) -> Array:
        """A gene counts steps of (upper − lower) / (2^bits − 1). Rounding may pass the wall."""
        return np.asarray(np.minimum(self.lower + genes * self.spacing, self.upper))


class Gray(Binary):
    """The same grid, numbered so that neighbouring lines differ in a single bit."""

    def encode(self, points: Array) -> Genes:
        counts = super().encode(points)
        return counts ^ (counts >> 1)

    def decode(self, genes: Genes) -> Array:
        """From Gray code: each binary digit is the parity of the Gray digits down to it."""
        for doubling in range((self.bits - 1).bit_length()):
            genes = genes ^ (genes >> 2**doubling)
        return super().decode(genes)


class Float32:
    """A gene is the coordinate's own IEEE 754 pattern: a sign, 8 exponent bits and 23 more."""

    bits = 32

    def __init__(self, lower: Array, upper: Array) -> None:
        self.lower, self.upper = lower, upper

    def encode(self, points: Array) -> Genes:
        return points.astype(np.float32).view(np.uint32).astype(np.int64)

    def decode(self, genes: Genes) -> Array:
        """Many patterns are enormous, or no number at all. Those stand for a point on the wall."""
        numbers = genes.astype(np.uint32).view(np.float32).astype(float)
        return np.asarray(np.fmin(np.fmax(numbers, self.lower), self.upper))


Encoding = Binary | Float32


def encoding_for(name: str, lower: Array, upper: Array, bits: int) -> Encoding:
    if name == "float32":
        return Float32(lower, upper)
    return (Gray if name == "gray" else Binary)(lower, upper, bits)
