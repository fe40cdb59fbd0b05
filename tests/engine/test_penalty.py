"""A penalty leads to the same answer whatever the units of f and of the constraints."""

import pytest

import stochopt
from tests.support.frames import check_frames

BOX = [(-5, 5)] * 2
PENALTY = {"constraint_handling": "penalty", "seed": 1}
TOO_WEAK = {"constraints": "x + y >= 2", "x0": [0, 0], **PENALTY}


@pytest.mark.parametrize(
    ("method", "constraints"),
    [
        ("de", "0.001x + 0.001y >= 0.002"),
        ("sa", "0.001x + 0.001y >= 0.002"),
        ("nelder-mead", "1e-9x + 1e-9y >= 2e-9; 1000x <= 4000"),
        ("nelder-mead", "1e6x + 1e6y >= 2e6"),
        ("nelder-mead", "1e-6x + 1e-6y = 2e-6"),
    ],
)
def test_the_units_of_a_constraint_do_not_matter(method, constraints):
    budget = 10_000 if method == "sa" else None
    rules = {"constraints": constraints, "max_evals": budget, **PENALTY}
    result = stochopt.minimize("x^2 + y^2", BOX, method, **rules)
    assert result.success
    assert result.fun == pytest.approx(2, abs=0.01)


def test_a_curved_equality_in_large_units():
    rules = {"constraints": "1000x^2 + 1000y^2 = 2000", **PENALTY}
    result = stochopt.minimize("x + y", BOX, "crs", max_evals=5000, **rules)
    assert result.fun == pytest.approx(-2, abs=0.01)
    assert 1000 * result.x @ result.x == pytest.approx(2000, abs=1e-4)


def test_a_penalty_does_not_hide_that_f_is_tiny():
    result = stochopt.minimize("1e-9(x^2 + y^2)", BOX, "crs", constraints="x + y >= 2", **PENALTY)
    assert result.x == pytest.approx([1, 1], abs=0.02)


@pytest.mark.parametrize("method", ["nelder-mead", "cma-es", "scipy-nelder-mead"])
def test_a_weight_that_proves_too_weak_is_raised(method):
    trace = stochopt.record("1000(x^2 + y^2)", BOX, method, **TOO_WEAK)
    assert trace.result.success
    assert trace.result.fun == pytest.approx(2000, rel=1e-3)
    assert trace.result.nfev == stochopt.minimize("1000(x^2 + y^2)", BOX, method, **TOO_WEAK).nfev
    assert "A heavier penalty" in {shot.kind.title for shot in trace.shots}
    check_frames(trace, stride=97)


def test_with_no_budget_left_a_weak_weight_is_no_success():
    result = stochopt.minimize("1000(x^2 + y^2)", BOX, "sa", max_evals=1000, tol=None, **TOO_WEAK)
    assert not result.success
    assert "forbidden point did better" in result.message
