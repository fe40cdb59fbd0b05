from itertools import product

import numpy as np
import pandas as pd
import pytest

import stochopt
from stochopt.lab.run.watching import lesson_of as replay_of
from stochopt.lessons.snippet import snippet
from stochopt.problems.bits.exact import best_packing
from stochopt.problems.bits.items import as_setting, as_text, read_items
from tests.support.lab import experiment, rows_of
from tests.support.lessons import lesson_of

ITEMS = "name,weight,value\ntent,6,7\n{nfe} *x*,5,5\nrope,5,5.5\ncapacity,10\n"


def test_values_by_hand():
    assert stochopt.problem("onemax", 5)([1, 0, 1, 1, 0]) == 3
    trap = stochopt.problem("trap", 10)
    assert [trap([*block, 0, 0, 0, 0, 1, 1]) - 5 for block in np.tri(5, 4, -1)] == [3, 2, 1, 0, 4]
    assert trap(trap.x_opt) == trap.f_opt == 10
    bag = stochopt.problem("knapsack", items=ITEMS)
    assert [bag(x) for x in ([0, 0, 0], [1, 0, 0], [1, 1, 0], bag.x_opt)] == [0, 7, -1, 10.5]


@pytest.mark.parametrize("digits", [0, 1, 9])
def test_the_exact_packing_is_the_best_of_all(digits):
    every = np.array(list(product((0, 1), repeat=9)))
    for weights, values in (4 * np.random.default_rng(digits).random((30, 2, 9))).round(digits):
        best = best_packing(weights, values, 7.05)
        assert best @ weights <= 7.05
        assert best @ values == pytest.approx((every @ values)[every @ weights <= 7.05].max())


def test_rounding_does_not_overload_and_a_large_knapsack_claims_no_optimum():
    assert stochopt.problem("knapsack", items="weight,value\n.1,1\n.2,1\ncapacity,.3").f_opt == 2
    assert stochopt.problem("knapsack", 100_000).f_opt is None


def test_a_run_in_which_nothing_fits_is_no_success():
    problem = stochopt.problem("knapsack", 60, capacity=1)
    result = stochopt.minimize(problem, method="blind", seed=1, max_evals=50)
    assert not result.success and "too heavy" in result.message


@pytest.mark.parametrize(
    "text",
    [
        "Picnic\nCapacity: 5\n\nVěc;Cena (Kč);Hmotnost [kg]\n"
        "big tent;9;4\nstove;4;1,5\nCelkem;13;5,5",
        "value,weight,name\n9,4,big tent\n4,1.5,stove\n,5,capacity",
        "capacity = 5\nbig tent 4 9\nstove 1.5 4",
    ],
)
def test_tables_as_people_write_them(text):
    for items in (read_items(text), read_items(as_text(read_items(text)).encode("utf-16"))):
        assert (items.weights.tolist(), items.values.tolist()) == ([4, 1.5], [9, 4])
        assert (items.names, items.capacity) == (("big tent", "stove"), 5)


def test_what_is_assumed_is_said():
    with pytest.warns(UserWarning, match="half of the total weight: 2"):
        stochopt.problem(
            "knapsack", items=pd.DataFrame({"weight": [1.125, 2.875], "value": [1, 2]})
        )
    assert "read as weight, value" in read_items("1,2\n3,4\n", 1).reading.notes[0]
    assert "No use was made of 'count'" in read_items("name,w,v,count\na,1,2,3", 1).reading.notes[0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: read_items("name,weight,value\na,-1,2"),
            "Line 2: a weight or a value is negative",
        ),
        (lambda: read_items("name,weight,price,value\na,1,2,3"), "which column is the value"),
        (lambda: read_items("what,how,much\na,1,2"), "columns=.name,weight,value"),
        (lambda: read_items(ITEMS + "capacity,3"), "given once"),
        (lambda: stochopt.problem("knapsack", 5, items=ITEMS), "has 3 items"),
        (lambda: stochopt.bits(sum, 100_001), "at most 100,000"),
        (lambda: stochopt.record(stochopt.bits(sum, 1000), None, "sa"), "at most 5,000"),
        (lambda: stochopt.bits("x", 3), "must be a function"),
        (lambda: stochopt.minimize("onemax", method="ga", x0=[2] * 24), "x0 must be 24 bits"),
        (lambda: stochopt.minimize("onemax", method="ga", constraints="x1<1"), "on a box"),
        (lambda: lesson_of("discrete_search", dim=201), "at most 200 bits"),
        (lambda: lesson_of("discrete_search", dim=200, evals=3001), "at most 3,000"),
        (lambda: lesson_of("discrete_search", function="items=a.csv"), "command line only"),
        (lambda: lesson_of("genetic_algorithm", function="trap"), "does not show ga on 'trap'"),
    ],
)
def test_refusals_name_the_cause(call, cause, monkeypatch):
    monkeypatch.delenv("STOCHOPT_FILES", raising=False)
    with pytest.raises(ValueError, match=cause):
        call()


def test_own_items_travel_in_the_link_and_the_snippet_and_stay_text():
    lesson = lesson_of("discrete_search", function=as_setting(read_items(ITEMS)), evals=40)
    trace, names = lesson.record(), {}
    exec(snippet(lesson), names)
    assert names["trace"].to_csv() == trace.to_csv()
    assert "worth 10.5 ({nfe} *x*, rope)" in trace.frame(-1).sentence
    assert trace.frame(-1)["best_bag"][:, 0].tolist() == [0, 0, 40, 80]


def test_the_lab_sets_the_length_and_a_run_replays_in_this_chapter():
    planned = experiment(
        "functions=trap+dim=9+block=3&functions=onemax&functions=eight&contender=sa&runs=1&evals=30"
    )
    rows = {row.cell: row for row in rows_of(planned)}
    assert [key[2] for key in rows] == [9, 24, 8]
    for key, cell in planned.cells.items():
        lesson = replay_of(cell, 1)
        assert (lesson.chapter.slug, lesson.record().result.fun) == (
            "discrete_search",
            rows[key].fun,
        )
