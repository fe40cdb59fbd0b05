"""A journey in SOMA: equal jumps towards the leader and past it, in some coordinates only."""

import numpy as np

from stochopt.engine import Array, Ask, Box, Chart, Either, Part, Scope, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.methods.shared.population import survey


def journey(
    points: Array, member: int, leader: int, mask: Mask, stops: Array
) -> Part[tuple[Array, float]]:
    """The best of the landings xᵢ + t m ⊗ (L − xᵢ), for each t in `stops`, and its value."""
    home = points[member]
    direction = (points[leader] - home) * mask
    yield MASK(member=member, mask=mask, direction=direction)

    path = home + stops[:, None] * direction
    yield PATH(path=path, stops=stops)
    yield ONE_BY_ONE
    landings, values = yield path
    best = values.argmin()
    return landings[best], values[best]


# How a journey is shown

_PROFILE_POINTS = 97
ONE_BY_ONE = Either("unseen", None).each(unseen=False)
"""Shows nothing itself, but makes the recorder show the next batch one evaluation at a time."""


def _aim(v: Scope) -> dict[str, object]:
    if v.dim != 2:
        moving = f"{v.mask.sum()} of {v.dim} coordinates may change"
    elif v.mask.all():
        moving = "both coordinates change, and xᵢ heads straight for the leader"
    else:
        which = "first" if v.mask[0] else "second"
        moving = f"only the {which} coordinate changes, and xᵢ moves along that axis"
    home = v.points[v.member]
    return {"home": home, "f_home": v.values[v.member], "aim": home + v.direction, "moving": moving}


def _profile(v: Scope) -> dict[str, object]:
    t = np.linspace(0, v.stops[-1], _PROFILE_POINTS)
    box = Box(zip(v.lower, v.upper, strict=True))
    return {
        "jumps": len(v.stops),
        "end": v.path[-1],
        "t": 0.0,
        "t_end": v.stops[-1],
        "profile": np.column_stack(
            [t, v.sign * _coarse(v.peek(box.mirror(v.home + t[:, None] * v.direction)))]
        ),
        "profile_ends": np.array([[0, v.sign * v.f_home], [v.stops[-1], v.sign * v.f_home]]),
        "leader_level": v.sign * v.values[v.leader],
        "landed": np.full_like(v.path, np.nan),
        "sampled": np.full((len(v.stops), 2), np.nan),
        "f_landing": np.inf,
    }


def _coarse(values: Array) -> Array:
    """Rounded to about a pixel by a power of two, which leaves few bytes to send."""
    finite = values[np.isfinite(values)]
    span = np.ptp(finite) if len(finite) else 0.0
    unit = 2.0 ** np.floor(np.log2(span / 512))
    return np.asarray(np.round(values / unit) * unit) if 0 < unit < np.inf else values


def _land(v: Scope) -> dict[str, object]:
    t = v.stops[v.i]
    landed, sampled = v.landed.copy(), v.sampled.copy()
    landed[v.i], sampled[v.i] = v.trial, (t, v.sign * v.f_trial)
    seen = {"t": t, "landed": landed, "sampled": sampled, "side": _side(t)}
    if v.i == 0 or v.f_trial < v.f_landing:
        seen |= {"landing": v.trial, "f_landing": v.f_trial, "best_jump": v.i}
    return seen


def _side(t: float) -> str:
    return "as far as" if abs(t - 1) < 1e-9 else "short of" if t < 1 else "past"


def _wait(v: Scope) -> dict[str, object]:
    waiting = np.array(getattr(v, "waiting", np.full_like(v.points, np.nan)))
    waiting[v.member] = v.landing
    return {"waiting": waiting}


def _profile_chart(*more: marks.Mark) -> Chart:
    return Chart(
        "f along the path",
        (
            marks.rule(1, dash=True, scale=0.7, legend="as far as L"),
            marks.level("leader_level", "first", scale=0.5, dash=True, legend="f(L)"),
            marks.path("profile_ends", "member", scale=0.5, dash=True, legend="f(xᵢ)"),
            marks.path("profile", "past", until="t", when="!hidden"),
            marks.dots("sampled", "trial", scale=0.55),
            *more,
        ),
        x="t",
    )


WAITING = marks.dots("waiting", "accepted", scale=0.65, legend="find, waiting in Q")

MASK = StepKind(
    "mask",
    "Member {member:nth} draws its mask",
    "Each coordinate takes part with chance PRT = {prt}, and at least one does. "
    "The mask is m = {mask}: {moving}.",
    marks=(marks.arrow("home", "aim", "first", label="m ⊗ (L − xᵢ)"),),
    keep=(
        marks.rectangle("home", "points[leader]", dash=True, scale=0.6, opacity=0.6),
        marks.dots("home", "target", label="xᵢ"),
        marks.dots("points[leader]", "chosen", label="L"),
    ),
    derive=_aim,
)
PATH = StepKind(
    "path",
    "Lay out the path",
    "Each jump covers {step} of the way to the leader, who is at t = 1. "
    "Jump {jumps} is the last, and ends at t = {t_end}.",
    marks=(marks.text("end", "trial", label="t = {t_end}", loose=True),),
    keep=(
        marks.line("home", "end", "trial", scale=0.5, opacity=0.6, loose=True),
        marks.dots("path", "candidate", scale=0.6, legend="planned", origin="home", loose=True),
    ),
    panel=_profile_chart(),
    derive=_profile,
    ask=Ask("The last jump ends at t = {t_end}. Where is that?", point="end"),
)
LAND = StepKind(
    "evaluate",
    "Jump {i:nth} of {jumps}",
    "At t = {t}, {side} the leader, y = {trial} has f = {f_trial:value}. "
    "The best landing so far is number {best_jump:nth}.",
    marks=(marks.dots("trial", "trial", label="y"),),
    keep=(marks.dots("landed", "trial", scale=0.6, legend="landing"),),
    derive=_land,
)

_BETTER = (
    "The best landing has f = {f_landing:value}, and xᵢ has {f_held:value} so far. Is it kept?"
)
STAY = StepKind(
    "settle",
    "Member {member:nth} gains nothing",
    "Jump {best_jump:nth} was the best, but its f = {f_landing:value} is no better than the "
    "{f_held:value} that xᵢ already has.",
    marks=(marks.dots("landing", "rejected", label="best y"),),
    panel=_profile_chart(marks.dots("sampled[best_jump]", "rejected")),
    ends_trial=True,
    ask=Ask(_BETTER, answer="No"),
)

_KEPT = (
    marks.arrow("home", "landing", "accepted", dash=True, scale=0.5),
    marks.dots("landing", "accepted", label="best y"),
)
_KEPT_ON_PROFILE = _profile_chart(marks.dots("sampled[best_jump]", "accepted"))
MOVE = StepKind(
    "settle",
    "Member {member:nth} moves",
    "Jump {best_jump:nth} was the best. Its f = {f_landing:value} is better than "
    "f(xᵢ) = {f_home:value}, so xᵢ moves there.",
    marks=_KEPT,
    panel=_KEPT_ON_PROFILE,
    derive=survey,
    ends_trial=True,
    ask=Ask(_BETTER, answer="Yes"),
)
WAIT = StepKind(
    "settle",
    "Member {member:nth} has a find",
    "Jump {best_jump:nth} was the best. Its f = {f_landing:value} is better than "
    "f(xᵢ) = {f_home:value} and any earlier find, so it waits in Q.",
    marks=_KEPT,
    panel=_KEPT_ON_PROFILE,
    derive=_wait,
    ends_trial=True,
    ask=Ask(_BETTER, answer="Yes"),
)
