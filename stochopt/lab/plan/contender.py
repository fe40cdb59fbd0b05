"""A method with its settings, and its text form: `de F=0.5 CR=0.9`."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self

from stochopt.engine import Box, Method, Problem
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.job import Job, prepare
from stochopt.engine.options import Spec, as_text
from stochopt.engine.repeats import Averaging
from stochopt.engine.stopping import read_tol
from stochopt.lab.plan.code import ABSENT, Code, refuse
from stochopt.lab.plan.task import read_label
from stochopt.methods import find_method, registry, specs_of

MAX_TEXT = 1000


@dataclass(frozen=True)
class Contender:
    """Make one with `read` or `of`, which check it."""

    method: str
    options: tuple[tuple[str, str], ...] = ()
    """Names and values, as text."""
    tol: str | None = None
    """Its own convergence test, if it is not to use the common one."""
    label: str = ""
    code: Code | None = field(default=None, compare=False)
    """Of a method that `compare` was given, which is in no registry."""

    @classmethod
    def read(cls, text: str, stored: bool = False) -> Self:
        """A method's id, then NAME=VALUE for its options, and optionally `tol` and `label`.

        In `stored` results, an unknown method is somebody's own.
        """
        if len(text) > MAX_TEXT:
            raise ValueError(f"A contender has at most {MAX_TEXT:,} characters.")
        try:
            words = shlex.split(text)
        except ValueError:
            raise ValueError(f"A quotation mark is not closed in {quoted(text)}.") from None
        if not words:
            raise ValueError("A contender starts with a method, as in de F=0.5.")
        if not all("=" in word[1:] for word in words[1:]):  # typed as "F = 0.5, CR = 0.9"?
            words = shlex.split(re.sub(r"\s*=\s*", "=", text))
        settings = {}
        for word in words[1:]:
            name, equals, value = word.partition("=")
            if not equals:
                raise ValueError(f"An option is written NAME=VALUE, not {quoted(word)}.")
            settings[name] = value if name == "label" else value.rstrip(",;")
        return cls.of(words[0], settings, ABSENT if stored and words[0] not in registry() else None)

    @classmethod
    def of(
        cls, method: str, settings: Mapping[str, Any] | None = None, code: Code | None = None
    ) -> Self:
        method, given = method if code else find_method(method).id, dict(settings or {})
        label = read_label(given.pop("label", ""))
        tol = as_text(read_tol(given.pop("tol"))) if "tol" in given else None
        if code != ABSENT:
            specs = cls(method, code=code).specs
            for name in given:
                if name not in specs:
                    raise unknown(f"option of {method}", name, specs)
            given = {name: specs[name].read(value) for name, value in given.items()}
        return cls(method, tuple((name, as_text(v)) for name, v in given.items()), tol, label, code)

    @property
    def settings(self) -> dict[str, str]:
        """The argument from which `of` makes this contender."""
        own = {"tol": self.tol, "label": self.label}
        return dict(self.options) | {name: value for name, value in own.items() if value}

    @property
    def text(self) -> str:
        """The inverse of `read`."""
        pairs = (f"{name}={shlex.quote(value)}" for name, value in self.settings.items())
        return " ".join([self.method, *pairs])

    @property
    def name(self) -> str:
        return self.label or self.text

    @property
    def is_own(self) -> bool:
        """Whether it is the user's code, from a plug-in or from Python."""
        module = "" if self.code else str(getattr(self.found().search, "__module__", ""))
        return bool(self.code) or module.startswith("stochopt_plugin")

    @property
    def specs(self) -> dict[str, Spec]:
        if self.code is None:
            return specs_of(self.method)
        return Averaging.specs() | self.found().options.specs()

    def found(self, space: str | None = None) -> Method:
        if self.code == ABSENT:
            absent = partial(refuse, self.method)
            return Method(self.method, self.method, absent, searches=(space or Box.name,))
        return find_method(self.code.load() if self.code else self.method, space)

    def job(self, problem: Problem, seed: int, max_evals: int | None, tol: Any) -> Job:
        options = {} if self.code == ABSENT else dict(self.options)
        return prepare(
            self.found(problem.space.name), problem, options, seed, max_evals, self.tol or tol
        )
