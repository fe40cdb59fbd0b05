"""Each limit just past its edge, and the cost of jobs ten times the usual size (Linux only)."""

import gzip
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.socket_visitor import SocketVisitor
from stochopt.problems.graphs.kind import as_setting
from stochopt.problems.graphs.reading import read_network
from tests.support.browser import ROOT, Visitor, chromium, serve

CAP_BYTES, CAP_SECONDS = 3 * 2**30, 120
LONG, DEEP = "x+" * 1000 + "x", "(" * 51 + "x" + ")" * 51
CRS = "controlled_random_search"
HUGE = {"evals": 100_000, "population": 500, "topology": "global"}
HUGE_RACE = {"evals": 100_000, "contender": "pso-fips population=500 topology=global"}


class Spent(NamedTuple):
    status: int
    message: str
    seconds: float
    megabytes: float


def command(*arguments: object) -> Spent:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS, CAP_SECONDS))

    line = [sys.executable, "-m", "stochopt", *map(str, arguments)]
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(line, cwd=ROOT, stdout=quiet, stderr=errors, preexec_fn=cap)
        _, status, usage = os.wait4(child.pid, 0)
        errors.seek(0)
        status, seconds = os.waitstatus_to_exitcode(status), time.perf_counter() - began
        return Spent(status, errors.read().strip(), seconds, usage.ru_maxrss / 1000)


def cities(folder: Path, count: int) -> Path:
    file = folder / f"{count}.csv"
    places = np.random.default_rng(0).uniform(0, 1000, (count, 2))
    np.savetxt(file, places, "%.2f", ",", header="x,y", comments="")
    return file


def rows(folder: Path, count: int) -> Path:
    file, t = folder / f"rows-{count}.csv", np.linspace(0, 9, count)
    y = 5 * np.exp(-t / 2) + np.random.default_rng(0).normal(0, 0.1, count)
    np.savetxt(file, np.column_stack([t, y]), "%.5f", ",", header="t,y", comments="")
    return file


def fit(file: Path, parameters: int = 2) -> tuple[object, ...]:
    model = "y = p0*exp(-p1*t)" + "".join(f" + p{k}*t^{k}" for k in range(2, parameters))
    return "fit", file, model, "--seed", 1, *(f"--bounds=p{k}=0:9" for k in range(parameters))


def report(where: str, seconds: float, message: str, expected: str) -> None:
    refused = expected in message.replace("\\", "") and "Traceback" not in message
    print(f"{'ok' if refused else 'FAILED':6} {where:32} {seconds:4.1f} s  {message[-90:]!r}")


def past_the_edge(folder: Path) -> None:
    large = folder / "large.csv"
    large.write_bytes(b"1,2\n" * (5 * 2**20 + 1))
    (packed := folder / "large.csv.gz").write_bytes(gzip.compress(large.read_bytes() * 10))
    html = ("--html", folder / "run.html")
    for name, arguments, expected in (
        ("formula length", ("run", "de", LONG, "--bounds=0:1"), "2,000"),
        ("nesting", ("run", "de", DEEP, "--bounds=0:1"), "50 levels"),
        ("evaluations", ("run", "blind", "sphere", "--evals", 100_001, *html), "100,000"),
        ("nodes", ("route", cities(folder, 2001)), "2,000"),
        ("file size", ("route", large), "20 MB"),
        ("objectives", ("run", "nsga2", "x;y;x;y;x;y", "--bounds=0:1"), "5"),
        ("bits", ("run", "sa", "onemax", "--dim", 100_001), "100,000"),
        ("data size", fit(large), "20 MB"),
        ("unpacked size", fit(packed), "20 MB"),
        ("parameters", fit(rows(folder, 99), 31), "30"),
        ("bayes", ("run", "bayes", "sphere", "--evals", 501), "500"),
    ):
        spent = command(*arguments)
        report(f"command, {name}", spent.seconds, spent.message * (spent.status == 2), expected)

    with serve() as server, chromium() as browser:
        linked = SocketVisitor(server.url)
        links: tuple[tuple[str, str, dict[str, Any], str], ...] = (
            ("formula length", CRS, {"function": LONG}, "2,000"),
            ("nesting", CRS, {"function": DEEP}, "50 levels"),
            ("evaluations", CRS, {"evals": 100_001}, "100,000"),
            ("members", CRS, {"population": 501}, "500"),
            ("packed size", "swarm_variants", HUGE, "50 MB"),
            ("packed size in a race", "race", HUGE_RACE, "50 MB"),
            ("objectives", "several_objectives", {"function": "x;y;x+y"}, "2"),
            ("bits", "discrete_search", {"dim": 201}, "200"),
            ("bayes", "bayesian_optimisation", {"evals": 151}, "150"),
            ("members in a race", "race", {"contender": "de population=501"}, "500"),
            (
                "nodes",
                "ant_colony",
                {"function": as_setting(read_network(cities(folder, 201).read_text()))},
                "201 nodes",
            ),
            (
                "experiment",
                "lab",
                {"functions": "sphere", "contender": "de", "runs": 501},
                "20,000,000",
            ),
        )
        for name, page, query, expected in links:
            seconds = linked.open(page, **query)
            report(
                f"link, {name}", seconds, " ".join(a.body for a in linked.all("alert")), expected
            )

        student = Visitor(browser, server.url)
        for name, label, text, expected in (
            ("formula length", "Formula", LONG, "2,000"),
            ("nesting", "Formula", DEEP, "50 levels"),
            ("evaluations", "Budget", "100001", "100,000"),
        ):
            student.open(CRS).sidebar.get_by_text("More", exact=True).click()
            began = time.perf_counter()
            student.type(label, text)
            message = student.page.get_by_role("alert").inner_text()
            report(f"page, {name}", time.perf_counter() - began, message, expected)
        for name, file, expected in (
            ("nodes", cities(folder, 201), "201 nodes"),
            ("file size", large, "20.0MB"),
        ):
            student.open("ant_colony").sidebar.get_by_text("Load your own graph").click()
            began = time.perf_counter()
            student.page.locator("input[type=file]").set_input_files(file)
            message = student.page.get_by_role("alert").first.inner_text()
            report(f"page, {name}", time.perf_counter() - began, message, expected)


def ten_times(folder: Path) -> None:
    def experiment(runs: int) -> tuple[object, ...]:
        plan = folder / f"{runs}.toml"
        contender = '[[contenders]]\nmethod = "de"\n'
        plan.write_text(f'format = 1\nruns = {runs}\nfunctions = ["rastrigin"]\n{contender}')
        return "experiment", plan, "--out", folder / f"{runs}.csv", "--jobs", 1

    run, html = ("rastrigin", "--seed", 1, "--tol", "none"), ("--html", folder / "run.html")
    jobs: dict[str, tuple[int, Callable[[int], tuple[object, ...]]]] = {
        "evaluations": (40_000, lambda n: ("run", "crs", *run, "--evals", n)),
        "recorded evaluations": (10_000, lambda n: ("run", "de", *run, "--evals", n, *html)),
        "members, for 100 generations": (
            50,
            lambda n: ("run", "de", *run, "--evals", 100 * n, "--set", f"population={n}", *html),
        ),
        "cities, for 500 tours": (50, lambda n: ("route", cities(folder, n), "--tours", 500)),
        "runs": (100, experiment),
        "evaluations of nsga2": (10_000, lambda n: ("run", "nsga2", "zdt1", "--evals", n)),
        "evaluations of pso-species": (
            10_000,
            lambda n: ("run", "pso-species", "shubert", "--evals", n),
        ),
        "noisy evaluations": (10_000, lambda n: ("run", "pso", "inventory", "--evals", n)),
        "bits": (10_000, lambda n: ("run", "pso-binary", "onemax", "--dim", n, "--evals", 1000)),
        "rows to fit": (50_000, lambda n: fit(rows(folder, n))),
        "evaluations of bayes": (50, lambda n: ("run", "bayes", "branin", "--evals", n)),
    }
    idle = command("methods")
    # A child's peak memory starts from what this process had when it forked.
    print(f"\nStarting takes {idle.seconds:.1f} s. No peak reads below {idle.megabytes:.0f} MB.")
    for name, (size, arguments) in jobs.items():
        usual, large = command(*arguments(size)), command(*arguments(10 * size))
        assert usual.status == large.status == 0, usual.message + large.message
        print(
            f"{size:,} → {10 * size:,} {name}: {usual.seconds:.1f} → {large.seconds:.1f} s, "
            f"{usual.megabytes:.0f} → {large.megabytes:.0f} MB"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        past_the_edge(Path(temporary))
        ten_times(Path(temporary))
