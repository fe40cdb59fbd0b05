"""Rechenberg's one-fifth rule: lengthen the steps while more than a fifth of them succeed."""

from functools import partial
from typing import Any

from stochopt.engine import Ask, Chart, Part, Scope, StepKind, marks, option

SHRINK, GROW = 0.82, 1.22
LARGEST_SIGMA = 1.0
"""As a share of the box. With steps this long, mirrored mutants already cover it evenly."""


def sigma_option(default: float) -> Any:
    return option(
        default,
        "Step size σ, share of the box",
        "The standard deviation of the first mutations, as a share of the box's side.",
        above=0,
        high=LARGEST_SIGMA,
        slider=(0.005, 0.5, 0.005),
    )


def shrink_option() -> Any:
    help = "The rule multiplies σ by this when under a fifth of the children succeed."
    return _factor(
        SHRINK, "Factor that shrinks σ", help, above=0, below=1, slider=(0.1, 0.98, 0.02)
    )


def grow_option() -> Any:
    help = "The rule multiplies σ by this when over a fifth of the children succeed."
    return _factor(GROW, "Factor that raises σ", help, above=1, high=1e6, slider=(1.02, 4, 0.02))


_factor = partial(option, only={"adapt": "one-fifth"}, more=True)


def one_fifth(
    sigma: float, successes: int, window: int, shrink: float = SHRINK, grow: float = GROW
) -> Part[float]:
    """The new σ, after `successes` of the last `window` mutants beat their parents."""
    if 5 * successes < window:
        sigma, step = sigma * shrink, SHORTEN
    elif 5 * successes > window:
        step = LENGTHEN if sigma < LARGEST_SIGMA else AT_THE_LIMIT
        sigma = min(sigma * grow, LARGEST_SIGMA)
    else:
        step = KEEP
    yield step(sigma=sigma, successes=successes, rate=successes / window)
    return sigma


# How the rule is shown

SIGMA_CHART = Chart("Step size σ", (marks.curve("step_size", "trial"),), log=True)
RATE_CHART = Chart(
    "Success rate",
    (
        marks.level(0.2, dash=True, legend="1/5"),
        marks.level(0, opacity=0),
        marks.curve("rate", "accepted", scale=0.7),
    ),
)
"""Shown while children are judged. The rule's own step shows σ, so that fast play shows σ too."""


def step_size(v: Scope, share: float) -> float:
    """σ in the units of the landscape, along the box's longest side."""
    return float(share * (v.upper - v.lower).max())


def _padding(v: Scope) -> dict[str, object]:
    missing = v.window - (v.nfe - len(v.points))
    return {"padding": f" ({missing} made up, to fill the window)" if missing > 0 else ""}


def _radii(v: Scope) -> dict[str, object]:
    width, old = v.upper - v.lower, v.before["sigma"]
    sizes = {"step_size": step_size(v, v.sigma), "old_size": step_size(v, old)}
    return {"radii": v.sigma * width, "old_radii": old * width, **sizes, **_padding(v)}


_TALLY = "Of the last {window} children{padding}, {successes} beat their parent: {rate:percent}. "
COUNT = StepKind(
    "adapt",
    "Count the successes",
    _TALLY + "No rule acts on that.",
    marks=(
        marks.ellipse("points", "reaches", "trial", fill=0.08, scale=0.35, legend="σ", loose=True),
    ),
    panel=RATE_CHART,
    derive=_padding,
    ends_trial=True,
)


def _adapting(title: str, verdict: str, answer: str) -> StepKind:
    return StepKind(
        "adapt",
        title,
        _TALLY + verdict,
        marks=(
            marks.ellipse("points", "old_radii", "past", dash=True, legend="σ before", loose=True),
            marks.ellipse(
                "points", "radii", "trial", fill=0.12, scale=0.5, legend="σ now", loose=True
            ),
        ),
        derive=_radii,
        ends_trial=True,
        event=title,
        ask=Ask("The success rate is {rate:percent}. What does the rule do to σ?", answer=answer),
    )


SHORTEN = _adapting(
    "Shorter steps",
    "That is under a fifth, so σ shrinks from {old_size} to {step_size}.",
    "Shrinks it",
)
LENGTHEN = _adapting(
    "Longer steps",
    "That is over a fifth, so σ grows from {old_size} to {step_size}.",
    "Raises it",
)
KEEP = _adapting(
    "Steps unchanged", "That is exactly a fifth, so σ stays at {step_size}.", "Keeps it"
)
AT_THE_LIMIT = _adapting(
    "Steps at their limit",
    "That is over a fifth, but σ = {step_size} is the whole side of the box, and grows no further.",
    "Keeps it",
)
