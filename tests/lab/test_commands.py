"""`stochopt experiment` and `stochopt reproduce`, on this machine and on a cluster."""

import json
import subprocess
import sys
from contextlib import ExitStack, suppress

import psutil
import pytest

from stochopt.cli import main
from stochopt.lab.plan.document import to_toml
from stochopt.lab.run.results import to_csv
from tests.support.browser import ROOT
from tests.support.lab import eventually, experiment, rows_of

# Long enough for a kill to come between the first rows and the last.
PLANNED = experiment(
    "functions=rastrigin&contender=de&contender=crs&runs=200&evals=1200&shift=true"
)


@pytest.fixture(scope="module")
def expected():
    return to_csv(PLANNED, rows_of(PLANNED))


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results.csv"


@pytest.fixture
def command(tmp_path, out):
    (file := tmp_path / "experiment.toml").write_text(to_toml(PLANNED))
    return ["experiment", str(file), "--out", str(out)]


def status(arguments):
    with pytest.raises(SystemExit) as exit:
        main(arguments)
    return exit.value.code


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_killed_and_started_again(command, out, expected, capsys):
    line = [sys.executable, "-m", "stochopt", *command, "--jobs", "1"]
    with subprocess.Popen(line, cwd=ROOT, stderr=subprocess.DEVNULL) as process:
        eventually(lambda: out.exists() and out.read_text().count("\n") > 2)
        children = psutil.Process(process.pid).children()
        process.kill()
    saved = out.read_text().splitlines()[:-1]
    assert len(saved) < len(expected.splitlines()) - 1
    assert set(saved) < set(expected.splitlines())
    eventually(lambda: all(map(has_ended, children)))

    assert status([*command, "--jobs", "2"]) == 0
    assert out.read_text() == expected
    assert "de is more reliable than crs" in capsys.readouterr().out


def test_a_real_cluster_gives_the_same_file(command, out, expected, tmp_path):
    pytest.importorskip("distributed")
    contact = tmp_path / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(tmp_path)]
    with ExitStack() as stack:
        for role in (["scheduler", "--port", "0"], worker, worker):
            line = [sys.executable, "-m", "dask", *role, *common, "--scheduler-file", str(contact)]
            log = stack.enter_context((tmp_path / f"{role[0]}.log").open("a"))
            process = stack.enter_context(subprocess.Popen(line, cwd=ROOT, stderr=log))
            stack.callback(process.kill)
        eventually(lambda: (tmp_path / "worker.log").read_text().count("Registered to") == 2)
        address = json.loads(contact.read_text())["address"]
        assert status([*command, "--scheduler", address]) == 0
    assert out.read_text() == expected


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (["--jobs", "0"], "--jobs must be at least 1"),
        (["--jobs", "1", "--scheduler", "tcp://127.0.0.1"], "not both"),
        (["--out", "absent/results.csv"], "The folder absent does not exist"),
    ],
)
def test_bad_input_gets_one_line(command, out, extra, message, capsys):
    assert status([*command, *extra]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not out.exists()


def test_reproduce(capsys):
    selection = ["simple-d2", "--method", "de", "--function", "sphere", "--runs", "30"]
    assert status(["reproduce", *selection, "--jobs", "1", "--json"]) == 0
    cells = json.loads(capsys.readouterr().out)["cells"]
    names = ("method", "function", "measure", "published", "agrees")
    assert [[cell[name] for name in names] for cell in cells] == [
        ["de", "sphere", "R", 98, True],
        ["de", "sphere", "nfe", 421, True],
    ]
    assert cells[1]["ours"] == pytest.approx(421, rel=0.15)
    assert status(["reproduce", "simple-2d"]) == 2
    assert "Did you mean simple-d2" in capsys.readouterr().err
