"""Stored rows are extended only by rows of their own kind, and nothing in their file is lost."""

import io
from dataclasses import replace
from itertools import product
from urllib.parse import quote_plus

import openpyxl
import pytest

from stochopt.lab.plan.document import to_toml
from stochopt.lab.run.journal import Journal
from stochopt.lab.run.recheck import OutdatedRows, doubtful, recheck
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.runs import make_run
from stochopt.lab.run.study import Study
from stochopt.methods import plugins, registry
from stochopt.problems.kind import FOLDER_VARIABLE
from tests.support.commands import status
from tests.support.lab import experiment, rows_of
from tests.support.tutorial import CLIMB

PLANNED = experiment("functions=sphere&contender=de&runs=2&evals=200")
ROWS = rows_of(PLANNED)
TEXT = to_csv(PLANNED, ROWS)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs an experiment, and gives its status with all that it printed."""
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    monkeypatch.setenv(plugins.VARIABLE, "")
    monkeypatch.chdir(tmp_path)

    def command(toml, out="r.csv", *more):
        (tmp_path / "e.toml").write_text(toml)
        code = status(["experiment", "e.toml", "--out", out, "--jobs", "1", *more])
        return code, "".join(capsys.readouterr())

    yield command
    registry.cache_clear()


def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for line in TEXT.splitlines():
        book.active.append(line.split(","))
    book.create_sheet("My notes").append(["Keep me"])
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "data", "lost"),
    [
        ("r.xlsx", workbook(), "the workbook's sheets"),
        ("r.csv", TEXT.replace("curve\n", "curve,mark\n").replace("]\n", "],A\n"), "column 'mark'"),
        ("r.csv", TEXT.removesuffix("\n") + ",lucky", "note on line 4"),
        ("r.csv", TEXT + "# ask about run 2", "note on line 5"),
        ("r.csv", TEXT + "Mean,,,,,0.5\n", "note on line 5"),
        ("r.csv", "My lab report\n" + TEXT, "note on line 1"),
        ("r.csv", TEXT.replace("\nde,", ",made on Monday\nde,", 1), "note on line 2"),
    ],
    ids=["workbook", "column", "cell", "comment", "footer", "title", "beside the link"],
)
def test_a_file_with_additions_is_reported_but_not_rewritten(command, tmp_path, name, data, lost):
    data = data.encode() if isinstance(data, str) else data
    (tmp_path / name).write_bytes(data)
    code, said = command(to_toml(PLANNED), name)
    assert (code, said.splitlines()[1].split()[:4]) == (0, ["de", "sphere", "2", "2"])
    code, said = command(to_toml(replace(PLANNED, runs=3)), name)
    assert code == 2
    assert lost in said
    assert (tmp_path / name).read_bytes() == data


def test_csv_is_not_written_under_a_workbooks_name(command, tmp_path):
    assert command(to_toml(PLANNED), "new.xlsx")[0] == 2
    assert not (tmp_path / "new.xlsx").exists()


def test_a_note_that_is_added_during_the_runs_stays(tmp_path):
    with Journal(path := tmp_path / "r.csv", PLANNED) as journal:
        journal.add(ROWS[:1])
        path.write_text(noted := path.read_text() + "# so far so good\n")
        with pytest.raises(ValueError, match="changed meanwhile"):
            journal.add(ROWS[1:])
    assert path.read_text() == noted


ROADS = "A,B,1\nB,C,2\nC,D,3\nD,A,4\nA,C,9\nB,D,9\n"
ITEMS = "name,weight,value\ntent,6,7\nstove,5,5\nrope,5,6\ncapacity,10\n"


@pytest.mark.parametrize(
    ("name", "text", "edit", "function", "method"),
    [
        ("roads.csv", ROADS, ("C,D,3", "C,D,3.01"), "file=roads.csv", "aco"),
        ("items.csv", ITEMS, ("rope,5,6", "rope,5,8"), "items=items.csv", "sa"),
        ("climb.py", CLIMB, ("fy < fx", "fy < fx - 0.5"), "sphere", "climb"),
    ],
    ids=["graph", "items", "plug-in"],
)
def test_rows_of_an_edited_file_are_refused(command, tmp_path, name, text, edit, function, method):
    def run(runs, content):
        (tmp_path / name).write_text(content)
        toml = f'runs = {runs}\nmax_evals = 60\nfunctions = ["{function}"]\ncontenders = "{method}"'
        return command(toml, "r.csv", *["--plugin", name] * name.endswith(".py"))

    assert run(2, text)[0] == 0
    stored = (tmp_path / "r.csv").read_bytes()
    code, said = run(2, text.replace(*edit))
    assert (code, "has been edited" in said) == (2, True)
    assert (tmp_path / "r.csv").read_bytes() == stored
    assert run(3, text + "\n")[0] == 0  # this edit changes no run


def as_if_default(old, new, function):
    """Rows that were made with the settings `old`, and stored under the name `new`."""
    made, named = (experiment(f"{function}&runs=4&evals=2500&contender={c}") for c in (old, new))
    return named, [row._replace(contender=new, fingerprint="v0") for row in rows_of(made)]


@pytest.mark.parametrize(
    ("old", "new", "function"),
    [
        ("de CR=0.52", "de", "functions=sphere"),
        ("cma-es active=false", "cma-es active=true", "functions=ellipsoid&dim=5"),
        ("de tol=1e-6", "de", "functions=easom"),
        ("crs tol=1e-8", "crs tol=1e-06", "functions=rosenbrock"),
    ],
)
def test_rows_of_a_changed_method_are_reported_but_not_extended(pool, old, new, function):
    planned, rows = as_if_default(old, new, function)
    assert Study(planned, rows).complete
    longer = pool.start(Study(replace(planned, runs=5), rows))
    assert longer.wait(120)
    assert isinstance(longer.failure, OutdatedRows)
    assert longer.rows == rows


@pytest.mark.parametrize("method", ["cg", "nelder-mead", "spsa", "scipy-dual-annealing"])
def test_rounding_is_no_reason_to_refuse(method):
    functions = "functions=ackley&functions=rosenbrock"
    planned = experiment(f"{functions}&dim=6&shift=true&contender={method}&evals=1500")
    changed = 0
    for cell, run in product(planned.cells.values(), (1, 2, 3)):
        elsewhere = make_run(cell, run, nudge=2e-16)._replace(fingerprint="")
        changed += elsewhere.fun != make_run(cell, run).fun
        recheck(cell, elsewhere)
    assert changed


def test_the_rows_of_this_version_are_not_made_twice():
    assert not list(doubtful(PLANNED.cells.values(), ROWS, extending=True))


def test_results_that_name_no_tol_keep_theirs(command, tmp_path):
    older = experiment("functions=easom&contender=de&runs=1&evals=400&tol=1e-6&near=1e-4")
    text = to_csv(older, rows_of(older)).replace("&tol=1e-06&near=0.0001", "")
    assert from_csv(text.encode()).experiment == older
    (out := tmp_path / "r.csv").write_text(text)
    toml = 'runs = 2\nmax_evals = 400\nfunctions = ["easom"]\ncontenders = ["de"]\n'
    code, said = command(toml + 'tol = "auto"')
    assert (code, "differ in tol" in said, out.read_text()) == (2, True, text)
    code, said = command(toml)
    assert (code, "made with tol = 1e-06" in said) == (0, True)
    longer = replace(older, runs=2)
    assert out.read_text() == to_csv(longer, rows_of(longer))


def test_old_results_with_2_among_the_lengths_of_bits_open():
    old = (
        "contender,function,dim,run,seed,fun,nfev,nfev_near,outcome,offline_error,swarms,curve\n"
        "# lab?functions=onemax&dim=2&dim=4&dim=24&contender=sa&runs=1&seed=1&evals=9\n"
        "sa,onemax,24,1,1000001,15,9,,failed,,,\nsa,onemax,4,1,1000001,4,9,3,slow,,,\n"
    )
    planned, rows = from_csv(old.encode())
    assert list(planned.cells) == [row.cell for row in rows]
    assert from_csv(to_csv(planned, rows).encode()) == (planned, rows)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1/2x^2+y/3 x", "1/2*x^2+y/3*x"),
        ("z = x²/2πy optimum=0", "z = x²/2*πy optimum=0"),
        ('x/2(y+1) constraints="1/2x + y >= 1"', 'x/2*(y+1) constraints="1/2*x + y >= 1"'),
    ],
)
def test_old_results_with_a_product_after_a_division_open(old, new):
    planned = experiment(f"functions={quote_plus(new)}&contender=de&runs=2&evals=40")
    rows = rows_of(planned)
    text = to_csv(planned, rows).replace(quote_plus(new), quote_plus(old))
    text = text.replace(new.replace('"', '""'), old.replace('"', '""'))
    assert "*" not in text.replace("%2A", "*")
    assert from_csv(text.encode()) == (planned, rows)
