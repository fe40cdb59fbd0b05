"""A short digest of what made a row: this package's code, and the user's own files."""

import os
import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np

from stochopt.engine import Method
from stochopt.lab.plan.cell import Cell
from stochopt.methods import plugins
from stochopt.problems.kind import FOLDER_VARIABLE

_PACKAGE = Path(__file__).parents[2]


def fingerprint(cell: Cell) -> str:
    """It starts with a letter, so that no spreadsheet takes it for a number."""
    return "-".join(filter(None, [f"v{_code()}", of_inputs(cell)]))


def of_inputs(cell: Cell) -> str:
    """The part for the user's code, graph or table of items; empty if the cell uses none."""
    key, _, name = cell.task.function.partition("=")
    files = []
    if key in ("file", "items"):
        files = [Path(os.environ[FOLDER_VARIABLE], Path(name.strip('"')).expanduser())]
    plugged = _plug_ins(cell.contender.found()) if is_plug_in(cell) else ""
    given = "".join(code.digest for code in (cell.contender.code, cell.task.code) if code)
    return plugged + given + _digest(map(Path.read_bytes, files))


def is_plug_in(cell: Cell) -> bool:
    return not cell.contender.code and cell.contender.is_own


@cache
def _plug_ins(method: Method) -> str:
    """Read once, as the method was: a file that is edited later is not what runs."""
    return _digest(map(Path.read_bytes, plugins.listed()))


@cache
def _code() -> str:
    import scipy

    folders = ("engine", "methods", "problems", "lab/plan", "lab/run")
    files = sorted(file for folder in folders for file in (_PACKAGE / folder).rglob("*.py"))
    return _digest([*map(Path.read_bytes, files), f"{np.__version__} {scipy.__version__}".encode()])


def _digest(parts: Iterable[bytes]) -> str:
    data = b"".join(parts)
    return f"{zlib.crc32(data):08x}" if data else ""
