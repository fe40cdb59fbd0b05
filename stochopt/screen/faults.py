"""Puts the reason for a refusal under the field that caused it, in the sidebar's words."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from stochopt.screen.elements import Button, Element, Elements, Field, Group, Text

_WORD_OR_QUOTE = re.compile(r"(?<!\w)'[^']*'|(?<![\w-])\w+(?![\w-])")


def with_labels(message: str, labels: Mapping[str, str]) -> str:
    """The engine names a setting as Python and a link do. `labels` has the fields' names."""

    def labelled(found: re.Match[str]) -> str:
        name = found[0]
        # Elsewhere a name such as `moves` or `rule` may be an ordinary word.
        is_meant = message[: found.start()].endswith(" set ") or not found.start()
        return labels[name] if name in labels and (is_meant or not name.isalpha()) else name

    return _WORD_OR_QUOTE.sub(labelled, message)


def with_faults(
    elements: Iterable[Element],
    faults: Mapping[str, str],
    change: Callable[[Field, Any], None],
) -> Elements:
    """`faults` are by the fields' keys. Each field's changes then go through `change`."""
    for each in elements:
        match each:
            case Field(key=key):
                yield replace(each, change=partial(change, each))
                yield from [Text(faults[key], "error")] if key in faults else []
            case Button(key=key) if key in faults:
                yield from (each, Text(faults[key], "error"))
            case Group(layout, children):
                inner = [*with_faults(children, faults, change)]
                is_row = layout in ("row", "columns")
                below = [e for e in inner if is_row and isinstance(e, Text) and e.look == "error"]
                yield replace(each, children=[e for e in inner if e not in below])
                yield from below
            case _:
                yield each
