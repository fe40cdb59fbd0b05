"""No run claims a success that it has not reached."""

import numpy as np
import pytest
from scipy import optimize

import stochopt
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.runs import make_run
from stochopt.methods import registry

BOX = [(-5, 5)] * 2
TESTED = [name for name, method in registry().items() if method.converged]
FAMILIES = ["de", "crs", "es", "pso", "cma-es", "nelder-mead", "pattern-search", "cg"]


def well(x):
    return -np.exp(-((x[0] - 3) ** 2) - (x[1] - 3) ** 2)


def tiny(x):
    return 1e-9 * ((x[0] - 1) ** 2 + (x[1] - 1) ** 2)


def disc(x):
    return 1e6 if x @ x > 1 else (x[0] - 0.2) ** 2 + x[1] ** 2


@pytest.mark.parametrize("method", FAMILIES)
def test_a_narrow_well_is_found(method):
    result = stochopt.minimize(well, [(-20, 20)] * 2, method, seed=1)
    assert result.success
    assert result.x == pytest.approx([3, 3], abs=0.01)


def test_a_number_keeps_the_absolute_rule():
    result = stochopt.minimize(well, [(-20, 20)] * 2, "de", seed=1, tol=1e-6)
    assert (result.success, result.nfev) == (True, 20)


@pytest.mark.parametrize("method", TESTED)
def test_tiny_values_fool_no_method(method):
    result = stochopt.minimize(tiny, BOX, method, seed=1, max_evals=2000)
    assert result.x == pytest.approx([1, 1], abs=0.02 if result.success else 0.2)


def test_tiny_values_do_not_cut_short_the_descents_before_a_restart():
    trace = stochopt.record("1e-9((x-1)^2+(y-1)^2)", BOX, "cg", seed=1, options={"restarts": 2})
    assert trace.frame(-1)["ends"] == pytest.approx(np.ones((2, 2)), abs=1e-3)


@pytest.mark.parametrize("method", ["de", "crs", "es", "pso"])
def test_a_population_leaves_a_plateau(method):
    for seed in range(2):
        result = stochopt.minimize(disc, BOX, method, seed=seed)
        assert result.success
        assert result.x == pytest.approx([0.2, 0], abs=0.01)


@pytest.mark.parametrize("method", [*FAMILIES, "blind", "sa", "scipy-de"])
def test_a_run_that_saw_only_a_plateau_says_so(method):
    trace = stochopt.record("3", BOX, method, seed=1, max_evals=200)
    assert not trace.result.success
    assert "plateau" in trace.result.message
    assert "Converged" not in trace.result.message
    assert trace.frame(-1).title == "Only a plateau"


@pytest.mark.parametrize("method", FAMILIES)
def test_an_ordinary_run_is_that_of_the_usual_number_and_a_short_check(method):
    auto, usual = (
        stochopt.minimize("sphere", None, method, seed=1, tol=tol) for tol in ("auto", 1e-6)
    )
    assert (auto.nit, auto.fun, auto.message) == (usual.nit, usual.fun, usual.message)
    assert 0 < auto.nfev - usual.nfev < 50


@pytest.mark.parametrize("method", ["de", "nelder-mead", "direct", "dual-annealing"])
def test_a_scipy_solver_that_the_budget_ends_has_not_succeeded(method):
    assert not stochopt.minimize(
        "rosenbrock", None, f"scipy-{method}", seed=1, max_evals=50
    ).success


@pytest.mark.parametrize("budget", [30, 1000])
def test_scipys_own_verdict_is_passed_on(budget):
    start, limit = [-1, 2], {"maxfev": budget}
    theirs = optimize.minimize(optimize.rosen, start, (), "Nelder-Mead", bounds=BOX, options=limit)
    ours = stochopt.minimize(optimize.rosen, BOX, "scipy-nelder-mead", x0=start, max_evals=budget)
    assert ours.success == theirs.success == (budget == 1000)
    assert theirs.message in ours.message


@pytest.mark.parametrize("budget", [2000, 2001])
def test_a_schedule_that_fills_the_budget_has_not_stopped_by_itself(budget):
    (cell,) = from_link(f"lab?functions=sphere&contender=sa&evals={budget}").cells.values()
    assert make_run(cell, 1).outcome == "slow"


def test_dual_annealing_reports_its_iterations():
    whole, short = (
        stochopt.minimize("sphere", None, "scipy-dual-annealing", seed=1, max_evals=budget)
        for budget in (5000, 500)
    )
    assert whole.nit == 1000
    assert short.nfev == 500 and 100 < short.nit < 125  # an iteration makes 2·d jumps
