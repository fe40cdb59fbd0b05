"""The kind `bits`: OneMax, traps, and a knapsack with our items or the user's."""

import copy
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from stochopt.engine import Options, option
from stochopt.engine.job import Job
from stochopt.engine.spaces.bits import MAX_BITS, Bits
from stochopt.problems.bits.bit_problem import DEFAULT_EVALS, BitProblem
from stochopt.problems.bits.counting import OneMax, Trap
from stochopt.problems.bits.items import FILE, PACKED, as_text, items_named, items_of
from stochopt.problems.bits.knapsack import Knapsack, random_items
from stochopt.problems.kind import Call, InPython, Kind, Limit, Posed
from stochopt.problems.tables.choices import Choices

USUAL_BITS, LESSON_BITS = 24, 200
MAX_RECORDED = 600_000
"""Evaluations × bits."""
TITLES = {"knapsack": "Knapsack", "onemax": "OneMax", "trap": "Traps"}


class Length(Options):
    dim: int = option(
        USUAL_BITS,
        "Bits n",
        "The length of a string. A knapsack has an item for each bit.",
        low=1,
        high=MAX_BITS,
        slider=(4, 64, 1),
    )


class Blocks(Length):
    block: int = option(
        4, "Bits in a block", "Each block is a trap.", low=1, high=8, slider=(1, 8, 1)
    )


class Capacity(Options):
    capacity: float | None = option(
        None,
        "Capacity",
        "The most weight that fits. With none, it is the table's own, or half of the total.",
        above=0,
        high=1e100,
        more=True,
    )


class Packing(Capacity, Length):
    pass


class CapacityInFile(Capacity, Choices):
    pass


class OnBits(Kind):
    name = space = Bits.name
    line_up = ("pso-binary", "ga", "sa")

    def built_ins(self) -> dict[str, str]:
        return TITLES

    def claims(self, text: str) -> bool:
        return super().claims(text) or text.strip().startswith((PACKED, FILE))

    def parameters(self, function: str) -> type[Options]:
        declared = {"onemax": Length, "trap": Blocks, "knapsack": Packing}
        own = CapacityInFile if function.strip().startswith(FILE) else Capacity
        return declared.get(self.named(function) or "", own)

    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> BitProblem:
        if bounds is not None or shift is not None:
            raise ValueError("A problem on bits takes no bounds or shift.")
        name = self.named(function)
        source = given.pop("items", None) if name == "knapsack" else None
        reading = Choices.among(given) if source is not None or not name else {}
        own = {key: value for key, value in given.items() if key not in reading}
        chosen: Any = self.parameters(function).resolve(own, None)
        space = Bits(USUAL_BITS if dim is None else dim)
        if name in ("onemax", "trap"):
            return OneMax(space) if name == "onemax" else Trap(space, chosen.block)
        if name and source is None:
            return copy.copy(_ours(space.dim, chosen.capacity))
        read: Any = items_of if name else items_named
        items = read(source if name else function, chosen.capacity, Choices.of(reading))
        if dim is not None and space.dim != len(items.names):
            raise ValueError(f"The table has {len(items.names)} items, so dim cannot be {dim}.")
        return Knapsack(items)

    def pose(self, function: str, settings: Mapping[str, str]) -> Posed:
        posed = super().pose(function, settings)
        if (count := posed.problem.dim) > LESSON_BITS:
            raise ValueError(
                f"A lesson has at most {LESSON_BITS} bits, not {count:,}. "
                f"The lab and `stochopt run` take {MAX_BITS:,}."
            )
        return posed

    def in_python(self, posed: Posed) -> InPython:
        problem: Any = posed.problem
        if self.named(posed.query["function"]):
            return super().in_python(posed)
        call = Call("problem", ("knapsack",), {"items": as_text(problem.items)})
        return InPython(call, {}, "trace.result.packed")

    def lesson_limit(self, job: Job) -> Limit:
        most = MAX_RECORDED // job.problem.dim
        reason = f"With {job.problem.dim} bits, a lesson can record at most {most:,} evaluations."
        return Limit(most, f"{reason} Lower the budget, or use the lab.")

    def in_lab(self, function: str, dim: int, bounds: str | None) -> dict[str, Any]:
        """An experiment's usual d = 2 is meant for landscapes."""
        return {"dim": USUAL_BITS if dim == 2 else dim} if self.named(function) else {}

    def budget(self, size: int) -> int:
        return DEFAULT_EVALS


BITS = OnBits()


# The lab poses it for every run, and the optimum takes a moment to find.
@lru_cache(16)
def _ours(count: int, capacity: float | None) -> Knapsack:
    items = random_items(count)
    return Knapsack(items._replace(capacity=capacity or items.capacity))
