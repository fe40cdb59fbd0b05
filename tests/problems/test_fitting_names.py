"""Which names of a model are columns: headings as written, capitals, clashes and slips."""

import numpy as np
import pandas as pd
import pytest

import stochopt
from stochopt.problems.formula import Formula, to_latex

U = np.array([1.0, 2, 4, 7, 9])
Y = 3 * U + 2


def fit(model, columns, bounds=None):
    return stochopt.fit(model, pd.DataFrame(columns), bounds, seed=1).parameters


@pytest.mark.parametrize(
    ("model", "across", "up"),
    [
        ("s (m) = a*t (s) + b", "t (s)", "s (m)"),
        ("s(m) = a t(s) + b", "t (s)", "s (m)"),
        ("s = a*t + b", "t (s)", "s (m)"),
        ("Q = a√t + b", "√t", "Q"),
        ("ln(k) = a*(1/T) + b", "1/T", "ln(k)"),
        ("ln k = b + a * 1 / T", "1/T", "ln k"),
        ("leaf.area ~ a*dry.mass + b", "dry.mass", "leaf.area"),
        ("`leaf area` ~ a*dry mass + b", "dry mass", "leaf area"),
        ("T² (s²) = a*l/m + b", "l/m", "T² (s²)"),
        ("y = a*t² + b", "t²", "y"),
        ("v [µM/s] = a[S] + b", "[S]", "v [μM/s]"),
        ("R (T=20) = a*T-T0 + b", "T-T0", "R (T=20)"),
        ("yield (%) = a*time (h) + b", "Time (h)", "Yield (%)"),
        ("f(x) = a*x + b", "x", "f(x)"),
        ("y = a*x + b", "X", "Y"),
        ("od = a*time + b", "Time (h)", "OD"),
        ("y = a*e + b", "e", "y"),
    ],
)
def test_a_heading_as_written_is_that_column(model, across, up):
    assert fit(model, {across: U, up: Y}) == pytest.approx({"a": 3, "b": 2})


@pytest.mark.parametrize(
    ("model", "columns", "expected"),
    [
        ("y = a*(1/T) + b", {"T": (1 / U).round(3), "1/T": U}, {"a": 3, "b": 2}),
        ("y = a*t (s) + b", {"T (s)": U**2, "t (s)": U}, {"a": 3, "b": 2}),
        ("y = a*t (min) + b", {"t (s)": 60 * U, "t (min)": U}, {"a": 3, "b": 2}),
        ("y = t/T + b", {"t": U}, {"T": 1 / 3, "b": 2}),
        ("y = a*x + b*z", {"X": U, "Z": U**0}, {"a": 3, "b": 2}),
        ("y = min + gamma*x", {"x": U}, {"min": 2, "gamma": 3}),
        ("y = gamma*x + b*Gamma(3)", {"x": U}, {"gamma": 3, "b": 1}),
        ("y = a(x + x0)", {"x": U}, {"a": 3, "x0": 2 / 3}),
    ],
)
def test_names_that_can_mean_only_one_thing(model, columns, expected):
    assert fit(model, columns | {"y": Y}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("model", "columns", "message"),
    [
        ("y = a*e^(k*x)", {"e": U}, "Euler's number or the column 'e'"),
        ("y = a*eˣ", {"e": U}, "Euler's number or the column 'e'"),
        ("y = a*(1/x)", {"1/x": 1000 / U}, "'1/x' is a heading, and also a formula of x"),
        ("y = a*x-z", {"z": U**2, "x-z": U - U**2}, "'x-z' is a heading, and also a formula"),
        ("y = a*x + c", {"C": U}, "'c' could be the column 'C', or a parameter"),
        ("y = a*sqrt(t)", {"√t": U}, "no column 't', but one headed '√t'"),
        ("y = a*t (h)", {"t (s)": U}, r"the heading is 't \(s\)'"),
        ("y = a*x^2 + bx", {}, r"A product is written b\*x"),
        ("y = Ae^(-k*x)", {}, r"written A\*e"),
        ("y = Asin(w*x)", {}, r"Write A\*sin"),
        ("y = a*sin(2πf*x)", {}, r"written π\*f"),
        ("y = a*sinn(x)", {}, "Did you mean sin"),
        ("y = a*x + b*presure", {"pressure": U}, "Did you mean pressure"),
        ("y = gamma*x + gamma(x)", {}, "both a name and a function"),
        ("y = x²/2m", {}, r"Write /\(2m\) .* or /2\*m"),
        ("y = t (s)/2m", {"t (s)": U}, r"Write /\(2m\)"),
    ],
)
def test_a_clash_or_a_likely_slip_is_refused(model, columns, message):
    with pytest.raises(ValueError, match=message):
        fit(model, {"x": U, "y": Y} | columns)


def test_bounds_make_any_name_a_parameter():
    found = fit("y = bx*x + c", {"x": U, "y": Y, "C": U}, {"bx": None, "c": (0, 9)})
    assert found == pytest.approx({"bx": 3, "c": 2})


def test_a_heading_is_typeset_as_text():
    assert to_latex(Formula(("^", ("name", "1/T_%"), 2.0), 0)) == r"\left(\text{1/T\_\%}\right)^{2}"
