"""Keeping the better of two points, which most methods do, and the ways in which it goes wrong."""

from typing import Literal

from stochopt.exercises.reading import Fault
from stochopt.exercises.trials import Run

Selection = Literal["better", "worse", "always", "alias", "never", "stale value", "stale point"]
Slot = tuple[int, int]
"""The point that a variable holds, and the point whose value is stored for it."""


def select(how: Selection, run: Run, slot: Slot, trial: int) -> Slot:
    point, valued = slot
    better = run.values[trial] < run.values[valued]
    if how == "always" or (how, better) in (("better", True), ("worse", False)):
        return trial, trial
    if how == "alias":
        return trial, trial if better else valued
    if better and how == "stale value":
        return trial, valued
    return (point, trial) if better and how == "stale point" else slot


def selection_faults(field: str, new: str, old: str) -> list[Fault]:
    """`new` competes with `old`, and the rule's `field` says how."""
    return [
        Fault(
            {field: "never"},
            f"{new} never replaces {old}",
            "When it is better, store both the point and its value.",
        ),
        Fault(
            {field: "always"},
            f"{new} replaces {old} even when it is worse",
            "Is the comparison missing? Or a copy: after y = x, changing y changes x too.",
        ),
        Fault(
            {field: "worse"},
            f"{new} replaces {old} when it is worse, and not when it is better",
            "The comparison is reversed: lower values are better.",
        ),
        Fault(
            {field: "stale value"},
            f"{new} is compared with a stale value, from before {old} was last replaced",
            "Store the new value whenever you store the new point.",
        ),
        Fault(
            {field: "stale point"},
            f"{new} never replaces {old}, though its value is stored",
            "Store the point too.",
        ),
    ]
