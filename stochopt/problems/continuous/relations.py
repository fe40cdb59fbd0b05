"""Typed constraints, such as "x + y <= 2; 0 < x < 1"."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from stochopt.engine.arrays import Array, Mask
from stochopt.engine.checks import quoted
from stochopt.engine.evaluation.constraints import Constraint
from stochopt.engine.showing.expression import Evaluator, Tree, evaluator
from stochopt.problems.formula import FormulaError, parse
from stochopt.problems.formula.tokens import MAX_LENGTH

_RELATION = re.compile(r"<=|>=|=<|=>|==|[<>=≤≥⩽⩾]")
_BETWEEN = re.compile(r"[()\[\]{}]|[;,\n]|\band\b", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"(?<=\d),\d")
_NOUGHT_ADDED = re.compile(r"[\w)]\s*[-+*/−]\s*0$")
_STEPS = ("floor", "ceil", "round", "sign")
_ROUNDING = 4 * np.finfo(float).eps


def read_constraints(text: str, dim: int, integers: Mask | None = None) -> Iterator[Constraint]:
    """A strict sign counts as a weak one, unless the sides move in steps and so can tie."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"The constraints have {len(text):,} characters; the limit is 2,000.")
    for part in _parts(text):
        if not (relations := _RELATION.findall(part)) or "!=" in part:
            raise ValueError(f"The constraint {quoted(part)} needs <=, >= or =, as in x + y <= 2.")
        try:
            sides = [parse(side) for side in _sides(part)]
        except FormulaError as error:
            raise ValueError(f"In the constraint {quoted(part)}: {error}") from None
        if (used := max(side.dim for side in sides)) > dim:
            raise ValueError(f"{quoted(part)} uses {used} coordinates, but the box has {dim}.")
        for relation, (left, right) in zip(relations, pairwise(sides), strict=True):
            if _is_above(relation):
                left, right = right, left
            tree = ("+", left.tree, ("neg", right.tree))
            if set(relation) == {"="}:
                yield Constraint(evaluator(tree), 0.0, 0.0, tree)
            elif _moves_in_steps(tree, integers) and (
                relation in "<>" or not _glides(tree, integers)
            ):
                yield Constraint(_minding_ties(tree, relation in "<>"), -np.inf, 0.0, tree)
            else:
                yield Constraint(evaluator(tree), -np.inf, 0.0, tree)


def _is_above(relation: str) -> bool:
    return bool(set(relation) & set(">≥⩾"))


def _moves_in_steps(tree: Tree, integers: Mask | None) -> bool:
    if not isinstance(tree, tuple):
        return False
    if tree[0] == "x":
        return integers is not None and bool(integers[tree[1]])
    return tree[0] in _STEPS or any(_moves_in_steps(each, integers) for each in tree[1:])


def _glides(tree: Tree, integers: Mask | None) -> bool:
    """Whether a coordinate can move it by a hair, which a weak sign must then not forgive."""
    if not isinstance(tree, tuple) or tree[0] in _STEPS:
        return False
    if tree[0] == "x":
        return not _moves_in_steps(tree, integers)
    return any(_glides(each, integers) for each in tree[1:])


def _minding_ties(tree: Tree, strict: bool) -> Evaluator:
    """Sides that differ by rounding alone tie. A tie misses a strict sign by one whole step."""
    difference, terms = evaluator(tree), [evaluator(term) for term in _terms(tree)]

    def excess(point: Array) -> float:
        value = float(difference(point))
        if abs(value) < _ROUNDING * sum(abs(term(point)) for term in terms):
            value = 0.0
        return value + 1 if strict and value >= 0 else value

    return excess


def _terms(tree: Tree) -> list[Tree]:
    if isinstance(tree, tuple) and tree[0] in ("+", "neg"):
        return [term for operand in tree[1:] for term in _terms(operand)]
    return [tree]


def _parts(text: str) -> list[str]:
    """The constraints of a list, split only outside brackets."""
    marks, depth = [], 0
    for match in _BETWEEN.finditer(text):
        depth += (match[0] in "([{") - (match[0] in ")]}")
        if depth == 0 and match[0] not in ")]}":
            marks.append(match)
    cuts = [mark for mark in marks if not _DECIMAL_COMMA.match(text, mark.start())]
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    for comma in (mark for mark in marks if mark[0] == ","):
        before = text[max(at for at in starts if at <= comma.start()) : comma.start()]
        after = text[comma.end() : min(at for at in ends if at >= comma.end())]
        if _RELATION.search(before) and _RELATION.search(after):
            (_check_list if comma in cuts else _check_decimal)(before, after)
    parts = (text[start:end].strip() for start, end in zip(starts, ends, strict=True))
    return [part for part in parts if part]


def _check_decimal(before: str, after: str) -> None:
    """Refuse x >= 1,2y >= 4, which is one constraint or two."""
    if _has_variable(before) and _has_variable(after) and not _NOUGHT_ADDED.search(before):
        raise ValueError(
            f"The comma in {quoted(f'{before},{after}')} could be a decimal comma or separate "
            f"constraints. Write {quoted(f'{before}.{after}')} or {quoted(f'{before}; {after}')}."
        )


def _check_list(before: str, after: str) -> None:
    """Refuse 0 <= x, y <= 1, which sets two limits or four."""
    left, right = _RELATION.split(before), _RELATION.split(after)
    first, second = _RELATION.findall(before)[0], _RELATION.findall(after)[0]
    if (
        len(left) == len(right) == 2
        and _is_variable(left[1])
        and _is_variable(right[0])
        and not _has_variable(f"{left[0]} {right[1]}")
        and _is_above(first) == _is_above(second)
        and {"="} not in (set(first), set(second))
    ):
        both = f"{before}{second}{right[1]}; {left[0]}{first}{after}"
        raise ValueError(
            f"In {quoted(f'{before},{after}')} the limits could be for one variable each or for "
            f"both. Write {quoted(f'{before};{after}')} or {quoted(both, 80)}."
        )


def _has_variable(text: str) -> bool:
    return bool(re.search("[xy]", unicodedata.normalize("NFKC", text).lower()))


def _is_variable(side: str) -> bool:
    try:
        tree = parse(side).tree
    except FormulaError:
        return False
    return isinstance(tree, tuple) and tree[0] == "x"


def _sides(part: str) -> list[str]:
    """Each side is padded, so that a position in a message counts from the constraint's start."""
    edges = [0, *(edge for match in _RELATION.finditer(part) for edge in match.span()), len(part)]
    return [
        " " * start + part[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)
    ]
