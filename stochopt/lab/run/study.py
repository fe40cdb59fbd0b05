"""An experiment under way: the rows so far, and the runs still to be handed out."""

import threading
import time
from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from math import inf

from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.run.runs import Row
from stochopt.lab.run.worker import BATCH_SECONDS, Batch

TELLING_SECONDS = 0.5
"""Less work than this says too little about the pace."""


class Study:
    """Makes the runs that `rows` lacks, a round of every cell at a time.

    With `patience`, it gives up once nobody has called `attend` for that many seconds.
    """

    def __init__(
        self,
        experiment: Experiment,
        rows: Iterable[Row] = (),
        only: Iterable[CellKey] | None = None,
        patience: float | None = None,
    ) -> None:
        self.experiment = experiment
        self.rows = list(rows)
        """Only ever appended to."""
        self.inherited = len(self.rows)
        self.error: str | None = None
        self.cancelled = False
        self._patience = patience
        self._attended = time.monotonic()
        self._began = self._delivered = inf
        """When the first run began, which is after its worker's start, and the latest arrived."""
        self._abandoned = False
        self._lock = threading.Lock()
        self._over = threading.Event()

        cells = [experiment.cells[key] for key in (experiment.cells if only is None else only)]
        runs = range(1, experiment.runs + 1)
        done = {(row.cell, row.run) for row in self.rows}
        self.total = len(cells) * len(runs)
        self._left = Counter({cell.key: len(runs) for cell in cells})
        self._left.subtract(key for key, run in done if key in self._left and run in runs)
        self._fresh = ((cell, run) for run in runs for cell in cells if (cell.key, run) not in done)
        self._returned: deque[tuple[Cell, int]] = deque()
        self._made: Counter[CellKey] = Counter()
        self._seconds: dict[CellKey, float] = defaultdict(float)
        self._longest: dict[CellKey, float] = {}
        self.done = self.total - self._left.total()
        if self.complete:
            self._over.set()

    @property
    def complete(self) -> bool:
        return self.done == self.total

    @property
    def running(self) -> bool:
        if self._patience and time.monotonic() - self._attended > self._patience:
            self._abandoned = True
        return not (self._over.is_set() or self._abandoned)

    @property
    def seconds_left(self) -> float | None:
        """From each cell's own pace so far; None until there is enough to go by."""
        with self._lock:
            if (spent := sum(self._seconds.values())) < TELLING_SECONDS:
                return None
            pace = {key: self._pace(key) for key in self._made}
            usual = sum(pace.values()) / len(pace)
            ahead = sum(count * pace.get(key, usual) for key, count in self._left.items())
            return ahead * (self._delivered - self._began) / spent

    def _pace(self, key: CellKey) -> float:
        """Without the longest run, which may have had to import a library."""
        seconds, count = self._seconds[key], self._made[key]
        return max(seconds - self._longest[key], 0) / (count - 1) if count > 1 else seconds

    def attend(self) -> None:
        self._attended = time.monotonic()

    def cancel(self) -> None:
        self.cancelled = True
        self._over.set()

    def fail(self, error: str) -> None:
        self.error = self.error or error
        self._over.set()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether it is over by then."""
        return self._over.wait(seconds)

    def take(self) -> Batch:
        """The next runs for one worker; none if all are handed out."""
        batch: Batch = []
        room = BATCH_SECONDS
        with self._lock:
            while item := (self._returned.popleft() if self._returned else next(self._fresh, None)):
                room -= self._longest.get(item[0].key, BATCH_SECONDS)
                if room < 0 and batch:  # a long run must not hold back the rows before it
                    self._returned.appendleft(item)
                    break
                batch.append(item)
        return batch

    def deliver(self, batch: Batch, made: list[tuple[Row, float]]) -> None:
        """Keep what a worker made of a batch. The rest will be handed out again."""
        with self._lock:
            self._returned.extendleft(reversed(batch[len(made) :]))
            for row, seconds in made:
                self.rows.append(row)
                self._left[row.cell] -= 1
                self._made[row.cell] += 1
                self._seconds[row.cell] += seconds
                self._longest[row.cell] = max(seconds, self._longest.get(row.cell, 1e-4))
            if made:
                self._delivered = time.monotonic()
                self._began = min(self._began, self._delivered - sum(each for _, each in made))
            self.done += len(made)
            if self.complete:
                self._over.set()
