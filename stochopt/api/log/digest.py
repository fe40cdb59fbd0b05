"""Tells, without calling it, whether a function may have changed since it made a log.

A change that is not one costs a single call. But counters must not count as changes, or the same
call would never replay for nothing.
"""

import dis
import hashlib
import inspect
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import partial
from itertools import pairwise
from os import PathLike
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from stochopt.engine import Problem
from stochopt.engine.plain import code_within

_TESTS = ("COMPARE_OP", "IS_OP", "TO_BOOL", "POP_JUMP", "JUMP_IF")


def digest(*things: Any) -> str:
    """Of data and functions. It is the same in every process."""
    return hashlib.sha256("\0".join(_parts(things, set())).encode()).hexdigest()[:8]


def _parts(thing: Any, seen: set[int]) -> Iterator[str]:
    inner: Any = ()
    if isinstance(thing, np.generic):
        inner = [thing.item()]
    elif thing is None or isinstance(thing, int | float | complex | str | bytes | PathLike):
        yield ascii(thing)
    elif isinstance(thing, tuple | list):
        inner = thing
    elif isinstance(thing, dict):
        inner = [*thing.items()]
    elif isinstance(thing, set | frozenset):
        inner = sorted(map(digest, thing))
    elif isinstance(thing, np.ndarray) or hasattr(type(thing), "to_numpy"):
        array = np.asarray(thing)
        plain = not array.dtype.hasobject
        inner = [hashlib.sha256(array.tobytes()).hexdigest()] if plain else array.tolist()
    elif id(thing) not in seen:
        seen.add(id(thing))
        inner = _contents(thing)
    for each in inner:
        yield from _parts(each, seen)


def _contents(thing: Any) -> list[Any]:
    if isinstance(thing, partial):
        return [thing.func, thing.args, thing.keywords]
    if inspect.ismethod(thing):
        return [thing.__func__, thing.__self__]
    if isinstance(thing, FunctionType):
        codes = [*code_within(thing.__code__)]
        if _is_installed(thing.__code__.co_filename):
            return [thing.__qualname__, getattr(thing, "__wrapped__", None)]
        defaults = [*(thing.__defaults__ or ()), *(thing.__kwdefaults__ or {}).values()]
        fixed = [each for each in defaults if not isinstance(each, list | dict | set)]
        return [*map(_text, codes), *fixed, *_captured(thing, codes)]
    if inspect.isroutine(thing) or isinstance(thing, np.ufunc | type):
        return [getattr(thing, "__name__", ""), getattr(thing, "__wrapped__", None)]
    if is_dataclass(thing) and not callable(thing):
        return [getattr(thing, field.name, None) for field in fields(thing)] + _functions_of(thing)
    return [type(thing).__name__, *_functions_of(thing)]


def _functions_of(thing: Any) -> list[Any]:
    # An object's other attributes may be its state, such as a count of its calls.
    held = [*getattr(thing, "__dict__", {}).values(), *vars(type(thing)).values()]
    return [each for each in held if isinstance(each, FunctionType | partial | Problem)]


def _is_installed(file: str) -> bool:
    return "-packages" in file or file.startswith(sysconfig.get_path("stdlib"))


def _text(code: CodeType) -> list[Any]:
    constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
    return [code.co_code, code.co_names, constants]


def _captured(function: FunctionType, codes: list[CodeType]) -> Iterator[Any]:
    """The functions, numbers and arrays that it reads from outside, and never sets."""
    outside = dict(function.__globals__)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # the variable has no value yet
            outside[name] = cell.cell_contents
    steps = [step for code in codes for step in dis.get_instructions(code)]
    changed = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    for step, after in pairwise(steps):
        if step.opname not in ("LOAD_GLOBAL", "LOAD_DEREF") or step.argval in changed:
            continue
        value = outside.get(step.argval)
        if isinstance(value, ModuleType):
            value = vars(value).get(after.argval) if after.opname.startswith("LOAD") else None
        if isinstance(value, int):
            # One that is only tested is a switch or a counter's limit, and no part of the formula.
            if not after.opname.startswith(_TESTS):
                yield value
        elif callable(value) or isinstance(value, float | tuple | np.number | np.ndarray):
            yield value
