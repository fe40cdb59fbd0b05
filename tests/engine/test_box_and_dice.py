from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

from stochopt.engine import Box, Dice


@pytest.mark.parametrize(("x", "mirrored"), [(6, 4), (-7, -3), (16, -4), (25, 5), (-15.5, 4.5)])
def test_mirroring_by_hand(x, mirrored):
    assert Box([(-5, 5)] * 2).mirror(np.array([x, 0.1])).tolist() == [mirrored, 0.1]


@given(st.floats(), st.floats(-1e9, 1e9), st.floats(1e-3, 1e9))
def test_anything_is_admitted_inside(x, low, width):
    with np.errstate(all="ignore"):
        box = Box([(low, low + width)])
        admitted = box.admit(np.array([x]))
        assert admitted == box.admit(np.array([[x]]))[0]
    assert low <= admitted[0] <= low + width


def test_a_point_of_many_coordinates_is_admitted_as_one_of_few_is():
    few, many = Box([(-5, 5)] * 5), Box([(-5, 5)] * 1000)
    point = np.array([0.1, 6.3, -27.7, np.inf, np.nan])
    with np.errstate(invalid="ignore"):
        assert many.admit(np.tile(point, 200)).tolist() == few.admit(point).tolist() * 200
    assert many.admit(inside := np.zeros(1000)) is inside


def test_a_larger_population_starts_with_the_same_members():
    box = Box([(0, 1)] * 2)
    assert np.array_equal(box.first_population(Dice(3), 30)[:20], box.first_population(Dice(3), 20))


@pytest.mark.parametrize("n", [3, 5, 10])
def test_every_ordered_sample_is_equally_likely(n):
    dice = Dice(0)
    counts = Counter(tuple(dice.distinct(n, 3).tolist()) for _ in range(20_000))
    assert len(counts) == n * (n - 1) * (n - 2)
    assert all(len(set(sample)) == 3 for sample in counts)
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_others_are_distinct_fair_and_never_oneself():
    dice = Dice(0)
    tables = np.array([dice.others(5, 3) for _ in range(3000)])
    for member in range(5):
        counts = Counter(map(tuple, tables[:, :, member].tolist()))
        assert len(counts) == 4 * 3 * 2
        assert all(len({*sample, member}) == 4 for sample in counts)
        assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize("shape", [(3,), (4, 3)])
def test_each_axis_has_walls_of_its_own(shape):
    box = Box([(0, 1), (-5, 5), (2, 3)])
    inside = np.broadcast_to([0.5, 4, 2.5], shape).copy()
    assert box.admit(inside) is inside
    assert np.all(box.admit(np.full(shape, 1.25)) == [0.75, 1.25, 2.75])
