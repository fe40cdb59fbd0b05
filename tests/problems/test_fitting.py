"""`stochopt.fit` and `stochopt fit`: the numbers, the doubts and the refusals."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

import stochopt
from benchmarks.nist import read_case
from stochopt.api import fitting
from stochopt.engine.showing.expression import BINARY, UNARY, evaluator
from stochopt.problems.fitting.slopes import linear_axes, with_slopes
from stochopt.problems.formula import parse
from tests.support.commands import status
from tests.support.published import data_folder

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
T = np.linspace(0.5, 10, 20)
DATA = pd.DataFrame(
    {"t": T, "y": 3 * (1 - np.exp(-0.4 * T)) + np.random.default_rng(1).normal(0, 0.05, 20)}
)
MODEL, BOUNDS = "y = a*(1 - exp(-b*t))", {"a": (0, 10), "b": (0, 5)}


def fit(model=MODEL, data=DATA, bounds=BOUNDS, **more):
    return stochopt.fit(model, data, bounds, seed=1, **more)


@pytest.mark.parametrize("method", ["de", "nelder-mead"])
def test_it_agrees_with_curve_fit_from_a_good_start(method):
    best, covariance = curve_fit(lambda t, a, b: a * (1 - np.exp(-b * t)), T, DATA.y, (3, 0.4))
    result = fit(method=method)
    assert [*result.parameters.values()] == pytest.approx(best, rel=1e-6)
    assert [*result.errors.values()] == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-4)
    assert (result.rows, result.notes) == (20, [])


@pytest.mark.parametrize("bounded", [True, False])
@pytest.mark.parametrize(("across", "up"), [(1e9, 1e-9), (1e-9, 1e9), (1e-9, 1e-9)])
def test_units_change_nothing(across, up, bounded):
    plain, units = fit(bounds={"a": (0, 10), "b": (0, 5)}), {"a": up, "b": 1 / across}
    bounds = {"a": (0, 10 * up), "b": (0, 5 / across)} if bounded else None
    scaled = fit(data=DATA * [across, up], bounds=bounds)
    for name, unit in units.items():
        assert scaled.parameters[name] / unit == pytest.approx(plain.parameters[name], rel=1e-7)
        assert scaled.errors[name] / unit == pytest.approx(plain.errors[name], rel=1e-6)
    assert (scaled.rss / up**2, scaled.notes) == (pytest.approx(plain.rss), [])


@pytest.mark.parametrize("unit", [1, 1e-9])
def test_it_says_when_a_parameter_ends_on_a_bound(unit):
    with pytest.warns(UserWarning, match="a ends on its upper bound"):
        result = fit(data=DATA * [1, unit], bounds={"a": (0, 2.5 * unit), "b": (0, 5)})
    assert (result.on_bound, result.parameters["a"]) == (["a"], 2.5 * unit)


def test_a_small_value_in_wide_bounds_is_not_on_one():
    result = fit(bounds={"a": (0, 1e9), "b": (0, 1e6)})
    assert (result.on_bound, result.parameters) == ([], pytest.approx(fit().parameters))


@pytest.mark.parametrize(
    ("model", "undetermined"),
    [
        ("y = a*c*(1 - exp(-b*t))", ["a", "c"]),
        ("y = a*(1 - exp(-b*t)) + 0*c", ["c"]),
        ("y = a*(1 - exp(-b*t)) + c*t/1e5", ["c"]),
    ],
)
def test_it_says_what_the_data_do_not_determine(model, undetermined):
    with pytest.warns(UserWarning, match="Not determined by the data"):
        result = fit(model, bounds=BOUNDS | {"c": (0.5, 2)})
    assert result.undetermined == undetermined and result.errors["b"] < 0.02


def test_a_twin_is_noticed_and_equal_bounds_fix_a_parameter():
    result = fit("y = a*(1 - exp(-b^2*t))", bounds={"a": (3, 3), "b": (-1, 1)})
    assert (result.parameters["a"], result.errors["a"]) == (3, 0)
    assert result.notes[0].startswith("Not unique")


def test_a_large_table_is_searched_on_a_sample_and_fitted_whole(monkeypatch):
    whole = fit()
    monkeypatch.setattr(fitting, "_MOST_SEARCHED", 8)
    result = fit()
    assert result.parameters == pytest.approx(whole.parameters)
    assert ["a sample of 8 rows" in note for note in result.notes] == [True]


def test_names_are_the_users_own():
    data = pd.DataFrame({"T (K)": T, "t": T**2, "max": np.cos(T)})
    data["Δ rate [1/s]"] = np.exp(2 * T - 0.1 * data.t + 3 * data["max"] + np.pi)
    bounds = dict.fromkeys(("c0", "τ", "e"), (-5, 20))
    result = fit("ln(Δ_rate) = c₀ T - t/τ + e*max + pi", data, bounds)
    assert result.parameters == pytest.approx({"c0": 2, "τ": 10, "e": 3})


@pytest.mark.parametrize(
    ("model", "bounds", "message"),
    [
        ("y = a*x + b", BOUNDS, "right side uses no column. The columns are: t, y"),
        ("y = a + bt", BOUNDS, r"A product is written b\*t"),
        ("y = a + b*t + e", BOUNDS, "needs no error term"),
        ("a + b*t", BOUNDS, "no left side"),
        ("a = b*t", BOUNDS, "The left side must be a column"),
        ("y = a*t", BOUNDS, "'b' has bounds, but is not in the model"),
        ("ln(y - 2) = a + b*t", BOUNDS, "Line 1: the left side is undefined"),
        ("y = a*ln(-b - t)", BOUNDS, "At every point tried"),
        (MODEL, BOUNDS | {"t": (0, 1)}, "'t' heads a column"),
        (MODEL, BOUNDS | {"b": (1, 0)}, "'b', 1 and 0, are reversed"),
        (MODEL, BOUNDS | {"b": (np.inf, np.inf)}, "or -inf below and inf above"),
        (MODEL, [(0, 1), (0, 1)], "must be a dictionary"),
        (
            "y = " + "+".join(f"p{k}" for k in range(31)),
            {f"p{k}": (0, 1) for k in range(31)},
            "31 parameters; the limit here is 30",
        ),
    ],
)
def test_refusals(model, bounds, message):
    with pytest.raises(ValueError, match=message):
        fit(model, bounds=bounds, method="blind")


def test_slopes_agree_with_differences():
    formulas = [f"{name}(x/2 + y/9 + {name == 'acosh':d})" for name in UNARY if name != "neg"]
    formulas += [f"{name}(x, y)" for name in BINARY if name.isalnum()] + ["-x^y/x/(1 + y)*y"]
    for formula in formulas:
        tree, x = parse(formula).tree, np.array([0.7, 0.3])
        f, (_, slopes) = evaluator(tree), with_slopes(tree, x, (0, 1))
        expected = [(f(x + step) - f(x - step)) / 2e-6 for step in 1e-6 * np.eye(2)]
        assert [slopes[0], slopes[1]] == pytest.approx(expected, abs=1e-7), formula
    assert linear_axes(parse("x1*x2 - x3/x4 + sin(x5) + 2x6").tree, 6) == [0, 2, 5]


def test_the_command(tmp_path, capsys):
    file = tmp_path / "data.csv.gz"
    DATA.assign(y=DATA.y.where(T > 1)).to_csv(file, sep=";", decimal=",")
    line = ["fit", file, MODEL, "--bounds", "a=0:10", "--bounds", "b=-1:1,5", "--seed", 1]
    assert status([*line, "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["parameters"] == pytest.approx(fit(data=DATA[2:]).parameters)
    assert err.startswith("stochopt: Read lines 2-21: t, y; split at semicolons, decimal commas.")
    assert err.endswith("stochopt: Skipped 2 incomplete rows.\n")
    assert status(line) == 0 and " ± " in capsys.readouterr().out
    for bounds in ([], ["--bounds", "a=0:, b=-inf:∞"]):
        assert status([*line[:3], *bounds, "--json"]) == 0
        found = json.loads(capsys.readouterr().out)["parameters"]
        assert found == pytest.approx(json.loads(out)["parameters"], rel=1e-6)


@pytest.mark.parametrize("name", ["Eckerle4", "ENSO"])
def test_certified_values(name):
    file = data_folder() / "nist" / f"{name}.dat"
    case = read_case(file)
    result = fit(case.model, file, case.bounds)
    assert result.rss == pytest.approx(case.rss, rel=1e-9)
    assert [*result.errors.values()] == pytest.approx(case.errors, rel=1e-5)
