"""A function in an experiment, and its text form: `moving-peaks peaks=5`, `x^2 bounds=-2:2`."""

import math
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

import numpy as np

from stochopt.engine import Box, Dice, Options, Problem, option
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.options import as_text
from stochopt.engine.spaces.box import MAX_DIM
from stochopt.lab.plan.code import Code, refuse
from stochopt.problems.catalogue import from_text, kind_of
from stochopt.problems.continuous.function import Function
from stochopt.problems.continuous.notation import bounds_text, read_bounds
from stochopt.problems.kind import Kind
from stochopt.problems.modifier import modified

OWN_SETTINGS = ("dim", "bounds", "near", "optimum", "label")
USUAL_NEAR = 1e-4
MAX_LABEL = 60
PYTHON = "python:"
"""How the function starts that `compare` was given as a callable."""
_PACKED = re.compile(r"^(graph|items|data):([\w-]+)")


class _Numbers(Options):
    dim: int = option(2, "", "", low=1, high=MAX_DIM)
    near: float = option(USUAL_NEAR, "", "", above=0)
    optimum: float = 0.0


NUMBERS = _Numbers.specs()


@dataclass(frozen=True)
class Task:
    """A built-in or a formula, with the settings in which it differs from the experiment."""

    function: str
    settings: tuple[tuple[str, str], ...] = ()
    """Any of `OWN_SETTINGS`, a built-in's parameters and the modifiers' options, as text."""
    code: Code | None = field(default=None, compare=False)
    """Of a Python function. Stored results lack it."""

    @classmethod
    def read(cls, text: str) -> Self:
        function = " ".join(text.split())
        settings: dict[str, str] = {}
        # A formula may hold "=" too, but only at its start, as in "z = …".
        while pair := re.search(r' ([a-z_]{3,})=(?:"((?:[^"]|"")*)"|(\S*))$', function):
            settings = {pair[1]: (pair[2] or "").replace('""', '"') or pair[3] or ""} | settings
            function = function[: pair.start()]
        return cls.of(function, settings)

    @classmethod
    def of(cls, function: str, settings: Mapping[str, Any] | None = None) -> Self:
        kind = kind_of(function)
        parameters = NUMBERS | kind.parameters(function).specs() | kind.modifier_specs
        pairs = []
        for name, value in (settings or {}).items():
            if name in parameters:
                value = parameters[name].read(value)
            elif name == "bounds":
                value = read_box(value)
            elif name == "label":
                value = read_label(value)
            else:
                known = ["bounds", "label", *parameters]
                raise unknown(f"setting of {quoted(function)}", name, known)
            pairs.append((name, as_text(value)))
        return cls(kind.named(function) or " ".join(function.split()), tuple(pairs))

    @property
    def text(self) -> str:
        """The inverse of `read`."""
        return " ".join([self.function, *(f"{name}={_word(v)}" for name, v in self.settings)])

    @property
    def kind(self) -> Kind:
        return kind_of(self.function)

    @property
    def label(self) -> str:
        return self.get("label") or ""

    @property
    def name(self) -> str:
        """Without the dimension and the threshold, which a table shows apart."""
        if self.function.startswith(PYTHON):
            return self.label or self._without("bounds", "optimum").removeprefix(PYTHON)
        return self.label or self._without()

    @property
    def description(self) -> str:
        """What a label stands for."""
        return Task(self.function, tuple(sorted(self.settings)))._without()

    def _without(self, *more: str) -> str:
        shown = (pair for pair in self.settings if pair[0] not in ("dim", "near", "label", *more))
        return Task(readable(self.function), tuple(shown)).text

    @property
    def is_own(self) -> bool:
        """Whether it needs the user's code or file."""
        return self.function.startswith((PYTHON, "file=", "items="))

    @property
    def parameters(self) -> dict[str, str]:
        return {name: value for name, value in self.settings if name not in OWN_SETTINGS}

    @property
    def members(self) -> list["Task"]:
        """Itself, or the functions of the suite that it names."""
        suite = self.kind.suite
        names = suite.functions if suite and suite.name == self.function else [self.function]
        return [self._member(name) for name in names]

    def _member(self, function: str) -> "Task":
        if function == self.function:
            return self
        own = {"label": f"{self.label} {function}"} if self.label else {}
        return Task(function, tuple((dict(self.settings) | own).items()))

    def get(self, name: str) -> str | None:
        return dict(self.settings).get(name)

    def with_defaults(self, **defaults: Any) -> "Task":
        given = {name: as_text(value) for name, value in defaults.items() if value is not None}
        return replace(self, settings=tuple((given | dict(self.settings)).items()))

    def modified(self, settings: Mapping[str, Any]) -> "Task":
        """The task with these modifiers' settings, except those without effect on its function."""
        plain = self.with_defaults(**self.kind.in_lab(self.function, 2, None)).pose()
        idle = {key for modifier in self.kind.modifiers for key in modifier.idle(plain)}
        usable = self.kind.modifier_specs.keys() - idle
        return self.with_defaults(**{key: v for key, v in settings.items() if key in usable})

    def suitable_near(self) -> float:
        """1e-4, and a tenth of that for each decade by which the function's scale is below 1.

        On a box, the scale is the error that a quarter of all points beat.
        """
        if self.kind.named(self.function) and not self.get("bounds"):
            return USUAL_NEAR
        if (problem := self.pose()).f_opt is None:
            return USUAL_NEAR
        errors = np.array([abs(problem.f_opt)])
        if isinstance(problem.space, Box):
            points = problem.space.sample(Dice(0), 16 if self.code else 256)  # it may be slow
            with np.errstate(all="ignore"):
                errors = abs(problem.peek(points) - problem.f_opt)
        errors = errors[(errors > 1e-300) & np.isfinite(errors)]
        scale = min(1.0, np.quantile(errors, 0.25)) if len(errors) else 1.0
        return float(f"{USUAL_NEAR * 10.0 ** math.floor(math.log10(scale)):.0e}")

    def shift(self, seed: int) -> list[float] | None:
        """The optimum of the run with this seed, if the function can be shifted."""
        problem = self.pose()
        if problem.constraints or problem.integers is not None:
            return None  # the new optimum might be out of reach, and the run could not be rated
        return self.kind.shift(self.function, problem, seed)

    def pose(self, shift: list[float] | None = None) -> Problem:
        bounds, dim = self.get("bounds"), self.get("dim")
        box = read_bounds(bounds) if bounds else None
        size = int(dim) if dim else None
        if self.function.startswith(PYTHON):
            problem = self._in_python(box, size)
        else:
            problem = from_text(self.function, box, size, shift, **self.parameters)
        if near := self.get("near"):
            problem.near = float(near)
        if optimum := self.get("optimum"):
            problem.f_opt = float(optimum)
        return problem

    def _in_python(self, bounds: Any, dim: int | None) -> Problem:
        name = self.function.removeprefix(PYTHON)
        box: Any = from_text("0", bounds, dim).space  # the bounds are read as a formula's are
        function = self.code.load() if self.code else partial(refuse, name)
        return modified(Function(function, box, name), self.kind.modifiers, self.parameters)[0]


def _word(value: str) -> str:
    quote = '"'
    needs_quotes = " " in value or quote in value
    return f"{quote}{value.replace(quote, 2 * quote)}{quote}" if needs_quotes else value


def readable(function: str) -> str:
    """A table that a link carries is known by a few digits, and not by all its code."""
    return _PACKED.sub(lambda m: f"own {m[1]} #{zlib.crc32(m[2].encode()):08x}"[:-3], function)


def read_label(value: Any) -> str:
    if len(label := " ".join(str(value).split())) > MAX_LABEL:
        raise ValueError(f"A label has at most {MAX_LABEL} characters: {quoted(label)}.")
    return label


def read_box(value: Any) -> str:
    """Bounds as text, from text, one (low, high) pair or a pair per axis."""
    if isinstance(value, list | tuple):
        pairs = value if all(isinstance(pair, list | tuple) for pair in value) else [value]
        value = ",".join(":".join(map(str, pair)) for pair in pairs)
    return bounds_text(read_bounds(str(value)))
