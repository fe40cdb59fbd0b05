"""Where in a user's own file an exception arose."""

import traceback
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from stochopt.engine.checks import quoted


class Mistake(NamedTuple):
    message: str
    line: int | None


def located(error: BaseException, files: Collection[str]) -> Mistake | None:
    """The innermost line of these files that it passed through, if there is one."""
    places = [(each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
    if not (own := [place for place in places if place[0] in files]):
        return None
    file, line = own[-1]
    return Mistake(f"{Path(file).name}, line {line}: {described(error)}", line)


def described(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return "SystemExit: a method cannot end the program. To end a search, use return."
    # The last line of a traceback, which has Python's own "Did you mean".
    words = next(
        line for line in traceback.format_exception(error, chain=False)[::-1] if _names(line, error)
    )
    return quoted(words, 400)[1:-1]


def _names(line: str, error: BaseException) -> bool:
    return line.partition(":")[0].strip().endswith(type(error).__qualname__)
