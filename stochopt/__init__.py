"""Stochastic optimisation that can be watched step by step."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stochopt.api import minimize, problem, record
    from stochopt.api.fitting import fit
    from stochopt.engine import END_OF_GENERATION, Progress, StepKind, marks, option
    from stochopt.exercises.checking import check
    from stochopt.lab.comparing import compare
    from stochopt.methods.plugins import method
    from stochopt.problems.bits.bit_problem import bits
    from stochopt.problems.graphs.posing import graph
    from stochopt.replay.export.trace import Trace

__all__ = [
    "END_OF_GENERATION",
    "Progress",
    "StepKind",
    "Trace",
    "bits",
    "check",
    "compare",
    "fit",
    "graph",
    "marks",
    "method",
    "minimize",
    "option",
    "problem",
    "record",
]

# Each is imported on first use. Python in a browser pays for every module with the visitor's time.
_MODULES = {
    "api": ("minimize", "problem", "record"),
    "api.fitting": ("fit",),
    "engine": ("END_OF_GENERATION", "Progress", "StepKind", "marks", "option"),
    "exercises.checking": ("check",),
    "lab.comparing": ("compare",),
    "methods.plugins": ("method",),
    "problems.bits.bit_problem": ("bits",),
    "problems.graphs.posing": ("graph",),
    "replay.export.trace": ("Trace",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                found = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
