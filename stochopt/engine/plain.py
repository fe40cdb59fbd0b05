"""Calls a method that is written as a plain function, `mine(f, lower, upper, rng, …)`."""

import inspect
import random
import sys
from collections.abc import Callable, Iterator
from functools import partial
from types import CodeType, FrameType
from typing import Any

import numpy as np

from stochopt.engine.arrays import Array
from stochopt.engine.calling import RunOver
from stochopt.engine.checks import quoted
from stochopt.engine.spaces.box import Box

ARGUMENTS = ("f", "lower", "upper", "rng")
_GENERATORS = {"default_rng", "RandomState", "Random", "SystemRandom"}
_SWALLOWED = 100
"""Calls after the end of a run, by which the function has shown that it will never stop."""


def name_of(function: Callable[..., Any]) -> str:
    name = getattr(definition_of(function), "__name__", "")
    return name if name.isidentifier() and name != "__call__" else "mine"


def definition_of(function: Callable[..., Any]) -> Any:
    """The `def` behind a partial, a decorator, a bound method or a callable object."""
    while isinstance(function := inspect.unwrap(function), partial):
        function = function.func
    return function if hasattr(function, "__code__") else type(function).__call__


def code_within(code: CodeType) -> Iterator[CodeType]:
    """It, and the functions and comprehensions that are written inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from code_within(constant)


def parameters_of(function: Callable[..., Any]) -> list[inspect.Parameter]:
    """Those after the first four. Raises ValueError if it is not a method's signature."""
    name = name_of(function)
    if inspect.isgeneratorfunction(function):
        raise ValueError(
            f"{name} yields. Let it call f(x), or mark it with @stochopt.method as a generator."
        )
    try:
        signature = inspect.signature(function)
        taken = signature.bind_partial(*ARGUMENTS).arguments
    except (TypeError, ValueError):
        raise ValueError(f"A method starts with def {name}({', '.join(ARGUMENTS)}).") from None
    return [
        each
        for each in signature.parameters.values()
        if each.name not in taken and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def methods_among(namespace: dict[str, Any]) -> list[Callable[..., Any]]:
    """A file's own functions that start with the four arguments, less those that are helpers."""
    own = {
        name: each
        for name, each in namespace.items()
        if inspect.isfunction(each) and each.__module__ == namespace["__name__"]
    }
    alike = {
        name: each
        for name, each in own.items()
        if name[0] != "_" and tuple(inspect.signature(each).parameters)[:4] == ARGUMENTS
    }

    def is_helper(name: str) -> bool:
        callers = (each for other, each in alike.items() if other != name)
        called = any(name in c.co_names for each in callers for c in code_within(each.__code__))
        return called and any(each.default is each.empty for each in parameters_of(alike[name]))

    return [each for name, each in alike.items() if not is_helper(name)]


def is_outside(box: Box, point: Array) -> bool:
    """By more than the rounding of `lower + width * r`."""
    return bool((np.abs(box.clip(point) - point) > 1e-12 * box.width).any())


def call(
    function: Callable[..., Any],
    box: Box,
    rng: np.random.Generator,
    options: dict[str, Any],
    evaluate: Callable[[Array], float],
    remark: Callable[[str], None],
) -> None:
    """Run the function until it returns, or `evaluate` raises `RunOver`.

    `remark` is told, once, if the function draws random numbers that the seed does not fix.
    """
    shape, calls, swallowed = (box.dim,), 0, 0
    chance = _OtherChance(function, rng, remark)

    def f(x: Any) -> float:
        nonlocal calls, swallowed
        try:
            point = np.array(x, dtype=float)
        except (TypeError, ValueError):
            point = np.empty(0)
        if point.shape != shape or (total := sum(point.tolist())) != total:
            raise ValueError(_not_a_point(x, point, box.dim))
        calls += 1
        if not calls & (calls - 1):  # looking is slow, so only at calls 1, 2, 4, 8, …
            chance.look()
        try:
            value = evaluate(point)
        except RunOver:
            if (swallowed := swallowed + 1) > _SWALLOWED:
                _interrupt(sys._getframe(1))
            raise
        if calls == 1:
            chance.excuse_the_objective()
        return value

    tracer = sys.gettrace()
    try:
        function(f, box.lower.copy(), box.upper.copy(), rng, **options)
    finally:
        if swallowed > _SWALLOWED:
            sys.settrace(tracer)
        chance.look()


def _not_a_point(x: Any, point: Array, dim: int) -> str:
    if point.shape == (dim,):
        return f"f was called with a coordinate that is not a number: {quoted(point.tolist())}."
    if point.ndim == 2:
        return f"f takes one point at a time, not a table of shape {point.shape}."
    got = f"{len(point)}" if point.ndim == 1 and len(point) else quoted(x)
    return f"f takes one point, a list or array of len(lower) = {dim} numbers, not {got}."


def _interrupt(frame: FrameType) -> None:
    """A bare `except:` around f catches every `RunOver`, so one is raised inside the handler."""

    def trace(_frame: FrameType, event: str, _argument: Any) -> Any:
        if event == "line":
            raise RunOver
        return trace

    sys.settrace(lambda *_: None)
    frame.f_trace = trace


class _OtherChance:
    """Notices random numbers that do not come from `rng`."""

    def __init__(
        self, function: Callable[..., Any], rng: np.random.Generator, remark: Callable[[str], None]
    ) -> None:
        self._function, self._rng, self._remark = function, rng, remark
        self._states, self._unused = _global_states(), rng.bit_generator.state
        self._said = False

    def excuse_the_objective(self) -> None:
        """A noisy objective may draw from a global generator too."""
        now = _global_states()
        self._states = {name: state for name, state in self._states.items() if now[name] == state}

    def look(self) -> None:
        if self._said:
            return
        now = _global_states()
        sources = [name for name, state in self._states.items() if now[name] != state]
        if not sources and self._rng.bit_generator.state == self._unused and self._makes_its_own():
            sources = ["a generator of its own"]
        if sources:
            self._said = True
            self._remark(
                f"{name_of(self._function)} draws from {sources[0]}, so the seed does not decide "
                "its run and cannot repeat it. Draw from rng instead."
            )

    def _makes_its_own(self) -> bool:
        if not (code := getattr(definition := definition_of(self._function), "__code__", None)):
            return False
        names = {name for each in code_within(code) for name in each.co_names}
        kinds = (np.random.Generator, np.random.RandomState, random.Random)
        used = (definition.__globals__.get(name) for name in names)
        return bool(names & _GENERATORS) or any(isinstance(each, kinds) for each in used)


def _global_states() -> dict[str, Any]:
    _, key, position, *_ = np.random.get_state()  # noqa: NPY002
    return {"np.random": (bytes(key), position), "the module random": random.getstate()}  # type: ignore[arg-type]
