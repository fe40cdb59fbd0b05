"""`stochopt.compare`, with functions and methods of one's own."""

import json
import threading
from contextlib import contextmanager
from functools import partial

import numpy as np
import pandas as pd
import pytest

import stochopt
from stochopt.lab.run.packing import pack
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.study import Study
from tests.support.browser import ROOT
from tests.support.commands import status
from tests.support.lab import eventually, experiment, rows_of
from tests.support.tutorial import CLIMB

BOX = [(-2, 2), (-1, 3)]


@pytest.fixture(autouse=True)
def warm_workers(pool, monkeypatch):
    @contextmanager
    def workers(*_):
        yield pool
        eventually(lambda: not pool._serving)  # as with a pool that closes, no run outlasts a call

    monkeypatch.setattr("stochopt.lab.run.batch.workers", workers)


def typed(source, file="<cell>"):
    """Names as a notebook has them: in no module that a worker could import."""
    names = {"__name__": "__main__"}
    exec(compile(source, file, "exec"), names)
    return names


OWN = """
import numpy as np
centre = np.array([1.0, 2.0])
def distance(x):
    return float(np.sum((x - centre) ** 2))
def bowl(x):
    return distance(x) if x[0] in {7, 8, 16} else distance(x) + 1
def de(f, lower, upper, rng, step=0.1):
    best = f(x := rng.uniform(lower, upper))
    while True:
        if (value := f(y := np.clip(x + step * rng.normal(size=len(x)), lower, upper))) < best:
            x, best = y, value
"""


def test_what_the_lab_takes_gives_the_labs_rows():
    result = stochopt.compare(
        ("sphere", ("x^2", (0, 3))), ["de F=0.5", "crs"], runs=3, max_evals=90, seed=4
    )
    planned = experiment(
        "functions=sphere&functions=x^2 bounds=0:3&contender=de F=0.5&contender=crs"
        "&runs=3&evals=90&seed=4"
    )
    assert result.to_csv() == (text := to_csv(planned, rows_of(planned)))
    assert list(result.rows) == text.partition("\n")[0].split(",")


def test_own_code_makes_the_runs_of_minimize_and_is_reported_without_it(tmp_path, capsys, pool):
    own, climb, out = typed(OWN), typed(CLIMB)["climb"], tmp_path / "results.csv"
    functions = {"1/2x": (own["bowl"], BOX, {"optimum": 1}), "tilt": (lambda x: x[0], (0, 1))}
    functions["sphere"] = "sphere"
    methods = [own["de"], (own["de"], {"step": 0.5}), partial(own["de"], step=1), climb, "de"]
    result = stochopt.compare(functions, methods, runs=2, max_evals=80, dim=3, out=out)
    rows = result.rows.set_index(["contender", "function", "dim", "run"])
    names = ["my-de", "my-de step=0.5", "my-de-2", "climb", "de"]
    assert list(result.mean_ranks) == names
    assert set(rows.index.droplevel([0, 3])) == {("1/2x", 2), ("tilt", 3), ("sphere", 3)}
    assert set(rows.seed) == {1_000_001, 1_000_002}
    for name, method, options in (
        ("my-de step=0.5", own["de"], {"step": 0.5}),
        ("climb", climb, {}),
    ):
        row = rows.loc[name, "1/2x", 2, 2]
        alone = stochopt.minimize(
            own["bowl"], BOX, method, seed=row.seed, max_evals=80, options=options
        )
        assert (row.fun, row.nfev) == (alone.fun, alone.nfev)
    assert pd.read_csv(out, skiprows=[1]).fun.tolist() == pytest.approx(result.rows.fun.tolist())

    assert status(["report", out, "--json", "--html", tmp_path / "report.html"]) == 0
    ours = json.loads(capsys.readouterr().out)
    assert (ours["mean_ranks"], ours["friedman_p"]) == (result.mean_ranks, result.friedman_p)
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == result.to_html()
    assert "No link can carry the code" in result.to_html()

    planned, stored = from_csv(out.read_bytes())
    assert Study(planned, stored).complete
    assert (study := pool.start(Study(planned, stored[1:]))).wait(120)
    assert "The code of 'my-de' is not here" in study.error


def test_a_call_carries_on_after_an_error_and_refuses_edited_code(tmp_path):
    calls, out = tmp_path / "calls", tmp_path / "results.csv"
    source = f"""
import os, numpy as np
def slow(x):
    with open({str(calls)!r}, "a") as file:
        if file.write(".") and file.tell() > 400 and not os.path.exists(file.name + ".mended"):
            raise OSError("The licence server is away")
    return x @ x + 0.1 * np.random.rand()
"""

    def compare(source, file):
        function = typed(source, file)["slow"]
        return stochopt.compare((function, BOX), "blind", runs=60, max_evals=10, out=out)

    with pytest.raises(ValueError, match=r"on 'slow'.*server is away.*are kept in") as raised:
        compare(source, "cell-1")
    assert "in slow" in str(raised.value.__cause__.__cause__)
    kept = len(from_csv(out.read_bytes()).rows)
    calls.with_suffix(".mended").touch()
    calls.write_text("")
    assert len(compare(source, "cell-2").rows) == 60
    assert len(calls.read_text()) == 10 * (60 - kept + 1)  # one run is repeated as a check
    whole = out.read_bytes()
    with pytest.raises(ValueError, match="The Python code or its data has changed"):
        compare(source.replace("0.1", "0.2"), "cell-3")
    assert out.read_bytes() == whole


def test_the_digest_follows_helpers_and_data_but_not_layout():
    def digest(source, file="<cell>"):
        return pack(typed(source, file)["bowl"], "bowl").digest

    assert digest(OWN) == digest(f"# a note\n\n{OWN}", "another")
    assert digest(OWN.replace("7, 8", "0, 8")) == digest(OWN.replace("7, 8", "8, 0"))
    edits = (("2.0", "2.5"), ("** 2", "** 4"), ("np.sum", "np.max"), ("+ 1", "- 1"))
    assert len({digest(OWN), *(digest(OWN.replace(*edit)) for edit in edits)}) == 5


@pytest.mark.parametrize(
    ("functions", "methods", "more", "message"),
    [
        ([np.sum], "de", {}, "with its bounds"),
        ([(np.sum, [(1, 0)])], "de", {}, "bounds"),
        ([(np.sum, BOX, 0)], "de", {}, "After the bounds come the settings"),
        ([(np.sum, BOX, {"optimun": 0})], "de", {}, "Did you mean optimum"),
        ([(np.sum, BOX, {"constraints": np.sum})], "de", {}, "constraints are one text"),
        ([(np.sum, [(0, 1), (2, 2)])], "de", {}, "cannot be equal"),
        ([(np.sum, BOX), (np.sum, [(0, 1)] * 2)], "de", {}, "a label of its own"),
        ((lambda x: x, BOX), "de", {"runs": 1}, "several objectives, write them as formulas"),
        ([stochopt.problem("sphere")], "de", {}, "as the lab does"),
        ([(partial(max, key=threading.Lock()), BOX)], "de", {}, "cannot be sent to a worker"),
        ("sphere", [lambda x: x], {}, "A method starts with def"),
        ("sphere", [7], {}, "A method is a text"),
        ("sphere", [("de", {"G": 1})], {}, "Unknown option of de"),
        ("sphere", [], {}, "at least one contender"),
        ("sphere", "de", {"evals": 9}, "Did you mean max_evals"),
        ("sphere", "de", {"runs": 0}, "runs must be at least 1"),
    ],
)
def test_bad_input_is_named(functions, methods, more, message):
    with pytest.raises(ValueError, match=message):
        stochopt.compare(functions, methods, **more)


def test_the_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = json.loads((ROOT / "docs/term_project.ipynb").read_text(encoding="utf-8"))["cells"]
    names = typed("\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code"))
    assert names["verdict"].passed
    assert len(names["trace"]._repr_html_()) > 1000
    ranks = names["result"].mean_ranks
    assert ranks["My hill climb"] < ranks["My blind search"]
    assert "<table" in names["result"]._repr_html_()
    assert {file.name for file in tmp_path.iterdir()} == {"results.csv", "report.html", "table.tex"}
