"""Wraps a search, to observe or change what passes between the method and the driver."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

from stochopt.engine import Search
from stochopt.engine.calling import Calling, Respond
from stochopt.engine.protocol import Failed


def relay(search: Search, exchange: Callable[[Any], Any]) -> Search:
    """`exchange` is a generator function: it passes an item on, and returns the method's answer."""
    with closing(search):
        answer = None
        while True:
            try:
                item = search.send(answer)
            except StopIteration as stop:
                ending: str | Failed | None = stop.value
                return ending
            if isinstance(item, Calling):
                answer = yield _relayed(item, exchange)
            else:
                answer = yield from exchange(item)


def _relayed(calling: Calling, exchange: Callable[[Any], Any]) -> Calling:
    def through(ask: Respond, item: Any) -> Any:
        exchanging, answer = exchange(item), None
        while True:
            try:
                passed_on = exchanging.send(answer)
            except StopIteration as stop:
                return stop.value
            answer = ask(passed_on)

    return Calling(lambda ask: calling.code(partial(through, ask)))
