"""The genetic algorithm's k-point crossover, and its limit on generations."""

from collections import Counter

import pytest

import stochopt
from stochopt.engine import Dice
from stochopt.methods.ga.strips import cuts
from stochopt.methods.shared.variation import k_point

PROBLEMS = [("sphere", 40), (stochopt.problem("onemax", 8), 8)]


def test_every_set_of_k_different_cuts_is_as_likely():
    drawn = Counter(tuple(cuts(mask, 3)) for mask in k_point(Dice(1), 3000, 2, 3, 3))
    assert {len(places) for places in drawn} == {3} and len(drawn) == 10
    assert list(drawn.values()) == pytest.approx([300] * 10, abs=60)


def test_the_cuts_are_drawn_and_told():
    options = {"crossover": "k-point", "cuts": 5, "crossover_rate": 1}
    trace = stochopt.record("sphere", method="ga", seed=1, max_evals=22, options=options)
    frame = next(f for k in range(len(trace)) if (f := trace.frame(k)).kind.line == "cross")
    assert "every second piece between 5 cuts" in frame.sentence and len(frame["cut_lines"]) == 5


@pytest.mark.parametrize(("problem", "bits"), PROBLEMS)
def test_cuts_must_fit_and_generations_end_the_run(problem, bits):
    options = {"crossover": "k-point", "cuts": bits - 1, "generations": 3, "elite": 0}
    result = stochopt.minimize(problem, method="ga", seed=1, tol=None, options=options)
    assert (result.nit, result.nfev, result.message) == (3, 80, "The last generation is done.")
    with pytest.raises(ValueError, match=f"fewer than the chromosome's {bits} bits"):
        stochopt.minimize(problem, method="ga", options=options | {"cuts": bits})
