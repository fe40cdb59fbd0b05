import numpy as np
import pytest

import stochopt
from stochopt.lessons.chapters.landscapes import cuts, hidden
from stochopt.problems.continuous.landscape import landscapes


@pytest.mark.parametrize(
    "name", ["sphere", "rastrigin", "schwefel", "rosenbrock", "beale", "griewank"]
)
def test_the_cuts_line_up_just_where_a_function_is_called_separable(name):
    variables = cuts(stochopt.problem(name)).variables
    best = [variables[f"{role}_spot"][0] for role in ("first", "second", "third")]
    assert (np.ptp(np.abs(best)) < 1e-9) == landscapes()[name].separable


def test_the_hidden_optimum_is_the_lowest_point():
    for seed in range(3):
        problem = hidden(seed)
        assert stochopt.minimize(problem, method="blind", seed=1).fun > problem.f_opt
        assert np.abs(problem.x_opt).max() <= 5
