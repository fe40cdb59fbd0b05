"""Finds what a package declares, so that adding a file needs no list to be edited."""

import importlib
import pkgutil
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any, TypeVar, cast

T = TypeVar("T")


def modules_of(package: str) -> Iterator[ModuleType]:
    """Its modules and packages, however deep."""
    for found in pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}."):
        yield importlib.import_module(found.name)
        if found.ispkg:
            yield from modules_of(found.name)


def declared_in(module: ModuleType, kind: type[T]) -> Iterator[T]:
    """The module's top-level instances of `kind`, those held in a tuple included."""
    for value in list(vars(module).values()):
        for item in value if type(value) is tuple else (value,):
            if isinstance(item, kind):
                yield item


def declared(package: str, kind: Callable[..., T]) -> list[T]:
    """Each instance once, however many modules have imported it."""
    found = (
        item for module in modules_of(package) for item in declared_in(module, cast(Any, kind))
    )
    return list({id(item): item for item in found}.values())
