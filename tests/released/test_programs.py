"""A program, a plug-in or a command that was written against the release still works."""

import inspect
import json
import runpy

import pytest

import stochopt
from stochopt import cli
from stochopt.methods import plugins, registry
from tests.released import RELEASE, SURFACE

PLUGIN = f"--plugin {RELEASE / 'plugin.py'}"
COMMANDS = {
    f"methods --json {PLUGIN}": {"id", "name", "options"},
    "run de x^2+y^2 --dim 2 --bounds=-3:3 --constraint x+y>=2 --handling penalty --integers 1,0 "
    "--seed 1 --evals 200 --tol 1e-3 --set F=0.5 --json": {"x", "fun", "nfev", "violation"},
    f"run wander sphere --shift 1,2 --maximize --evals 50 --html run.html {PLUGIN} --json": {
        *("x", "fun", "nfev", "nit", "success", "message", "seed")
    },
    "run mqpso moving-peaks --peaks 2 --change-every 50 --evals 200 --json": {"offline_error"},
    "route roads.csv --from A --to C --visit-all --one-way --encoding cp1252 --seed 1 --tours 50 "
    "--set beta=1 --json": {"route", "length", "optimum", "tours", "seed"},
    "reproduce simple-d2 --runs 2 --evals 100 --method de --function rastrigin --out runs.csv "
    "--jobs 1 --json": {"table", "cells"},
}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    def run(line):
        with pytest.raises(SystemExit) as exited:
            cli.main(line.split())
        printed = capsys.readouterr()
        assert exited.value.code == 0, printed.err
        return printed.out

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(plugins.VARIABLE, "")
    (tmp_path / "roads.csv").write_text("from,to,cost\nA,B,1\nB,C,2\nA,C,9\n")
    yield run
    registry.cache_clear()


def test_the_program_and_its_plug_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(RELEASE / "program.py"))["trace"].result.success


def test_names_and_arguments():
    assert set(SURFACE["names"]) <= set(stochopt.__all__)
    assert set(SURFACE["marks"]) <= set(dir(stochopt.marks))
    for name, released in SURFACE["arguments"].items():
        now = inspect.signature(getattr(stochopt, name)).parameters
        assert set(released) <= set(now), name
        by_place = [key for key in released if now[key].kind == now[key].POSITIONAL_OR_KEYWORD]
        assert list(now)[: len(by_place)] == by_place, name


def test_methods_keep_their_options_defaults_and_choices():
    for method, options in SURFACE["methods"].items():
        specs = registry()[method].options.specs()
        for name, (default, *choices) in options.items():
            assert specs[name].default_text == default, (method, name)
            assert set(choices) <= set(specs[name].choices), (method, name)


def test_built_ins():
    assert all(stochopt.problem(name).dim == 2 for name in SURFACE["functions"])
    assert all(stochopt.graph(name).dim > 2 for name in SURFACE["graphs"])


@pytest.mark.parametrize("name", SURFACE["commands"])
def test_every_flag_is_still_offered(command, name):
    assert set(SURFACE["commands"][name]) <= set(command(f"{name} --help").split())


@pytest.mark.parametrize("line", COMMANDS, ids=lambda line: " ".join(line.split()[:2]))
def test_commands_print_what_they_did(command, line):
    printed = json.loads(command(line))
    assert COMMANDS[line] <= (printed[0] if isinstance(printed, list) else printed).keys()
