"""Fresh runs agree with the published figures. The full tables are for `stochopt reproduce`."""

import pytest

from tests.support.published import misses

CELLS = [
    ("es11-vs-blind", "blind", 20, ["sphere", "schwefel"]),
    ("simple-d2", "de", 30, None),
    ("es11-vs-blind", "es11", 12, ["rosenbrock"]),
    ("es11-vs-blind", "es11", 10, ["sphere", "schwefel"]),
    ("simple-d2", "crs", 30, ["rastrigin", "rosenbrock"]),
    ("simple-d2", "es", 50, ["sphere", "rastrigin", "schwefel"]),
    ("simple-d10", "de", 10, ["sphere", "schwefel"]),
    ("pso-d2", "pso", 6, ["rosenbrock"]),
    ("soma-d2", "soma", 40, ["rastrigin", "ackley-shallow"]),
    ("adaptive-d10", "jde", 8, ["sphere"]),
    ("adaptive-d10", "b6e6rl", 8, ["sphere"]),
    ("adaptive-d10", "crs4hc", 5, ["sphere"]),
    ("crs-single", "crs-alternating", 10, ["sphere"]),
    ("crs-alternating", "crs-alternating", 20, ["sphere", "rosenbrock"]),
]


@pytest.mark.parametrize(("table", "method", "runs", "functions"), CELLS)
def test_the_published_figures_are_reproduced(table, method, runs, functions):
    assert misses(table, method, runs, functions) == []
