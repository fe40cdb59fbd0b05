"""How a method finds out that the landscape has changed."""

from collections.abc import Callable
from math import isclose
from typing import Any

from stochopt.engine import Array, Ask, Either, Part, Scope, StepKind, marks


class ChangeDetector:
    """Keeps the best point with its value, and evaluates it again an iteration later."""

    def __init__(self, best: Callable[[], tuple[Array, float]], step: Either) -> None:
        self.best, self.step = best, step
        self._keep_the_best()

    def _keep_the_best(self) -> None:
        point, value = self.best()
        self.point, self.value = point.copy(), float(value)

    def look(self) -> Part[tuple[Array, float]]:
        return (yield self.point)

    def sees_a_change(self) -> Part[bool]:
        """Evaluate a kept point again. If its value differs, the landscape has changed."""
        point, value = yield from self.look()
        # One point and a batch may be rounded differently, and that is no change.
        changed = not isclose(value, self.value, rel_tol=1e-10, abs_tol=1e-11)
        yield self.step(changed=changed, lookout=point, f_kept=self.value)
        if changed:
            self.value = value
        else:
            self._keep_the_best()
        return changed


# How it is shown

_CHANGED = "The kept point is evaluated again. Will its value be the same?"


def look_step(derive: Callable[[Scope], dict[str, Any]] | None = None) -> Either:
    """`derive` sets the view."""
    return Either(
        "changed",
        StepKind(
            "detect",
            "No change seen",
            "One evaluation goes on a kept point, which was the best a short while ago. "
            "It still has the value {f_kept:value}, so the memories are trusted.",
            marks=(marks.dots("lookout", "chosen", label="still {f_kept:value}"),),
            derive=derive,
            ends_trial=True,
            ask=Ask(_CHANGED, answer="Yes"),
        ),
        StepKind(
            "detect",
            "A change is detected",
            "The kept point had the value {f_kept:value}, and now it has {f_trial:value}. "
            "So the landscape has changed, and no remembered value can be trusted.",
            marks=(marks.dots("lookout", "chosen", label="{f_kept:value} → {f_trial:value}"),),
            derive=derive,
            event="Change detected",
            ask=Ask(_CHANGED, answer="No"),
        ),
    )
