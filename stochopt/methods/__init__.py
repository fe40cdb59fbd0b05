"""The algorithms, a folder to a family, and the registry that finds them."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from stochopt.engine import Box, Method
from stochopt.engine.checks import unknown
from stochopt.engine.discovery import declared
from stochopt.engine.options import Spec
from stochopt.engine.repeats import Averaging
from stochopt.engine.warning import warn
from stochopt.methods import plugins


@cache
def _ours() -> dict[str, list[Method]]:
    """Methods on different spaces may share an id. The one on a box comes first."""
    found: dict[str, list[Method]] = {}
    for method in declared(__name__, Method):
        alike = found.setdefault(method.id, [])
        alike.insert(0 if Box.name in method.searches else len(alike), method)
    return found


@cache
def registry() -> dict[str, Method]:
    """The first method of every id, those of plug-ins included."""
    methods = {name: alike[0] for name, alike in _ours().items()}
    for file in plugins.listed():
        for method in plugins.load(file):
            if method.source and method.id in _ours():  # an exercise, such as def de(…)
                method = replace(method, id=f"my-{method.id}", name=f"My {method.name}")
            if methods.setdefault(method.id, method) is not method:
                raise ValueError(f"{file.name}: there already is a method '{method.id}'.")
    return methods


def plug_in(files: list[Path]) -> None:
    """Add the methods of these files, here and in every process started from now on."""
    every = dict.fromkeys(str(file.resolve()) for file in (*plugins.listed(), *files))
    os.environ[plugins.VARIABLE] = os.pathsep.join(every)
    registry.cache_clear()
    for name, method in registry().items():
        if method.source and name.removeprefix("my-") in _ours():
            warn(f"{name.removeprefix('my-')} is the built-in method. Yours is {name}.")


def is_plugged_in(method: str) -> bool:
    return method not in _ours()


def namesakes(method: str) -> list[Method]:
    """All the methods with this id."""
    if (name := str(method).strip().lower()) not in registry():
        raise unknown("method", method, registry())
    return _ours().get(name) or [registry()[name]]


def spaces_of(method: str) -> tuple[str, ...]:
    return tuple(space for each in namesakes(method) for space in each.searches)


def specs_of(method: str) -> dict[str, Spec]:
    """The options that an id has on any problem. One name takes the same values on all."""
    specs: dict[str, Spec] = {}
    for each in namesakes(method):
        specs |= each.options.specs() | specs
    return specs | (Averaging.specs() | specs)


def searching(space: str) -> list[str]:
    return [name for name in registry() if space in spaces_of(name)]


def find_method(method: str | Method | Callable[..., Any], space: str | None = None) -> Method:
    """With the name of a space, only a method that can search it."""
    method = plugins.as_method(method) if callable(method) else method
    alike = [method] if isinstance(method, Method) else namesakes(method)
    for each in alike:
        if not space or space in each.searches:
            return each
    joined = replace(alike[0], searches=tuple(name for each in alike for name in each.searches))
    raise ValueError(
        f"{joined.misfit(str(space))} Choose from: {', '.join(searching(str(space)))}."
    )
