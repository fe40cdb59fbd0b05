"""From tokens to an expression tree."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedToken, v_args

from stochopt.engine.showing.expression import Tree
from stochopt.problems.formula.error import FormulaError
from stochopt.problems.formula.tokens import (
    ARGUMENTS,
    FUNCTIONS,
    MAX_NESTING,
    instead,
    needs_brackets,
    tokenize,
    too_deep,
)

_GRAMMAR = """
?start: sum
?sum: product ((PLUS | MINUS) product)*
?product: signed ((TIMES | OVER) signed)*
?signed: power | (PLUS | MINUS)+ power -> sign
?power: atom | atom POWER signed | ROOT signed -> root
?atom: NUMBER -> number
     | CONSTANT -> constant
     | VARIABLE -> variable
     | NAME -> name
     | OPEN sum CLOSE -> group
     | BAR_OPEN sum BAR_CLOSE -> absolute
     | FUNCTION OPEN sum (COMMA sum)* CLOSE -> call
%declare PLUS MINUS TIMES OVER POWER ROOT NUMBER CONSTANT VARIABLE NAME
%declare OPEN CLOSE BAR_OPEN BAR_CLOSE FUNCTION COMMA
"""


class Formula(NamedTuple):
    tree: Tree
    dim: int
    """The highest coordinate that it uses."""


class _Node(NamedTuple):
    tree: Tree
    tower: int = 0
    """Powers and roots nest without brackets, so their depth is counted here."""


def _node(name: str, *operands: _Node, nests: Token | None = None) -> _Node:
    tower = max(operand.tower for operand in operands) + (nests is not None)
    if nests is not None and tower > MAX_NESTING:
        raise too_deep(nests.start_pos)
    return _Node((name, *(operand.tree for operand in operands)), tower)


def _axis(variable: str) -> int:
    return int(variable[1:]) - 1 if variable[1:] else "xy".index(variable)


@v_args(inline=True)
class _Builder(Transformer[Token, _Node]):
    # Sums and products stay flat, so that a long formula is not a deep tree.
    def sum(self, first: _Node, *rest: Any) -> _Node:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        return _node("+", first, *(_node("neg", b) if op == "-" else b for op, b in pairs))

    def product(self, first: _Node, *rest: Any) -> _Node:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        return _node("*", first, *(_node("over", b) if op == "/" else b for op, b in pairs))

    def sign(self, *parts: Any) -> _Node:
        *signs, operand = parts
        return _node("neg", operand) if signs.count("-") % 2 else _Node(*operand)

    def power(self, base: _Node, caret: Token, exponent: _Node) -> _Node:
        return _node("^", base, exponent, nests=caret)

    def root(self, radical: Token, operand: _Node) -> _Node:
        return _node("sqrt", operand, nests=radical)

    def number(self, token: Token) -> _Node:
        if float(token) == float("inf"):
            raise FormulaError("Too large a number", token.start_pos, "The limit is 1e308.")
        return _Node(float(token))

    def constant(self, token: Token) -> _Node:
        return _Node((str(token),))

    def variable(self, token: Token) -> _Node:
        return _Node(("x", _axis(token)))

    def name(self, token: Token) -> _Node:
        return _Node(("name", str(token)))

    def group(self, _open: Token, inside: _Node, _close: Token) -> _Node:
        return inside

    def absolute(self, _open: Token, inside: _Node, _close: Token) -> _Node:
        return _node("abs", inside)

    def call(self, function: Token, *parts: Any) -> _Node:
        name, arguments = FUNCTIONS[function], parts[1::2]
        least, most = ARGUMENTS.get(name, (1, 1))
        if not least <= len(arguments) <= (most or len(arguments)):
            count = "one argument" if most == 1 else "two arguments" + ("" if most else " or more")
            fault = f"Wrong number of arguments for '{function}'"
            raise FormulaError(fault, function.start_pos, f"It takes {count}. {instead(function)}")
        return _node(name, *arguments)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Builder())


@lru_cache(maxsize=256)
def parse(text: str) -> Formula:
    tokens = tokenize(text)
    if not tokens:
        raise FormulaError("The formula is empty", advice="Try x^2 + y^2.")
    tree, variables = tree_of(tokens), [token for token in tokens if token.type == "VARIABLE"]
    return Formula(tree, max((_axis(variable) + 1 for variable in variables), default=0))


def tree_of(tokens: list[Token]) -> Tree:
    if tokens[-1].type == "FUNCTION":
        raise needs_brackets(tokens[-1])
    parser: Any = _parser().parse_interactive("")
    try:
        for token in tokens:
            parser.feed_token(token)
        return parser.feed_eof(tokens[-1]).tree
    except UnexpectedToken as error:
        side = "after" if error.token.type == "$END" else "before"
        raise FormulaError(
            f"Something is missing {side} '{token}'",
            token.start_pos,
            "Put a number, a variable or a bracket there.",
        ) from None
