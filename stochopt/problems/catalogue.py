"""The kinds of problem, and the way from what a user gives to a problem."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from stochopt.engine import Box, Problem
from stochopt.engine.checks import nearest, quoted, unknown
from stochopt.engine.discovery import declared
from stochopt.problems.continuous.function import Function
from stochopt.problems.continuous.kind import BOX
from stochopt.problems.formula import FormulaError, parse
from stochopt.problems.kind import Kind
from stochopt.problems.modifier import modified


@cache
def kinds() -> dict[str, Kind]:
    return {kind.name: kind for kind in declared("stochopt.problems", Kind)}


def built_ins() -> dict[str, str]:
    """The titles of every kind's, by name."""
    return {name: title for kind in kinds().values() for name, title in kind.built_ins().items()}


def kind_of(function: str) -> Kind:
    """A text that no kind claims is a formula, unless it looks like a misspelled name."""
    if found := next((kind for kind in kinds().values() if kind.claims(function)), None):
        return found
    if re.fullmatch(r"\s*[A-Za-z][\w -]{3,}", function) and nearest(function.strip(), built_ins()):
        try:
            parse(function)
        except FormulaError:
            raise unknown("function", function, built_ins()) from None
    return BOX


def built_in(name: str, dim: Any = 2, shift: Any = None, **given: Any) -> Problem:
    """With bounds, a formula will do too."""
    for kind in kinds().values():
        if found := kind.named(str(name)):
            return _modified(kind, partial(kind.built_in, found, dim, shift), given, in_python=True)
    if (bounds := given.pop("bounds", None)) is None:
        raise unknown("function", name, built_ins())
    kind, box = kind_of(str(name)), Box(bounds)
    make = partial(kind.make, str(name), box.bounds, box.dim, shift)
    return _modified(kind, make, given, in_python=True)


def from_text(
    text: str, bounds: Any = None, dim: int | None = None, shift: Any = None, **given: Any
) -> Problem:
    kind = kind_of(text)
    return _modified(kind, partial(kind.make, text, bounds, dim, shift), given)


def _modified(
    kind: Kind, make: Callable[..., Problem], given: dict[str, Any], in_python: bool = False
) -> Problem:
    """In Python, a modifier for which `minimize` has arguments is left to it."""
    modifiers = [modifier for modifier in kind.modifiers if not (in_python and modifier.arguments)]
    taken = {key for modifier in modifiers for key in modifier.options.specs()}
    plain = make(**{key: value for key, value in given.items() if key not in taken})
    return modified(plain, modifiers, given)[0]


def to_problem(
    fun: Any, bounds: Any = None, vectorized: bool = False, space: str = Box.name
) -> Problem:
    """The problem meant by the first arguments of `minimize`, for a method on this space."""
    box = None if bounds is None else Box(bounds)
    if isinstance(fun, str):
        return from_text(fun, box.bounds, box.dim) if box else from_text(fun)
    if isinstance(fun, Problem):
        return fun if box is None else fun.within(box)
    if not callable(fun):
        raise ValueError(f"fun must be a function, a formula or a built-in, not {quoted(fun)}.")
    if box is None:
        raise ValueError("A function needs bounds, such as [(-5, 5), (-5, 5)].")
    wrap = next((k.in_code for k in kinds().values() if k.space == space and k.in_code), Function)
    return wrap(fun, box, getattr(fun, "__name__", "f"), bool(vectorized))
