"""The file that a student hands in. It holds their work and no result."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import tomli_w

from stochopt.assignments.student import read_student
from stochopt.engine.checks import quoted
from stochopt.problems.tables.files import decode
from stochopt.problems.toml_text import read_toml

FORMAT = 1
MAX_BYTES = 10**6
WORK = {"tune": "options", "exercise": "code", "experiment": "link"}
"""The key that holds the work, for each kind of assignment."""


class Unreadable(ValueError):
    """It says as much as could be made out of whose the file is."""

    def __init__(self, message: object, found: Mapping[str, Any] = {}) -> None:
        super().__init__(str(message))
        self.assignment, self.student = (
            " ".join(str(found.get(key, "")).split())[:100] for key in ("assignment", "student")
        )


@dataclass(frozen=True)
class HandIn:
    assignment: str
    student: str
    key: str
    """One of those in `WORK`."""
    work: Any
    answer: str = ""

    @property
    def name(self) -> str:
        """For its file."""
        return re.sub(r"\W+", "-", f"{self.assignment} {self.student}").strip("-") + ".toml"

    @property
    def text(self) -> str:
        whose = {"format": FORMAT, "assignment": self.assignment, "student": self.student}
        answer = {"answer": self.answer} if self.answer else {}
        return tomli_w.dumps(whose | answer | {self.key: self.work}, multiline_strings=True)


def read_hand_in(data: bytes) -> HandIn:
    """Raises `Unreadable`. Keys that it does not know, such as a claimed result, are ignored."""
    try:
        text, _ = decode(data, limit=len(data))
    except ValueError:
        raise Unreadable("This is not a hand-in: it is not a text file.") from None
    if not text.strip():
        raise Unreadable("The file is empty.")
    try:
        document = read_toml(text)
    except ValueError as error:
        if not (found := _salvaged(text)):
            raise Unreadable("This is not a hand-in: it is not a TOML file.") from None
        raise Unreadable(f"The file is damaged: {error}.", found) from None
    try:
        return _checked(document)
    except ValueError as error:
        raise Unreadable(error, document) from None


def _salvaged(text: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for line in re.findall(r"(?m)^(?:assignment|student)\b.{0,300}$", text)[:2]:
        with suppress(ValueError):
            found |= read_toml(line)
    return found


def _checked(document: dict[str, Any]) -> HandIn:
    if missing := [key for key in ("format", "assignment", "student") if key not in document]:
        raise ValueError(f"This is not a hand-in: it has no {' and no '.join(missing)}.")
    if (version := str(document["format"])) != str(FORMAT):
        raise ValueError(f"This version reads format {FORMAT}, not {quoted(version)}.")
    if type(document["student"]) is int:
        document["student"] = str(document["student"])
    for key in ("assignment", "student", "answer", "code", "link"):
        if not isinstance(document.get(key, ""), str):
            raise ValueError(f"{key} must be text in quotation marks, not {quoted(document[key])}.")
    if not isinstance(options := document.get("options", {}), dict):
        raise ValueError(f"options must be a table, such as {{ F = 0.5 }}, not {quoted(options)}.")
    if len(keys := [key for key in WORK.values() if key in document]) != 1:
        raise ValueError("A hand-in has exactly one of options, code and link. Was it cut short?")
    name, student = document["assignment"].strip()[:100], read_student(document["student"])
    return HandIn(name, student, keys[0], document[keys[0]], document.get("answer", "").strip())
