"""The convergence test: whether a method's measure of progress is small enough to stop."""

from math import inf
from typing import Any, Final, Literal

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.checks import quoted
from stochopt.engine.protocol import Progress

AUTO: Final = "auto"
USUAL_TOL = 1e-6
"""The loosest that `auto` gets, and what an experiment means if it names no tol."""

Tol = float | Literal["auto"] | None


def read_tol(tol: Any) -> Tol:
    word = str(tol).strip().lower()
    if word in (AUTO, "none"):
        return AUTO if word == AUTO else None
    try:
        if 0 <= float(tol) < inf:
            return float(tol)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"tol must be auto, a number from 0 up, or none, not {quoted(tol)}.")


class Stopping:
    """Follows the values of one run, so that `auto` can tell a minimum from flat ground."""

    def __init__(self, tol: Tol) -> None:
        self.tol = tol
        self.highest, self._ties = -inf, False
        """The highest finite value, and whether it has come more than once."""
        self.latest = inf
        """The best value since the last test."""
        self._largest = 0.0
        """Of the finite measures."""
        self.needs_batches = True
        """False once further batches need not be noted."""

    def note(self, value: float) -> None:
        """A value from `latest` up to just below `highest` changes nothing."""
        if value < self.latest:
            self.latest = value
        if self.highest <= value < inf:
            self.highest, self._ties = value, value == self.highest

    def note_all(self, values: Array) -> None:
        if not len(values):
            return
        low, high = values.item(values.argmin()), values.item(values.argmax())
        if high == inf:
            self.note_all(values[values < inf])
        elif high < self.highest:
            self.latest = low if low < self.latest else self.latest
            self.needs_batches = self.tol == AUTO  # otherwise it only had to rule out a plateau
        else:
            for value in (low, high)[: len(values)]:
                self.note(value)

    def only_plateau(self, best: float) -> bool:
        """Whether several finite values were seen, and all were the same."""
        return self._ties and best == self.highest

    def met(self, progress: Progress, span: float) -> float | None:
        """The tolerance that the progress is within, if it is. `span` bounds the scale of f."""
        tol = self.tol if progress.stage_tol is None else progress.stage_tol
        measure, size = progress.measure, progress.size
        if self.tol != AUTO:
            assert tol != AUTO
            return tol if tol is not None and measure <= tol and (size or 0) <= tol else None

        depth, self.latest = self.highest - self.latest, inf
        if self._largest < measure < inf:
            self._largest = measure
        loosest = USUAL_TOL if tol is None or isinstance(tol, str) else tol
        if measure > loosest or (size or 0) > loosest:
            return None
        # Values that agree at the top are a plateau. A search that has not shrunk may leave it.
        if not depth > 0:
            return None if size is None else loosest
        within = loosest * min(1.0, self._largest, depth, span)
        if not measure <= within:
            return None
        return within if size is None else loosest

    def words(self, within: float) -> str:
        if self.tol == AUTO:
            within = float(f"{within:.2g}")
        return np.format_float_positional(within, trim="-") if within >= 1e-7 else f"{within:g}"
