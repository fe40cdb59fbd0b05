"""Code that calls for its values, where a generator would yield: a plain function, or SciPy."""

from collections.abc import Callable
from typing import Any

Respond = Callable[[Any], Any]


class RunOver(BaseException):
    """Unwinds the calling code. `except Exception` in that code does not catch it."""


class Calling:
    """A method yields this to run `code(ask)`, and is answered with what the code returns.

    Within the code, `ask(item)` does what `yield item` does in a generator.
    """

    def __init__(self, code: Callable[[Respond], Any]) -> None:
        self.code = code

    def answered_by(self, respond: Respond) -> Any:
        """Whatever `respond` raises ends the run, even if the code catches or rewraps it."""
        raised: list[BaseException] = []

        def ask(item: Any) -> Any:
            if not raised:
                try:
                    return respond(item)
                except BaseException as error:
                    raised.append(error)
            raise RunOver

        try:
            result = self.code(ask)
        except (Exception, RunOver):
            if not raised:
                raise
        if raised:
            raise raised.pop()
        return result
