"""Constraints, whole numbers and maximising, as settings of a lesson or an experiment."""

from typing import Any, Literal

from stochopt.engine import Options, Problem, option
from stochopt.engine.evaluation.constraints import Handling
from stochopt.problems.continuous.restrictions import restrict
from stochopt.problems.modifier import Modifier


class Rules(Options):
    constraints: str = option(
        "",
        "Constraints",
        "Such as x1 + x2 <= 2; x1^2 + x2^2 >= 1. A landscape's own still hold.",
    )
    handling: Handling = option(
        "barrier",
        "Constraint handling",
        "A barrier gives a forbidden point the worst value. A penalty grows with the violation, "
        "and so points the way back. Feasible-first ranks forbidden points last, by violation.",
    )
    penalty_weight: float | None = option(
        None,
        "Penalty weight w",
        "What a unit of mean violation costs. Auto picks a heavy one, and raises it if need be.",
        above=0,
        only={"handling": "penalty"},
        stops=(0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 30, 100, 1000),
    )
    integers: Literal["none", "x", "y", "both"] = option(
        "none", "Whole numbers", "These coordinates are rounded before each evaluation."
    )
    maximize: bool = option(False, "Maximise", "Look for the highest value instead.")


def _restricted(problem: Problem, rules: Rules) -> Problem:
    if rules.integers != "none" and problem.dim != 2:
        raise ValueError(f"integers={rules.integers} is for d = 2, not d = {problem.dim}.")
    whole = None if rules.integers == "none" else [rules.integers in (x, "both") for x in "xy"]
    weight = rules.penalty_weight if rules.handling == "penalty" else None
    return restrict(problem, rules.constraints, rules.handling, whole, rules.maximize, weight)


def _arguments(problem: Problem, rules: Rules) -> dict[str, Any]:
    every = {
        "constraints": rules.constraints,
        "constraint_handling": rules.handling != "barrier" and rules.handling,
        "penalty_weight": problem.constraints and problem.constraints.weight,
        "integrality": problem.integers is not None and problem.integers.tolist(),
        "maximize": rules.maximize,
    }
    return {name: value for name, value in every.items() if value}


def _idle(problem: Problem) -> tuple[str, ...]:
    if not problem.constraints:
        return "handling", "penalty_weight"
    return () if problem.constraints.handling == "penalty" else ("penalty_weight",)


RULES = Modifier(
    Rules,
    _restricted,
    place=9,
    arguments=_arguments,
    idle=_idle,
    titles={"x": "x₁", "y": "x₂"},
)
