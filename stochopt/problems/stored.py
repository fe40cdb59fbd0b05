"""Answers that need SciPy, for Python in a browser, which has none.

The static site brings those of the built-in problems along. Anywhere else there are none.
"""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")
ANSWERS: dict[str, Any] = {}


def key_of(settings: object, *arrays: Any) -> str:
    numbers = b"".join(np.asarray(each, float).tobytes() for each in arrays)
    return hashlib.sha256(repr(settings).encode() + numbers).hexdigest()[:24]


def stored_or(solve: Callable[[], T], key: Callable[[], str]) -> T:
    return ANSWERS[name] if ANSWERS and (name := key()) in ANSWERS else solve()
