"""What a page of the course declares."""

import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from stochopt.engine import Options, Overlay
from stochopt.engine.job import DEFAULT_TOL, Job
from stochopt.problems.catalogue import kind_of

Stepping = Literal["operator", "trial", "generation", "auto"]


@dataclass(frozen=True)
class Preset:
    """Settings that show one phenomenon. `watch` is Markdown, and its claim has a test."""

    title: str
    watch: str
    settings: Mapping[str, Any]
    stepping: Stepping = "generation"
    frame: int = 0


class Thumbnail(NamedTuple):
    """A frame of a short run, for the map of the course."""

    settings: Mapping[str, Any]
    frame: int = -1
    chapter: str | None = None
    """The chapter that makes the run, for a page that has none of its own."""


class Question(NamedTuple):
    question: str
    answer: str


@dataclass(frozen=True)
class Challenge:
    """A goal that a student's settings are marked against. The defaults must fail it."""

    task: str
    conditions: Mapping[str, Any]
    """The settings that the student cannot change. One that is `free` holds until they set it."""
    hint: str
    runs: int = 20
    needed: tuple[int, int] = (18, 20)
    """The fewest and the most runs that are to succeed."""
    within: float | None = None
    """Success is a result this good, if not the optimum itself."""
    measure: str = "fun"
    free: tuple[str, ...] = ()
    """What the student chooses besides the method's options, and the method if it is not fixed."""


@dataclass(frozen=True, eq=False)
class Page:
    slug: str
    title: str
    blurb: str
    _: KW_ONLY
    thumbnail: Thumbnail

    @property
    def file(self) -> str:
        return f"pages/{self.slug}.py"

    @property
    def folder(self) -> Path:
        return Path(__file__).parent / "chapters" / self.slug

    @property
    def tour_file(self) -> Path:
        return self.folder / "tour.md"

    @property
    def idea(self) -> str:
        return self._text[0]

    @property
    def questions(self) -> list[Question]:
        """Each is a `###` heading under `## Questions`, followed by its answer."""
        entries = re.split(r"^### ", self._text[1], flags=re.MULTILINE)[1:]
        return [Question(*map(str.strip, entry.split("\n", 1))) for entry in entries]

    @cached_property
    def _text(self) -> tuple[str, str]:
        text = (self.folder / "text.md").read_text(encoding="utf-8")
        idea, _, questions = text.partition("\n## Questions\n")
        return idea, questions


@dataclass(frozen=True, eq=False, kw_only=True)
class Chapter(Page):
    """A page with the lesson screen."""

    methods: tuple[str, ...]
    defaults: Mapping[str, Any]
    """The settings of the opening run: `function`, `evals` and whatever else should differ."""
    presets: tuple[Preset, ...]
    method_defaults: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """By method id, what changes in `defaults` when that method is chosen."""
    families: tuple[str, Mapping[str, tuple[str, ...]]] | None = None
    """For a long list of methods: the label of a menu, and the methods under each entry."""
    baseline: str | None = None
    """The id of a method that the others can be raced against."""
    tabs: Callable[["Chapter", str], dict[str, str]] | None = None
    """For the id of the chosen method, Markdown by title: further tabs, or another Idea."""
    featured: tuple[str, ...] = ()
    """The modifiers' options that it is about. Elsewhere they are under More."""
    extras: type[Options] = Options
    """Settings of the lesson itself, which the method never sees."""
    overlay: Callable[[Job, Any], Overlay] | None = None
    """What the lesson adds to the picture, from the job and the extras."""
    challenge: Challenge | None = None
    needs: str = ""
    """A package that its runs need and Python in a browser lacks. The site then only replays."""
    settings_only: tuple[str, ...] = ()
    """Set for a page that has a lesson's settings but runs no lesson: the spaces it takes."""

    @cached_property
    def spaces(self) -> dict[str, str]:
        """The spaces on which it teaches, each with the first method that opens there."""
        first: dict[str, str] = {}
        for method in self.methods:
            first.setdefault(kind_of(self.defaults_for(method)["function"]).space, method)
        return first

    def family_of(self, method: str) -> str | None:
        families = self.families[1] if self.families else {}
        return next((name for name, methods in families.items() if method in methods), None)

    def defaults_for(self, method: str) -> dict[str, Any]:
        return {
            "seed": 1,
            "tol": DEFAULT_TOL,
            **self.defaults,
            **self.method_defaults.get(method, {}),
        }
