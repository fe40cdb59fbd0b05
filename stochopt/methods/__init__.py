"""The algorithms, a folder to a family, and the registry that finds them."""

import os
from functools import cache
from pathlib import Path

from stochopt.engine import Method
from stochopt.engine.checks import unknown
from stochopt.engine.discovery import declared
from stochopt.methods import plugins


@cache
def registry() -> dict[str, Method]:
    """Every method by its id, those of plug-ins included."""
    methods = {method.id: method for method in declared(__name__, Method)}
    for file in plugins.listed():
        for method in plugins.load(file):
            if methods.setdefault(method.id, method) is not method:
                raise ValueError(f"{file.name}: there already is a method '{method.id}'.")
    return methods


def plug_in(files: list[Path]) -> None:
    """Add the methods of these files, here and in every process started from now on."""
    every = dict.fromkeys(str(file.resolve()) for file in (*plugins.listed(), *files))
    os.environ[plugins.VARIABLE] = os.pathsep.join(every)
    registry.cache_clear()
    registry()


def searching(space: str) -> list[str]:
    return [name for name, method in registry().items() if space in method.searches]


def find_method(method: str | Method, space: str | None = None) -> Method:
    """With the name of a space, only a method that can search it."""
    found = method if isinstance(method, Method) else registry().get(str(method).strip().lower())
    if found is None:
        raise unknown("method", method, registry())
    if space and space not in found.searches:
        raise ValueError(f"{found.misfit(space)} Choose from: {', '.join(searching(space))}.")
    return found
