"""What the page Write it needs, in the app and in the site. `workbench/types.js` describes it."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from markdown_it import MarkdownIt

from stochopt.assignments.assignment import Assignment
from stochopt.browser.watching import MAX_EVALS
from stochopt.exercises.catalogue import EXERCISES, FREE_SHEET, Exercise
from stochopt.exercises.program import MAX_BYTES, SECONDS, TOO_SLOW
from stochopt.problems.continuous.kind import BOX
from stochopt.replay.export.bundle import PACKAGE, bundle
from stochopt.replay.export.payload import PALETTE

ENTRY = "browser/workbench/workbench.js"


def config(assignments: Iterable[Assignment] = ()) -> dict[str, Any]:
    return _fixed() | {"assignments": [a.table for a in assignments if a.kind == "exercise"]}


@cache
def _fixed() -> dict[str, Any]:
    return {
        "sheets": [*map(_sheet, (*EXERCISES.values(), FREE_SHEET))],
        "landscapes": BOX.built_ins(),
        "palette": PALETTE,
        "worker": worker("stochopt.browser.calls"),
        "seconds": SECONDS,
        "tooSlow": TOO_SLOW,
        "mostBytes": MAX_BYTES,
        "mostEvals": MAX_EVALS,
    }


def worker(module: str) -> str:
    """The sandbox's script, in which this module's `answer` gets the calls."""
    return f'self.answering = "{module}"; {bundle("browser/worker.js")};'


@cache
def styles() -> str:
    return (PACKAGE / "browser" / "workbench" / "workbench.css").read_text(encoding="utf-8")


def _sheet(exercise: Exercise) -> dict[str, Any]:
    html, free = MarkdownIt().render, exercise is FREE_SHEET
    plain = ("id", "title", "skeleton", "landscape", "evals")
    return {name: getattr(exercise, name) for name in plain} | {
        "chapter": exercise.chapter or None,
        "file": "mine.py" if free else f"{exercise.function}.py",
        "statement": html(exercise.statement),
        "hints": [*map(html, exercise.hints)],
        "answer": None if free else exercise.answer,
        "parameters": {name: each._asdict() for name, each in exercise.parameters.items()},
    }
