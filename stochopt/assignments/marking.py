"""A lecturer's hand-ins while they are marked. Code waits for the browser; the rest runs here."""

import threading
import time
from collections import deque
from collections.abc import Iterable, Mapping
from queue import LifoQueue
from typing import Any

from joblib import cpu_count

from stochopt.assignments.assignment import Assignment, read_assignment
from stochopt.assignments.experiments import run_again
from stochopt.assignments.hand_in import HandIn
from stochopt.assignments.marks import Entry, Mark, entry_of, point_out
from stochopt.assignments.student import identity
from stochopt.assignments.tuning import SECONDS
from stochopt.assignments.unpacking import File, unpacked
from stochopt.lab.run.visitors import MAX_WORKERS
from stochopt.runtime.processes import new_process

LANES = min(cpu_count(), MAX_WORKERS)
NICENESS = 5
KEEP_ALIVE_SECONDS = 90
"""A tab in the background is heard from once a minute."""


class _Worker:
    """A process for tunes, since only ending it stops a method that never evaluates."""

    executor: Any = None

    def mark(self, assignment: Assignment, hand_in: HandIn) -> Mark:
        self.executor = self.executor or new_process(NICENESS)
        try:
            # A run stops itself sooner, by processor time, which a busy server does not stretch.
            return self.executor.submit(_tune, assignment.table, hand_in).result(3 * SECONDS)
        except TimeoutError:
            self.stop()
            return Mark(None, f"Its runs had not ended after {3 * SECONDS} seconds.")
        except RuntimeError:  # which includes the end of the process
            self.stop()
            raise

    def stop(self) -> None:
        executor, self.executor = self.executor, None
        if executor:
            executor.shutdown(kill_workers=True)


_workers: LifoQueue[_Worker] = LifoQueue()
"""All visitors share them, a hand-in at a time."""
for _ in range(LANES):
    _workers.put(_Worker())


def _tune(table: Mapping[str, Any], hand_in: HandIn) -> Mark:
    tuning = read_assignment(table).tuning
    tally = tuning.mark(hand_in.work, hand_in.student)
    return Mark(tally.passed, tally.sentence, tuning.link(hand_in.work, hand_in.student))


class Marking:
    """It works in the background for as long as `keep_alive` is called."""

    def __init__(self, assignments: Mapping[str, Assignment]) -> None:
        self.assignments = assignments
        self.entries: list[Entry] = []
        """In the order of the course, and then by student."""
        self._files: list[File] = []
        self._waiting: deque[Entry] = deque()
        self._threads: list[threading.Thread] = []
        self._last_seen = time.monotonic()

    def add(self, dropped: Iterable[tuple[str, bytes]]) -> None:
        """Those that it has already are skipped. Past a limit: ValueError, and none is added."""
        known = set(self._files)
        files = [file for file in unpacked(dropped, self._files) if file not in known]
        self._files += files
        new = [entry_of(file, self.assignments) for file in files]
        places = {name: place for place, name in enumerate(self.assignments)}
        self.entries = sorted(
            self.entries + new,
            key=lambda e: (
                not e.name,
                places.get(e.name, len(places)),
                e.name,
                identity(e.student),
            ),
        )
        point_out(self.entries)
        self._waiting += [e for kind in ("tune", "experiment") for e in new if e.kind == kind]
        self.keep_alive()

    @property
    def done(self) -> int:
        return sum(entry.mark is not None for entry in self.entries)

    @property
    def complete(self) -> bool:
        return self.done == len(self.entries)

    def unchecked(self) -> list[Entry]:
        """Those with code, which only the browser's sandbox may run."""
        return [entry for entry in self.entries if entry.kind == "exercise" and not entry.mark]

    def keep_alive(self) -> None:
        self._last_seen = time.monotonic()
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        for _ in range(min(LANES - len(self._threads), len(self._waiting))):
            self._threads.append(threading.Thread(target=self._work, daemon=True))
            self._threads[-1].start()

    def cancel(self) -> None:
        self._last_seen = -KEEP_ALIVE_SECONDS

    def _wanted(self) -> bool:
        return time.monotonic() - self._last_seen < KEEP_ALIVE_SECONDS

    def _work(self) -> None:
        while self._wanted():
            try:
                entry = self._waiting.popleft()
            except IndexError:
                return
            try:
                entry.mark = self._mark(entry)
            except ValueError as error:
                entry.mark = Mark(False, str(error))
            except Exception as error:  # not the student's fault, and no other row's business
                entry.mark = Mark(None, f"It could not be marked. {type(error).__name__}: {error}")
            if not entry.mark:
                self._waiting.appendleft(entry)

    def _mark(self, entry: Entry) -> Mark | None:
        assignment, hand_in = entry.assignment, entry.hand_in
        assert assignment and hand_in
        if assignment.kind == "experiment":
            return run_again(assignment.experiment, hand_in.work, hand_in.student, self._wanted)
        worker = _workers.get()
        try:
            return worker.mark(assignment, hand_in)
        finally:
            if not (self._wanted() and self._waiting):
                worker.stop()
            _workers.put(worker)
