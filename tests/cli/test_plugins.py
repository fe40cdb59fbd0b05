"""The tutorial's code, and the mistakes that a student will make in it."""

import json
import re

import pytest

import stochopt
from stochopt.methods import plugins
from tests.support.commands import status
from tests.support.frames import check_frames
from tests.support.methods import Spy
from tests.support.tutorial import CLIMB, WALK


def load(folder, code):
    (folder / "mine.py").write_text(code, encoding="utf-8")
    return plugins.load(folder / "mine.py")[0]


def command(folder, *arguments):
    return status([*arguments, "--plugin", folder / "climb.py"])


@pytest.mark.parametrize("code", [CLIMB, WALK], ids=["climb", "walk"])
def test_the_tutorials_methods_search_and_can_be_watched(tmp_path, code):
    method, spy = load(tmp_path, code), Spy()
    assert stochopt.minimize("sphere", method=method, seed=1, max_evals=2000).fun < 0.01
    trace = stochopt.record(spy, [(-1, 1)] * 2, method, seed=1, max_evals=60, options={"step": 0.5})
    check_frames(trace, spy.points[:60])
    assert len(trace) > 60


def test_the_first_one_is_fifteen_lines_with_sliders(tmp_path):
    assert len(CLIMB.splitlines()) == 15
    specs = load(tmp_path, CLIMB).options.specs()
    assert {name: (spec.kind, spec.slider) for name, spec in specs.items()} == {
        "step": ("float", (0.005, 0.25, 0.005)),
        "patience": ("int", (1, 200, 1)),
    }


def test_run_and_experiment_take_a_plugin(tmp_path, capsys):
    (tmp_path / "climb.py").write_text(CLIMB)
    command(tmp_path, "run", "climb", "sphere", "--evals", "99", "--set", "step=0.1", "--json")
    assert json.loads(capsys.readouterr().out)["nfev"] == 99

    plan, out = tmp_path / "plan.toml", tmp_path / "results.csv"
    plan.write_text(
        'format = 1\nruns = 3\nmax_evals = 50\nfunctions = ["sphere"]\n'
        '[[contenders]]\nmethod = "climb"\n'
    )
    assert command(tmp_path, "experiment", plan, "--out", out, "--jobs", "1") == 0
    assert len(re.findall("^climb,", out.read_text(encoding="utf-8-sig"), re.MULTILINE)) == 3


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("while True:", "while True", "line 6: SyntaxError"),
        ("import stochopt", "import stochpot", "line 1: ModuleNotFoundError"),
        ("fy < fx", "fy < fxx", "line 11: NameError"),
        ("first_point(dice)", "first_point()", "line 7: TypeError"),
        ("yield box.first_point(dice)", "yield 3.0", r"line 7: .*point of shape \(2,\)"),
        ("while True:", "while False:", "line 4: the method ended before"),
        ("patience=40", "patience=40, seed=1", "line 4: .*seed"),
        ("fy < fx", "__import__('sys').exit()", "line 11: SystemExit: .* use return"),
        ("import stochopt", "raise SystemExit(0)", "line 1: SystemExit"),
        ("yield ", "", "line 4: .*never yields"),
    ],
)
def test_a_mistake_is_shown_with_its_file_and_line(tmp_path, right, wrong, message):
    with pytest.raises(ValueError, match=f"^mine.py, {message}"):
        stochopt.minimize("sphere", method=load(tmp_path, CLIMB.replace(right, wrong)))


def test_a_plugin_cannot_replace_a_built_in(tmp_path, capsys):
    (tmp_path / "climb.py").write_text(CLIMB.replace('"climb"', '"de"'))
    assert command(tmp_path, "run", "de", "sphere") == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "already" in line
