"""An assignment, as a table of a course file sets it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal, get_args
from urllib.parse import urlencode

from stochopt.assignments.links import set_experiment
from stochopt.assignments.tuning import ChapterTuning, LabTuning, Tuning
from stochopt.engine.checks import quoted, unknown
from stochopt.exercises.catalogue import EXERCISES, find_exercise
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_link
from stochopt.lessons.course import chapters

Kind = Literal["tune", "exercise", "experiment"]
KINDS: tuple[Kind, ...] = get_args(Kind)
KEYS = ("id", "text", *KINDS, "goal")
CHALLENGE = "challenge-"
"""Before a chapter's slug, it makes the id of that chapter's challenge."""


class BadKey(ValueError):
    """A mistake that lies in one key of the table."""

    def __init__(self, key: str, message: object) -> None:
        super().__init__(str(message))
        self.key = key


@dataclass(frozen=True)
class Assignment:
    """Make one with `read_assignment`, which checks it."""

    id: str
    text: str
    kind: Kind
    subject: str
    """A link to the lab, the slug of a chapter with a challenge, or an exercise's id."""
    goal: float | None = None

    @property
    def table(self) -> dict[str, Any]:
        """The inverse of `read_assignment`."""
        goal = {} if self.goal is None else {"goal": self.goal}
        return {"id": self.id, "text": self.text, self.kind: self.subject, **goal}

    @cached_property
    def link(self) -> str:
        """Where a student opens it, relative to the app's address."""
        if self.kind == "exercise":
            return f"write_it?{urlencode({'exercise': self.subject, 'assignment': self.id})}"
        tuned = self.kind == "tune"
        page = self.tuning.lesson({}, "", 0).link if tuned else to_link(self.experiment)
        return f"{page}&{urlencode({'assignment': self.id})}"

    @cached_property
    def experiment(self) -> Experiment:
        """Of a link to the lab, before a student's id has set its seeds."""
        return set_experiment(self.subject)

    @cached_property
    def tuning(self) -> Tuning:
        if self.goal is None:
            return ChapterTuning(chapters()[self.subject])
        return LabTuning(self.experiment, self.goal)


@cache
def challenge_of(slug: str) -> Assignment:
    """A chapter's challenge, which can be handed in whatever the course."""
    return read_assignment({"id": CHALLENGE + slug, "tune": slug})


def find_assignment(name: str, of_course: Mapping[str, Assignment]) -> Assignment:
    if name in of_course:
        return of_course[name]
    if name.startswith(CHALLENGE) and (slug := name.removeprefix(CHALLENGE)) in _challenges():
        return challenge_of(slug)
    raise ValueError(f"This course has no assignment {quoted(name)}.")


def read_assignment(table: Mapping[str, Any]) -> Assignment:
    """Raises ValueError, which is a `BadKey` if one key is to blame."""
    for key, value in table.items():
        if key not in KEYS:
            raise BadKey(key, unknown("key of an assignment", key, KEYS))
        if key != "goal" and not isinstance(value, str):
            raise BadKey(key, f"{key} must be text in quotation marks, not {quoted(value)}.")
    if "id" not in table:
        raise ValueError('An assignment needs an id, such as id = "valley".')
    if not re.fullmatch(r"\w[\w.-]{0,59}", name := table["id"]):
        raise BadKey("id", f"An id has up to 60 letters, digits and hyphens, not {quoted(name)}.")
    if len(kinds := [kind for kind in KINDS if kind in table]) != 1:
        raise ValueError(f"{quoted(name)} needs exactly one of tune, exercise and experiment.")
    kind, text = kinds[0], table.get("text", "").strip()
    subject = table[kind].strip()
    of_chapter = kind == "tune" and "?" not in subject
    if "goal" in table and (kind != "tune" or of_chapter):
        raise BadKey("goal", "Only a tune with a link to the lab takes a goal.")
    goal = _goal(table) if kind == "tune" and not of_chapter else None
    try:
        if kind == "exercise":
            subject = find_exercise(subject).id
            return Assignment(name, text or f"Write it: {EXERCISES[subject].title}.", kind, subject)
        if of_chapter:
            if subject not in (tasks := _challenges()):
                raise unknown("chapter with a challenge", subject, tasks)
            return Assignment(name, text or tasks[subject], kind, subject)
        experiment = set_experiment(subject)
        if not goal:
            return Assignment(name, text or "Run it, and say what it shows.", kind, subject)
        (tuning := LabTuning(experiment, goal)).lesson({}, "", 0)
        return Assignment(name, text or tuning.task, kind, subject, goal)
    except ValueError as error:
        raise BadKey(kind, error) from None


def _goal(table: Mapping[str, Any]) -> float:
    meaning = "the share of runs that must succeed, such as goal = 0.9"
    if "goal" not in table:
        raise ValueError(f"{quoted(table['id'])} needs a goal: {meaning}.")
    if type(goal := table["goal"]) not in (int, float) or not 0 < goal <= 1:
        raise BadKey("goal", f"The goal is {meaning}, not {quoted(goal)}.")
    return float(goal)


def _challenges() -> dict[str, str]:
    return {slug: each.challenge.task for slug, each in chapters().items() if each.challenge}
