"""The convergence test: whether a method's measure of progress is small enough to stop."""

from math import inf
from typing import Any, Final, Literal

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.checks import quoted
from stochopt.engine.protocol import Progress

AUTO: Final = "auto"
USUAL_TOL = 1e-6
"""The loosest that `auto` gets."""
GATHERED = 1e-3
"""Under `auto`, a population must lie within this share of each side."""
PATIENCE_PER_DIM = 200
"""The fewest evaluations without a gain after which it is taken never to gather."""
NO_GAIN = 1e-12
"""As a share of the best value, or of the tolerance."""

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

    def __init__(self, tol: Tol, space: Any) -> None:
        self.tol, self._space = tol, space
        self.highest, self._ties = -inf, False
        """The highest finite value, and whether it has come more than once."""
        self.latest = inf
        """The best value since the last test."""
        self._largest = 0.0
        """Of the finite measures."""
        self.needs_batches = True
        """False once further batches need not be noted."""
        self.scattered: float | None = None
        """While a population's values agree but it has not gathered, the tolerance they meet."""
        self._patience, self._last_gain = 0, (0, inf)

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

        depth, self.latest, self.scattered = self.highest - self.latest, inf, None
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
        if progress.points is not None and not self._gathered(progress):
            self.scattered = within
            return None
        return within if size is None else loosest

    def _gathered(self, progress: Progress) -> bool:
        values, box = np.asarray(progress.values), self._space
        agreeing = np.asarray(progress.points)[values - values.min() <= progress.measure]
        return bool((np.ptp(agreeing, axis=0) <= GATHERED * box.width).all())

    def has_waited(self, count: int, best: float) -> bool:
        """Whether a scattered population has gained nothing for as long as it took to agree."""
        self._patience = self._patience or max(count, PATIENCE_PER_DIM * self._space.dim)
        since, record = self._last_gain
        if record - best > NO_GAIN * max(abs(best), self.scattered or 0):
            since, _ = self._last_gain = count, best
        return count - since >= self._patience

    def words(self, within: float) -> str:
        if self.tol == AUTO:
            within = float(f"{within:.2g}")
        return np.format_float_positional(within, trim="-") if within >= 1e-7 else f"{within:g}"
