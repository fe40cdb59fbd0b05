"""How the Metropolis rule is shown, which takes a worse point with chance exp(−Δf / T)."""

from collections import namedtuple

import numpy as np

from stochopt.engine import Ask, Chart, Either, Scope, StepKind, marks
from stochopt.engine.showing.steps import ACCEPTED, REJECTED

Steps = namedtuple("Steps", "start cool no_worse weigh lucky unlucky")
"""How annealing is shown on one kind of space."""

_EDGE = 6.0
_RATIOS = np.linspace(0, _EDGE, 31)
_CURVE = np.column_stack([_RATIOS, np.exp(-_RATIOS)])
RULE = {"chances": _CURVE, "lucky_zone": np.vstack([_CURVE, [_EDGE, 0], [0, 0]])}
"""The variables of the chart, which the method's first step must set."""


def _weigh(v: Scope) -> dict[str, object]:
    ratio = v.loss / v.temperature
    return {"ratio": ratio, "chance_at": np.array([min(ratio, _EDGE), v.chance])}


def _draw(v: Scope) -> dict[str, object]:
    return {"draw_at": np.array([v.chance_at[0], v.draw])}


def _move(v: Scope) -> dict[str, object]:
    return {"moved_from": v.before["here"], "f_left": v.before["f_here"]}


def _panel(title: str, *shown: marks.Mark) -> Chart:
    rule = (
        marks.polygon("lucky_zone", "accepted", fill=0.2, scale=0, legend="u accepts"),
        marks.path("chances", "first", legend="p"),
    )
    x = f"Δf / T, shown up to {_EDGE:g}"
    return Chart(title, rule + shown, x=x, x_range=(0, _EDGE), y_range=(0, 1))


_TITLE = "Δf / T = {ratio}"
_CHANCE = marks.dots("chance_at", "first", label="p", scale=1.3)
WEIGH = Either(
    "defined",
    None,
    StepKind(
        "chance",
        "Weigh the loss",
        "f(y) = {f_y:value} is worse than f(x) = {f_here:value} by Δf = {loss}. "
        "At T = {temperature} its chance is p = exp(−Δf / T) = {chance}.",
        marks=(marks.dots("trial", "trial", label="Δf = {loss}"),),
        panel=_panel(_TITLE, _CHANCE),
        derive=_weigh,
    ),
)

_MOVES = "Will x move to y?"
_MOVED = (marks.arrow("moved_from", "here", "accepted"), ACCEPTED)
NO_WORSE = StepKind(
    "better",
    "Accepted",
    "f(y) = {f_y:value} is no worse than f(x) = {f_left:value}, so x moves to y "
    "at any temperature.",
    marks=_MOVED,
    panel=_panel("No loss, so p = 1"),
    derive=_move,
    clears=True,
    ends_trial=True,
    ask=Ask(_MOVES, answer="Yes"),
)
LUCKY = StepKind(
    "draw",
    "Accepted, although worse",
    "The draw u = {draw} is below p = {chance}, so x moves to y and gives up Δf = {loss}. "
    "Such moves can lead out of a dip.",
    marks=_MOVED,
    panel=_panel(_TITLE, _CHANCE, marks.dots("draw_at", "accepted", label="u")),
    derive=lambda v: _draw(v) | _move(v),
    clears=True,
    ends_trial=True,
    event="Worse point accepted",
    ask=Ask(_MOVES, answer="Yes"),
)
UNLUCKY = Either(
    "defined",
    StepKind(
        "draw",
        "Rejected",
        "y is forbidden or has no value, so its chance is 0 at any temperature. x stays.",
        marks=(REJECTED,),
        panel=_panel("No value, so p = 0"),
        ends_trial=True,
        ask=Ask(_MOVES, answer="No"),
    ),
    StepKind(
        "draw",
        "Rejected",
        "The draw u = {draw} is not below p = {chance}, so x stays where it is.",
        marks=(REJECTED,),
        panel=_panel(_TITLE, _CHANCE, marks.dots("draw_at", "rejected", label="u")),
        derive=_draw,
        ends_trial=True,
        ask=Ask(_MOVES, answer="No"),
    ),
)
VERDICTS = NO_WORSE, WEIGH, LUCKY, UNLUCKY
