from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from stochopt.lab.analysis import statistics
from stochopt.lab.analysis.summary import samples
from stochopt.lab.analysis.verdicts import judge
from stochopt.lab.run.runs import Row
from tests.support.lab import experiment, rows_of

# Tvrdík 2010, §3.1: Δ for R = 0.5, 0.6, 0.7, 0.8, 0.9 and 0.95.
COURSE = {
    10: [0.358, 0.350, 0.328, 0.286, 0.215, 0.156],
    25: [0.206, 0.202, 0.189, 0.165, 0.124, 0.090],
    50: [0.142, 0.139, 0.130, 0.114, 0.085, 0.062],
    100: [0.099, 0.097, 0.091, 0.079, 0.060, 0.043],
    200: [0.070, 0.068, 0.064, 0.056, 0.042, 0.030],
    500: [0.044, 0.043, 0.040, 0.035, 0.026, 0.019],
}


def made_up(*costs):
    """A contender for each list, in which a run's nfe_near is None if it failed."""
    names = [f"de population={10 + place}" for place in range(len(costs))]
    planned = experiment("functions=sphere&runs=999" + "".join(f"&contender={n}" for n in names))
    rows = [
        Row(
            name, "sphere", 2, run, 0, 0 if cost else 1, 1000, cost, "correct" if cost else "failed"
        )
        for name, own in zip(names, costs, strict=True)
        for run, cost in enumerate(own, 1)
    ]
    return samples(planned, rows)


def verdicts(*costs):
    return judge(made_up(*costs))["sphere", 2]


@pytest.mark.parametrize("runs", COURSE)
def test_the_courses_table_of_delta(runs):
    shares = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
    assert [round(statistics.half_width(share, runs), 3) for share in shares] == COURSE[runs]


def test_the_exact_interval_holds_at_the_ends():
    assert statistics.exact_interval(0, 10) == pytest.approx((0, 1 - 0.025**0.1))
    assert statistics.exact_interval(50, 50) == pytest.approx((0.025**0.02, 1))


def test_holm_by_hand():
    assert statistics.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])
    assert statistics.holm([0.01, 0.2], family=10) == pytest.approx([0.1, 1])


def test_the_summary_by_hand():
    (sample,) = made_up([100, 300, None, None])["sphere", 2]
    wanted = {"R": 50, "correct": 2, "failed": 2, "nfe": 1000, "nfe_sd": 0, "nfe_near": 200}
    wanted |= {"nfe_near_sd": 100 * 2**0.5, "Q": 2000, "Q_inv": 0.0005, "f_median": 0.5}
    assert {name: sample.record[name] for name in wanted} == pytest.approx(wanted)


def test_the_verdicts_are_scipys():
    slow, fast = list(range(200, 240)), [*range(180, 204), *[None] * 16]
    reliability, cost = verdicts(fast, slow)
    assert reliability.p == pytest.approx(stats.fisher_exact([[24, 16], [40, 0]]).pvalue)
    assert cost.p == pytest.approx(stats.mannwhitneyu(fast[:24], slow).pvalue)
    assert (cost.corrected, reliability.corrected) == pytest.approx((2 * cost.p, reliability.p))
    assert reliability.sentence == (
        "de population=11 is more reliable than de population=10: 100% against 60%."
    )
    assert cost.sentence.startswith("de population=10 reaches the optimum sooner")


def test_too_few_runs_are_told_from_no_difference():
    nine, six = [100] * 9 + [None], [100] * 6 + [None] * 4
    few = verdicts(nine, six)[0]
    assert few.sentence.startswith("Too few runs to tell")
    assert round(few.p, 2) == 0.30
    assert verdicts(nine * 10, six * 10)[0].p == pytest.approx(1e-6, rel=0.5)
    assert [each.finding for each in verdicts(nine * 20, nine * 20)] == ["alike", "alike"]
    assert [verdicts([9] * n, [9] * n)[1].finding for n in (4, 10)] == ["too few runs", "alike"]


def test_the_better_value_is_the_higher_where_peaks_are_sought():
    planned = experiment("functions=three-peaks&contender=de tol=10&contender=de&runs=12&evals=150")
    final = judge(samples(planned, rows_of(planned)))["three-peaks", 2][1]
    assert (final.measure, final.ahead.name, final.finding) == ("final", "de", "differ")


@pytest.mark.parametrize(("contenders", "experiments"), [(2, 150), (8, 40)])
def test_identical_contenders_are_separated_no_more_often_than_chance_allows(
    contenders, experiments
):
    planned = experiment(
        "functions=rastrigin&contender=de population=6&runs=200&evals=400&near=0.5"
    )
    ((whole,),) = samples(planned, rows_of(planned)).values()
    assert 0.2 < whole.reliability < 0.8
    rng, alarms = np.random.default_rng(0), 0
    for _ in range(experiments):
        hands = rng.permutation(200)[: 25 * contenders].reshape(contenders, -1)
        group = [replace(whole, rows=[whole.rows[run] for run in hand]) for hand in hands]
        alarms += any(each.finding == "differ" for each in judge({"task": group})["task"])
    assert stats.binomtest(alarms, experiments, 0.05, "greater").pvalue > 0.05
