"""Methods from a user's own file. They load only on the word of whoever starts the program."""

import inspect
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import create_model
from pydantic.fields import FieldInfo

from stochopt.engine import END_OF_GENERATION, Box, Dice, Method, Options, Progress, Search, option
from stochopt.engine.discovery import declared_in
from stochopt.engine.showing.steps import Step

VARIABLE = "STOCHOPT_PLUGINS"
"""Lists the files, so that worker processes load them too."""
RESERVED = ("method", "function", "bounds", "shift", "x0", "seed", "evals", "tol", "frame", "label")

_files: set[str] = set()


def method(
    id: str, name: str | None = None, **shown: Any
) -> Callable[[Callable[..., Any]], Method]:
    """Make a method of a generator function `search(box, dice, option=default, …)`.

    A default is a number, a bool or an `option(…)`. `shown` takes the keywords of `Method`,
    such as `code` and `scene`, for a method that declares steps.
    """
    if not (isinstance(id, str) and re.fullmatch(r"[a-z0-9][a-z0-9-]*", id)):
        raise ValueError('A method needs an id of small letters, as in @stochopt.method("climb").')

    def declare(function: Callable[..., Any]) -> Method:
        if not inspect.isgeneratorfunction(function):
            raise ValueError(f"{function.__name__} never yields: it must yield points to evaluate.")
        parameters = list(inspect.signature(function).parameters.values())[2:]
        fields: Any = {parameter.name: _field(parameter) for parameter in parameters}
        options = create_model("PluginOptions", __base__=Options, **fields)
        options.specs()

        @wraps(function)
        def search(box: Box, dice: Dice, chosen: Options) -> Search:
            with blamed():
                return (yield from _checked(function(box, dice, **dict(chosen)), box))

        return Method(id, name or id, search, options, **shown)

    return declare


def _field(parameter: inspect.Parameter) -> tuple[Any, Any]:
    name, default = parameter.name, parameter.default
    if default is parameter.empty or name in RESERVED:
        fault = "needs a default" if default is parameter.empty else "has a name that links use"
        raise ValueError(f"The option {name} {fault}.")
    value = default.default if isinstance(default, FieldInfo) else default
    kind = type(value) if parameter.annotation is parameter.empty else parameter.annotation
    if isinstance(default, FieldInfo):
        return kind, default
    slider = None
    if kind in (int, float) and value > 0:
        step = 1 if kind is int else float(f"{value / 10:.1g}")
        slider = (step, 5 * value, step)
    return kind, option(value, name, "", slider=slider)


def _checked(search: Any, box: Box) -> Search:
    """Passes everything on, but raises a bad request at the line that made it."""
    answer, asked = None, False
    while True:
        try:
            item = search.send(answer)
        except StopIteration as stop:
            if not asked:
                where = (
                    f"{Path(search.gi_code.co_filename).name}, line {search.gi_code.co_firstlineno}"
                )
                raise ValueError(f"{where}: the method ended before it yielded a point.") from None
            return stop.value if isinstance(stop.value, str) else None
        if item is not END_OF_GENERATION and not isinstance(item, Step | Progress):
            try:
                item = np.array(item, dtype=float)
                box.admit(item)
                if not item.size:
                    raise ValueError("A method cannot ask for no points at all.")
            except (TypeError, ValueError) as error:
                search.throw(ValueError(str(error)))
            asked = True
        answer = yield item


@contextmanager
def blamed() -> Iterator[None]:
    """Turns an error that passed through a plug-in into a message with its file and line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        places = [
            (each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__)
        ]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        if not (own := [place for place in places if place[0] in _files]):
            raise
        file, line = own[-1]
        cause = error.msg if isinstance(error, SyntaxError) else error
        if isinstance(error, SystemExit):
            cause = "a plug-in cannot end the program. To end a search, use return."
        raise ValueError(
            f"{Path(file).name}, line {line}: {type(error).__name__}: {cause}"
        ) from error


def load(file: Path) -> list[Method]:
    """Run a plug-in's file, and return the methods that it declares."""
    if not file.is_file():
        raise ValueError(f"There is no plug-in file {file}.")
    path, name = str(file.resolve()), f"stochopt_plugin_{len(_files)}"
    _files.add(path)
    loader = SourceFileLoader(name, path)
    spec: Any = spec_from_loader(name, loader)
    module = sys.modules[name] = module_from_spec(spec)
    module.__file__ = path
    with blamed():
        exec(loader.source_to_code(file.read_bytes(), path), vars(module))
    methods = [each for each in declared_in(module, Method) if each.search.__module__ == name]
    if not methods:
        raise ValueError(f'{file.name} declares no method: mark one with @stochopt.method("id").')
    return methods


def listed() -> list[Path]:
    return [Path(file) for file in os.environ.get(VARIABLE, "").split(os.pathsep) if file]
