"""`stochopt experiment` and `stochopt reproduce`, on this machine and on a cluster."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace

import psutil
import pytest

from stochopt.lab.plan.document import to_toml
from stochopt.lab.run import cluster
from stochopt.lab.run.pool import workers
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.study import Study
from tests.support.browser import ROOT
from tests.support.commands import status
from tests.support.lab import eventually, experiment, rows_of
from tests.support.tutorial import CLIMB

PLANNED = experiment("functions=rastrigin&contender=de&contender=crs&runs=30&evals=1200&shift=true")
ENDLESS = replace(PLANNED, runs=100_000)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results.csv"


@pytest.fixture
def command(tmp_path, out):
    def command(planned, *more):
        text = planned if isinstance(planned, str) else to_toml(planned)
        (file := tmp_path / "experiment.toml").write_text(text)
        return ["experiment", str(file), "--out", str(out), *more]

    return command


def has_rows(out):
    return out.exists() and out.read_text().count("\n") > 2


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_killed_and_started_again(command, out, capsys):
    line = [sys.executable, "-m", "stochopt", *command(ENDLESS, "--jobs", "1")]
    with subprocess.Popen(line, cwd=ROOT, stderr=subprocess.DEVNULL) as process:
        eventually(lambda: has_rows(out))
        children = psutil.Process(process.pid).children()
        process.kill()
    saved = out.read_text().splitlines()[2:-1]
    eventually(lambda: all(map(has_ended, children)))

    planned = replace(PLANNED, runs=PLANNED.runs + len(saved))
    assert status(command(planned, "--jobs", "2")) == 0
    assert out.read_text() == to_csv(planned, rows_of(planned))
    assert set(saved) < set(out.read_text().splitlines())
    assert "de is more reliable than crs" in capsys.readouterr().out


@pytest.fixture
def dask(tmp_path):
    """The address, the scheduler and two workers, which have the plug-in `quit` but not `climb`."""
    pytest.importorskip("distributed")
    (tmp_path / "climb.py").write_text(CLIMB)
    quits = CLIMB.replace('"climb"', '"quit"').replace("fy < fx", "__import__('sys').exit()")
    (tmp_path / "quit.py").write_text(quits)
    own = os.environ | {"STOCHOPT_PLUGINS": str(tmp_path / "quit.py")}
    own["STOCHOPT_FILES"] = str(tmp_path)
    contact = tmp_path / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(tmp_path)]
    with ExitStack() as stack:
        processes = []
        for role in (["scheduler", "--port", "0"], worker, worker):
            line = [sys.executable, "-m", "dask", *role, *common, "--scheduler-file", str(contact)]
            log = stack.enter_context((tmp_path / f"{role[0]}.log").open("a"))
            process = stack.enter_context(subprocess.Popen(line, cwd=ROOT, stderr=log, env=own))
            stack.callback(process.kill)
            processes.append(process)
        eventually(lambda: (tmp_path / "worker.log").read_text().count("Registered to") == 2)
        yield json.loads(contact.read_text())["address"], *processes


def test_a_real_cluster_from_its_first_row_to_its_loss(
    dask, command, out, tmp_path, capsys, monkeypatch
):
    address, scheduler, *its_workers = dask

    def run(planned, *more):
        out.unlink(missing_ok=True)
        return status(command(planned, "--scheduler", address, *more)), capsys.readouterr().err

    small = replace(PLANNED, runs=6)
    with monkeypatch.context() as hurry:  # waits then end while results are on their way
        hurry.setattr("stochopt.lab.run.pool.BATCH_SECONDS", 0.001)
        assert run(PLANNED) == (0, "")
    assert out.read_text() == to_csv(PLANNED, rows_of(PLANNED))

    (tmp_path / "my roads.csv").write_text("A,B,1\nB,C,0\nC,A,2")
    graph = 'runs = 1\nmax_evals = 9\nfunctions = ["file=my roads.csv"]\ncontenders = ["aco"]'
    code, said = run(graph)
    assert (code, said.count("\n")) == (0, 3)
    assert said.startswith("stochopt: my roads.csv: Read lines 1-3") and "A cost of 0" in said
    assert ",file=my roads.csv,3,1,1000001,3,9," in out.read_text()

    for name, cause in {"climb": "STOCHOPT_PLUGINS", "quit": "line 11: SystemExit"}.items():
        text = f'functions = ["sphere"]\ncontenders = ["{name}"]'
        code, said = run(text, "--plugin", tmp_path / f"{name}.py")
        assert (code, said.count("\n")) == (2, 1)
        assert cause in said

    def lose_workers():
        eventually(lambda: has_rows(out))
        for worker in its_workers:
            worker.kill()

    with workers(scheduler=address) as pool, ThreadPoolExecutor(1) as thread:
        monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.1)
        monkeypatch.setattr(cluster, "CHECK_SECONDS", 0.1)
        out.unlink(missing_ok=True)  # before the thread starts to read it
        losing = thread.submit(lose_workers)
        code, said = run(ENDLESS)
        losing.result()
        waiting, ending = said.splitlines()
        assert (code, "lost every worker" in waiting) == (2, True)
        kept = len(from_csv(out.read_bytes()).rows)
        assert f"no workers left. The runs so far, {kept:,}, are kept in" in ending

        scheduler.kill()
        scheduler.wait()
        assert (study := pool.start(Study(small))).wait(120)
        assert study.error.endswith("no longer answers.")


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (["--jobs", "0"], "--jobs must be at least 1"),
        (["--jobs", "1", "--scheduler", "tcp://127.0.0.1"], "not both"),
        (["--out", "absent/results.csv"], "The folder absent does not exist"),
    ],
)
def test_bad_input_gets_one_line(command, out, extra, message, capsys):
    assert status(command(PLANNED, *extra)) == 2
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
