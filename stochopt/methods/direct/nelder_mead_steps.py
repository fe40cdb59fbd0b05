"""How the moves of the Nelder–Mead simplex are shown."""

from dataclasses import replace
from functools import partial

import numpy as np

from stochopt.engine import Ask, Chart, Indices, Scope, Series, StepKind, marks
from stochopt.engine.showing.roles import Role
from stochopt.methods.shared.walker import surroundings

_MOVES: dict[str, Role] = {
    "reflect": "member",
    "expand": "accepted",
    "outer": "trial",
    "inner": "first",
    "shrink": "rejected",
}
TALLY = Chart(
    "Moves so far",
    tuple(marks.curve(f"n_{move}", role, scale=0.8, legend=move) for move, role in _MOVES.items()),
)


def _survey(v: Scope, slots: Indices) -> dict[str, object]:
    """In `simplex` a vertex keeps its row, whatever its rank, so only those that move glide."""
    low, high = v.points.min(axis=0), v.points.max(axis=0)
    size = (high - low).max()
    view = surroundings(v, (low + high) / 2, 1.6 * size)
    return {"simplex": v.points[slots.argsort()], "view": view}


def _start(v: Scope) -> dict[str, object]:
    slots = np.arange(len(v.points))
    return {f"n_{move}": 0 for move in _MOVES} | {"slots": slots} | _survey(v, slots)


def _rank(v: Scope) -> dict[str, object]:
    return {
        "slots": v.slots[v.order],
        "w": v.points[-1],
        "f_b": v.values[0],
        "f_s": v.values[-2],
        "f_w": v.values[-1],
        "s": v.points[-2],
    }


def _candidates(v: Scope) -> dict[str, object]:
    """The method computes only the points that it tries, but the picture offers all four."""
    g, r = v._g, v._r
    ghosts = [r, g + v.expansion * (r - g), g + v.contraction * (r - g)]
    ghosts.append(g + v.contraction * (v.w - g))
    return {
        "candidates": np.array([g, *ghosts]),
        "ghosts": np.array(ghosts),
        "ghost_names": ("r", "e", "outer c", "inner c"),
    }


def _moved(move: str, v: Scope) -> dict[str, object]:
    tally = {f"n_{move}": getattr(v, f"n_{move}") + 1}
    return {**tally, "old": v.before["points"], "new": v.points[-1], **_survey(v, v.slots)}


START = StepKind(
    "start",
    "The first simplex",
    "One vertex is the start, {points[0]}, and the others lie a step from it along each axis. "
    "In a lesson, click to start elsewhere.",
    marks=(marks.dots("points[0]", "chosen", label="start"),),
    derive=_start,
    ends_trial=True,
)
RANDOM_START = replace(
    START,
    sentence="One vertex is the start, {points[0]}, and the others are drawn from the whole box. "
    "In a lesson, click to start elsewhere.",
)
OWN_START = replace(
    START,
    sentence="The vertices were given, and take the place of a start. To start from a click "
    "instead, clear Your own simplex, under More.",
    marks=(),
)
ORDER = StepKind(
    "order",
    "Order the vertices",
    "The best vertex b has f = {f_b:value}, the second worst s has {f_s:value}, and the worst w "
    "has {f_w:value}. The aim is to replace w.",
    keep=(
        marks.dots("points[0]", "member", label="b", scale=0.4),
        marks.dots("s", "member", label="s"),
        marks.dots("w", "worst", label="w"),
    ),
    derive=_rank,
)
CENTROID = StepKind(
    "reflect",
    "Find the centroid",
    "The vertices other than w have their centroid at g = {candidates[0]}. All four candidates "
    "lie on the line from w through g.",
    marks=(marks.text("ghosts", labels="ghost_names"),),
    keep=(
        marks.line("w", "candidates[2]", dash=True, scale=0.7),
        marks.dots("ghosts", "candidate", opacity=0.7, legend="candidates"),
        marks.dots("candidates[0]", "helper", label="g", scale=1.25),
    ),
    derive=_candidates,
)


def _attempt(line: str, row: int, name: str, title: str, sentence: str) -> StepKind:
    """A candidate is put forward, with the simplex that it would make."""
    point = f"candidates[{row}]"

    def derive(v: Scope) -> dict[str, object]:
        tried = {} if name == "r" else {"r": v.trial, "f_r": v.f_trial}
        return {"would_be": np.vstack([v.points[:-1], v.candidates[row]]), **tried}

    return StepKind(
        line,
        title,
        sentence.replace("{point}", f"{{{point}}}"),
        marks=(marks.dots(point, "trial", label=name, origin="w" if name == "r" else "r"),),
        keep=(_WOULD_BE,) if name == "r" else (_WOULD_BE, _TRIED),
        derive=derive,
        ask=Ask("Which point is tried next?", point=point),
    )


_WOULD_BE = marks.polygon("would_be", "trial", dash=True, fill=0.12, scale=0.6, legend="on trial")
_TRIED = marks.dots("r", "candidate", label="r")
REFLECT = _attempt("reflect", 1, "r", "Try a reflection", "w is reflected through g: r = {point}.")
ORDER_AND_REFLECT = Series(ORDER, CENTROID, REFLECT)
EXPAND = _attempt(
    "expand",
    2,
    "e",
    "Try an expansion",
    "f(r) = {f_r:value} is better than even f(b) = {f_b:value}, so it may pay to go further: "
    "e = {point}.",
)
CONTRACT_OUTSIDE = _attempt(
    "outer",
    3,
    "c",
    "Try an outer contraction",
    "f(r) = {f_r:value} is no better than f(s) = {f_s:value}, though r beats w. "
    "So try a point between g and r: c = {point}.",
)
CONTRACT_INSIDE = _attempt(
    "inner",
    4,
    "c",
    "Try an inner contraction",
    "f(r) = {f_r:value} is no better than even f(w) = {f_w:value}. "
    "So try a point between g and w: c = {point}.",
)

_OLD = marks.polygon("old", "member", dash=True, scale=0.6, legend="before")


def _outcome(line: str, move: str, title: str, sentence: str, *shown: marks.Mark) -> StepKind:
    return StepKind(
        line,
        title,
        sentence,
        marks=(_OLD, *shown),
        derive=partial(_moved, move),
        clears=True,
        ends_trial=True,
        event=None if move == "reflect" else title,
    )


def _replaced_by(name: str) -> tuple[marks.Mark, ...]:
    return (
        marks.arrow("w", "new", "accepted", scale=0.6),
        marks.dots("w", "worst", label="w", opacity=0.55),
        marks.dots("new", "accepted", label=f"{name} accepted"),
    )


REFLECTION = _outcome(
    "keep",
    "reflect",
    "Reflection",
    "f(r) = {f_trial:value} is better than f(s) = {f_s:value}, but r does not beat b. "
    "r replaces w, and the simplex flips over.",
    *_replaced_by("r"),
)
EXPANSION = _outcome(
    "expand",
    "expand",
    "Expansion",
    "f(e) = {f_trial:value} is better than f(r) = {f_r:value}, so e replaces w, "
    "and the simplex stretches along the slope.",
    *_replaced_by("e"),
)
NO_EXPANSION = _outcome(
    "expand",
    "reflect",
    "Reflection after all",
    "f(e) = {f_trial:value} is no better than f(r) = {f_r:value}, so it is r that replaces w.",
    marks.dots("trial", "rejected", label="e rejected"),
    *_replaced_by("r"),
)
OUTER_CONTRACTION = _outcome(
    "outer",
    "outer",
    "Outer contraction",
    "f(c) = {f_trial:value} is no worse than f(r) = {f_r:value}, so c replaces w. "
    "The simplex flips over, and gets flatter.",
    *_replaced_by("c"),
)
INNER_CONTRACTION = _outcome(
    "inner",
    "inner",
    "Inner contraction",
    "f(c) = {f_trial:value} is better than f(w) = {f_w:value}, so c replaces w, "
    "and the simplex gets flatter.",
    *_replaced_by("c"),
)
SHRINK = _outcome(
    "shrink",
    "shrink",
    "Shrink",
    "Every vertex but b has moved towards b, to {shrink} times its distance, and has been "
    "evaluated there.",
    marks.arrow("old", "points", "accepted", scale=0.6),
    marks.dots("points[0]", "member", label="b", scale=0.4),
)


def _failure(comparison: str) -> StepKind:
    return StepKind(
        "shrink",
        "The contraction fails",
        f"{comparison}. The contraction has not helped, so the whole simplex shrinks.",
        marks=(marks.dots("trial", "rejected", label="c rejected"),),
    )


OUTER_FAILS = _failure("f(c) = {f_trial:value} is worse than f(r) = {f_r:value}")
INNER_FAILS = _failure("f(c) = {f_trial:value} is no better than f(w) = {f_w:value}")
