"""An equation over names of its author's choosing, such as `rate = V*c/(K + c)`.

A name becomes the node ("name", text), which the caller replaces. Capitals matter, and names are
never run together.
"""

import re
import unicodedata
from collections.abc import Collection, Mapping

from stochopt.engine.showing.expression import Tree
from stochopt.problems.formula.error import FormulaError
from stochopt.problems.formula.grammar import tree_of
from stochopt.problems.formula.tokens import FUNCTIONS, MASK, Reader, is_raised

Spans = Mapping[int, tuple[int, str]]
"""Stretches of the text that are one name whatever they hold: by start, the end and the name."""

_ALSO_NAMES = ("gamma", "min", "max", "minimum", "maximum", "power")
"""Functions only before a bracket, since parameters are often called so."""
_WORD = re.compile(r"(?:numpy|np|math)\.(?=[a-z])|([^\W\d]\w*)")
_BRACKET = re.compile(r"\s*[(\[]")
_POWER = re.compile(r"\s*\.?(\^|\*\*)")
_EQUALS = re.compile(":?=+|~|≈")
_OF = re.compile(r"\s*(\w+)\s*\([\w\s,;]*\)\s*")


def plain_name(text: str) -> str:
    """One spelling for names that look alike, such as c₀ and c0, or the two signs for micro."""
    return unicodedata.normalize("NFKC", text)


def parse_equation(text: str, known: Collection[str], spans: Spans) -> tuple[Tree, Tree]:
    """Its two sides. A `known` name wins over a constant, and over a function with no bracket."""
    reader = _NameReader(text, known, spans)
    equals = _EQUALS.search(reader.text)
    if not equals or not reader.text[: equals.start()].strip():
        raise FormulaError("The model has no left side", advice="Write it like y = a*exp(-b*t).")
    end = equals.start()
    if (head := _OF.fullmatch(reader.text, 0, end)) and head[1] not in FUNCTIONS:
        end = head.end(1)  # y(t) = …
    left, right = reader.read(0, end), _NameReader(text, known, spans).read(equals.end())
    if not left or not right:
        raise FormulaError("Something is missing beside '='", equals.start())
    return tree_of(left), tree_of(right)


def names_in(tree: Tree) -> list[str]:
    """Each once, from left to right."""
    if not isinstance(tree, tuple):
        return []
    if tree[0] == "name":
        return [tree[1]]
    return list(dict.fromkeys(name for part in tree[1:] for name in names_in(part)))


def with_names(tree: Tree, meanings: Mapping[str, Tree]) -> Tree:
    if not isinstance(tree, tuple):
        return tree
    if tree[0] == "name":
        return meanings.get(tree[1], tree)
    return tuple(with_names(part, meanings) for part in tree)


class _NameReader(Reader):
    def __init__(self, typed: str, known: Collection[str], spans: Spans) -> None:
        super().__init__(typed)
        self.known, self.spans = known, spans
        for start, (end, _) in spans.items():
            self.text = self.text[:start] + MASK * (end - start) + self.text[end:]

    def _next(self, at: int, end: int) -> int:
        if at in self.spans:
            self._add("NAME", self.spans[at][1], at)
            return self.spans[at][0]
        if not (word := _WORD.match(self.text, at, end)):
            return super()._next(at, end)
        if word[1]:
            name = plain_name(self.typed[at : word.end()])
            self._add(*self._meaning(name, word.end()), at)
        return word.end()

    def _meaning(self, name: str, end: int) -> tuple[str, str]:
        called = _BRACKET.match(self.text, end)
        if called and (name.lower() == "gamma" or name == "Γ"):
            if name in self.known or re.search(rf"\b\d*{name}\b(?!\s*[(\[])", self.typed):
                other = "Gamma" if name != "Gamma" else "gamma"
                advice = f"Write {name}*(…) for a product, or {other}(…) for the gamma function."
                raise FormulaError(f"'{name}' is both a name and a function", end - 1, advice)
            return "FUNCTION", "gamma"
        is_name = name in self.known or name.lower() in _ALSO_NAMES
        if name.lower() in FUNCTIONS and (called or not is_name):
            return "FUNCTION", name.lower()
        if name not in self.known and name.lower() in ("pi", "π"):
            return "CONSTANT", "pi"
        # A bare e is more likely a fifth coefficient or an error term than Euler's number.
        raised = _POWER.match(self.text, end) or any(map(is_raised, self.typed[end : end + 1]))
        return ("CONSTANT" if name == "e" and raised and "e" not in self.known else "NAME"), name
