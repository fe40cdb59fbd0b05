"""A method with its settings, and its text form: `de F=0.5 CR=0.9`."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from stochopt.engine import Problem
from stochopt.engine.checks import quoted, unknown
from stochopt.engine.job import Job, prepare
from stochopt.engine.options import as_text
from stochopt.engine.stopping import read_tol
from stochopt.methods import find_method, specs_of

MAX_TEXT = 1000
MAX_LABEL = 60


@dataclass(frozen=True)
class Contender:
    """Make one with `read` or `of`, which check it."""

    method: str
    options: tuple[tuple[str, str], ...] = ()
    """Names and values, as text."""
    tol: str | None = None
    """Its own convergence test, if it is not to use the common one."""
    label: str = ""

    @classmethod
    def read(cls, text: str) -> Self:
        """A method's id, then NAME=VALUE for its options, and optionally `tol` and `label`."""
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
        return cls.of(words[0], settings)

    @classmethod
    def of(cls, method: str, settings: Mapping[str, Any] | None = None) -> Self:
        found, given = find_method(method), dict(settings or {})
        label = " ".join(str(given.pop("label", "")).split())
        if len(label) > MAX_LABEL:
            raise ValueError(f"A label has at most {MAX_LABEL} characters: {quoted(label)}.")
        tol = as_text(read_tol(given.pop("tol"))) if "tol" in given else None
        specs = specs_of(found.id)
        for name in given:
            if name not in specs:
                raise unknown(f"option of {found.id}", name, specs)
        options = tuple((name, as_text(specs[name].read(value))) for name, value in given.items())
        return cls(found.id, options, tol, label)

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

    def job(self, problem: Problem, seed: int, max_evals: int | None, tol: Any) -> Job:
        method = find_method(self.method, problem.space.name)
        return prepare(method, problem, dict(self.options), seed, max_evals, self.tol or tol)
