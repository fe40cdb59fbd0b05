import numpy as np
import pytest

import stochopt
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.problems.continuous.relations import read_constraints


def admits(text, point, integers=None):
    constraints = Constraints(tuple(read_constraints(text, 2, integers)))
    return not constraints.violation(np.array(point, float))


@pytest.mark.parametrize(
    ("text", "message"),
    {
        "x>=1,2y>=4": "Write 'x>=1.2y>=4' or 'x>=1; 2y>=4'",
        "y<9; x>=0,2y>=4; x<9": "'x>=0,2y>=4' could be a decimal comma",
        "0<x<1,0<y<1": "decimal comma or separate constraints",
        "0<=x,y<=1": "Write '0<=x;y<=1' or '0<=x<=1; 0<=y<=1'",
        "x<=1,000": "thousands",
    }.items(),
)
def test_a_comma_with_two_readings_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        admits(text, [0, 0])


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("0,5 <= x <= 1,5", [1.4, 0], [1.6, 0]),
        ("1 <= 0,5x <= 2", [3, 0], [5, 0]),
        ("1 <= x + 0,5y <= 2", [0, 3], [0, 5]),
        ("x >= 1, 2y >= 4", [1, 2], [1, 1]),
        ("x >= y,2y >= 4", [2, 2], [2, 1]),
        ("x >= 1,5, y >= 2,5", [1.5, 2.5], [1.4, 2.5]),
        ("x >= 0, y <= 1", [5, -5], [5, 5]),
        ("x + y < 3", [1, 2], [1, 2.1]),
        ("floor(x) < 3", [2.9, 0], [3.5, 0]),
    ],
)
def test_what_has_one_reading(text, inside, outside):
    assert admits(text, inside)
    assert not admits(text, outside)


@pytest.mark.parametrize(
    ("text", "admitted"),
    {
        "x + y < 2": False, "2 > x + y": False, "x + y <= 2": True, "x + y < 2.01": True,
        "0.1x + 0.7y < 0.8": False, "0.1x + 0.2y <= 0.3": True, "0.1x + 0.2y - 0.3 <= 0": True,
        "1e14 + x <= 1e14": False, "1/(x - 1) <= 0": False,
    }.items(),
)  # fmt: skip
def test_a_tie_between_whole_numbers(text, admitted):
    with np.errstate(all="ignore"):
        assert admits(text, [1, 1], np.array([True, True])) == admitted


@pytest.mark.parametrize("handling", ["barrier", "penalty"])
def test_a_strict_sign_on_whole_numbers_leaves_the_limit_out(handling):
    rules = {"constraints": "x+y<3", "constraint_handling": handling, "integrality": True}
    result = stochopt.minimize("x+y", [(0, 5)] * 2, seed=1, max_evals=400, maximize=True, **rules)
    assert result.fun == 2
