"""How a search on bits is shown: a grid of strings, and under it the rows of the current trial."""

from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np

from stochopt.engine import Array, Indices, Problem, Scope, marks
from stochopt.engine.showing.marks import Mark, Style
from stochopt.engine.showing.roles import Role

MOST_ROWS, MOST_CELLS = 24, 1600
"""The grid draws no more members and cells than these."""
MOST_HELD, MOST_RECORDED = 10**7, 5 * 10**6
"""Limits on members × bits, and on evaluations × bits."""
_LEFT, _RIGHT, _ROW, _GAP = -9.0, 105.5, 3.6, 1.2


def check_memory(population: int, problem: Problem) -> None:
    if population * problem.dim > MOST_HELD:
        most = MOST_HELD // problem.dim
        raise ValueError(f"With {problem.dim:,} bits, population must be at most {most:,}.")


def lay_out(v: Scope, members: int, heights: Sequence[float]) -> dict[str, Any]:
    """The corners of all cells, for the first step, which must set `_budget`.

    `heights` are those of the rows, whose last is y's.
    """
    if v._budget * v.dim > MOST_RECORDED:
        most = MOST_RECORDED // v.dim
        raise ValueError(f"With {v.dim:,} bits, at most {most:,} evaluations can be recorded.")
    floor, ceiling = v._room
    sizes = _ROW * np.array(heights)
    bottoms = floor + np.cumsum((sizes + _GAP)[::-1])[::-1] - sizes - _GAP
    count = min(members, MOST_ROWS, max(4, MOST_CELLS // v.dim))
    pitch = min(2 * _ROW, (ceiling - bottoms[0] - sizes[0] - 3) / count)
    tops = ceiling - pitch * np.arange(count)
    left, right = v._columns.T
    return {
        "row_from": _corners(left, bottoms),
        "row_to": _corners(right, bottoms + sizes),
        "row_name": _corners(_LEFT, bottoms + sizes / 2)[:, 0],
        "row_value": _corners(_RIGHT, bottoms + sizes / 2)[:, 0],
        "y_from": _corners(left, bottoms)[-1],
        "y_to": _corners(right, bottoms + sizes)[-1],
        "grid_from": _corners(left, tops - 0.84 * pitch),
        "grid_to": _corners(right, tops),
        "grid_name": np.array([[_LEFT, tops.mean() + rise] for rise in (0, -4)]),
        "grid_rows": count,
        "grid_cut": count < members,
    }


def _corners(across: Array | float, heights: Array) -> Array:
    """Shape (rows, columns, 2)."""
    return np.stack(np.broadcast_arrays(across, heights[:, None]), axis=-1).round(2)


def grid(name: str) -> tuple[Mark, ...]:
    """The strings in the variable `grid`."""
    cells: Style = {"weight": "grid", "fill": 1, "scale": 0, "legend": "solid 1, faint 0"}
    return (
        marks.rectangle("grid_from", "grid_to", "member", **cells),
        marks.text("grid_name[0]", label=name, pinned=True),
        marks.text("grid_name[1]", "past", label="first {grid_rows}", pinned=True, when="grid_cut"),
    )


def row(
    place: int, string: str, role: Role, name: str, value: str = "", **style: Unpack[Style]
) -> tuple[Mark, ...]:
    """A string, with its name and a template for its value."""
    cells: Style = {"weight": string, "fill": 1, "scale": 0}
    return (
        marks.rectangle(f"row_from[{place}]", f"row_to[{place}]", role, **cells | style),
        marks.text(f"row_name[{place}]", label=name, pinned=True),
        *[marks.text(f"row_value[{place}]", label=value, pinned=True)] * bool(value),
    )


def changes(before: Indices, after: Indices) -> dict[str, object]:
    """The bits that differ: for `CHANGED`, and in words."""
    changed = (before != after).nonzero()[0]
    count = len(changed)
    return {"changed": changed, "flips": f"{count or 'no'} bit{'s' * (count > 1)}"}


CHANGED = marks.rectangle("y_from[changed]", "y_to[changed]", "chosen", legend="changed bit")
