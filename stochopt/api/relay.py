"""Stands between a method and the driver."""

from collections.abc import Callable
from contextlib import closing
from typing import Any

from stochopt.engine import Search


def relay(search: Search, exchange: Callable[[Any], Any]) -> Search:
    """`exchange` is a generator function: it passes an item on, and returns the method's answer."""
    with closing(search):
        answer = None
        while True:
            try:
                item = search.send(answer)
            except StopIteration as stop:
                ending: str | None = stop.value
                return ending
            answer = yield from exchange(item)
