"""Who survives in an evolution strategy: the μ best of all (plus) or of the offspring (comma)."""

import numpy as np

from stochopt.engine import Array, Ask, Chart, Either, Indices, Scope, StepKind, marks


def survivors(values: Array, parents: int, selection: str) -> Indices:
    """Indices into `values`, which lists the parents and then the offspring; the best first."""
    first = 0 if selection == "plus" else parents
    return first + values[first:].argsort(kind="stable")[:parents]


# How the selection is shown

_BLUE, _ORANGE = 0, 1


def _ranking(v: Scope) -> dict[str, object]:
    order = v.pool_values.argsort(kind="stable")
    lives = np.zeros(len(order), dtype=bool)
    lives[v.kept] = True
    # A row for the parents and one for the offspring, and a column for each rank.
    in_row = np.array([order < v.parents, order >= v.parents])
    return {
        "ranks": np.where(in_row, lives[order], np.nan),
        "rank_colours": np.repeat([[_BLUE], [_ORANGE]], len(order), axis=1),
        "rank_rows": ["parents", "offspring"],
        "living": v.pool[lives],
        "dying": v.pool[~lives],
        "old": (v.kept < v.parents).sum(),
        "young": (v.kept >= v.parents).sum(),
        "f_lost": v.pool_values[order[0]],
        "f_heir": v.pool_values[v.kept[0]],
        "brood": np.full_like(v.brood, np.nan),
    }


_RANKS = Chart(
    "Best first; the solid ones survive",
    (marks.cells("ranks", group="rank_colours", labels="rank_rows"),),
    x="",
    axes=False,
    wide=True,
)


def _selecting(title: str, sentence: str, ask: Ask, event: str | None = None) -> StepKind:
    return StepKind(
        "select",
        title,
        sentence,
        marks=(
            marks.dots("dying", "rejected", scale=0.6, legend="dies"),
            marks.dots("living", "accepted", legend="survives"),
        ),
        panel=_RANKS,
        derive=_ranking,
        ends_trial=True,
        event=event,
        ask=ask,
    )


_IMPROVES = "Will the best member be a new one?"
_PLUS = (
    "Parents and offspring compete together. The best {parents} survive: {old} of the parents "
    "and {young} of the {offspring} offspring."
)
_LOSES = "Will the best survivor be worse than the best parent?"
SELECT = {
    "plus": Either(
        "gains",
        _selecting("Plus selection", _PLUS, Ask(_IMPROVES, answer="No")),
        _selecting("Plus selection", _PLUS, Ask(_IMPROVES, answer="Yes")),
    ),
    "comma": Either(
        "loses",
        _selecting(
            "Comma selection",
            "Every parent dies. The best {parents} of the {offspring} offspring survive, and the "
            "first of them has f = {f_heir:value}.",
            Ask(_LOSES, answer="No"),
        ),
        _selecting(
            "Comma selection: a step back",
            "Every parent dies, even the best. The best child's {f_heir:value} is worse than "
            "that parent's {f_lost:value}.",
            Ask(_LOSES, answer="Yes"),
            event="Best parent lost",
        ),
    ),
}
