"""How a swarm is shown: its scene, the steps of the loop, and the pseudo-code."""

from collections.abc import Callable
from dataclasses import replace
from math import dist
from typing import Any

import numpy as np

from stochopt.engine import (
    Array,
    Ask,
    Box,
    Chart,
    Dice,
    Either,
    Method,
    Options,
    Scope,
    Search,
    Series,
    StepKind,
    marks,
)
from stochopt.engine.arrays import with_row
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.steps import BEST
from stochopt.methods.pso.core.on_change import CHORES
from stochopt.methods.pso.core.options import as_plain
from stochopt.methods.pso.core.topology import network
from stochopt.methods.shared.velocity import FLY, THREE_PARTS, G, P, X, name_points
from stochopt.methods.shared.walls import landing_line

_TRAIL = 3
"""The number of positions in a particle's trail."""

SWARM = (
    marks.path("trail", "past", opacity=0.35, group="group", legend="trail"),
    marks.dots("bests", "memory", group="group", legend="personal best"),
    marks.dots("points", "member", group="group", legend="particle"),
)
SPEED_CHART = Chart(
    "Size of the swarm",
    (marks.curve("width", legend="width"), marks.curve("speed", "first", legend="mean step")),
    log=True,
)

WEIGHTS_CHART = Chart(
    "The weights",
    (
        marks.curve("w", "first", legend="w"),
        marks.curve("c1", "second", legend="c₁"),
        marks.curve("c2", "third", legend="c₂"),
    ),
    y_range=(0, 2.5),
)


def _measure(points: Array, steps: Array) -> dict[str, object]:
    speed = np.linalg.norm(steps, axis=1).mean()
    return {"width": np.ptp(points, axis=0).max(), "speed": speed, "flying": False, "gains": 0}


def take_off(v: Scope) -> dict[str, object]:
    """The variables of a swarm that has just been scattered."""
    trail = np.repeat(v.points[:, None], _TRAIL, axis=1)
    arrows = {"ahead": v.points + v.velocities, "focus": np.arange(len(trail))}
    return {"trail": trail, **arrows, **_measure(v.points, v.velocities)}


def landed(v: Scope, at: Array | None = None) -> dict[str, object]:
    """The variables after particle i has flown to a point: by default, the last evaluated."""
    points, trail, i = v.points.copy(), v.trail.copy(), v.i
    points[i] = trail[i, -1] = v.trial if at is None else at
    trail[i, :-1] = v.trail[i, 1:]
    if len(v.focus) < len(trail):
        return {"points": points, "trail": trail, "focus": np.arange(len(trail))}
    return {"points": points, "trail": trail}


def _remembered(v: Scope) -> dict[str, object]:
    bests, f_bests = v.bests.copy(), v.f_bests.copy()
    bests[v.i], f_bests[v.i] = v.trial, v.f_landed
    memory = {"bests": bests, "f_bests": f_bests, "f_forgotten": v.f_bests[v.i]}
    return {**landed(v), **memory, "gains": v.gains + 1}


def relocated(v: Scope) -> dict[str, object]:
    """The variables after a variant has put particle i somewhere else."""
    return {"trail": with_row(v.trail, (v.i, -1), v.points[v.i]), "flying": False}


def renewed(v: Scope, rows: Any) -> dict[str, object]:
    """The variables after the particles in these rows have been replaced: they have no trail."""
    return {"trail": with_row(v.trail, rows, v.points[rows][..., None, :]), "flying": False}


HEADINGS = marks.arrow("points", "ahead", "first", scale=0.5, legend="velocity", loose=True)
START = StepKind(
    "start",
    "The first swarm",
    "{population} particles get random positions and velocities. Each remembers its start as "
    "its personal best p. The best of all has f = {values[fittest]:value}.",
    marks=(HEADINGS,),
    derive=lambda v: {"f_name": "f", "fittest": v.values.argmin(), **take_off(v), **network(v)},
    ends_trial=True,
)

WEIGH = {
    name: StepKind("weigh", "The inertia of this generation", sentence, ends_trial=True)
    for name, sentence in {
        "falling": "The inertia falls from 0.9 to 0.4 over {T} generations, so that roaming "
        "gives way to settling. Now w = {w}.",
        "random": "Each generation draws its own inertia between 0.5 and 1. This one has w = {w}.",
    }.items()
}


def single_out(v: Scope) -> dict[str, object]:
    """The variables of the particle whose turn it is."""
    v.x, v.p = v.points[v.i], v.bests[v.i]
    return {"x": v.x, "p": v.p, "x_name": "x", "flying": True}


def hearing(v: Scope) -> dict[str, object]:
    """The variables that describe the neighbours of particle i."""
    heard = v.neighbours[v.i]
    own_too = ", its own included" if v.i in heard.tolist() else ""
    return {"heard": heard, "voices": len(heard), "own_too": own_too}


def _listen(v: Scope) -> dict[str, object]:
    whose = "its own" if v.guide == v.i else f"that of particle {v.guide + 1}"
    late = getattr(v, "update", "") == "synchronous"
    heard = "When this generation began, the best was" if late else "The best is"
    shown = {**single_out(v), **name_points(v), "news": f"{heard} {whose}"}
    shown |= hearing(v)
    # This move would be too small to see beside distant particles, so Follow zooms in on it.
    x, came_from = v.x.tolist(), v.trail[v.i, -2].tolist()
    if max(dist(x, v.p.tolist()), dist(x, v.g.tolist()), dist(x, came_from)) < v.width / 15:
        shown["focus"] = [v.i]
    return shown


HEARD = marks.line("x", "bests[heard]", scale=0.5, opacity=0.45, legend="hears", loose=True)
LISTEN = StepKind(
    "listen",
    "Particle {i:nth} of {population} listens",
    "Personal bests that it hears{own_too}: {voices}. {news}, with {f_name} = "
    "{f_guide:value}. That point is its guide g.",
    marks=(HEARD,),
    keep=(X, P, G),
    derive=_listen,
)
STEER = Series(LISTEN, THREE_PARTS)


def jump_step(sentence: str, *shown: Mark, ask: Ask | None = None) -> StepKind:
    """In place of `FLY`, for a particle that is put on y and not steered there."""
    way = marks.arrow("x", "y", dash=True, scale=0.7, loose=True)
    return StepKind("fly", "Jump", sentence, marks=(*shown, *FLY.marks), keep=(way,), ask=ask)


LIMIT = StepKind(
    "fly",
    "The speed limit",
    "The velocity {wanted} would break the limit of {limit}. "
    "Each coordinate that is too large is cut back.",
    marks=(marks.dots("unlimited", "candidate", label="too far"),),
    keep=(marks.rectangle("limit_low", "limit_high", dash=True, legend="speed limit", loose=True),),
    derive=lambda v: {
        "unlimited": v.x + v.wanted,
        "limit_low": v.x - v.limit,
        "limit_high": v.x + v.limit,
    },
    event="Speed limit",
)
LIMIT_SOME = Either("too_fast", None, LIMIT)
NEW_LIMIT = Series()
"""Shows no frame. It sets `limit`."""

IMPROVES = "{f_name}(y) = {f_landed:value} and {f_name}(p) = {%s:value}. Will y become the new p?"
KEEP = StepKind(
    "remember",
    "No new personal best",
    "{f_name}(y) = {f_landed:value} is no better than {f_name}(p) = {f_bests[i]:value}, so p "
    "stays where it is. The particle moves to y all the same.",
    marks=(marks.dots("trial", "rejected", label="y: p stays"),),
    derive=landed,
    ends_trial=True,
    ask=Ask(IMPROVES % "f_bests[i]", answer="No"),
)
REMEMBER = StepKind(
    "remember",
    "A new personal best",
    "{f_name}(y) = {f_landed:value} is better than {f_name}(p) = {f_forgotten:value}, "
    "so the particle remembers y as its personal best.",
    marks=(marks.dots("trial", "accepted", label="y: the new p"),),
    derive=_remembered,
    ends_trial=True,
    ask=Ask(IMPROVES % "f_forgotten", answer="Yes"),
)
VERDICT = Either("improves", KEEP, REMEMBER)
SURVEY = StepKind(
    "stop",
    "The end of a generation",
    "Personal bests improved in this generation: {gained}. "
    "The swarm is {width} wide, and its mean step was {speed}.",
    derive=lambda v: {"gained": v.gains, **_measure(v.points, v.trail[:, -1] - v.trail[:, -2])},
    ends_trial=True,
)


_REWIRING = {
    "growing-ring": "widen the ring",
    "regrouping": "regroup if due",
    "nearest": "link the nearest",
    "tree": "let the better climb",
}


def code(options: Options, **lines: str) -> str:
    """The pseudo-code of plain PSO. A variant replaces some of its lines, or fills the gaps."""
    plain = as_plain(options)
    w, chi = ("χ", "χ ") if plain.rule == "constriction" else ("w", "")
    chores = ["set w"] * (plain.rule == "inertia" and plain.schedule != "constant")
    chores += filter(None, [_REWIRING.get(plain.topology)])
    chores += filter(None, [CHORES.get(plain.on_change), lines.pop("chore", "")])
    keys = "weigh rewire chore" + " detect refresh" * (plain.on_change in CHORES)
    among = "in the swarm" if plain.topology == "global" else "among its neighbours"
    late = ", of last generation" * (plain.update == "synchronous")
    limited = ", limited" * bool(plain.vmax or plain.intervals)
    r1, r2 = lines.pop("factors", "r₁ r₂").split()
    sign = lines.pop("sign", "")
    parts = lines.pop("parts", "inertia + cognitive + social")
    pseudo = {
        "start": "scatter N particles x with velocities v;  p ← x  # start",
        "repeat": f"repeat: {'; '.join([*chores, 'for each particle'])}  # {keys}",
        "listen": f"    g ← the best p {among}{late}  # listen",
        "inertia": f"    inertia ← {w} v  # inertia",
        "cognitive": f"    cognitive ← {chi}c₁ {r1} ⊗ (p − x){sign}  # cognitive",
        "social": f"    social ← {chi}c₂ {r2} ⊗ (g − x){sign}  # social",
        "steer": "",
        "fly": f"    v ← {parts}{limited};  y ← x + v  # fly",
        "after_move": "",
        "land": f"    {landing_line(plain.wall)}",
        "remember": "    x ← y;  if y is better than p: p ← y  # remember",
        "after_generation": "",
        "stop": "until the values agree or the budget is spent  # stop",
    }
    pseudo |= lines
    if plain.wall != "mirror":  # the driver still mirrors the extra points that a variant tries
        pseudo["after_generation"] = pseudo["after_generation"].replace("# ", "# mirror ", 1)
    if sum(len(line.splitlines()) for line in pseudo.values()) > 10 and not (
        sign or "inertia" in lines
    ):
        pseudo["inertia"] = f"    inertia ← {w} v;  {pseudo.pop('cognitive').strip()} inertia"
    return "\n".join(pseudo.values())


def swarm_method(
    id: str,
    name: str,
    search: Callable[[Box, Dice, Any], Search],
    options: type[Options],
    scene: tuple[Mark, ...] = (),
    unless: str | None = None,
    **differences: Any,
) -> Method:
    """A method that draws a swarm over `scene`, but not while the variable `unless` is true."""
    swarm = [replace(m, style={**m.style, "when": f"!{unless}"}) if unless else m for m in SWARM]
    shown: dict[str, Any] = {
        "code": code,
        "follow": ("points[focus]",),
        "chart": SPEED_CHART,
        "converged": "the particles' values agree",
    }
    return Method(id, name, search, options, scene=(*scene, *swarm, BEST), **shown | differences)
