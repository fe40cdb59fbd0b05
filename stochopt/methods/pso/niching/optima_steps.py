"""How the list of settled optima is shown."""

import numpy as np

from stochopt.engine import Ask, Chart, Scope, Series, StepKind, marks

_ROWS = 7


def list_rows(v: Scope) -> dict[str, object]:
    """The optima in the order in which they settled. The chart shows only the latest few."""
    n, rows = len(v.listed), np.arange(_ROWS)
    shown = {f"row{k}": max(n - _ROWS, 0) + k for k in range(min(n, _ROWS))}
    seats = np.column_stack([0 * rows, -1 - rows])
    return {"settled": n, "numbers": 1 + np.arange(n), "filled": rows < n, "seats": seats, **shown}


AT_REST = StepKind(
    "settle",
    "A best has come to rest",
    "For {rest} generations the best at {resting} has hardly moved. It may be an optimum, or just "
    "stuck. So f is probed at points very near it.",
    keep=(marks.dots("resting", "chosen", scale=1.4, label="at rest"),),
)
_LISTED = "Will this point be listed as an optimum?"


def _refusal(title: str, sentence: str) -> StepKind:
    ask = Ask(_LISTED, answer="No")
    return StepKind("settle", title, sentence, ends_trial=True, event=title, ask=ask)


STRAGGLER = _refusal(
    "A straggler",
    "A probe is better than f = {f_resting:value}, so this point is on a slope. It is not listed.",
)
SLIDE = _refusal(
    "Stuck on an edge",
    "A probe along the edge or crease is better than f = {f_resting:value}, so this point is not "
    "listed. That probe, with f = {f_bests[i]:value}, becomes the particle's best.",
)
FLAT = _refusal(
    "Flat ground", "Every probe has the same f = {f_resting:value}. A plateau is not listed."
)
FORBIDDEN = _refusal(
    "On forbidden ground",
    "No probe is better, but it breaks a constraint. It is not listed.",
)
SETTLE = StepKind(
    "settle",
    "Optimum {settled} has settled",
    "No probe is better than f = {f_resting:value}, so {resting} goes on the list. "
    "A probe cannot tell whether it is a global optimum, or only a local one.",
    derive=list_rows,
    ends_trial=True,
    event="Optimum settles",
    ask=Ask(_LISTED, answer="Yes"),
)
RELIST = Series()
"""Shows no frame. It sets `listed` and `f_listed`."""

LISTED = marks.dots(
    "listed", "accepted", scale=1.5, labels="numbers", when="settled", legend="settled", loose=True
)


def _row(k: int) -> marks.Mark:
    label = f"{{numbers[row{k}]}}.  f = {{f_listed[row{k}]:value}} at {{listed[row{k}]}}"
    return marks.text(f"seats[{k}]", label=label, when=f"filled[{k}]")


LIST = Chart(
    "Settled optima: {settled}",
    tuple(map(_row, range(_ROWS))),
    x_range=(0, 1),
    y_range=(-_ROWS, 0),
    axes=False,
)
