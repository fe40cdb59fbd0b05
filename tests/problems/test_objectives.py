"""Problems with several objectives: posing them, their front and its hypervolume."""

import csv
import io
import json

import moocore
import numpy as np
import pytest

import stochopt
from stochopt.engine.driver import run
from stochopt.lab.analysis.summary import samples
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.watching import lesson_of as replay
from stochopt.lessons.snippet import snippet
from stochopt.problems.catalogue import kind_of
from stochopt.problems.objectives.builtin import BUILT_INS
from stochopt.problems.objectives.gauge import Gauge
from stochopt.replay.export.evaluations import front_csv
from tests.support.commands import status
from tests.support.lab import experiment, rows_of
from tests.support.lessons import lesson_of

BOWLS, SQUARE = "x^2 + y^2; (x-2)^2 + y^2", [(-1, 3), (-2, 2)]
RIGHT_ONES = "(?=.*nsga2)(?=.*mopso)(?=.*vepso)(?=.*pso-dynamic-neighbours)"


def solve(fun=BOWLS, bounds=SQUARE, method="nsga2", call=stochopt.minimize, **given):
    usual = {"seed": 1, "max_evals": 200, "options": {"population": 10}}
    return call(fun, bounds, method, **usual | given)


@pytest.mark.parametrize("name", BUILT_INS)
def test_a_built_in_is_its_formulas(name):
    problem = stochopt.problem(name)
    x = np.random.default_rng(0).uniform(*problem.bounds[0], (2, 20))
    typed = stochopt.problem(BUILT_INS[name].formulas, bounds=problem.bounds)
    assert np.allclose(problem(x), typed(x)) and np.allclose(problem(x[:, 0]), typed(x)[:, 0])


def test_published_values_and_fronts():
    assert stochopt.problem("zdt1", 30)([0.25] + [1 / 3] * 29) == pytest.approx([0.25, 3])
    assert stochopt.problem("kursawe", 3)([0, 0, 0]) == pytest.approx([-20, 0])
    assert stochopt.problem("fonseca", 4)([0.5] * 4) == pytest.approx([0, 1 - np.exp(-4)])
    for name, area in (("zdt1", 0.21 + 2 / 3), ("zdt2", 0.21 + 1 / 3)):
        problem = stochopt.problem(name)
        assert problem.gauge.hypervolume(problem.true_front()) == pytest.approx(area, rel=1e-4)
    assert len(stochopt.problem("zdt3").scenery().variables["true_front"]) == 5


def test_the_reference_is_the_same_for_all_and_gives_the_hypervolume():
    for result in solve(), solve(method="mopso", seed=2), solve(max_evals=3000):
        assert result.reference.tolist() == [4.4, 4.4]
        assert result.hypervolume == pytest.approx(moocore.hypervolume(result.fun, ref=4.4))
    assert solve("zdt2", None).reference.tolist() == [1.1, 1.1]
    assert solve("zdt2", None, constraints="y >= 0.5").hypervolume > 0
    assert "hypervolume" not in solve(lambda x: x)


def test_five_objectives_get_a_close_estimate():
    values = np.random.default_rng(0).dirichlet(np.ones(5), 100)
    estimate = Gauge(np.zeros(5), np.ones(5)).hypervolume(values)
    assert estimate == pytest.approx(moocore.hypervolume(values, ref=1), rel=0.01)


def test_a_large_front_is_thinned_in_the_picture_alone():
    trace = solve("x; -x", call=stochopt.record, method="vepso", max_evals=330)
    assert str(trace.result) == str(solve("x; -x", method="vepso", max_evals=330))
    last = trace.frame(-1)
    assert len(last["front"]) == 200 < len(trace.result.fun) == last["front_size"]
    assert np.array_equal(last["front"][[0, -1]], trace.result.fun[[0, -1]])
    curve = last["hypervolume~999"]
    assert np.diff(curve).min() > -1e-12 and curve[-1] == trace.result.hypervolume


def test_every_way_of_posing_gives_the_same_run():
    def bowls(x, gap=2):
        return np.array([x[0] ** 2 + x[1] ** 2, (x[0] - gap) ** 2 + x[1] ** 2])

    expected = solve()
    turned = solve("-x^2 - y^2; -(x-2)^2 - y^2", maximize=True)
    assert np.allclose(turned.fun, -expected.fun) and turned.reference.tolist() == [-4.4, -4.4]
    for result in solve(bowls, args=(2,)), solve(bowls, vectorized=True), turned:
        assert np.array_equal(result.x, expected.x)


def test_whole_numbers_fixed_coordinates_and_callbacks():
    assert solve(integrality=True).x.tolist() == [[0, 0], [1, 0], [2, 0]]
    assert set(solve(bounds=[(-1, 3), (1, 1)]).x[:, 1]) == {1}
    assert solve(callback=lambda xk: xk.ndim == 2).nit == 1


def test_debs_rule_finds_a_region_that_a_barrier_misses():
    small = {"constraints": "(x-1)^2 + (y-1)^2 <= 0.001", "max_evals": 400}
    assert solve(**small, constraint_handling="feasible-first").success
    lost = solve(**small)
    assert not lost.success and "No feasible point" in lost.message and lost.violation > 0


def test_a_semicolon_in_brackets_is_no_second_objective():
    assert kind_of("max(x; y)").name == "box"
    assert stochopt.problem("max(x; y); x;", bounds=SQUARE)([1, 2]).tolist() == [2, 1]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"method": "de"}, RIGHT_ONES),
        ({"method": "de", "fun": lambda x: x}, RIGHT_ONES),
        ({"method": "de", "fun": lambda x: x, "vectorized": True}, RIGHT_ONES),
        ({"fun": "x^2"}, "only one. Choose from: .*crs"),
        ({"fun": lambda x: x[0]}, "returned one. For one, choose from: .*crs"),
        ({"fun": lambda x: x[0], "vectorized": True}, "returned one"),
        ({"fun": lambda x: x.T, "vectorized": True}, r"shape \(m, 10\)"),
        ({"fun": lambda x: [1, None]}, "a vector of numbers"),
        ({"fun": lambda x: [1] * (2 + (x[0] > 1))}, "values, then"),
        ({"fun": lambda x: range(6)}, "at most 5 objectives, not 6"),
        ({"fun": "x;" * 6}, "at most 5 objectives, not 6"),
        ({"fun": "x; y +"}, "In objective 2: Something is missing"),
        ({"fun": "x1; x3"}, "uses 3 coordinates"),
        ({"fun": "zdt1", "bounds": [(0, 1)]}, "dimension of zdt1"),
        ({"bounds": [(1, 1)] * 2}, "fix every coordinate"),
        (
            {"constraints": "x > 1", "constraint_handling": "penalty", "penalty_weight": 1},
            "no weight",
        ),
    ],
)
def test_refusals(given, message):
    with pytest.raises(ValueError, match=message):
        solve(**given)


def test_a_lesson_has_two_objectives():
    with pytest.raises(ValueError, match="2 objectives, not 3"):
        lesson_of("several_objectives", function="x; y; 1")


def test_the_command(capsys):
    command = ["run", "nsga2", BOWLS, "--evals", 2000, "--seed", 1]
    assert status([*command, "--json"]) == 0
    output = capsys.readouterr()
    assert "lies in -5:5" in output.err
    assert np.shape((result := json.loads(output.out))["x"]) == np.shape(result["fun"])
    assert status(command) == 0
    assert f"{len(result['x'])}, of which 11 are shown" in capsys.readouterr().out


def test_the_exports():
    lesson = lesson_of("several_objectives", evals=40, constraints="x >= 0", handling="penalty")
    trace, names = lesson.record(), {}
    headings, *rows = csv.reader(io.StringIO(front_csv(lesson.job.problem, run(lesson.job))))
    assert headings == ["x1", "x2", "f1", "f2"]
    assert np.array_equal(np.array(rows, float), np.hstack([trace.result.x, trace.result.fun]))
    for row in csv.DictReader(io.StringIO(trace.to_csv())):
        x, y = float(row["x1"]), float(row["x2"])
        assert row["f1"] == "" if x < 0 else float(row["f1"]) == pytest.approx(x * x + y * y)
    exec(snippet(lesson), names)
    assert str(names["trace"].result) == str(trace.result)
    figure = trace.figure()
    assert figure.layout.xaxis3.title.text == "f₁" and figure.data[-2].xaxis == "x3"


def test_the_lab_scores_by_hypervolume_and_replays():
    planned = experiment("functions=zdt1&contender=mopso&contender=vepso&runs=2&evals=100")
    rows = rows_of(planned)
    assert to_csv(*from_csv((text := to_csv(planned, rows)).encode())) == text
    for sample in samples(planned, rows)["zdt1", 2]:
        assert "(1.1, 1.1)" in sample.problem.score.meaning
        again = run(replay(sample.cell, 1).job).extras["hypervolume"]
        assert sample.finals[0] == again == pytest.approx(sample.rows[0].curve[-1], rel=1e-4)


@pytest.mark.parametrize("fun", [lambda v: [v[0] ** 2, v[0]], "x^2; x"])
def test_each_objective_has_its_own_sense(fun):
    more = {"maximize": [False, True], "max_evals": 1000, "seed": 1}
    trace = stochopt.record(fun, [(-2, 3)], "nsga2", **more)
    x, values = trace.result.x[:, 0], trace.result.fun
    assert (x.min(), x.max()) == pytest.approx((0, 3), abs=0.05)
    assert values == pytest.approx(np.column_stack([x**2, x]))
    _, at, *row = map(float, trace.to_csv().splitlines()[1].split(","))
    assert row == pytest.approx([at**2, at])


@pytest.mark.parametrize(
    ("fun", "method", "maximize", "words"),
    [
        ("x; y", "nsga2", [True, False, True], "3 entries, but there are 2"),
        (lambda v: v, "nsga2", [True, False, True], "3 values, then 2"),
        ("x + y", "de", [False, True], "several objectives"),
        ("x + y", "de", "false", "True or False"),
        (lambda v: (v, 1 - v), "nsga2", False, "constraints as constraints"),
        (lambda v: (list(v), [v[0]]), "nsga2", False, "constraints as constraints"),
    ],
)
def test_senses_and_nested_values_that_do_not_fit_are_refused(fun, method, maximize, words):
    with pytest.raises(ValueError, match=words):
        stochopt.minimize(fun, [(0, 3)] * 2, method, maximize=maximize, max_evals=100)


@pytest.mark.parametrize("method", ["nsga2", "ga"])
def test_several_objectives_on_bits_are_pointed_to_whole_numbers(method):
    def both(x):
        return [x.sum(), -(x @ [1, 2, 3])]

    with pytest.raises(ValueError, match="integrality=True"):
        stochopt.minimize(stochopt.bits(both, 3), method=method)
    result = stochopt.minimize(both, [(0, 1)] * 3, "nsga2", integrality=True, max_evals=300, seed=1)
    assert result.fun.tolist() == [[0, 0], [1, -3], [2, -5], [3, -6]]
