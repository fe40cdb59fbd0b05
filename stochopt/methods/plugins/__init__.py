"""Methods from a user's own file. They load only on the word of whoever starts the program."""

import os
import sys
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType
from typing import Any

from stochopt.engine import Method, plain
from stochopt.engine.discovery import declared_in
from stochopt.methods.plugins.errors import FILES, blamed
from stochopt.methods.plugins.function import as_method
from stochopt.methods.plugins.generator import method

__all__ = ["VARIABLE", "as_method", "blamed", "listed", "load", "method"]

VARIABLE = "STOCHOPT_PLUGINS"
"""Lists the files, so that worker processes load them too."""


def load(file: Path) -> list[Method]:
    """Run a plug-in's file, and return its marked generators and its plain functions."""
    if not file.is_file():
        raise ValueError(f"There is no plug-in file {file}.")
    path, name = str(file.resolve()), f"stochopt_plugin_{len(FILES)}"
    FILES.add(path)
    loader = SourceFileLoader(name, path)
    spec: Any = spec_from_loader(name, loader)
    module = sys.modules[name] = module_from_spec(spec)
    module.__file__ = path
    with blamed():
        exec(loader.source_to_code(file.read_bytes(), path), vars(module))
    methods = [each for each in declared_in(module, Method) if each.search.__module__ == name]
    if not (methods := methods + _plain_methods(module, file)):
        raise ValueError(
            f"{file.name} has no method: write def mine({', '.join(plain.ARGUMENTS)})."
        )
    return methods


def _plain_methods(module: ModuleType, file: Path) -> list[Method]:
    try:
        return [as_method(each, defaults=True) for each in plain.methods_among(vars(module))]
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None


def listed() -> list[Path]:
    return [Path(file) for file in os.environ.get(VARIABLE, "").split(os.pathsep) if file]
