"""The fit's search without bounds, and on the dips that are easy to miss."""

import numpy as np
import pandas as pd
import pytest
from numpy import exp, pi, sin

import stochopt
from benchmarks.fit_models import HALVES
from benchmarks.fits import outcome

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PEAK, WAVE = "y = a*exp(-(x-m)^2/(2*s^2)) + c", "y = A*sin(2*pi*x/P + p) + c"


def fit(model, x, y, bounds=None, seed=1, noise=0.01):
    y = y + np.random.default_rng(0).normal(0, noise, len(x))
    return stochopt.fit(model, pd.DataFrame({"x": x, "y": y}), bounds, seed=seed)


@pytest.mark.parametrize("model", HALVES["tuning"], ids=lambda model: model.name)
def test_ordinary_models_need_no_bounds(model):
    assert outcome(model, seed=2)["Reached"]


@pytest.mark.parametrize("bounds", [{"a": (0, np.inf)}, {"a": (None, 9), "b": None}, {"b": (0, 1)}])
def test_bounds_may_be_open_or_left_out(bounds):
    x = np.arange(9.0)
    result = fit("y = a*exp(-b*x)", x, 5 * exp(-0.4 * x), bounds)
    assert (result.parameters, result.notes) == (pytest.approx({"a": 5, "b": 0.4}, rel=0.01), [])


def test_a_half_open_bound_holds():
    x = np.arange(9.0)
    result = fit("y = a + b*x", x, 2 * x - 3, {"a": (0, np.inf)})
    assert (result.parameters["a"], result.on_bound) == (0, ["a"])
    assert result.parameters["b"] == pytest.approx(x @ (2 * x - 3) / (x @ x), rel=1e-3)


@pytest.mark.parametrize("rate", [0.02, np.log(2) / 2, -0.3])
def test_growth_over_calendar_years(rate):
    x = np.arange(2012.0, 2024)
    y = 40 * exp(rate * (x - 2012))
    by_year, shifted = fit("y = a*exp(b*x)", x, y), fit("y = a*exp(b*(x - 2012))", x, y)
    assert by_year.rss == pytest.approx(shifted.rss)
    assert by_year.parameters["b"] == pytest.approx(rate, rel=0.01)
    assert by_year.errors["b"] == pytest.approx(shifted.errors["b"], rel=1e-4)


@pytest.mark.parametrize("rate", [0.4, 1.2, -0.5])
def test_a_factor_that_no_float_can_hold_is_refused(rate):
    x = np.arange(2012.0, 2024)
    with pytest.raises(ValueError, match=r"for a float. .* \(x - 2012\)"):
        fit("y = a*exp(b*x)", x, 40 * exp(rate * (x - 2012)))


@pytest.mark.parametrize("seed", range(3))
def test_a_narrow_line_beside_a_broad_hump(seed):
    x = np.arange(0, 2001, 2.0)
    y = 25 * exp(-((x - 640) ** 2) / 8) + 3 * exp(-((x - 1400) ** 2) / (2 * 110**2)) + 3
    bounds = {"a": (0, 100), "m": (0, 2000), "s": (0, 500), "c": (0, 100)} if seed else None
    assert fit(PEAK, x, y, bounds, seed, 0.3).parameters["m"] == pytest.approx(640, abs=0.2)


@pytest.mark.parametrize("start", [0, 2_450_000])
@pytest.mark.parametrize("bounds", [None, {"P": (0, 100), "p": (0, 6.28)}, {"P": (0.1, 100)}])
def test_a_period_from_uneven_times(start, bounds):
    x = start + np.random.default_rng(1).uniform(0, 1000, 50)
    result = fit(WAVE, x, sin(2 * pi * x / 0.567 + 1), bounds, noise=0.3)
    assert result.parameters["P"] == pytest.approx(0.567, rel=1e-4)
    assert not any("Only one round" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(3))
def test_of_equal_fits_the_plainest_is_given(seed):
    x = np.arange(60) / 12
    wave = fit(WAVE, x.round(3), 2 * sin(2 * pi * x / 0.7 - 2.5) + 1, seed=seed)
    assert wave.parameters == pytest.approx({"A": 2, "P": 0.7, "p": -2.5, "c": 1}, rel=0.01)
    peak = fit(PEAK, x, exp(-2 * (x - 2) ** 2), seed=seed)
    assert (peak.parameters["s"], wave.notes, peak.notes) == (pytest.approx(0.5, rel=0.01), [], [])


def test_it_doubts_a_wave_in_noise_and_a_curve_that_the_data_stray_from():
    x = np.random.default_rng(1).uniform(0, 10, 40)
    assert any("could be chance" in note for note in fit(WAVE, x, 0 * x).notes)
    assert any("long runs" in note for note in fit("y = a*exp(b*x)", x, 3 + sin(x)).notes)
