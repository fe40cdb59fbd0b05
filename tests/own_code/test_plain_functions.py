"""A plain function is a method, in the library and the commands."""

import json
import re
from functools import partial

import numpy as np
import pytest

import stochopt
from stochopt.exercises.catalogue import EXERCISES
from stochopt.methods import plugins, registry
from tests.support import programs
from tests.support.commands import status
from tests.support.methods import Spy
from tests.support.tutorial import MINE, USING_MINE

BOX = [(-2, 2)] * 2


def blind(f, lower, upper, rng, scale=1.0, weights=(1, 2), tol=1e-8):
    while True:
        f(list(scale * rng.uniform(lower, upper)))


def test_the_manuals_example():
    names = {}
    exec(MINE + USING_MINE, names)
    assert names["result"].nfev == 2000 and names["result"].fun < 2


def test_it_gets_the_box_the_seed_and_exactly_the_budget():
    spy = Spy()
    result = stochopt.minimize(spy, BOX, blind, seed=3, max_evals=57, options={"scale": 0.5})
    expected = 0.5 * np.random.default_rng(3).uniform(-2, 2, (57, 2))
    assert np.array_equal(spy.points, expected) and result.nfev == 57 and not result.success
    assert result.fun == min(map(Spy(), expected))


def test_lower_is_better_also_when_maximising_and_a_fixed_coordinate_is_hidden():
    seen = []

    def once(f, lower, upper, rng):
        seen.append((lower.tolist(), f([1.5])))

    result = stochopt.minimize("x + y", [(4, 4), (0, 2)], once, maximize=True)
    assert seen == [([0], -5.5)] and result.x.tolist() == [4, 1.5] and result.fun == 5.5
    assert not result.success


@pytest.mark.parametrize("caught", ["Exception", "BaseException"])
def test_catching_the_end_of_the_budget_does_not_hang(caught):
    code = f"""def blind(f, lower, upper, rng):
    while True:
        try:
            f(rng.uniform(lower, upper))
        except {caught}:
            continue
"""
    assert (
        stochopt.minimize("sphere", method=programs.compiled("blind", code), max_evals=9).nfev == 9
    )


def test_the_objectives_own_error_comes_through():
    def careless(f, lower, upper, rng):
        while True:
            try:
                f(lower)
            except ZeroDivisionError:
                continue

    with pytest.raises(ZeroDivisionError):
        stochopt.minimize(lambda x: 1 // 0, BOX, careless)


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        ("np.random.uniform(lower, upper)", "draws from np.random"),
        ("np.random.default_rng().uniform(lower, upper)", "a generator of its own"),
        ("2 * rng.uniform(lower, upper)", "outside the box"),
    ],
)
def test_it_is_told_of_other_chance_and_of_points_outside(draw, words):
    code = f"import numpy as np\ndef blind(f, lower, upper, rng):\n while True: f({draw})"
    with pytest.warns(UserWarning, match=words) as warned:
        trace = stochopt.record("sphere", method=programs.compiled("blind", code), max_evals=20)
    assert len(warned) == 1 and warned[0].filename == "blind.py"
    assert words in trace.result.notes[0] and words in trace.frame(-1).sentence


@pytest.mark.filterwarnings("error")
def test_an_objective_that_draws_from_np_random_is_not_held_against_the_method():
    result = stochopt.minimize(lambda x: np.random.rand(), BOX, blind, max_evals=40)  # noqa: NPY002
    assert "notes" not in result


def test_options_without_a_default():
    def mine(f, lower, upper, rng, count, spread=None):
        seen.append((count, spread))
        f(lower)

    seen = []
    stochopt.minimize("sphere", method=mine, options={"count": 3})
    stochopt.minimize("sphere", method=partial(mine, count=4), options={"spread": 0.5})
    assert repr(seen) == "[(3, None), (4, 0.5)]"
    with pytest.raises(ValueError, match="mine needs the option count"):
        stochopt.minimize("sphere", method=mine)
    with pytest.raises(ValueError, match=r"starts with def mine\(f, lower, upper, rng\)"):
        stochopt.minimize("sphere", method=lambda x: 0)


@pytest.fixture
def solution(tmp_path, monkeypatch):
    monkeypatch.setenv(plugins.VARIABLE, "")
    (file := tmp_path / "mine.py").write_text(EXERCISES["de"].answer)
    yield file
    registry.cache_clear()


def test_a_solution_is_a_plugin_beside_the_built_in(solution, capsys):
    run = ["run", "my-de", "sphere", "--evals", "600", "--seed", "1", "--set", "F=0.5", "--json"]
    status([*run, "--plugin", solution])
    out, said = capsys.readouterr()
    assert json.loads(out)["fun"] < 1e-3 and "Yours is my-de" in said

    plan, results = solution.with_name("plan.toml"), solution.with_name("results.csv")
    plan.write_text(
        'format = 1\nruns = 3\nmax_evals = 50\nfunctions = ["sphere"]\n'
        '[[contenders]]\nmethod = "my-de"\n'
    )
    assert status(["experiment", plan, "--out", results, "--plugin", solution]) == 0
    assert len(re.findall("^my-de,", results.read_text(encoding="utf-8-sig"), re.MULTILINE)) == 3


def test_a_helper_with_the_same_first_arguments_is_no_method(solution):
    helper = "def start(f, lower, upper, rng, n):\n    f(lower)\n"
    solution.write_text(
        f"{helper}def my_way(f, lower, upper, rng):\n    start(f, lower, upper, rng, 2)"
    )
    assert [each.id for each in plugins.load(solution)] == ["my-way"]


@pytest.mark.parametrize(
    ("edit", "expected", "words"),
    [
        (("fy = f(y)", "fy = f(y); print('noise')"), 0, None),
        ((", replace=False", ""), 1, "same member"),
        (("while True:", "while True"), 1, "mine.py, line 8: SyntaxError"),
        (("fy = f(y)", "__import__('os')._exit(0)"), 1, "ended Python"),
    ],
)
def test_the_command(solution, capsys, edit, expected, words):
    solution.write_text(solution.read_text().replace(*edit), encoding="utf-8-sig", newline="\r\n")
    assert status(["check", "de", solution, "--json"]) == expected
    said = json.loads(capsys.readouterr().out)
    assert said["passed"] == (not words) == (said["findings"] == [])
    for finding in said["findings"]:
        assert words in finding["message"] and "evaluation" in finding


def test_the_command_ends_an_endless_loop_and_refuses_bad_input(solution, capsys, monkeypatch):
    monkeypatch.setattr("stochopt.cli.check.SECONDS", 0.5)
    solution.write_text("while True: pass")
    assert status(["check", "de", solution]) == 1 and "was stopped" in capsys.readouterr().out
    assert status(["check", "dee", solution]) == status(["check", "de", "nowhere.py"]) == 2
    for contents in (b"#" * 100_001, "x = 1".encode("utf-16")):
        solution.write_bytes(contents)
        assert status(["check", "de", solution]) == 2
