import pytest

import stochopt
from stochopt.methods import registry
from tests.support.methods import ON_A_BOX

COUNTS = [
    (m, name)
    for m in ON_A_BOX
    for name, spec in registry()[m].options.specs().items()
    if spec.members
]


def refusal(method, name, size):
    try:
        stochopt.minimize("sphere", method=method, seed=1, max_evals=60, options={name: size})
    except ValueError as error:
        return str(error)


@pytest.mark.parametrize(("method", "name"), COUNTS)
def test_too_few_members_names_the_minimum(method, name):
    refusals = [refusal(method, name, size) for size in (-1, 0, 1, 2, 3)]
    assert refusals[0]
    assert all("at least" in each for each in refusals if each)


def test_every_population_is_counted_as_members():
    sized = {(m, "population") for m in ON_A_BOX if "population" in registry()[m].options.specs()}
    assert sized and sized <= set(COUNTS)
