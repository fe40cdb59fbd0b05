"""The state of AHPSO: swarms whose number can change, and what is counted for each."""

from typing import Any

import numpy as np

from stochopt.engine import Box, Dice
from stochopt.methods.multiswarm.ahpso_options import AhpsoOptions
from stochopt.methods.multiswarm.rules import exclusion_radius
from stochopt.methods.multiswarm.swarms import Swarms

_OF_PARTICLES = ("x", "v", "p", "fx", "fp")
_OF_SWARMS = (*_OF_PARTICLES, "names", "stalls", "not_best", "lag", "asleep", "migrates")


class AhpsoSwarms(Swarms):
    def __init__(self, box: Box, dice: Dice, options: AhpsoOptions) -> None:
        super().__init__(box, dice, options.swarms, options.particles)
        self.options = options
        # How many iterations in a row a swarm has been the best without improving, has not been
        # the best, and has been far behind the best.
        self.stalls, self.not_best, self.lag = np.zeros((3, options.swarms), dtype=int)
        # What a swarm does in place of its next flight.
        self.asleep, self.migrates = np.zeros((2, options.swarms), dtype=bool)
        self.exploring = True
        """Until a swarm is removed, there may be peaks that no swarm has found."""
        self.last_best = np.inf
        self.expect(options.swarms)

    def expect(self, peaks: int) -> None:
        """Set the estimate of the number of peaks, and with it the exclusion radius."""
        self.peaks = max(peaks, 1)
        self.radius = exclusion_radius(self.peaks, self.box.dim)
        self._territory = self.radius * self.percent

    def restart(self, rows: list[int]) -> None:
        super().restart(rows)
        self.stalls[rows] = self.not_best[rows] = 0
        self.asleep[rows] = self.migrates[rows] = False
        if not self.options.keep_lag:
            self.lag[rows] = 0

    def add(self, count: int) -> list[int]:
        """Append fresh swarms, and return their rows."""
        rows = list(range(len(self), len(self) + count))
        for name in _OF_SWARMS:
            old = getattr(self, name)
            setattr(self, name, np.concatenate([old, np.zeros((count, *old.shape[1:]), old.dtype)]))
        self.names[rows] = self.names.max() + 1 + np.arange(count)
        self.restart(rows)
        return rows

    def remove(self, row: int) -> None:
        for name in _OF_SWARMS:
            setattr(self, name, np.delete(getattr(self, name), row, axis=0))
        self.find_attractors()

    def keep_best_particles(self, count: int) -> None:
        best = np.arange(len(self))[:, None], self.fp.argsort(axis=1, kind="stable")[:, :count]
        for name in _OF_PARTICLES:
            setattr(self, name, getattr(self, name)[best])
        self.find_attractors()

    def shown(self) -> dict[str, Any]:
        return super().shown() | {"territory": self._territory}
