"""How the choice of a parent is shown."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Chart, Either, Indices, Part, Scope, StepKind, marks
from stochopt.engine.showing.marks import Mark
from stochopt.methods.ga.strips import PURPLE, TEAL, bits_of, digits
from stochopt.methods.shared.roulette import shares_of, wheel_panel
from stochopt.methods.shared.selection import eligible

PARENTS = {
    "a": marks.dots("points[a]", "first", label="a", scale=1.9),
    "b": marks.dots("points[b]", "second", label="b", scale=1.7),
}


class Rule(NamedTuple):
    title: str
    sentence: str
    ring: Mark
    panel: Chart
    rivals: Callable[[Scope], dict[str, object]]
    """Sets `rivals`, the members that the winner was picked from, and whatever else is shown."""


def _wheel(v: Scope) -> dict[str, object]:
    shares = shares_of(v.fitness)
    return {"rivals": np.arange(0), "shares": shares, "sizes": 0.7 * np.sqrt(shares / shares[0])}


def _standings(title: str) -> Chart:
    bars = (
        marks.bars("fitness", "past", fill=0.25),
        marks.bars("rival_fitness", "past", group="rank_colours", fill=1),
    )
    return Chart(title, bars, "rank", "fitness", y_range=(0, 1))


_RULES = {
    "tournament": Rule(
        "A tournament for parent @",
        "The members drawn have f = {values[draw]:value}. The best of them, with "
        "{values[@]:value}, wins and becomes parent @.",
        marks.dots("points[rivals]", "chosen", scale=1.35, legend="contestant"),
        _standings("The contestants"),
        lambda v: {"rivals": v.draw},
    ),
    "roulette": Rule(
        "The roulette picks parent @",
        "The pointer stops on the member of rank {@:nth}, with f = {values[@]:value}. Its fitness "
        "gave it {shares[@]:percent} of the wheel.",
        marks.dots("points", "chosen", weight="sizes", legend="the larger, the likelier"),
        wheel_panel("The wheel, by rank", pointer="draw", group="rank_colours", labels="ranks"),
        _wheel,
    ),
    "truncation": Rule(
        "Parent @, from among the best",
        "Only the best {eligible} of the {population} members may breed, all with the same "
        "chance. The one of rank {@:nth}, with f = {values[@]:value}, is drawn.",
        marks.dots("points[rivals]", "chosen", legend="may breed"),
        _standings("Those who may breed"),
        lambda v: {
            "rivals": np.arange(eligible(v.population, v.share)),
            "eligible": eligible(v.population, v.share),
        },
    ),
}


def _selecting(rule: Rule, name: str, colour: int) -> Either:
    """The step that picks parent `name`, for which @ stands. A second child needs no new ones."""

    def derive(v: Scope) -> dict[str, object]:
        found = rule.rivals(v)
        colours = np.full(v.population, -1)
        rivals, heights = np.asarray(found["rivals"]), np.full(v.population, np.nan)
        heights[rivals] = v.fitness[rivals]
        colours[v.picked] = colour
        label = digits(v.genes[v.picked], bits_of(v)) if hasattr(v, "genes") else [""]
        found |= {"rank_colours": colours, "rival_fitness": heights, "digits": label}
        return {**found, name: v.picked}

    kind = StepKind(
        "select",
        rule.title.replace("@", name),
        rule.sentence.replace("@", name),
        marks=(rule.ring, marks.text(f"points[{name}]", PARENTS[name].role, labels="digits")),
        keep=(PARENTS[name],),
        panel=rule.panel,
        derive=derive,
    )
    return Either("sibling", kind, None)


SELECT = {
    key: (_selecting(rule, "a", PURPLE), _selecting(rule, "b", TEAL))
    for key, rule in _RULES.items()
}


def show_parents(selection: str, parents: Indices, draws: Any, children: int) -> Part[None]:
    """Neighbouring `parents` form a pair. Their choice is shown with the first of two children."""
    child = np.arange(children)
    sibling = child % 2
    select_a, select_b = SELECT[selection]
    a, b = child - sibling, child - sibling + 1
    yield select_a.each(picked=parents[a], draw=draws[a], sibling=sibling == 1)
    yield select_b.each(picked=parents[b], draw=draws[b])
