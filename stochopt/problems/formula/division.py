"""Refuses the likes of `p²/2m`: a textbook divides by 2m, and a calculator only by 2."""

from collections.abc import Iterator

from lark import Token

from stochopt.problems.formula.error import FormulaError

IMPLIED = ""
"""The text of the TIMES token between two factors that were typed with no sign."""
ENDS_VALUE = {"NUMBER", "CONSTANT", "VARIABLE", "NAME", "CLOSE", "BAR_CLOSE"}
_DEPTH = {"OPEN": 1, "BAR_OPEN": 1, "CLOSE": -1, "BAR_CLOSE": -1}


class AmbiguousDivision(FormulaError):
    product_at: int | None = None
    """Where a * would give the calculator's reading."""


def check_divisions(tokens: list[Token], typed: str) -> None:
    places = [*(token.start_pos for token in tokens), len(typed)]
    for slash in (k for k, token in enumerate(tokens) if token.type == "OVER"):
        *implied, end = _ends_of_factors(tokens, slash + 1)
        if implied:
            first = typed[places[slash] : places[implied[0]]].lstrip(".")[1:].strip()
            rest = typed[places[implied[0]] : places[end]].strip()
            whole = typed[places[slash] : places[end]].lstrip(".")[1:].strip()
            advice = f"Write /({whole}) to divide by all of it, or /{first}*{rest} by {first} only."
            error = AmbiguousDivision(f"'/{whole}' can be read in two ways,", places[slash], advice)
            error.product_at = places[implied[0]]
            raise error


def _ends_of_factors(tokens: list[Token], start: int) -> Iterator[int]:
    """The index after each factor of the implied product that begins at `start`."""
    depth = 0
    for k, token in enumerate(tokens[start:], start):
        depth += _DEPTH.get(token.type, 0)
        between_values = depth == 0 and tokens[k - 1].type in ENDS_VALUE
        if depth < 0 or (
            between_values and token.type in ("PLUS", "MINUS", "TIMES", "OVER", "COMMA")
        ):
            yield k
            if token != IMPLIED:
                return
    yield len(tokens)
