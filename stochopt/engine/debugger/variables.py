"""Finds numbers, points and populations among a function's local variables."""

from collections.abc import Iterator, Mapping
from types import ModuleType
from typing import Any

import numpy as np

MOST_ROWS = 500
"""A longer list is a log, and reading it at every evaluation would take ever longer."""
_DEEPEST = 2
_NUMBERS = (int, float, np.integer, np.floating)
_SEQUENCES = (list, tuple, np.ndarray)


def flattened(variables: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Numbers and arrays by name. Objects are opened, as `swarm.best` or `particles.position`."""
    for name, value in variables.items():
        if name.isidentifier() and name[0] != "_":
            yield from _flattened(name, value, _DEEPEST)


def _flattened(name: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
    if isinstance(value, _NUMBERS):
        if not isinstance(value, bool):
            yield name, value
    elif isinstance(value, _SEQUENCES) and not hasattr(value, "_fields"):
        if not np.iterable(value) or not 0 < len(value) <= MOST_ROWS:
            return
        if (array := _as_array(value)) is not None:
            yield name, array
        elif depth:
            yield from _columns(name, value, depth)
    elif depth:
        for field, inner in _fields(value).items():
            yield from _flattened(name + field, inner, depth - 1)


def _columns(name: str, items: Any, depth: int) -> Iterator[tuple[str, Any]]:
    """A list of records, field by field; or one record, such as (point, value)."""
    records = [_fields(item) for item in items]
    if records[0] and all(record.keys() == records[0].keys() for record in records):
        for field in records[0]:
            column = [record[field] for record in records]
            yield from _flattened(name + field.replace("[", "[:, "), column, depth - 1)
    else:
        for field, inner in _fields(items).items():
            yield from _flattened(name + field, inner, depth - 1)


def _as_array(value: Any) -> Any:
    if type(value) is np.ndarray:
        return value if value.dtype.kind in "fiu" else None
    if not isinstance(value[0], _NUMBERS + _SEQUENCES):
        return None
    try:
        array = np.array(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return array if array.dtype.kind in "fiu" else None


def _fields(value: Any) -> dict[str, Any]:
    """By what follows the variable's name. Only stored fields are read, so no user's code runs."""
    if callable(value) or isinstance(value, ModuleType):
        return {}
    if isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        return {f"[{k}]": item for k, item in enumerate(value)} if len(value) <= 4 else {}
    if isinstance(value, dict):
        fields = value
    elif isinstance(value, tuple):
        fields = dict(zip(value._fields, value, strict=False))  # type: ignore[attr-defined]
    elif slots := getattr(type(value), "__slots__", ()):
        fields = {slot: getattr(value, slot, None) for slot in slots}
    else:
        fields = getattr(value, "__dict__", {})
    if len(fields) > 40:
        return {}
    return {
        f".{key}": inner
        for key, inner in fields.items()
        if isinstance(key, str) and key.isidentifier() and key[0] != "_"
    }
