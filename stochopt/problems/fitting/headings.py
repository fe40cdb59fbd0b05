"""Finds a table's headings in a model, so that `t (s)` or `1/T` there is that column."""

import re
from collections.abc import Collection
from itertools import pairwise

from stochopt.problems.fitting.data import Data
from stochopt.problems.formula.equation import Spans, plain_name
from stochopt.problems.formula.tokens import MAX_LENGTH, is_raised, plain_char

_PIECE = re.compile(r"\w+|\S")


def find_headings(model: str, data: Data, known: Collection[str]) -> Spans:
    """Spaces around signs do not matter. Capitals do only where they tell two things apart."""
    model = model[:MAX_LENGTH]
    text, found = _folded(model), []
    for name in dict.fromkeys(data.names):
        heading = data.heading(name)[:200]
        if heading == name or not any(map(str.isalpha, heading)):
            continue
        for match in _pattern(_folded(heading)).finditer(text):
            words = re.findall(r"\w+", plain_name(model[match.start() : match.end()]))
            exact = words == re.findall(r"\w+", plain_name(heading))
            first_word = next((word for word in words if not word.isdigit()), "")
            if exact or (
                not heading.isidentifier() and (first_word == name or first_word not in known)
            ):
                found.append((-len(match[0]), not exact, match.start(), match.end(), name))
    spans: dict[int, tuple[int, str]] = {}
    for *_, start, end, name in sorted(found):
        if all(end <= other or start >= other_end for other, (other_end, _) in spans.items()):
            spans[start] = end, name
    return spans


def _folded(text: str) -> str:
    """One character for one. Raised ones stay, because t² is not t2."""
    return "".join(char if is_raised(char) else plain_char(char) for char in text)


def _pattern(heading: str) -> re.Pattern[str]:
    pieces = _PIECE.findall(heading) or [heading]
    body = re.escape(pieces[0])
    for before, piece in pairwise(pieces):
        body += (" +" if before[-1].isalnum() and piece[0].isalnum() else " *") + re.escape(piece)
    # It is no part of a longer name or number, nor a function's argument with its brackets.
    first, last = pieces[0][0], pieces[-1][-1]
    start = r"(?<![\w.])" if first.isdigit() else r"(?<![^\W\d])" if first.isalpha() else ""
    start = r"(?<!\w)" if first in "(-+" else start
    end = r"(?![^\W²³⁻]|\.\d)" if last.isalnum() else ""
    return re.compile(f"([`'\"]){body}\\1|{start}{body}{end}")
