"""A file of results that grows as runs finish, and survives being killed at any moment."""

import os
import shutil
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.run.results import HEADER, from_csv, row_lines, to_csv
from stochopt.lab.run.runs import Row


def read_rows(path: Path, experiment: Experiment) -> list[Row]:
    """The rows that a file has of this experiment. A file of anything else is refused."""
    data = path.read_bytes() if path.exists() else b""
    if to_csv(experiment, ()).encode().startswith(data):
        return []
    if data.startswith(HEADER.encode()):
        data = data[: data.rfind(b"\n") + 1]  # a line without its end was cut off mid-write
    try:
        earlier, rows = from_csv(data)
    except ValueError as error:
        raise ValueError(f"{path} exists, and cannot be continued. {error}") from None
    if not experiment.continues(earlier):
        raise ValueError(f"{path} holds the results of a different experiment. Name another file.")
    return rows


class Journal:
    """Rows are appended as they come. On opening and closing the file is replaced, in order."""

    def __init__(self, path: Path, experiment: Experiment) -> None:
        if path.exists() and not path.is_file():
            raise ValueError(f"{path} is not a file.")
        if not path.resolve().parent.is_dir():
            raise ValueError(f"The folder {path.parent} does not exist.")
        self.path = path.resolve()
        self.experiment = experiment
        self.rows: list[Row] = []
        self._locks = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as on_failure:
            on_failure.push(self._locks)
            self._lock()
            self.path.open("a").close()
            self.rows = read_rows(self.path, self.experiment)
            self._rewrite()
            on_failure.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        with self._locks:
            self._rewrite()

    def add(self, rows: Iterable[Row]) -> None:
        if rows := list(rows):
            self.rows += rows
            with self.path.open("a", encoding="utf-8", newline="") as file:
                file.write(row_lines(self.experiment, rows))

    def _rewrite(self) -> None:
        draft = self.path.with_name(f".{self.path.name}.part")
        with draft.open("w", encoding="utf-8", newline="") as file:
            file.write(to_csv(self.experiment, self.rows))
            file.flush()
            os.fsync(file.fileno())
        shutil.copymode(self.path, draft)
        draft.replace(self.path)

    def _lock(self) -> None:
        """On a file of its own, since the results are replaced while the lock is held."""
        beside = self.path.with_name(f".{self.path.name}.lock")
        try:
            self._locks.enter_context(FileLock(beside, timeout=0))
        except Timeout:
            raise ValueError(f"Another experiment is writing to {self.path}.") from None
        self._locks.callback(_remove, beside)


def _remove(lock: Path) -> None:
    """While it is still held, so that it is never another writer's. Windows may refuse."""
    with suppress(OSError):
        lock.unlink()
