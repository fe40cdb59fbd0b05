"""`@stochopt.method`: a user's generator as a method."""

import inspect
import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import numpy as np

from stochopt.engine import END_OF_GENERATION, Box, Dice, Method, Options, Progress, Search
from stochopt.engine.showing.steps import Step
from stochopt.methods.plugins.errors import blamed
from stochopt.methods.plugins.parameters import field_of, options_of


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
        options = options_of({parameter.name: field_of(parameter) for parameter in parameters})

        @wraps(function)
        def search(box: Box, dice: Dice, chosen: Options) -> Search:
            with blamed():
                return (yield from _checked(function(box, dice, **dict(chosen)), box))

        shown.setdefault("confirm", False)  # it makes no evaluations but its own
        return Method(id, name or id, search, options, **shown)

    return declare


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
