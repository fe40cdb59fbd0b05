"""An experiment under way: the rows so far, and the runs still to be handed out."""

import threading
import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable
from math import inf

from stochopt.lab.plan.cell import CellKey
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.run.limits import Limits
from stochopt.lab.run.recheck import doubtful
from stochopt.lab.run.runs import Row
from stochopt.lab.run.worker import BATCH_SECONDS, Batch, Order

ESTIMATE_SECONDS, REFUSAL_SECONDS = 0.5, 15
"""The work after which the pace is known well enough to show the time left, and to refuse."""


class Study:
    """Makes the runs that `rows` lacks, a round of every cell at a time.

    It first repeats those of `rows` that may be outdated. `on_rows` gets new rows as they arrive.
    It gives up once nobody has called `keep_alive` for `keep_alive_seconds`, if that is given.
    """

    def __init__(
        self,
        experiment: Experiment,
        rows: Iterable[Row] = (),
        only: Iterable[CellKey] | None = None,
        keep_alive_seconds: float | None = None,
        limits: Limits | None = None,
        on_rows: Callable[[list[Row]], None] = lambda rows: None,
    ) -> None:
        self.experiment = experiment
        self.rows = list(rows)
        """Only ever appended to."""
        self.failure: Exception | None = None
        self.limits = limits
        self.has_long_runs = False
        self._on_rows = on_rows
        self._processor_seconds = 0.0
        self._keep_alive_seconds = keep_alive_seconds
        self._last_seen = time.monotonic()
        self._began = self._delivered = inf
        """The times of the first run's start and of the latest row's arrival."""
        self._abandoned = False
        self._lock = threading.Lock()
        self._over = threading.Event()

        cells = [experiment.cells[key] for key in (experiment.cells if only is None else only)]
        runs = range(1, experiment.runs + 1)
        done = {(row.cell, row.run) for row in self.rows}
        self.total = len(cells) * len(runs)
        self._left = Counter({cell.key: len(runs) for cell in cells})
        self._left.subtract(key for key, run in done if key in self._left and run in runs)
        lacking = ((cell, run) for run in runs for cell in cells if (cell.key, run) not in done)
        self._fresh = (Order(cell, run, None, limits) for cell, run in lacking)
        self._returned = deque(
            Order(experiment.cells[row.cell], row.run, row)
            for row in doubtful(cells, self.rows, extending=self._left.total() > 0)
        )
        self.unchecked = len(self._returned)
        self._made: Counter[CellKey] = Counter()
        self._seconds: dict[CellKey, float] = defaultdict(float)
        self._longest: dict[CellKey, float] = {}
        self.done = self.total - self._left.total()
        if self.complete:
            self._over.set()

    @property
    def complete(self) -> bool:
        return self.done == self.total and not self.unchecked

    @property
    def error(self) -> str | None:
        return str(self.failure) if self.failure else None

    @property
    def running(self) -> bool:
        if (
            self._keep_alive_seconds
            and time.monotonic() - self._last_seen > self._keep_alive_seconds
        ):
            self._abandoned = True
        return not (self._over.is_set() or self._abandoned)

    @property
    def seconds_left(self) -> float | None:
        """From each cell's own pace so far; None until there is enough to go by."""
        with self._lock:
            if (spent := sum(self._seconds.values())) < ESTIMATE_SECONDS:
                return None
            pace = {key: self._pace(key) for key in self._made}
            usual = sum(pace.values()) / len(pace)
            ahead = sum(count * pace.get(key, usual) for key, count in self._left.items())
            return ahead * (self._delivered - self._began) / spent

    def _pace(self, key: CellKey) -> float:
        """Without the longest run, which may have had to import a library."""
        seconds, count = self._seconds[key], self._made[key]
        return max(seconds - self._longest[key], 0) / (count - 1) if count > 1 else seconds

    def keep_alive(self) -> None:
        self._last_seen = time.monotonic()

    def cancel(self) -> None:
        self._over.set()

    def fail(self, failure: Exception) -> None:
        self.failure = self.failure or failure
        self._over.set()

    def charge(self, seconds: float) -> None:
        """Count processor time. Raises TooCostly once the pace says that the limit won't do."""
        with self._lock:
            self._processor_seconds += seconds
            if self.limits and self._processor_seconds > REFUSAL_SECONDS:
                ahead = sum(self._left[key] * self._pace(key) for key in self._made)
                share_ahead = ahead and ahead / sum(self._seconds.values())
                self.limits.check_time(self._processor_seconds * (1 + share_ahead))

    def wait(self, seconds: float | None = None) -> bool:
        """Whether it is over by then."""
        return self._over.wait(seconds)

    def take(self) -> Batch:
        """The next runs for one worker; none if all are handed out."""
        batch: Batch = []
        room = BATCH_SECONDS
        with self._lock:
            while order := self._next_order():
                room -= self._longest.get(order.cell.key, BATCH_SECONDS)
                if room < 0 and batch:  # a long run must not hold back the rows before it
                    self._returned.appendleft(order)
                    break
                batch.append(order)
        return batch

    def _next_order(self) -> Order | None:
        if self._returned:
            return self._returned.popleft()
        return None if self.unchecked else next(self._fresh, None)

    def deliver(self, batch: Batch, made: list[tuple[Row, float]]) -> None:
        """Keep what a worker made of a batch. The rest will be handed out again."""
        with self._lock:
            self._returned.extendleft(reversed(batch[len(made) :]))
            new = [] if self.unchecked else [row for row, _ in made]
            self.unchecked -= len(made) - len(new)
            self.rows += new
            self._left.subtract(row.cell for row in new)
            self._on_rows(new)
            for row, seconds in made:
                self._made[row.cell] += 1
                self._seconds[row.cell] += seconds
                self._longest[row.cell] = max(seconds, self._longest.get(row.cell, 1e-4))
            if made:
                self._delivered = time.monotonic()
                self._began = min(self._began, self._delivered - sum(each for _, each in made))
            self.done += len(new)
            if self.complete:
                self._over.set()
