"""The log as a CSV file. Users keep these, so the format in docs/expensive.md has to stay readable.

A spreadsheet rounds numbers, so a replay reads them from the column `exact`, which it leaves alone.
"""

import base64
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal, InvalidOperation
from itertools import count
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from stochopt.engine import Array
from stochopt.engine.checks import quoted
from stochopt.problems.tables.sheet import is_workbook, read_sheet

FORMAT = "log1_"
_OPENING = b"evaluation,x1,"
_NEEDED = {"evaluation", "run", "exact"}
_MEND = "Put it back as it was, or delete all evaluations from that one on."


class Entry(NamedTuple):
    """One call of the function at one point."""

    number: int
    point: Array
    values: Array
    slopes: Array
    """The gradient, if the function returns one."""
    run: str
    function: str
    exact: str

    @classmethod
    def of(cls, number: int, parts: tuple[Array, Array, Array], run: str, function: str) -> Self:
        point, values, slopes = parts
        numbers = np.concatenate([(number, len(point), len(values)), *parts]).astype("<f8")
        exact = base64.urlsafe_b64encode(zlib.compress(numbers.tobytes())).decode().rstrip("=")
        return cls(number, point, values, slopes, run, function, FORMAT + exact)

    @classmethod
    def read(cls, exact: str, run: str, function: str) -> Self | None:
        """None if the text is cut short or damaged, which zlib's checksum tells."""
        try:
            packed = base64.urlsafe_b64decode(exact.removeprefix(FORMAT) + "==")
            numbers = np.frombuffer(zlib.decompress(packed), "<f8")
            number, dim, width = map(int, numbers[:3])
        except (ValueError, zlib.error):
            return None
        middle = 3 + dim + width
        parts = numbers[3 : 3 + dim], numbers[3 + dim : middle], numbers[middle:]
        return cls(number, *parts, run, function, exact)

    def headings(self) -> list[str]:
        def numbered(letter: str, numbers: Array) -> list[str]:
            return [f"{letter}{place}" for place in range(1, len(numbers) + 1)]

        values = numbered("f", self.values) if len(self.values) > 1 else ["f"]
        return ["evaluation", *numbered("x", self.point), *values, *numbered("g", self.slopes)]

    def numbers(self) -> list[float]:
        return [self.number, *self.point.tolist(), *self.values.tolist(), *self.slopes.tolist()]

    def line(self, columns: int) -> str:
        cells = [*map(_written, self.numbers())]
        cells += [""] * (columns - len(cells))  # a lone NaN stands for all objectives
        return ",".join([*cells, self.run, self.function, self.exact]) + "\n"


class LogFile:
    """Nothing is written before `save`, so a log that is refused stays as it was."""

    def __init__(self, path: Path) -> None:
        self.path = path
        data = path.read_bytes() if path.exists() else b""
        size = len(data)
        if not data.startswith((b"\xff\xfe", b"\xfe\xff")):
            data = data.rstrip(b"\0")  # what a power cut leaves of a line, unless this is UTF-16
        try:
            self.entries = _read(data)
        except ValueError as error:
            raise self.refusal(str(error)) from None
        text = self._text()
        self._saved = len(self.entries) if data == text and size == len(text) else 0
        """How many entries the file holds, in our own form. With none, it is written anew."""
        tail = data[len(text) :]
        half_line = b"\n" not in tail and _begins(tail, len(self.entries) + 1)
        ours = text.startswith(data) or (data.startswith(text) and half_line)
        ours = ours if self.entries else data.count(b"\n") < 2
        self._size = size if ours else None
        """Of the file, while it holds nothing of the user's."""

    def refusal(self, reason: str) -> ValueError:
        return ValueError(f"Cannot use the log {quoted(self.path.name, 200)}. {reason}")

    def restate(self, function: str) -> None:
        """Note that this function is the one that made the log."""
        self.entries = [entry._replace(function=function) for entry in self.entries]
        self._saved = 0

    def save(self, durable: bool = False) -> None:
        """`durable` waits for the disk, so that even a power cut loses nothing."""
        size = self.path.stat().st_size if self.path.exists() else 0
        new, known = self.entries[self._saved :], self._saved and size == self._size
        if known and all(len(entry.numbers()) <= self._columns for entry in new):
            lines = "".join(entry.line(self._columns) for entry in new)
            self._size = _write(self.path, "ab", lines.encode(), durable)
        else:
            if size and size != self._size:
                _write(self._spare_name(), "xb", self.path.read_bytes(), durable=True)
                self._size = size
            draft = self.path.with_name(f"{self.path.name}.new")
            size = _write(draft, "wb", self._text(), durable=True)
            draft.replace(self.path)
            self._size = size
        self._saved = len(self.entries)

    def _text(self) -> bytes:
        if not self.entries:
            return b""
        headings = max(self.entries, key=lambda entry: len(entry.values)).headings()
        self._columns = len(headings)
        header = ",".join([*headings, "run", "function", "exact"]) + "\n"
        return "".join([header, *(entry.line(self._columns) for entry in self.entries)]).encode()

    def _spare_name(self) -> Path:
        """For the user's own version, which may have notes and further columns."""
        names = (self.path.with_stem(f"{self.path.stem}-edited-{k}") for k in count(1))
        return next(name for name in names if not name.exists())


@contextmanager
def opened(path: Any) -> Iterator[LogFile]:
    """The log, for this run alone."""
    from filelock import FileLock, Timeout

    if not (isinstance(path, str | os.PathLike) and os.fspath(path)):
        raise ValueError(f"log must be the name of a file, not {quoted(path)}.")
    # The function may change the working directory.
    whole = Path(path).expanduser().resolve()
    if not whole.parent.is_dir():
        raise ValueError(f"There is no folder {quoted(str(whole.parent), 200)} for the log.")
    lock, name = FileLock(f"{whole}.lock", blocking=False), quoted(str(path), 200)
    try:
        try:
            lock.acquire()
            file = LogFile(whole)
        except Timeout:
            raise ValueError(f"Another run is using the log {name}.") from None
        except OSError as error:
            raise ValueError(f"Cannot open the log {name}: {error.strerror}.") from None
        yield file
    finally:
        if lock.is_locked:
            with suppress(OSError):  # Windows refuses, and removes it on release
                Path(lock.lock_file).unlink()
            lock.release()


def _write(path: Path, mode: str, data: bytes, durable: bool) -> int:
    with path.open(mode) as file:
        file.write(data)
        if durable:
            file.flush()
            os.fsync(file.fileno())
        return int(file.tell())


def _written(number: float) -> str:
    return repr(number).removesuffix(".0") if isfinite(number) else ""


def _begins(text: bytes, number: int) -> bool:
    """Whether the text could be the start of this evaluation's line."""
    start = b"%d," % number
    return text.startswith(start) or start.startswith(text)


def _read(data: bytes) -> list[Entry]:
    if is_workbook(data):
        raise ValueError("It is a workbook. Save it as CSV.")
    if b"\n" not in data and b"\r" not in data and _OPENING.startswith(data[: len(_OPENING)]):
        return []
    rows = iter(read_sheet(data, limit=sys.maxsize).rows)
    lowered = ([cell.lower() for cell in row.cells] for row in rows)
    if not (names := next((each for each in lowered if {*each} >= _NEEDED), None)):
        raise ValueError("It is some other file, or lacks the column evaluation, run or exact.")

    entries: dict[int, Entry] = {}
    broken = []
    for row in rows:
        cells = dict(zip(names, row.cells + [""] * len(names), strict=False))
        if re.match(rf"(?!{FORMAT})log\d+_", cells["exact"]):
            raise ValueError("A later version of stochopt has written it.")
        if entry := Entry.read(cells["exact"], cells["run"], cells.get("function", "")):
            _compare(entry, cells, row.line)
            if entries.setdefault(entry.number, entry).exact != entry.exact:
                raise ValueError(
                    f"Line {row.line} is a second, different evaluation {entry.number}."
                )
        elif (number := cells["evaluation"]).isdigit() or cells["exact"].startswith(FORMAT):
            broken.append((row.line, number))
    for place, (line, number) in enumerate(broken):
        if place or not _begins(number.encode(), len(entries) + 1):
            raise ValueError(f"Line {line} is damaged in its column exact. {_MEND}")
    if missing := next((k for k in range(1, len(entries) + 1) if k not in entries), None):
        raise ValueError(f"Evaluation {missing} is missing. {_MEND}")
    return [entries[number] for number in sorted(entries)]


def _compare(entry: Entry, cells: dict[str, str], line: int) -> None:
    """A number that someone has changed must not be passed over in silence."""
    for name, number in zip(entry.headings(), entry.numbers(), strict=True):
        cell = cells.get(name, written := _written(number))
        if cell != written and not _is_rounded(cell, number):
            was = written or "undefined"
            raise ValueError(f"Line {line}: {name} is {quoted(cell)}, but was {was}. {_MEND}")


def _is_rounded(cell: str, number: float) -> bool:
    """The number is known, so it is enough that the cell shows it under either decimal mark."""
    if not isfinite(number):
        return not any(map(str.isdigit, cell))
    for mark in ".,":
        with suppress(InvalidOperation):
            plain = re.sub(rf"[^-+\deE{mark}]", "", re.sub(r"[−–]|^\(", "-", cell))
            shown = Decimal(plain.replace(mark, "."))
            unit = float(f"1e{shown.as_tuple().exponent}")
            if abs(float(shown) - number) <= 0.51 * unit + 1e-14 * abs(number):
                return True
    return False
