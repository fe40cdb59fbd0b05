"""Names for the arrays that pass between methods, problems and the driver."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def with_row(table: NDArray[Any], row: Any, entry: Any) -> NDArray[Any]:
    """A copy in which a row, or several, is replaced. A `derive` may change no array in place."""
    changed = table.copy()
    changed[row] = entry
    return changed
