"""Names for the arrays that pass between methods, problems and the driver."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def lengths(rows: Array) -> Array:
    """As a column. It is `np.linalg.norm` to the last bit, without the cost of its checks."""
    return np.sqrt(np.add.reduce(rows * rows, axis=1, keepdims=True))
