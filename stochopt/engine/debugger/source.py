"""The lines to show of a function's file: its own, and those of the helpers that it uses."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from stochopt.engine.plain import code_within, definition_of


def file_of(function: Callable[..., Any]) -> str:
    code = getattr(definition_of(function), "__code__", None)
    return code.co_filename if code else ""


def source_of(function: Callable[..., Any]) -> dict[int, str]:
    """By line number. The rest of the file is left out, since an exported run may be passed on."""
    file, lines = file_of(function), dict[int, str]()
    found = [definition_of(function)]
    for each in found:
        with suppress(OSError, TypeError):  # typed at a prompt, which keeps no source
            own, first = inspect.getsourcelines(each)
            lines |= dict(enumerate(map(str.rstrip, own), first))
        found += [used for used in _used_by(each, file) if used not in found]
    shown = sorted(lines.items())
    margin = min((len(text) - len(text.lstrip()) for _, text in shown if text), default=0)
    return {number: text[margin:] for number, text in shown}


def _used_by(definition: Any, file: str) -> list[Any]:
    """The functions and classes of the same file that it names."""
    if inspect.isclass(definition):
        return _functions_of(definition, file)
    if not hasattr(definition, "__code__"):
        return []
    names = sorted({name for code in code_within(definition.__code__) for name in code.co_names})
    used = [definition.__globals__.get(name) for name in names]
    return [each for each in used if _functions_of(each, file)]


def _functions_of(thing: Any, file: str) -> list[Any]:
    members = vars(thing).values() if inspect.isclass(thing) else [thing]
    return [each for each in members if inspect.isfunction(each) and file_of(each) == file]
