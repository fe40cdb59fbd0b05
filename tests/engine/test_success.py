"""Under `auto`, a success is a local minimum."""

import numpy as np
import pytest

import stochopt
from stochopt.engine.neighbours import Neighbours
from stochopt.engine.verdict import BETTER_NEARBY, EQUALLY_GOOD, ON_EDGE, UNCONFIRMED
from tests.support.battery import KINDS, attempt
from tests.support.methods import Spy

BOX = [(-5, 5)] * 2
WALKERS = ["nelder-mead", "cg", "pattern-search", "scipy-nelder-mead"]
T = np.arange(10)


def decay(p):
    return np.sum((p[0] * np.exp(p[1] * T) - 2e-6 * np.exp(-0.3 * T)) ** 2)


def noisy_bowl():
    rng = np.random.default_rng(0)
    return lambda x: x @ x + rng.standard_normal()


@pytest.mark.parametrize(
    ("fun", "bounds", "minimum"),
    [
        (decay, [(0, 1e-5), (-2, 2)], [2e-6, -0.3]),
        ("1e-9*((x-1)^2+(y-2)^2)+max(0,x-4)", BOX, [1, 2]),
        ("(x-1)^2+1e-9(y-2)^2", BOX, [1, 2]),
        ("easom", None, [np.pi, np.pi]),
    ],
)
def test_a_population_goes_on_until_it_has_gathered(fun, bounds, minimum):
    for seed in range(5):
        result = stochopt.minimize(fun, bounds, seed=seed)
        assert result.success and result.x == pytest.approx(minimum, rel=0.01)


@pytest.mark.parametrize("method", ["de", "crs", "nelder-mead"])
@pytest.mark.parametrize("fun", ["(x-1)^2+0y", "max(0,x^2+y^2-4)", "(x+2y-1)^2"])
def test_many_points_may_be_equally_good(method, fun):
    result = stochopt.minimize(fun, BOX, method, seed=1, x0=[4, 4])
    assert result.success and result.fun < 1e-6 and result.nfev < 20_000
    assert EQUALLY_GOOD in result.message


@pytest.mark.parametrize(
    ("fun", "bounds", "seed", "more", "minimum"),
    [
        (lambda x: np.abs(x - 1).max(), [(-5, 5)] * 5, 4, {}, 0),
        (
            lambda x: x @ x,
            [(-5, 5)] * 3,
            3,
            {"constraints": "x1+x2+x3>=3", "constraint_handling": "penalty"},
            3,
        ),
        ("(x1-1.2)^2+(x2-2.7)^2+(x3+3.1)^2", [(-20, 20)] * 3, 2, {"integrality": True}, 0.14),
    ],
)
def test_a_stalled_simplex_starts_again(fun, bounds, seed, more, minimum):
    def run(seed, tol):
        return stochopt.minimize(fun, bounds, "nelder-mead", seed=seed, tol=tol, **more)

    stalling = next(each for each in range(20) if run(each, 1e-6).fun > minimum + 0.1)
    for result in (run(each, "auto") for each in {seed, stalling}):
        assert result.success and result.fun == pytest.approx(minimum, abs=1e-4)


@pytest.mark.parametrize(
    ("method", "fun", "constraints", "seed"),
    [
        ("cg", "x^2+y^2+0*sqrt(x+y-2)", (), 1),
        ("pattern-search", "x^2+y^2+0*sqrt(x+y-2)", (), 1),
        ("cg", "x^2+y^2", "x+y>=2", 1),
        ("pattern-search", "x^2+y^2", "x+y>=2", 1),
        ("scipy-nelder-mead", "x^2+y^2", "x+y>=2", 4),
    ],
)
def test_a_stall_on_a_slanting_edge_is_left_behind(method, fun, constraints, seed):
    result = stochopt.minimize(fun, BOX, method, seed=seed, constraints=constraints)
    assert result.success and result.fun == pytest.approx(2, abs=2e-3)


@pytest.mark.parametrize("method", WALKERS[:3])
def test_with_a_number_an_end_on_an_edge_is_not_claimed(method):
    on_edge, clear = (
        stochopt.minimize("x^2+y^2", BOX, method, x0=[4, 3], constraints=rule, tol=1e-6)
        for rule in ("x+y>=2", "x+y>=-0.01")
    )
    assert not on_edge.success and ON_EDGE in on_edge.message
    assert clear.success


@pytest.mark.parametrize("tol", ["auto", 1e-9])
def test_the_steps_of_cg_follow_unlike_sides(tol):
    fun, bounds = "(x-0.0003)^2*1e6+((y-2e5)/1e6)^2", [(0, 1e-3), (0, 1e6)]
    result = stochopt.minimize(fun, bounds, "cg", seed=2, tol=tol)
    assert result.success and result.x == pytest.approx([3e-4, 2e5], rel=1e-4)


def test_the_steps_of_es11_follow_the_box_and_a_coarse_answer_is_no_success():
    def run(side, **options):
        bounds = [(-side, side)] * 2
        return stochopt.minimize("x^2+y^2", bounds, "es11", seed=1, max_evals=20_000, **options)

    small, huge = run(1, tol=None), run(1e9, tol=None)
    assert huge.x == pytest.approx(1e9 * small.x)
    assert not run(1e9).success
    adapted = run(1e9, options={"adapt": "one-fifth"})
    assert adapted.success and adapted.fun < 1e-6


@pytest.mark.parametrize("method", [*WALKERS, "de", "sa"])
def test_undeclared_noise_is_named(method):
    result = stochopt.minimize(noisy_bowl(), BOX, method, seed=1, max_evals=10_000)
    assert not result.success and "noisy=True" in result.message


def test_a_population_that_gathers_on_a_slope_has_failed():
    options = {"F": 0.1, "CR": 0.9}
    result = stochopt.minimize("rosenbrock", None, "de", seed=1, options=options)
    assert result.fun > 1e-3
    assert not result.success and BETTER_NEARBY in result.message


def test_a_spent_budget_is_a_success_only_if_the_answer_was_checked():
    def run(method, budget, tol="auto"):
        result = stochopt.minimize("sphere", None, method, seed=1, max_evals=budget, tol=tol)
        assert result.nfev == budget
        return result.success

    assert run("sa", 10_000) and run("ga-real", 10_000)
    assert not run("blind", 10_000) and not run("blind", 5) and not run("sa", 2000)
    assert run("blind", 5, tol=None)


def test_the_check_keeps_to_the_budget_the_box_and_the_barrier():
    def run(budget):
        spy = Spy(lambda x: x @ x)
        more = {"constraints": "x+y>=2", "x0": [4, 3], "max_evals": budget}
        return stochopt.minimize(spy, [(1.5, 5), (-5, 5)], "nelder-mead", **more), spy.points

    whole, points = run(2000)
    assert whole.success and whole.x == pytest.approx([1.5, 0.5], abs=1e-4)
    assert all(x >= 1.5 and x + y >= 2 for x, y in points)
    short, _ = run(whole.nfev - 3)
    assert short.nfev == whole.nfev - 3
    assert not short.success and UNCONFIRMED in short.message


def test_the_check_follows_the_run_and_is_shown():
    auto, usual = Spy(lambda x: x @ x), Spy(lambda x: x @ x)
    trace = stochopt.record(auto, BOX, "nelder-mead", seed=1)
    stochopt.minimize(usual, BOX, "nelder-mead", seed=1, tol=1e-6)
    assert np.array_equal(auto.points[: len(usual.points)], usual.points)
    titles = [trace.frame(index).title for index in (-3, -2)]
    assert titles == ["Check the answer", "No neighbour is better"]
    assert np.array_equal(trace.frame(-2)["neighbours"], auto.points[len(usual.points) + 1 :])


def test_in_many_dimensions_the_check_is_short():
    result = stochopt.minimize(lambda x: x @ x, [(-5, 5)] * 200, "cg", jac=lambda x: 2 * x, seed=1)
    assert result.success and result.nfev < 1000


def test_both_ends_of_a_very_faint_valley_are_tried():
    result, right = attempt("esss-dof", "valley", 5073)
    assert right or not result.success


def test_an_empty_list_of_optima_is_no_success():
    result = stochopt.minimize("x^2+y^2", BOX, "pso-species", seed=1, max_evals=200, tol=None)
    assert not len(result.xl) and not result.success


@pytest.mark.parametrize("method", ["de", "pso", "crs", "cma-es", "nelder-mead", "cg"])
def test_the_automatic_penalty_solves_an_equality(method):
    more = {"constraint_handling": "penalty", "seed": 1, "max_evals": 2000}
    line = stochopt.minimize("x^2+y^2", BOX, method, constraints="x+y=1", **more)
    assert line.fun == pytest.approx(0.5, abs=1e-5) and line.success
    circle = stochopt.minimize("x+y", BOX, method, constraints="x^2+y^2=2", **more)
    assert circle.fun == pytest.approx(-2, abs=1e-4)


@pytest.mark.parametrize("method", ["sa", "ga-real"])
def test_a_method_that_spends_its_budget_gets_a_heavier_penalty_in_time(method):
    more = {"constraints": "x+y>=2", "constraint_handling": "penalty", "x0": [0, 0], "seed": 1}
    lured, result = (
        stochopt.minimize("100(x^2+y^2)", BOX, method, max_evals=3000, tol=tol, **more)
        for tol in (None, "auto")
    )
    assert result.fun < 203 < lured.fun


@pytest.mark.parametrize(
    ("fun", "bounds"),
    [
        (lambda x: x @ x, [(-5, 5)] * 4),
        (lambda x: x @ x, [(-0.01, 5)] * 2),  # a wall cuts only the widest ring
        (lambda x: np.sqrt(abs(x - 1e6 - 0.3)).sum(), [(1e6, 1e6 + 1)] * 2),  # down to rounding
    ],
)
def test_the_shortcut_for_open_rings_changes_no_evaluation(fun, bounds, monkeypatch):
    def evaluated():
        seen = []
        stochopt.minimize(lambda x: seen.append(x.tolist()) or fun(x), bounds, "cg", seed=1)
        return seen

    with_shortcut = evaluated()
    monkeypatch.setattr(Neighbours, "is_open", lambda *_: False)
    assert evaluated() == with_shortcut


def test_a_gradient_of_zero_is_not_believed():
    result = stochopt.minimize(lambda x: x @ x, BOX, "cg", jac=np.zeros_like, x0=[4, 3])
    assert result.fun < 1e-3 or not result.success


def test_equalities_meet_walls_and_whole_numbers():
    more = {"constraint_handling": "penalty", "seed": 1}
    bounds = [(0, 1)] * 4
    mix = stochopt.minimize("3x1+x2+2x3+4x4", bounds, constraints="x1+x2+x3+x4=1.5", **more)
    assert mix.success and mix.x == pytest.approx([0, 1, 0.5, 0], abs=1e-4)
    whole = stochopt.minimize("x^2+y^2", BOX, constraints="x+y=2.4", integrality=[1, 0], **more)
    assert whole.success and whole.x == pytest.approx([1, 1.4])


@pytest.mark.parametrize("method", ["de", "cma-es", "nelder-mead", "pattern-search"])
def test_no_drawn_problem_gives_a_false_success(method):
    """`python -m benchmarks.success` does this at length, for every method."""
    for kind in KINDS:
        result, right = attempt(method, kind, seed=len(method))
        assert right or not result.success, kind
        assert result.success or kind != "bowl"


@pytest.mark.parametrize("method", ["hybrid", "ga"])
def test_a_budget_too_small_for_the_check_is_named(method):
    small, large = (
        stochopt.minimize("x^2 + y^2", [(-5, 5)] * 2, method, seed=1, max_evals=budget)
        for budget in (1000, 10_000)
    )
    assert not small.success and "too few to check" in small.message
    assert large.success and "too few" not in large.message
