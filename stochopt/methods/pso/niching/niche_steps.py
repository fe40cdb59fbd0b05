"""How NichePSO is shown."""

import numpy as np

from stochopt.engine import Either, Scope, Series, StepKind, marks
from stochopt.methods.pso.niching.groups_steps import COLOURS, TURN, guide_step, restart_step
from stochopt.methods.shared.velocity import P, X, name_points

GUIDE = Series(
    TURN,
    Either(
        "standing",
        StepKind(
            "guide",
            "It searches alone",
            "In the main swarm nobody has a guide. Only its own p pulls the particle, so it slows "
            "down near where it began.",
            keep=(X, P),
            derive=lambda v: name_points(Scope(x=v.x, p=v.p, g=np.full(v.dim, np.nan))),
        ),
        guide_step(
            "It follows its subswarm",
            "Its guide is the best of its own subswarm, g = {g}, whatever others have found. "
            "It is pulled towards p and g, as in plain PSO.",
        ),
        guide_step(
            "It leads its subswarm",
            "It holds its subswarm's best. As in guaranteed convergence PSO, it returns there and "
            "adds its inertia and a random step, so even a pair keeps searching.",
        ),
    ),
)


def _coloured(v: Scope) -> dict[str, object]:
    """A subswarm keeps its colour, and a new one takes the least used."""
    hue_of = {name: hue for name, hue in getattr(v, "_hue_of", {}).items() if name in v._names}
    for name in v._names:
        hue_of.setdefault(name, min(COLOURS, key=[*hue_of.values()].count))
    group = np.array([hue_of.get(name, -1) for name in v.home.tolist()])
    counts = {"niches": len(hue_of), "loners": np.count_nonzero(group < 0)}
    return {"_hue_of": hue_of, "group": group, "hues": np.array([*hue_of.values()]), **counts}


def _regrouping(line: str, title: str, sentence: str, *drawn: marks.Mark) -> StepKind:
    return StepKind(
        line, title, sentence, marks=drawn, derive=_coloured, ends_trial=True, event=title
    )


REDRAW = StepKind(
    "merge",
    "Measure the subswarms",
    "Subswarms: {niches}. Particles still in the main swarm: {loners}. A subswarm's disc reaches "
    "from its best to its farthest member, but at most {radius:percent} of the side.",
    derive=_coloured,
    ends_trial=True,
)
_JOINING = (
    marks.line("points[joined]", "host", scale=0.6),
    marks.dots("points[joined]", "target", legend="joins"),
    marks.dots("host", "chosen", label="g"),
)
MERGE = _regrouping(
    "merge",
    "Two subswarms merge",
    "Their discs overlapped, so they are taken to be after the same optimum. All now follow the "
    "better of the two bests, {host}. Subswarms left: {niches}.",
    *_JOINING,
)
ABSORB = _regrouping(
    "absorb",
    "A subswarm absorbs",
    "Whoever flies into its disc leaves the main swarm, and joins the subswarm at {host}. "
    "Particles still in the main swarm: {loners}.",
    *_JOINING,
)
FOUND = _regrouping(
    "found",
    "A subswarm is founded",
    "The last three values of particle {founder:nth} hardly differ. It leaves the main swarm, "
    "with its nearest neighbour there if any is left. Subswarms: {niches}.",
    marks.line("points[founder]", "points[joined]", scale=0.6),
    marks.dots("points[founder]", "chosen", label="calm"),
)
LOST = restart_step(
    "Nothing to go by",
    "Particles that know no finite value have nothing to pull them. They start afresh: {fresh}.",
)

CODE = """
scatter N particles x, all in the main swarm;  p ← x  # start restart
repeat
    for each particle: g ← its subswarm's best, if it has one  # guide
        v ← inertia + pulls to p and g;  a leader looks around p  # fly
        y ← x + v, stopped at a wall; evaluate f(y)  # wall evaluate
        x ← y;  if y is better than p: p ← y  # remember
    merge the subswarms whose discs overlap  # merge
    a main particle inside a disc joins that subswarm  # absorb
    a calm one founds a subswarm with its neighbour  # found
    probe each best at rest; if none is better, list it  # settle
until the budget is spent  # stop
"""
