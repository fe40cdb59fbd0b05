"""Warnings for whoever called the library or typed the command."""

import inspect
import warnings

_INTERNAL = ("stochopt.engine", "stochopt.api", "stochopt.methods", "stochopt.replay", "contextlib")


def warn(message: str) -> None:
    """Point at the caller's own line.

    A lesson or the lab is not warned: its user would not see it, and every run would repeat it.
    """
    frame, level = inspect.currentframe(), 1
    while frame and (caller := frame.f_globals.get("__name__", "")).startswith(_INTERNAL):
        frame, level = frame.f_back, level + 1
    if not caller.startswith("stochopt.") or caller.startswith("stochopt.cli"):
        warnings.warn(message, stacklevel=level)
