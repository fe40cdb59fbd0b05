"""Reads a formula as people type it, and hands the grammar a tidy stream of tokens."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from lark import Token

from stochopt.engine.checks import nearest, quoted
from stochopt.engine.showing.expression import CONSTANTS, UNARY
from stochopt.engine.spaces.box import MAX_DIM
from stochopt.problems.formula.division import ENDS_VALUE, IMPLIED, check_divisions
from stochopt.problems.formula.error import FormulaError

MAX_LENGTH = 2000
MAX_NESTING = 50
MASK = "\ue000"
"""Stands for each character of a name that must not be read as algebra."""

ARGUMENTS = {"min": (2, None), "max": (2, None), "hypot": (2, None)} | dict.fromkeys(
    ("mod", "atan2", "^"), (2, 2)
)
"""The least and most arguments of the functions that take several."""
FUNCTIONS = (
    {name: name for name in (*UNARY, *ARGUMENTS) if name not in ("neg", "^")}
    | {f"arc{name[1:]}": name for name in (*UNARY, "atan2") if name[:2] in ("as", "ac", "at")}
    | {"log": "ln", "lg": "log10", "tg": "tan", "cotg": "cot", "arctg": "atan", "sgn": "sign"}
    | {"fabs": "abs", "absolute": "abs", "minimum": "min", "maximum": "max", "rint": "round"}
    | {"pow": "^", "power": "^"}
)

_SAME_AS = {"·⋅×∗∙•": "*", "÷∕⁄": "/", "−": "-", "ˆ": "^", "∣│": "|", "{": "(", "}": ")"}
_PLAIN = {char: plain for chars, plain in _SAME_AS.items() for char in chars}
_LEFT_SIDE = re.compile(
    r"\s*(?:[a-z]\w*\s*(?:\([\w\s,;.…]*\)\s*)?:?=(?!=)|lambda\b[\w\s,]*:|@\([\w\s,]*\))"
)
_TOKEN = re.compile(
    r"""(?P<space>\s+|(?:numpy|np|math)\.(?=[a-z]))
      | (?P<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)
      | (?P<word>[a-z][a-z0-9_]*)
      | (?:\.(?=[*/^]))?(?P<symbol>\*\*|.)""",
    re.VERBOSE | re.ASCII,
)
_INDEX = re.compile(r"\s*\[\s*(?P<from_0>\d+)\s*\]|\s*\(\s*(?P<from_1>\d+)\s*\)", re.ASCII)
_INVERSE = re.compile(r"\s*(?:\^|\*\*)?[\s(]*-\s*1(?![\d.])")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_SECOND_ARGUMENT_ELSEWHERE = ("log", "round", "atan", "arctan")
_DECIMAL_COMMA = re.compile(r"\d+,\d+(?:e[-+]?\d+)?", re.ASCII)
_NAME = re.compile(
    "|".join([*sorted([*FUNCTIONS, *CONSTANTS], key=len, reverse=True), r"x_?\d+", "x_?", "y"])
)
_SYMBOLS = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "/": "OVER", "^": "POWER", "**": "POWER"}
_STARTS_VALUE = {"NUMBER", "CONSTANT", "VARIABLE", "NAME", "OPEN", "BAR_OPEN", "FUNCTION", "ROOT"}


@dataclass
class _Bracket:
    symbol: str
    position: int
    function: str | None
    """As it was typed."""


def tokenize(typed: str) -> list[Token]:
    reader = Reader(typed)
    left_side = _LEFT_SIDE.match(reader.text)
    return reader.read(left_side.end() if left_side else 0)


def is_raised(char: str) -> bool:
    return unicodedata.decomposition(char).startswith("<super>")


def plain_char(char: str) -> str:
    """One character for one, so that positions in messages stay true."""
    if char.isspace() or unicodedata.category(char) == "Cf":
        return " "
    if unicodedata.category(char) == "Pd":
        return "-"
    plain = unicodedata.normalize("NFKC", char).lower()
    return _PLAIN.get(plain, plain) if len(plain) == 1 else char


class Reader:
    def __init__(self, typed: str) -> None:
        if len(typed) > MAX_LENGTH:
            raise FormulaError(f"The formula has {len(typed):,} characters; the limit is 2,000")
        self.text, self.typed = "".join(map(plain_char, typed)), typed
        self.tokens: list[Token] = []
        self.open: list[_Bracket] = []

    def read(self, at: int, end: int | None = None) -> list[Token]:
        pairs = zip(self.typed[at:end], self.text[at:end], strict=True)
        for raised, run in groupby(is_raised(char) and read != MASK for char, read in pairs):
            start, at = at, at + len(list(run))
            (self._exponent if raised else self._stretch)(start, at)
        if self.open:
            symbol, position = self.open[-1].symbol, self.open[-1].position
            closer = {"(": ")", "[": "]", "|": "|"}[symbol]
            raise FormulaError(f"Unclosed '{symbol}'", position, f"Add the missing '{closer}'.")
        check_divisions(self.tokens, self.typed[:end])
        return self.tokens

    def _stretch(self, at: int, end: int) -> None:
        while at < end:
            at = self._next(at, end)

    def _next(self, at: int, end: int) -> int:
        """Read one token, and return where it ends."""
        match = _TOKEN.match(self.text, at, end)
        assert match
        if match["number"]:
            return self._number(match)
        if match["word"]:
            return self._word(match)
        if match["symbol"]:
            self._symbol(match["symbol"], at)
        return match.end()

    def _exponent(self, start: int, end: int) -> None:
        """Raised characters make one exponent together, as in e²ˣ."""
        if power := re.compile(r"[a-z](\d+)").search(self.text, start, end):
            advice = f"Write ^{power[1]} for a power, as in e^(-x^{power[1]})."
            raise FormulaError("An exponent has an exponent of its own", power.start(1), advice)
        self._symbol("^", start)
        self._symbol("(", start)
        self._stretch(start, end)
        self._symbol(")", end - 1)
        if self.text[end:].lstrip().startswith(("^", "**")):
            advice = "Write (x^2)^3 or x^(2^3)."
            raise FormulaError("A power of a power needs brackets", end, advice)

    def _add(self, kind: str, value: str, position: int) -> None:
        last = self.tokens[-1] if self.tokens else None
        if last is not None and last.type == "FUNCTION" and kind != "OPEN":
            if f"a{FUNCTIONS[last]}" in FUNCTIONS and _INVERSE.match(self.text, position):
                advice = f"Write a{FUNCTIONS[last]}(x) for the inverse, or 1/{last}(x)."
                raise FormulaError(f"'{last}' has the power −1", last.start_pos, advice)
            raise needs_brackets(last, power=kind == "POWER")
        if last is not None and last.type in ENDS_VALUE and kind in _STARTS_VALUE:
            if last.type == kind == "NUMBER":
                raise FormulaError("Two numbers in a row", position, "Put an operator between.")
            if kind == "NUMBER":  # pasting flattens an exponent
                advice = f"Write ^{value} for a power, or *{value} for a product."
                raise FormulaError(f"No operator comes before {quoted(value)}", position, advice)
            self.tokens.append(Token("TIMES", IMPLIED, position))
        self.tokens.append(Token(kind, value, position))

    def _number(self, match: re.Match[str]) -> int:
        start = match.start()
        if with_comma := _DECIMAL_COMMA.match(self.text, start, match.endpos):
            self._check_comma(with_comma[0], start)
            match = with_comma
        self._add("NUMBER", match[0].replace(",", "."), start)
        return match.end()

    def _check_comma(self, number: str, position: int) -> None:
        """Refuse a comma that may be something other than a decimal one."""
        function = self.open[-1].function if self.open else None
        decimal = quoted(number.replace(",", "."))
        if FUNCTIONS.get(function or "") in ARGUMENTS:
            other = "separate arguments"
            advice = f"Write {decimal} or {quoted(number.replace(',', ', '))}."
        elif function in _SECOND_ARGUMENT_ELSEWHERE and not number.startswith("0,"):
            other = "separate arguments"
            advice = f"Write {decimal}: {function} takes one argument. {instead(function)}"
        elif _THOUSANDS.fullmatch(number):
            other, advice = "mark thousands", f"Write {decimal} or '{number.replace(',', '')}'."
        else:
            return
        fault = f"The comma in {quoted(number)} could be a decimal comma or {other},"
        raise FormulaError(fault, position, advice)

    def _word(self, match: re.Match[str]) -> int:
        """Its names. The last may have an index: x[0], x(1) and x_{1} are all x1."""
        names, end = list(self._split(match[0], match.start())), match.end()
        last, position = names[-1]
        if last in ("x", "x_") and (index := _INDEX.match(self.text, end, match.endpos)):
            number = int(index["from_1"] or int(index["from_0"]) + 1)
            names[-1], end = (f"x{number}", position), index.end()
        for name, position in names:
            self._name(name, position)
        return end

    def _split(self, word: str, start: int) -> Iterator[tuple[str, int]]:
        """The names run together in a word such as `pix` or `xsin`."""
        names = list(_NAME.finditer(word))
        if "".join(name[0] for name in names) != word:
            close = nearest(word, [*FUNCTIONS, *CONSTANTS], 1) if len(word) > 1 else []
            advice = f"Did you mean {close[0]}?" if close else "The variables are x, y or x1, x2, …"
            if re.fullmatch(r"[ye]\d+", word):
                advice = f"A power is written {word[0]}^{word[1:]}."
            raise FormulaError(
                f"Unknown name {quoted(self.typed[start : start + len(word)])}", start, advice
            )
        for first, second in pairwise(names):
            if first[0] == "e" and second[0][0] in "xy":  # pasting flattens an exponent
                advice = f"Write e^{second[0]} for a power, or e*{second[0]} for a product."
                fault = f"No operator comes before '{second[0]}'"
                raise FormulaError(fault, start + second.start(), advice)
        return ((name[0], start + name.start()) for name in names)

    def _name(self, name: str, position: int) -> None:
        if name in FUNCTIONS:
            self._add("FUNCTION", name, position)
        elif name in CONSTANTS:
            self._add("CONSTANT", name, position)
        elif name == "x_":
            raise FormulaError("No number follows 'x_'", position, "Write x_1 or x_{1}.")
        else:
            self._variable(name.replace("_", ""), position)

    def _variable(self, name: str, position: int) -> None:
        if name[1:] and not 1 <= int(name[1:]) <= MAX_DIM:
            advice = f"Coordinates run from x1, or x[0], to x{MAX_DIM}."
            raise FormulaError(f"Unknown coordinate {quoted(name)}", position, advice)
        first = next((token for token in self.tokens if token.type == "VARIABLE"), name)
        if (len(first) > 1) != (len(name) > 1):
            advice = "Use either x and y, or x1, x2, …; a square is written x^2."
            raise FormulaError(f"'{name}' is mixed with '{first}'", position, advice)
        self._add("VARIABLE", name, position)

    def _symbol(self, symbol: str, position: int) -> None:
        last = self.tokens[-1] if self.tokens else None
        after_value = last is not None and last.type in ENDS_VALUE
        innermost = self.open[-1] if self.open else None
        if symbol in _SYMBOLS:
            self._add(_SYMBOLS[symbol], symbol, position)
        elif symbol == "π":
            self._add("CONSTANT", "pi", position)
        elif symbol == "√":
            self._add("ROOT", symbol, position)
        elif symbol in ",;" and innermost and innermost.function:
            self._add("COMMA", symbol, position)
        elif symbol in ")]" or (
            symbol == "|" and after_value and innermost and innermost.symbol == "|"
        ):
            if not innermost or innermost.symbol + symbol not in ("()", "[]", "||"):
                advice = "Remove it, or add the bracket that it should close."
                raise FormulaError(f"Unmatched '{symbol}'", position, advice)
            self.open.pop()
            self._add("BAR_CLOSE" if symbol == "|" else "CLOSE", symbol, position)
        elif symbol in "([|":
            function = str(last) if last is not None and last.type == "FUNCTION" else None
            self._add("BAR_OPEN" if symbol == "|" else "OPEN", symbol, position)
            self.open.append(_Bracket(symbol, position, function))
            if len(self.open) > MAX_NESTING:
                raise too_deep(position)
        else:
            advice = "Use numbers, variables, functions, brackets and + − * / ^."
            raise FormulaError(f"Unexpected {self.typed[position]!r}", position, advice)


def too_deep(position: int | None) -> FormulaError:
    return FormulaError(f"More than {MAX_NESTING} levels of nesting", position)


def instead(function: str) -> str:
    """What to write for the second argument that the function has in other languages."""
    return {
        "ln": "For the base b, write log(x)/log(b).",
        "round": "For two decimals, write round(100x)/100.",
        "atan": "For the angle of a point, write atan2(y, x).",
    }.get(FUNCTIONS[function], "")


def needs_brackets(function: Token, power: bool = False) -> FormulaError:
    advice = f"Write {function}(x)^2." if power else f"Write {function}(x)."
    return FormulaError(f"No bracket follows '{function}'", function.start_pos, advice)
