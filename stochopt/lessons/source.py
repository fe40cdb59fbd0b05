"""The Python behind a method, for the Source tab."""

import ast
import inspect
import re
import sys
from functools import cache
from itertools import pairwise
from pathlib import Path
from textwrap import dedent
from types import ModuleType
from typing import Any

from stochopt import methods
from stochopt.engine import Method, Options

_HINTS = {
    r"[=(] ?yield (?!from|Calling|[A-Z])": (
        "`y, f_y = yield point` evaluates a point, or each row of an array, and lower values are "
        "always better. A point outside a box comes back mirrored into it."
    ),
    r"yield from \w": "`yield from` calls a function that yields too.",
    r"yield ([A-Z_]{2}|show)": "A yield in capitals, or with `show`, only feeds the picture.",
    r"yield Progress": "`yield Progress(…)` stops the search when that measure is small enough.",
    r"\bdice\.": "`dice` makes the random draws, and `dice.rng` is NumPy's generator.",
}


def parts_of(method: Method, options: Options) -> list[Any]:
    """The functions and classes of the listing, each once."""
    parts = method.listing(options) if callable(method.listing) else method.listing
    return list(dict.fromkeys(map(inspect.unwrap, parts or [method.search])))


def listing(method: Method, options: Options) -> str:
    """The algorithm itself, or a variant's one difference, below the numbers that it names."""
    parts = parts_of(method, options)
    texts = [_text(part, before) for before, part in pairwise([None, *parts])]
    constants = dict.fromkeys(
        definition
        for part, text in zip(parts, texts, strict=True)
        for name, definition in _constants(sys.modules[part.__module__]).items()
        if re.search(rf"\b{name}\b", text)
    )
    return "\n".join(filter(None, ["".join(constants), *texts]))


def introduction(text: str) -> str:
    """What a reader of this listing needs to know, in Markdown."""
    bases = re.findall(r"^class \w+\((\w*Swarm)\b", text, re.MULTILINE)
    opening = "This is the core of the Python that made the run above."
    if "Calling(" in text:
        opening = "The algorithm is in another library. This is how the run above called it."
    elif unlisted := [base for base in bases if not re.search(rf"class {base}\b", text)]:
        opening = f"This is what the method changes in `{unlisted[0]}`, which does the rest."
    hints = [hint for pattern, hint in _HINTS.items() if re.search(pattern, text)]
    return f"{opening} The whole files follow it.\n\n{' '.join(hints)}"


def sources(method: Method, options: Options) -> dict[str, str]:
    """By file name: the method's own file, those of its listing, and all that they import."""
    parts = [inspect.unwrap(method.search), *parts_of(method, options)]
    modules = list(dict.fromkeys(sys.modules[part.__module__] for part in parts))
    for module in modules:
        modules += [each for each in _imported(module) if each not in modules]
    return {_file_name(each): inspect.getsource(each) for each in modules}


def _text(part: Any, before: Any) -> str:
    """A function of a class stands below the name of that class, which its neighbours share."""
    source, owner = inspect.getsource(part), _owner(part)
    if not owner.isidentifier():
        return dedent(source)
    return source if owner == _owner(before) else f"class {owner}:  # in part\n{source}"


def _owner(part: Any) -> str:
    return getattr(part, "__qualname__", "").rpartition(".")[0]


@cache
def _constants(module: ModuleType) -> dict[str, str]:
    """The source of each number that a module names, with the docstring that follows it."""
    source, found = inspect.getsource(module), {}
    lines, body = source.splitlines(keepends=True), ast.parse(source).body
    for node, following in zip(body, [*body[1:], None], strict=True):
        if isinstance(node, ast.Assign) and _only_numbers(node.value):
            last = following if isinstance(following, ast.Expr) else node
            for name in re.findall(r"\w+", ast.unparse(node.targets[0])):
                found[name] = "".join(lines[node.lineno - 1 : last.end_lineno])
    return found


def _only_numbers(value: ast.expr) -> bool:
    nodes = list(ast.walk(value))
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    kinds = {type(node.value) for node in nodes if isinstance(node, ast.Constant)}
    return names <= {"np"} and bool(kinds) and kinds <= {int, float}


def _file_name(module: ModuleType) -> str:
    parts = Path(inspect.getfile(module)).parts
    return "/".join(parts[-1 - module.__name__.count(".") :])


@cache
def _imported(module: ModuleType) -> list[ModuleType]:
    """The other modules of `methods` that it imports, in whichever way."""
    found = []
    for node in ast.walk(ast.parse(inspect.getsource(module))):
        if isinstance(node, ast.ImportFrom) and (parent := sys.modules.get(node.module or "")):
            members = (getattr(parent, each.name, None) for each in node.names)
            found += [each if isinstance(each, ModuleType) else parent for each in members]
    inside = [each for each in found if each.__name__.startswith(f"{methods.__name__}.")]
    return list(dict.fromkeys(inside))
