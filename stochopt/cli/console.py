"""Console output: warnings as plain lines, and ASCII for symbols that the encoding lacks."""

import codecs
import sys
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from anyascii import anyascii

from stochopt.problems.tables.table import PRINTER

_PACKAGE = Path(__file__).parents[1]
# anyascii would change what these mean: it writes ≠ as =, and → as >.
_MATHS = {"≠": "!=", "±": "+/-", "→": "->", "←": "<-", "·": "*"}


def say(message: object) -> None:
    print(f"stochopt: {' '.join(str(message).split())}", file=sys.stderr)


@contextmanager
def plain_warnings() -> Iterator[None]:
    """The package's warnings are for the user, who gets each once and without a source line."""
    usual, said = warnings.showwarning, set[str]()

    def show(message: Any, category: type[Warning], filename: str, *more: Any) -> None:
        if not (issubclass(category, UserWarning) or Path(filename).is_relative_to(_PACKAGE)):
            usual(message, category, filename, *more)
        elif str(message) not in said:
            said.add(str(message))
            say(message)

    with warnings.catch_warnings():
        warnings.showwarning = show  # type: ignore[assignment]
        token = PRINTER.set(lambda line: show(line, UserWarning, ""))
        try:
            yield
        finally:
            PRINTER.reset(token)


def spell_out_symbols() -> None:
    """A legacy code page, as Windows gives redirected output, lacks even the minus sign."""
    codecs.register_error("stochopt-spell", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="stochopt-spell")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, at = error.object, error.start
    starts_power = _is_raised(text[at]) and not (at and _is_raised(text[at - 1]))
    return "^" * starts_power + _in_ascii(text[at]), at + 1


def _is_raised(symbol: str) -> bool:
    return unicodedata.decomposition(symbol).startswith("<super>")


def _in_ascii(symbol: str) -> str:
    """A Greek letter is a symbol here, so it gets its name: anyascii would write β as v."""
    match unicodedata.name(symbol, "").replace("LAMDA", "LAMBDA").split():
        case ["GREEK", case, "LETTER", letter]:
            return letter.lower() if case == "SMALL" else letter.title()
    return _MATHS.get(symbol) or anyascii(symbol)
