"""The kind `objectives`: its built-ins, formulas joined by semicolons, and Python functions."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from stochopt.engine.checks import whole_number
from stochopt.engine.spaces.box import MAX_DIM
from stochopt.engine.spaces.objectives import ObjectiveBox
from stochopt.problems.continuous.kind import BOX, FORMULA_BOUNDS, OnBox
from stochopt.problems.continuous.notation import read_bounds
from stochopt.problems.continuous.rules import RULES
from stochopt.problems.formula import FormulaError, parse
from stochopt.problems.formula.grammar import Formula
from stochopt.problems.kind import Kind, Posed
from stochopt.problems.modifier import Modifier
from stochopt.problems.objectives.builtin import BUILT_INS
from stochopt.problems.objectives.measure import check_rules
from stochopt.problems.objectives.problem import check_count
from stochopt.problems.objectives.returned import Returned
from stochopt.problems.objectives.written import Written

IN_A_LESSON = 2


def parts(text: str) -> list[str]:
    """Split at the semicolons outside brackets; inside, they separate a function's arguments."""
    found, start, depth = list[str](), 0, 0
    for at, char in enumerate(text if ";" in text else ""):
        depth += (char in "([{") - (char in ")]}")
        if char == ";" and depth <= 0:
            found.append(text[start:at])
            start = at + 1
    return [part.strip() for part in (*found, text[start:]) if part.strip()]


def formulas(text: str) -> list[Formula]:
    check_count(len(texts := parts(text)))
    read = []
    for number, part in enumerate(texts, 1):
        try:
            read.append(parse(part))
        except FormulaError as error:
            raise ValueError(f"In objective {number}: {error}") from None
    return read


class Several(OnBox):
    name = "objectives"
    space = ObjectiveBox.name
    line_up = ("nsga2 population=20", "mopso", "vepso")
    place_keys = ("bounds", "x0")
    in_code = Returned
    example = "x^2; (x-2)^2+y^2"
    wanted = f"two formulas with a semicolon between them, as in {example}"

    @cached_property
    def modifiers(self) -> tuple[Modifier, ...]:
        def apply(problem: Any, rules: Any) -> Any:
            return check_rules(RULES.apply(problem, rules))

        return (replace(RULES, apply=apply, idle=lambda p: (*RULES.idle(p), "penalty_weight")),)

    def built_ins(self) -> dict[str, str]:
        return {name: each.title for name, each in BUILT_INS.items()}

    def named(self, text: str) -> str | None:
        return Kind.named(self, text)

    def claims(self, text: str) -> bool:
        return super().claims(text) or len(parts(text)) > 1

    def built_in(self, name: str, dim: Any, shift: Any, **given: Any) -> Written:
        return self.make(name, given.pop("bounds", None), dim, shift, **given)

    def make(
        self, function: str, bounds: Any = None, dim: Any = None, shift: Any = None, **given: Any
    ) -> Written:
        if shift is not None or given:
            raise ValueError(f"Several objectives take no {next(iter(given), 'shift')}.")
        name = self.named(function)
        built_in = BUILT_INS[name] if name else None
        read = formulas(text := built_in.formulas if built_in else function)
        if bounds is None and not built_in:
            note = f"No bounds were given, so every coordinate lies in {FORMULA_BOUNDS}."
            warnings.warn(note, stacklevel=2)
        if bounds is None:
            bounds = [built_in.interval] if built_in else read_bounds(FORMULA_BOUNDS)
        # The box is read as it would be for the formula that uses the most coordinates.
        widest = max(parts(text), key=lambda part: parse(part).dim)
        if name:
            whole_number(dim or max(2, len(bounds)), f"The dimension of {name}", 2, MAX_DIM)
        box = BOX.make(widest, bounds, dim).space
        return Written(tuple(each.tree for each in read), box, name or function.strip(), built_in)

    def pose(self, function: str, settings: Mapping[str, str]) -> Posed:
        if (count := len(parts(function))) > IN_A_LESSON:
            raise ValueError(f"A lesson shows {IN_A_LESSON} objectives, not {count:,}.")
        return super().pose(function, settings)


SEVERAL = Several()
