"""What a check says."""

from dataclasses import dataclass, field
from html import escape
from typing import Any

from stochopt.exercises.reading import Hint


@dataclass(frozen=True)
class Finding:
    message: str
    evaluation: int | None = None
    """Counted from 1, within the run that `setting` describes."""
    line: int | None = None
    """Of the student's file, for an exception."""
    trial: int | None = field(default=None, repr=False)
    setting: str | None = None
    hint: Hint = field(default=Hint(), repr=False, compare=False)


@dataclass(frozen=True)
class Verdict:
    """True if the program has passed."""

    exercise: str
    findings: tuple[Finding, ...]
    notes: tuple[str, ...] = ()
    """Habits that are worth mending, but leave the method right."""
    form: str | None = None
    """The textbook form that a passing program has."""

    @property
    def passed(self) -> bool:
        return not self.findings

    def __bool__(self) -> bool:
        return self.passed

    def as_dict(self) -> dict[str, Any]:
        names = ("message", "evaluation", "line", "setting")
        findings = [{name: getattr(each, name) for name in names} for each in self.findings]
        said = {"findings": findings, "form": self.form, "notes": list(self.notes)}
        return {"exercise": self.exercise, "passed": self.passed, **said}

    def _lines(self) -> list[str]:
        lines = [f"Passed. This is {self.form}." if self.passed else "Not passed."]
        for each in self.findings:
            lines += [
                each.message,
                *([f"The check ran it with {each.setting}."] * bool(each.setting)),
            ]
        return lines + [f"Note: {note}" for note in self.notes]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        first, *rest = map(escape, self._lines())
        colour, sign = ("#00875f", "✓") if self.passed else ("#cc3d0a", "✗")
        lines = "".join(f"<div>{line}</div>" for line in rest)
        style = f"border-left: 4px solid {colour}; padding: 0.3em 0.8em"
        return f'<div style="{style}"><b>{sign} {first}</b>{lines}</div>'
