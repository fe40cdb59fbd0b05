"""The kind `box`. It also takes any text that no kind claims, as a formula."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from stochopt.engine import Box, Options, Problem
from stochopt.engine.checks import whole_number
from stochopt.engine.discovery import declared
from stochopt.engine.options import as_text
from stochopt.engine.showing.expression import evaluator
from stochopt.engine.spaces.box import MAX_DIM
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.continuous.function import Expression
from stochopt.problems.continuous.landscape import Static, landscape_named, landscapes, random_shift
from stochopt.problems.continuous.notation import bounds_text, read_bounds, read_numbers
from stochopt.problems.formula import parse
from stochopt.problems.kind import Call, InPython, Kind, Posed
from stochopt.problems.modifier import Modifier, modified

FORMULA_BOUNDS = "-5:5"
_INDEXED, _FIRST = re.compile(r"[xX]\s*\[\s*\d+\s*\]"), re.compile(r"\[\s*0\s*\]")
_COUNTING = "Square brackets count from 0, so x[1] is x2; to count from 1, write x1, x2, …"


class OnBox(Kind):
    name = "box"
    space = Box.name
    line_up = ("blind", "crs", "de")
    place_keys: tuple[str, ...] = ("bounds", "shift", "x0")
    wanted = "a landscape from the menu, or one formula, as in x^2 + 3|y|"
    landscape: type = Static
    """The class of its built-ins."""

    @cached_property
    def modifiers(self) -> tuple[Modifier, ...]:
        return tuple(
            sorted(declared("stochopt.problems", Modifier), key=lambda modifier: modifier.place)
        )

    def built_ins(self) -> dict[str, str]:
        return {
            n: each.title for n, each in landscapes().items() if isinstance(each, self.landscape)
        }

    def named(self, text: str) -> str | None:
        found = landscape_named(text)
        return found.name if found and isinstance(found, self.landscape) else None

    def parameters(self, function: str) -> type[Options]:
        return landscape.parameters if (landscape := landscape_named(function)) else Options

    def built_in(self, name: str, dim: Any, shift: Any, **given: Any) -> BoxProblem:
        return landscapes()[name].make(2 if dim is None else dim, shift, **given)

    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> BoxProblem:
        """A single interval in a list of `bounds` serves every axis."""
        landscape = landscape_named(function)
        formula = None if landscape else parse(function)
        if dim is not None:
            dim = whole_number(dim, "The dimension", 1, MAX_DIM)
        from_1 = formula and _INDEXED.search(function) and not _FIRST.search(function)
        if bounds is not None and len(bounds) == 1:
            if from_1 and dim is None:
                raise ValueError(f"The formula has no x[0]. {_COUNTING}")
            bounds = list(bounds) * (dim or (max(formula.dim, 1) if formula else 2))
        if bounds is not None and dim not in (None, len(bounds)):
            raise ValueError(
                f"The dimension is {dim}, but the bounds have {len(bounds)} intervals."
            )
        if landscape:
            return landscape.make(dim or 2, shift, bounds, **given)

        assert formula is not None
        if bounds is None:
            raise ValueError(
                "A formula needs bounds, such as -5:5 or, in Python, [(-5, 5), (-5, 5)]."
            )
        if shift is not None or given:
            raise ValueError(f"A formula takes no {next(iter(given), 'shift')}.")
        box = Box(bounds)
        if formula.dim > box.dim:
            raise ValueError(
                f"The formula uses {formula.dim} coordinates, but the box has {box.dim}."
                + (f" {_COUNTING}" if from_1 else "")
            )
        return Expression(evaluator(formula.tree), box, function.strip(), formula.tree)

    def pose(self, function: str, settings: Mapping[str, str]) -> Posed:
        name, own = self.named(function), self.parameters(function)
        written = settings.get("bounds") or (None if name else FORMULA_BOUNDS)
        shift = read_numbers(settings["shift"], "shift") if settings.get("shift") else None
        given = own.among(settings)
        plain = self.make(function, written and read_bounds(written), 2, shift, **given)

        problem, used = modified(plain, self.modifiers, settings)

        query = {"function": name or function, **used}
        if written:
            query["bounds"] = bounds_text(plain.bounds)
        if shift:
            query["shift"] = as_text(shift)
        if settings.get("x0"):
            x0 = read_numbers(settings["x0"], "x0")
            problem, query["x0"] = problem.starting_at(x0), as_text(x0)
        return Posed(problem, own.resolve(given, problem), query)

    def in_python(self, posed: Posed) -> InPython:
        problem: Any = posed.problem
        query, own, further = posed.query, dict(posed.parameters), dict[str, Any]()
        if "shift" in query:
            own["shift"] = read_numbers(query["shift"], "shift")
        if "x0" in query:
            further["x0"] = read_numbers(query["x0"], "x0")
        for modifier in self.modifiers:
            if (used := modifier.in_use(query)) and modifier.arguments:
                further |= modifier.arguments(problem, modifier.options.resolve(used, problem))
            else:
                own |= used
        if "bounds" in query:
            (own or further)["bounds"] = problem.bounds
        function = query["function"]
        return InPython(Call("problem", (function,), own) if own else function, further)

    def in_lab(self, function: str, dim: int, bounds: str | None) -> dict[str, Any]:
        return {"dim": dim, "bounds": None if self.named(function) else bounds or FORMULA_BOUNDS}

    def shift(self, function: str, problem: Problem, seed: int) -> list[float] | None:
        landscape = landscape_named(function)
        shiftable = landscape and landscape.shiftable
        return list(random_shift(problem.space, seed).tolist()) if shiftable else None


BOX = OnBox()
