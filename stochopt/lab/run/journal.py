"""A file of results that grows as runs finish, and survives being killed at any moment."""

import os
import shutil
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_query
from stochopt.lab.run.results import Results, lines, read_results, row_lines, to_csv
from stochopt.lab.run.runs import Row
from stochopt.problems.tables.files import MAX_BYTES

WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def read_stored(path: Path, experiment: Experiment) -> tuple[Results, list[str]]:
    """What a file holds, and what its owner has added to it. It may not exist yet."""
    data = path.read_bytes() if path.is_file() else b""
    whole, _, last = data.rpartition(b"\n")
    if _is_cut_off(last, whole, experiment):
        data = whole
    if to_csv(experiment, ()).encode().startswith(data):
        return Results(experiment, []), []
    try:
        return read_results(data, limit=len(data) + MAX_BYTES)
    except ValueError as error:
        raise ValueError(f"{path} exists, and cannot be continued. {error}") from None


def read_unfinished(path: Path) -> Results:
    """The results in a file, whose last row may have been cut off or be under way."""
    data = path.read_bytes()
    whole, _, last = data.rpartition(b"\n")
    limit = len(data) + MAX_BYTES
    if last:
        with suppress(ValueError):
            if _is_cut_off(last, whole, (found := read_results(whole, limit)[0]).experiment):
                return found
    return read_results(data, limit)[0]


def _is_cut_off(last: bytes, before: bytes, experiment: Experiment) -> bool:
    """Whether a line without its end is the start of a row, and not a note or a whole row."""
    starts = (lines([key]).rstrip("\n").encode() for key in experiment.cells)
    start = next((each for each in starts if last[: len(each)] == each[: len(last)]), None)
    as_written = before.partition(b"\n")[0].endswith(b",curve")
    return as_written and start is not None and b"]" not in last[len(start) :]


class Journal:
    """Rows are appended as they come, and sorted at the end. Until then the file is untouched."""

    def __init__(self, path: Path, experiment: Experiment) -> None:
        if path.exists() and not path.is_file():
            raise ValueError(f"{path} is not a file.")
        if not path.resolve().parent.is_dir():
            raise ValueError(f"The folder {path.parent} does not exist.")
        self.path = path.resolve()
        self.experiment = experiment
        self.rows: list[Row] = []
        self._additions: list[str] = []
        self._size = 0
        """Of the file, as it was read or last written."""
        self._written = False
        self._locks = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as on_failure:
            on_failure.push(self._locks)
            self._lock()
            (earlier, self.rows), self._additions = read_stored(self.path, self.experiment)
            self._size = self._size_now()
            if not self.experiment.continues(earlier):
                ours, theirs = to_query(self.experiment), to_query(earlier)
                keys = (k for k in ours | theirs if ours.get(k) != theirs.get(k) and k != "runs")
                raise ValueError(
                    f"{self.path.name} holds the results of a different experiment: they differ "
                    f"in {', '.join(keys)}. Name another file."
                )
            on_failure.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        with self._locks:
            if self._written and self._size == self._size_now():
                self._rewrite()

    def check_writable(self) -> None:
        """Refuse a file that cannot take more rows without losing something."""
        name = self.path.name
        if self._additions:
            raise ValueError(
                f"{name} is left as it is, because adding runs would lose {self._additions[0]}. "
                "Extend a CSV copy that holds only the results, or name another file."
            )
        if self.path.suffix.lower() in WORKBOOKS:
            raise ValueError(f"Results are written as CSV, so name a .csv file and not {name}.")
        self.path.open("a").close()

    def add(self, rows: Iterable[Row]) -> None:
        if not (rows := list(rows)):
            return
        if self._size != self._size_now():
            raise ValueError(f"{self.path.name} was changed meanwhile, and is left as it is.")
        if not self._written:
            self.check_writable()
            self._rewrite()
        self.rows += rows
        with self.path.open("a", encoding="utf-8", newline="") as file:
            file.write(row_lines(self.experiment, rows))
        self._written, self._size = True, self._size_now()

    def _size_now(self) -> int:
        return self.path.stat().st_size if self.path.exists() else 0

    def _rewrite(self) -> None:
        draft = self.path.with_name(f".{self.path.name}.part")
        with draft.open("w", encoding="utf-8", newline="") as file:
            file.write(to_csv(self.experiment, self.rows))
            file.flush()
            os.fsync(file.fileno())
        shutil.copymode(self.path, draft)
        draft.replace(self.path)

    def _lock(self) -> None:
        """The lock is a separate file, since the results are replaced while the lock is held."""
        beside = self.path.with_name(f".{self.path.name}.lock")
        try:
            self._locks.enter_context(FileLock(beside, timeout=0))
        except Timeout:
            raise ValueError(f"Another experiment is writing to {self.path}.") from None
        self._locks.callback(_remove, beside)


def _remove(lock: Path) -> None:
    """Delete the lock file while we hold it, so as not to delete another's. Windows may refuse."""
    with suppress(OSError):
        lock.unlink()
