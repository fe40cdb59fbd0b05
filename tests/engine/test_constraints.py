import numpy as np
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint

import stochopt
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.problems.continuous.restrictions import read_constraints

BOX = [(-3, 3)] * 2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x + y <= 2", 1),
        ("x + y ≥ 2", 0),
        ("x <= 0; y >= 5", (1 + 3) / 2),
        ("x <= 0 and max(x, y) < 1, y = 2,5", (1 + 1 + 0.5) / 3),
        ("2 < x < 4", 1 / 2),
        ("y == 2.00005", 0),
        ("sqrt(-x) <= 1", np.inf),
    ],
)
def test_the_mean_violation_at_1_2(text, expected):
    with np.errstate(all="ignore"):
        violation = Constraints(tuple(read_constraints(text, 2))).violation(np.array([1.0, 2.0]))
    assert violation == pytest.approx(expected)


@pytest.mark.parametrize(
    "constraint",
    ["x + y >= 2", LinearConstraint([[1, 1]], 2), NonlinearConstraint(np.sum, 2, np.inf)],
)
@pytest.mark.parametrize("handling", ["barrier", "penalty"])
def test_every_form_of_constraint_leads_to_the_same_corner(constraint, handling):
    rules = {"constraints": constraint, "constraint_handling": handling}
    result = stochopt.minimize("x^2 + y^2", BOX, seed=1, **rules)
    assert result.success
    assert result.x == pytest.approx([1, 1], abs=0.01)
    assert result.x.sum() >= 2


@pytest.mark.parametrize("scale", [1, 1e6])
def test_a_curved_equality_at_any_scale(scale):
    rules = {"constraints": "x^2 + y^2 = 2", "constraint_handling": "penalty"}
    result = stochopt.minimize(f"{scale}(x + y)", BOX, "crs", seed=1, max_evals=10_000, **rules)
    assert result.violation == 0
    assert result.x == pytest.approx([-1, -1], abs=0.05)


@pytest.mark.parametrize("handling", ["barrier", "penalty"])
def test_an_empty_region_ends_long_before_the_budget(handling):
    rules = {"constraints": "x^2 + y^2 <= -1", "constraint_handling": handling}
    result = stochopt.minimize("sphere", method="blind", seed=1, max_evals=10**9, **rules)
    assert result.nfev < 10_000
    assert not result.success


def test_the_constrained_rosenbrock_has_its_optimum_on_both_walls():
    problem = stochopt.problem("rosenbrock-constrained")
    assert problem.constraints.violation(problem.x_opt) == 0
    assert problem.constraints.violation(np.array([1.01, 1.0])) > 0
    result = stochopt.minimize(problem, seed=1, options={"population": 40})
    assert problem.constraints.violation(result.x) == 0


def test_an_optimum_that_is_ruled_out_is_not_claimed():
    def ending(**rules):
        return stochopt.record("sphere", seed=1, **rules).frame(-1).title

    assert ending(constraints="x <= 1") == "Optimum found"
    assert ending(constraints="x >= 1") == ending(maximize=True, max_evals=50) == "Finished"


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"constraints": "x + y"}, "needs <=, >= or ="),
        ({"constraints": "x <= sinn(y)"}, "'sinn' at position 6"),
        ({"constraints": "x3 <= 1"}, "uses 3 coordinates"),
        ({"constraints": "x = y"}, "penalty"),
        ({"constraints": [len]}, "must be a formula"),
        ({"constraints": LinearConstraint([[1, 1, 1]], 2)}, "2 columns"),
        ({"constraint_handling": "penality"}, "Did you mean penalty"),
        ({"integrality": [1, 0, 1]}, "each of the 2"),
        ({"integrality": [0, 1], "bounds": [(0, 1), (0.2, 0.8)]}, "x2 has no whole number"),
    ],
)
def test_bad_rules_are_named(rules, message):
    with pytest.raises(ValueError, match=message):
        stochopt.minimize("x + y", **{"bounds": BOX, **rules})
