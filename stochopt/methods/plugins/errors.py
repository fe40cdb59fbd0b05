"""A mistake in a plug-in is reported with its file and line."""

from collections.abc import Iterator
from contextlib import contextmanager

from stochopt.engine.debugger.errors import located

FILES: set[str] = set()
"""Those that have been loaded."""


@contextmanager
def blamed() -> Iterator[None]:
    """Turns an error that passed through a plug-in into a message."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if not (mistake := located(error, FILES)):
            raise
        raise ValueError(mistake.message) from error
