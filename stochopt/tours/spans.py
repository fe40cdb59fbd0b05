"""The little markup that a tour has: **bold**, *italic* and $symbols$. All else stays text."""

import re
import unicodedata
from collections.abc import Iterator

Spans = tuple[tuple[str, str], ...]
"""Pieces of text, each with its style: none, `b`, `i`, `sub` or `sup`."""

_MARKED = re.compile(
    r"\*\*(?P<b>\S(?:.*?\S)??)\*\*"
    r"|(?<![\w*)])\*(?P<i>[^\s*](?:[^*]*[^\s*])?)\*"
    r"|\$(?P<math>[^\s$](?:[^$]*[^\s$])?)\$(?!\d)"
)
_SYMBOL = re.compile(r"([_^])(?:\{([^{}]*)\}|(.))|([^\W\d_]+)|(.)")
_SIGNS = {"le": "≤", "ge": "≥", "ne": "≠", "approx": "≈", "times": "×", "cdot": "·", "to": "→"}
_SIGNS |= {"leq": "≤", "geq": "≥", "pm": "±", "infty": "∞", "lambda": "λ", "Lambda": "Λ"}


def read_spans(text: str) -> Spans:
    text, start = " ".join(text.split()), 0
    spans = []
    for match in _MARKED.finditer(text):
        spans.append(("", text[start : match.start()]))
        style, start = str(match.lastgroup), match.end()
        spans += _symbols(match[style]) if style == "math" else [(style, match[style])]
    return tuple(span for span in (*spans, ("", text[start:])) if span[1])


def plain(spans: Spans) -> str:
    return "".join(text for _, text in spans)


def _symbols(formula: str) -> Iterator[tuple[str, str]]:
    formula = re.sub(r"\\([A-Za-z]+)", lambda match: _sign(match[1]), formula).replace("-", "−")
    formula = formula.replace(" ", "\N{NO-BREAK SPACE}")
    for place, group, single, letters, other in _SYMBOL.findall(formula):
        if place:
            yield "sub" if place == "_" else "sup", group or single
        else:
            yield ("i", letters) if letters else ("", other)


def _sign(name: str) -> str:
    size = "CAPITAL" if name[0].isupper() else "SMALL"
    try:
        return _SIGNS.get(name) or unicodedata.lookup(f"GREEK {size} LETTER {name}")
    except KeyError:
        raise ValueError(f"A tour cannot typeset \\{name}. Type the symbol itself.") from None
