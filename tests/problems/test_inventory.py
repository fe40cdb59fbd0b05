import json

import numpy as np
import pytest

import stochopt
from stochopt import cli
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.watching import lesson_of
from stochopt.problems.noise.inventory import simulate
from tests.support.lab import experiment, groups_of, rows_of

SHOP = stochopt.problem("inventory")


def test_the_simulation_is_the_shop_that_the_text_describes():
    s, Q, luck = 30.0, 25.0, np.random.default_rng(0).random(65)
    stock, due, cost, nights = s + Q * (1 - luck[0]), {}, 0, []
    for day, demand in enumerate(-10 * np.log(1 - luck[1:])):
        stock += due.pop(day, 0) - demand
        lots = 0
        while stock + sum(due.values()) + lots * Q <= s:
            lots += 1
        due[day + 4] = lots * Q
        if day >= 4:
            cost += 40 * lots + (0.2 * stock if stock > 0 else -2 * stock)
            nights.append(stock)
    simulated = simulate(s, Q, luck)
    assert simulated[0] == pytest.approx(cost / 60) and simulated[1] == pytest.approx(nights)


@pytest.mark.parametrize("point", [(41, 81), (0, 10), (10, 150), (140, 20.5)])
def test_the_landscape_is_the_mean_of_even_a_short_simulation(point):
    costs, _ = simulate(*point, np.random.default_rng(1).random((20_000, 15)))
    assert abs(costs.mean() - SHOP(point)) < 3.5 * costs.std() / len(costs) ** 0.5


def test_the_optimum():
    nodes = np.reshape(np.meshgrid(*np.linspace(*np.transpose(SHOP.bounds), 151).T), (2, -1))
    around = SHOP.x_opt[:, None] + 1e-3 * np.hstack([np.eye(2), -np.eye(2)])
    assert SHOP(SHOP.x_opt) == pytest.approx(SHOP.f_opt, abs=1e-12)
    assert SHOP(np.hstack([nodes, around])).min() > SHOP.f_opt


def test_a_rule_that_makes_no_sense_has_no_value():
    assert np.isnan([SHOP([-1, 50]), SHOP([40, 0]), SHOP([40, -5])]).all()
    result = stochopt.minimize(SHOP, [(-50, 50), (-50, 50)], seed=1, max_evals=200)
    assert (result.x > 0).all() and np.isfinite(result.fun)


def test_common_numbers_steady_a_comparison_and_spare_the_estimate():
    def gaps(common):
        shop = stochopt.problem("inventory", common=common)
        return [np.ptp(shop.begin(k).values(np.array([[40.0, 80], [45, 80]]))) for k in range(50)]

    assert np.std(gaps(True)) < np.std(gaps(False)) / 3
    shop = stochopt.problem("inventory", common=True)
    assert stochopt.minimize(shop, seed=1, max_evals=100).fun_error > 0.1


def test_the_stock_that_is_drawn_is_that_of_the_trial():
    trace = stochopt.record(SHOP, method="de", seed=1, max_evals=60)
    for frame in map(trace.frame, range(0, len(trace), 9)):
        stock = frame["stock"][:, 1]
        lots = (frame["f_trial"] * 60 - np.maximum(0.2 * stock, -2 * stock).sum()) / 40
        assert abs(lots - lots.round()) < 0.2 and frame["reorder_level"] == frame["trial"][0]
    names = {each.name for each in trace.figure().data}
    assert {"best seen", "true there", "long-run mean of the answer"} <= names


def test_the_lab_judges_the_truth_and_replays_a_run():
    planned = experiment(
        "functions=sphere+noise=1&functions=inventory+common=true"
        "&contender=de+repeats=2&runs=2&evals=100&shift=true"
    )
    rows = rows_of(planned)
    assert from_csv(to_csv(planned, rows).encode()).rows == rows
    for (sample,) in groups_of(planned).values():
        lesson = lesson_of(sample.cell, 2)
        result = lesson.record().result
        assert (lesson.chapter.slug, result.fun) == ("noise", sample.rows[1].fun)
        assert sample.finals[1] == lesson.job.problem(result.x) != result.fun
        assert sample.rows[1].curve[-1] == pytest.approx(sample.finals[1], 1e-4)


def test_the_command(capsys):
    with pytest.raises(SystemExit):
        cli.main(
            [
                "run",
                "spsa",
                "sphere",
                "--noise",
                "1",
                "--set",
                "repeats=2",
                "--evals",
                "300",
                "--seed",
                "1",
                "--json",
            ]
        )
    result = json.loads(capsys.readouterr().out)
    assert abs(result["fun"] - result["fun_true"]) < 3 * result["fun_error"] < 0.6
