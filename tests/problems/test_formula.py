import contextlib
from math import e, erf, erfc, inf, log, nan, pi, sin

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stochopt.problems.catalogue import from_text
from stochopt.problems.formula import FormulaError, parse, to_latex

X, Y = 3.0, -2.0


def value(text):
    return from_text(text, [(-5, 5)], 2)([X, Y])


@pytest.mark.parametrize(
    ("typed", "expected"),
    {
        "2^3+1": 9, "2**3+1": 9, "-2^2": -4, "2^3^2": 512, "x^-2": 1 / 9, "--x": 3, "x--y": 1,
        "2x": 6, "3(x+1)": 12, "(x-1)(y+3)": 2, "2pi x": 6 * pi, "xy": -6, "1e-3x": 0.003,
        "1/2*x": 1.5, "x/y/2": -0.75, "2e": 2 * e, "xsin(y)": 3 * sin(Y), "2^2x": 12,
        "X² + Y²": 13, "x⁻¹": 1 / 3, "x·y": -6, "x × y": -6, "x − y": 5, "x – y": 5, "π": pi,
        "√(x+1)": 2, "√4x": 6, "|y|": 2, "||y| - |x||": 1, "|x||y|": 6, "2|y|": 4,
        "x\u00a0+\u2009y\u200b": 1, "𝑥 + 𝑦": 1, "x₁ + x₂": 1, "x_1 - x_2": 5, "x1x2": -6,
        "f(x,y) = x + y": 1, "z = x": 3, "lambda x: x[0] - x[1]": 5, "[x + 1] * {y}": -8,
        "np.sin(x)": sin(X), "math.pi": pi, "Sin(x)": sin(X), "ln(e)": 1, "log(e^2)": 2,
        "log10(1000)": 3, "np.power(x, 2)": 9, "np.arctan(0)": 0, "floor(y/3) + sign(y)": -2,
        "0,5*x": 1.5, "sin(0,5)": sin(0.5), "max(1; x)": 3, "min(x,y,0)": -2, "max(0.5,4)": 4,
        "(x(1)-1)^2+(x(2)-3)^2": 29, "@(x) x(1) - x(2)": 5, "pix[1]": -2 * pi, "x(y+1)": -3,
        "eˣ-2x": e**3 - 6, "e²ˣ": e**6, "e⁻ˣ": e**-3, "2ˣ⁺ʸ": 2, "x²⁺¹": 27, "2⁽ˣ⁻¹⁾y": -8,
        "xʸ": 1 / 9, "2^x²": 512, "x.^2": 9, "x.*y": -6, "x./y": -1.5, "2.^x": 8, "x1.^2": 9,
        "x_{1}^{2}": 9, "2x_{1}x_{2}": -12, "x₁²": 9, "exp(2)": e**2, "0,5x": 1.5, "0,125": 0.125,
        "3,1416": 3.1416, "log(x-0,5)": log(2.5), "ln(x+1,5)": log(4.5), "xe^y": 3 * e**Y,
        "(1/2)x": 1.5, "1/(2x)": 1 / 6, "1/2*x y": -3, "2x/3 - 2y": 6, "max(1/2, 2x)": 6,
        "erf(x)": erf(X), "erfc(y)": erfc(Y), "gamma(x + 2)": 24, "xerf(y)": 3 * erf(Y),
        "1": 1, "max(4, x)": 4, "9^9^9": inf, "(-8)^(1/3)": nan, "1/0": inf,
    }.items(),
)  # fmt: skip
def test_what_students_type(typed, expected):
    assert value(typed) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("typed", ["1", "max(3, x)", "x"])
def test_there_is_a_value_for_every_point(typed):
    assert from_text(typed, [(-5, 5)], 2)(np.zeros((2, 7))).shape == (7,)


@pytest.mark.parametrize(
    ("typed", "message"),
    {
        "x + sinn(x)": "'sinn' at position 5. Did you mean sin",
        "x + z": "'z' at position 5. The variables are",
        "2 * (x + 1": r"Unclosed '\(' at position 5. Add the missing '\)'",
        "x + 1)": r"Unmatched '\)' at position 6",
        "x +": r"missing after '\+' at position 3",
        "x * / y": "missing before '/' at position 5",
        "max(0,5*x)": "decimal comma or separate arguments",
        "(x-1)2+(y-2)2": r"before '2' at position 6. Write \^2 for a power, or \*2",
        "x 2 + y 2": r"Write \^2",
        "|x|3": r"Write \^3",
        "e⁻ˣ²": r"Write \^2",
        "1/2x": r"'/2x' can be read in two ways, at position 2. Write /\(2x\) .* or /2\*x by",
        "exp(-x^2/2y^2) + 1": r"Write /\(2y\^2\) .* or /2\*y\^2 by",
        "x²/2y² - 1": r"Write /\(2y²\) .* or /2\*y² by",
        "1/(x+1)(y-1)*2": r"Write /\(\(x\+1\)\(y-1\)\) .* or /\(x\+1\)\*\(y-1\) by",
        "1 ÷ -2 pi x": r"Write /\(-2 pi x\) .* or /-2\*pi x by",
        "1/x^-2 sin(y)": r"or /x\^-2\*sin\(y\) by",
        "1./xy": r"Write /\(xy\)",
        "1/√2|x|": r"Write /\(√2\|x\|\)",
        "x + y2": r"written y\^2",
        "ex-2x": r"Write e\^x for a power, or e\*x",
        "x²^3": "needs brackets",
        "x(2) + y": "mixed",
        "x(0)": "run from x1",
        "x_ + 1": "No number follows",
        "log(x^2+4,2)": r"Write '4.2'.*log\(x\)/log\(b\)",
        "log(x, 2)": r"log\(x\)/log\(b\)",
        "round(x/3,2)": "decimal comma or separate arguments",
        "atan(y-1,2)": "atan2",
        "(x-1,000)^2": "Write '1.000' or '1000'",
        "sin^-1(x)": r"asin\(x\) for the inverse",
        "cos⁻¹(x)": r"acos\(x\)",
        "tg^{-1}(x)": r"atan\(x\)",
        "sin x": r"Write sin\(x\)",
        "sin²(x)": r"Write sin\(x\)\^2",
        "sin(x, y)": "It takes one argument",
        "x + x2": "mixed",
        "x0": "run from x1",
        "2 3": "Two numbers",
        "1e999": "Too large",
        " ": "empty",
        "__import__('os')": "Unexpected '_' at position 1",
        "<b>x</b>": "Unexpected '<'",
        "x+" * 1000 + "x": "2,001 characters",
        "(" * 51 + "x" + ")" * 51: "50 levels",
        "x^" * 51 + "x": "50 levels",
    }.items(),
    ids=lambda text: text[:20],
)
def test_mistakes_are_explained(typed, message):
    with pytest.raises(FormulaError, match=message):
        parse(typed)


@pytest.mark.parametrize(
    "typed",
    ["x+" * 999 + "x", "x/" * 999 + "x", "-" * 1999 + "x", "abs(1-1/-" * 50 + "x" + ")^1" * 50],
    ids=["sum", "quotient", "signs", "nest"],
)
def test_the_largest_formulas_are_evaluated_and_typeset(typed):
    assert np.isfinite(value(typed))
    assert "x" in to_latex(parse(typed))


@pytest.mark.parametrize(
    ("typed", "latex"),
    {
        "(1/2)x": r"\frac{1}{2}\,x_{1}",
        "(-x)^2 - (y - 1)": r"\left(-x_{1}\right)^{2}-\left(x_{2}-1\right)",
        "-2x1 * 3": r"-2\,x_{1}\cdot 3",
        "gamma(x)erf(y)": r"\Gamma\left(x_{1}\right)\,\operatorname{erf}\left(x_{2}\right)",
        "(x^2)^3": r"\left(x_{1}^{2}\right)^{3}",
        "x * -y": r"x_{1}\,\left(-x_{2}\right)",
    }.items(),
)
def test_the_typeset_form_shows_how_it_was_read(typed, latex):
    assert to_latex(parse(typed)) == latex


@pytest.mark.parametrize("dim", [None, 2])
def test_square_brackets_that_count_from_1_are_noticed(dim):
    with pytest.raises(ValueError, match="count from 0"):
        from_text("(x[1]-1)^2 + (x[2]-3)^2", [(-5, 5)], dim)


PIECES = [*"xye2.+-*/^()[]|,;=√²⁻İˣ⁽⁾_", "x1", "x[0]", "0,5", "1e3", "pi", "sin", "max(", "np."]


@settings(max_examples=600)
@given(st.lists(st.sampled_from([*PIECES, " "]), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_value_or_a_message(typed):
    with contextlib.suppress(FormulaError):
        formula = parse(typed)
        assert to_latex(formula)
        assert isinstance(from_text(typed, [(0, 1)])(np.ones(max(formula.dim, 1))), float)
