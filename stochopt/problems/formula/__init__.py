"""Typed formulas. The text is parsed into an expression tree, and never executed."""

from stochopt.problems.formula.error import FormulaError
from stochopt.problems.formula.grammar import Formula, parse
from stochopt.problems.formula.latex import to_latex

__all__ = ["Formula", "FormulaError", "parse", "to_latex"]
