"""What an experiment means where it names no tol or near, and what it does with each dim."""

from urllib.parse import parse_qs

import pytest

from stochopt.lab.analysis.summary import cautions
from stochopt.lab.analysis.verdicts import judge
from stochopt.lab.plan.document import from_toml, to_toml
from stochopt.lab.plan.idle import idle_settings
from stochopt.lab.plan.link import to_link
from stochopt.lab.published.tables import TABLES
from stochopt.lab.run.results import to_csv
from stochopt.lab.run.visitors import open_link
from tests.support.lab import experiment, groups_of, rows_of


def test_tol_is_auto_everywhere_and_always_written():
    query = "functions=easom&contender=de&runs=3"
    planned = experiment(query)
    assert open_link(parse_qs(query))[0] == planned
    assert from_toml('functions = "easom"\ncontenders = "de"\nruns = 3') == planned
    assert [row.fun for row in rows_of(planned)] == pytest.approx([-1] * 3, abs=1e-4)
    assert "&tol=auto&near=auto" in to_link(planned)
    assert 'tol = "auto"\nnear = "auto"' in to_toml(planned)


def test_every_published_table_names_its_tol():
    assert all(table.settings["tol"] != "auto" for table in TABLES.values())


@pytest.mark.parametrize("optimum", ["", " optimum=0"])
def test_the_scale_of_a_function_changes_no_verdict(optimum):
    def findings(scale):
        query = f"functions={scale}*(x^2%2By^2){optimum}&contender=de&contender=blind"
        groups = groups_of(experiment(f"{query}&runs=8&evals=900&tol=none"))
        ((group, verdicts),) = zip(groups.values(), judge(groups).values(), strict=True)
        found = [(each.finding, each.ahead.name) for each in verdicts]
        return found, [sample.nfe_near for sample in group]

    plain = findings(1)
    assert plain[0][0] == ("differ", "de")
    assert findings(1e-6) == findings(1e-30) == plain


@pytest.mark.parametrize(
    ("function", "near"),
    [
        ("easom", 1e-4),
        ("1e9*x^2 optimum=0", 1e-4),
        ("sphere bounds=-0.001:0.001", 1e-11),
        ("1e-9*(x^2%2By^2)%2Bmax(0,x-4) optimum=0", 1e-13),
        ("7-1e-6*(x^2%2By^2) maximize=true optimum=7", 1e-10),
        ("1e-6*x^2 optimum=0 near=0.5", 0.5),
        ("0*x optimum=0", 1e-4),
    ],
)
def test_near_suits_the_function(function, near):
    (problem,) = experiment(f"functions={function}&contender=de").problems.values()
    assert problem.near == near


def test_an_optimum_that_is_beaten_is_pointed_out():
    query = "contender=de&runs=1&evals=300&functions=x^2 optimum="
    assert "beat the stated optimum" in cautions(groups_of(experiment(f"{query}5")))[0]
    assert not cautions(groups_of(experiment(f"{query}0")))


@pytest.mark.parametrize(("dims", "bits"), [("", [24]), ("2", [24]), ("2 4 24", [2, 4, 24])])
def test_every_listed_length_of_bits_is_run(dims, bits):
    planned = experiment(
        "functions=onemax&contender=sa" + "".join(f"&dim={d}" for d in dims.split())
    )
    assert [problem.dim for problem in planned.problems.values()] == bits


def test_a_dim_or_a_shift_that_changes_nothing_is_pointed_out():
    said = idle_settings(experiment("functions=eight&contender=aco&dim=5&shift=true"))
    assert [each.split(" has no effect")[0] for each in said] == ["shift", "dim=5"]


def test_only_moving_peaks_bring_their_columns():
    headers = [
        to_csv(experiment(f"functions={function}&contender=de"), []).splitlines()[0]
        for function in ("sphere", "moving-peaks")
    ]
    assert ["offline_error,swarms" in header for header in headers] == [False, True]
