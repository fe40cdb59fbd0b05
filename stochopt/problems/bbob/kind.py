"""The kind `bbob`. Only the whole suite is in a menu; a single function is typed, as `bbob-15`."""

import re
from typing import Any

from stochopt.engine import Box, Options, option
from stochopt.engine.checks import quoted, whole_number
from stochopt.problems.bbob.function import BbobFunction
from stochopt.problems.continuous.kind import OnBox
from stochopt.problems.kind import Suite

MAX_DIM = 40
MAX_INSTANCE = 100_000
EVALS_PER_DIM = 2000
_GROUPS = {
    "Separable": range(1, 6),
    "Mild valleys": range(6, 10),
    "Narrow valleys": range(10, 15),
    "Many dips, with a trend": range(15, 20),
    "Many dips, little trend": range(20, 25),
}
SUITE = Suite(
    "bbob",
    {title: tuple(f"bbob-{n}" for n in numbers) for title, numbers in _GROUPS.items()},
    tuple(10 ** (fifth / 5) for fifth in range(10, -41, -1)),
)


class BbobOptions(Options):
    instance: int = option(
        1,
        "Instance",
        "Each has its own optimum, and most have their own rotation.",
        low=1,
        high=MAX_INSTANCE,
        slider=(1, 15, 1),
    )


class Bbob(OnBox):
    name = "bbob"
    place_keys = ("x0",)
    modifiers = ()
    suite = SUITE

    def built_ins(self) -> dict[str, str]:
        return {SUITE.name: "BBOB"}

    def named(self, text: str) -> str | None:
        found = re.fullmatch(r"bbob(?:[-_ ]?f?(\d{1,9}))?", text.strip().lower())
        return found and (f"bbob-{int(found[1])}" if found[1] else SUITE.name)

    def parameters(self, function: str) -> type[Options]:
        return BbobOptions

    def built_in(self, name: str, dim: Any, shift: Any, **given: Any) -> BbobFunction:
        return self.make(name, dim=dim, shift=shift, **given)

    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> BbobFunction:
        # COCO ends the whole process on numbers that it does not know, so all are checked here.
        if (name := self.named(function)) not in SUITE.functions:
            raise ValueError(
                f"Choose one of bbob-1 to bbob-24, not {quoted(function)}. "
                "In the lab, bbob stands for all of them."
            )
        if shift is not None or (bounds is not None and {*Box(bounds).bounds} != {(-5, 5)}):
            raise ValueError(
                f"{name} takes no shift and no bounds but -5:5. Another instance moves its optimum."
            )
        if dim is None:
            dim = 2 if bounds is None else max(2, len(bounds))
        dim = whole_number(dim, f"The dimension of {name}", 2, MAX_DIM)
        if bounds is not None and len(bounds) not in (1, dim):
            raise ValueError(
                f"The dimension is {dim}, but the bounds have {len(bounds)} intervals."
            )
        instance = BbobOptions.resolve(given, None).instance
        return BbobFunction(SUITE.functions.index(name) + 1, dim, instance)

    def budget(self, size: int) -> int:
        return EVALS_PER_DIM * size


BBOB = Bbob()
