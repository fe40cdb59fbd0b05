"""The Python behind a method, for the Source tab."""

import ast
import inspect
import sys
from functools import cache
from pathlib import Path
from textwrap import dedent
from types import ModuleType

from stochopt import methods
from stochopt.engine import Method, Options


def listing(method: Method, options: Options) -> str:
    """The algorithm itself: its loop, or a variant's one difference."""
    parts = method.listing(options) if callable(method.listing) else method.listing
    return "\n\n".join(dedent(inspect.getsource(part)) for part in parts or [method.search])


@cache
def sources(method: Method) -> dict[str, str]:
    """By file name: the method's own file, then those of the operators that it uses."""
    modules = [sys.modules[inspect.unwrap(method.search).__module__]]
    for module in modules:
        modules += [each for each in _imported(module) if each not in modules]
    return {_file_name(each): inspect.getsource(each) for each in modules}


def _file_name(module: ModuleType) -> str:
    parts = Path(inspect.getfile(module)).parts
    return "/".join(parts[-1 - module.__name__.count(".") :])


def _imported(module: ModuleType) -> list[ModuleType]:
    """The other modules of `methods` that it imports, in whichever way."""
    found = []
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.ImportFrom) and (parent := sys.modules.get(node.module or "")):
            members = (getattr(parent, each.name, None) for each in node.names)
            found += [each if isinstance(each, ModuleType) else parent for each in members]
    inside = [each for each in found if each.__name__.startswith(f"{methods.__name__}.")]
    return list(dict.fromkeys(inside))
