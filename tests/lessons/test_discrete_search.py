import math
import re
from functools import partial
from itertools import product

import numpy as np
import pytest

import stochopt
from stochopt.lessons.lesson import resolve
from stochopt.problems.bits.items import as_setting, read_items
from stochopt.screen.kinds.bits import _items
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import found, outcomes, usually

preset = partial(methods.preset, "discrete_search")


def finals(lesson, runs=7):
    return np.array([each.fun for each in outcomes(lesson, runs)])


@pytest.mark.parametrize(
    ("title", "mended"),
    [
        ("Inertia that forgets", {"inertia": 1}),
        ("A bit lost for good", {"mutations": 1}),
        ("A formula as printed", {"join": "mended"}),
        ("Never quite sure", {"floor": 0.01}),
    ],
)
def test_onemax_is_only_solved_once_the_cause_is_gone(title, mended):
    assert not found(preset(title), 7).any()
    assert usually(found(preset(title, **mended), 7))


def test_the_lost_bits_are_faint_columns_and_the_printed_swarm_fades():
    last = preset("A bit lost for good", evals=400).record().frame(-1)
    assert not last["grid"].any(axis=0).all()
    assert preset("A formula as printed", evals=100).record().frame(-1)["grid"].mean() < 0.5


def test_most_blocks_of_a_trap_end_as_zeros():
    blocks = [each.x.reshape(5, 6).sum(axis=1) for each in outcomes(preset("Deception"), 10)]
    assert usually([(ones == 0).sum() >= 3 for ones in blocks])


def test_a_cold_walk_is_stuck_in_a_full_knapsack():
    lesson = preset("Too cold to unpack")
    cold, f = outcomes(lesson, 7), lesson.job.problem
    assert all(each.history[-1][0] < 200 for each in cold)
    assert (f.values(cold[0].x ^ np.eye(24, dtype=int)) < cold[0].fun).all()
    assert usually(finals(preset("Too cold to unpack", heat=1)) > [each.fun for each in cold])


def test_trips_need_reversals():
    tangled, mended = (finals(preset("Swaps alone", reversal=chance), 3) for chance in (0, 0.5))
    assert usually(mended < tangled / 2)
    lesson = preset("Untangling a trip")
    assert usually(finals(lesson, 4) < 1.1 * lesson.job.problem.f_opt)


def test_a_change_of_method_stays_on_the_problem_if_it_can():
    lesson = lesson_of("discrete_search", method="pso-swap")
    for method, function in (("sa", "circle"), ("ga", "knapsack")):
        changed = resolve(lesson.chapter, lesson.changed({"method": method}))
        assert changed.query["function"] == function


def test_the_figures_of_the_text():
    years = 2.0 ** np.array([57, 60, 100]) / 1e9 / (365.25 * 86400)
    assert years / [1, 1, 13.8e9] == pytest.approx([4.6, 37, 3000], rel=0.04)
    assert math.factorial(25) / 2 == pytest.approx(8e24, rel=0.04)
    assert 1 + math.exp(4) == pytest.approx(56, abs=0.5)
    assert stochopt.problem("knapsack").items.capacity == 117
    scores = stochopt.problem("trap", 4).values(np.array(list(product((0, 1), repeat=4))))
    assert scores.reshape(2, 8).mean(axis=1).tolist() == [1.5, 1.125]


def test_the_list_of_items_ticks_the_runs_packing_beside_the_optimum():
    rows = "".join(f"item number {k},{1 + 7 * k % 20},{1 + 11 * k % 19}\n" for k in range(60))
    function = as_setting(read_items(f"name,weight,value\n{rows}"))
    lesson = lesson_of("discrete_search", function=function, evals=100)
    *_, popover = _items(function, lesson)
    (table,), trace = popover.children, lesson.record()
    ticks = table.columns
    assert ticks["the run packs"] == trace.result.x.tolist() != ticks["the optimum packs"]
    packed = trace.result.packed
    named, more = re.search(r"\((.*) and (\d+) more\)", trace.frame(-1).sentence).groups()
    assert named.split(", ") == packed[: -int(more)] and len(named) > 250
