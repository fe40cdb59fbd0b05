"""What a user stored with the release opens whole, and can be extended."""

import shutil
from dataclasses import replace
from urllib.parse import parse_qs, parse_qsl

import pytest

from stochopt.lab.plan.document import from_toml
from stochopt.lab.plan.link import from_link, to_link
from stochopt.lab.plan.migration import UNNAMED
from stochopt.lab.run.batch import carry_out
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.visitors import open_link
from stochopt.lessons.course import all_pages, chapters
from stochopt.lessons.lesson import resolve_link
from tests.released import EXPERIMENTS, LESSONS, RELEASE, SURFACE
from tests.support.lab import rows_of

RESULTS = ("results.csv", "results-resaved.csv", "results-resaved.xlsx")


def planned(defaults=UNNAMED):
    return from_toml((RELEASE / "experiment.toml").read_bytes(), defaults)


def test_every_page_is_still_in_the_course():
    assert len(SURFACE["pages"]) == 20
    assert set(SURFACE["pages"]) <= set(all_pages())


def test_a_lessons_link_keeps_every_setting():
    assert len(LESSONS) > 100
    for link in LESSONS:
        slug, _, query = link.partition("?")
        given = dict(parse_qsl(query, keep_blank_values=True))
        lesson, ignored = resolve_link(chapters()[slug], given)
        assert ignored == [], link
        assert given.items() <= lesson.query.items(), link


@pytest.mark.parametrize("link", EXPERIMENTS, ids=range(len(EXPERIMENTS)))
def test_a_labs_link_keeps_every_setting(link):
    experiment, ignored = open_link(parse_qs(link.partition("?")[2]))
    assert (to_link(experiment).replace("&tol=auto", "").replace("&near=auto", "")) == link
    assert ignored == []


def test_the_experiment_file():
    assert planned({}) == from_link(EXPERIMENTS[0])


def test_results_are_written_back_whole():
    stored = from_csv((RELEASE / "results.csv").read_bytes())
    assert from_csv(to_csv(*stored).encode()) == stored


@pytest.mark.parametrize("name", RESULTS)
def test_results_open_and_hold_the_runs_of_today(name):
    experiment, rows = from_csv((RELEASE / name).read_bytes())
    assert experiment == planned()
    for stored, fresh in zip(rows, rows_of(experiment), strict=True):
        assert (stored.cell, stored.seed, stored.nfev) == (fresh.cell, fresh.seed, fresh.nfev)
        assert (stored.fun, stored.outcome) == (pytest.approx(fresh.fun), fresh.outcome)
        assert stored.curve == pytest.approx(fresh.curve)


@pytest.mark.parametrize("name", RESULTS[:2])
def test_results_can_be_extended(tmp_path, name):
    file = tmp_path / name
    shutil.copyfile(RELEASE / name, file)
    _, before = from_csv(file.read_bytes())
    carry_out(replace(planned(), runs=3), file, jobs=1)
    _, after = from_csv(file.read_bytes())
    assert len(after) == 36
    assert [row for row in after if row.run < 3] == before


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("function", "method", "table", "dim", "best"),
    [
        ("file=t.csv", "aco", "x,y\n1.000,1.000\n4.000,1.000\n4.000,5.000", 3, 12),
        ("file=t.csv", "aco", 'from,to,cost\nA,B,9.5\nB,C,"1,401"\nC,A,0.5', 3, 1411),
        ("items=t.csv", "ga", "Trip 2024\nname,weight,value\na,6,7\nb,5,5\nc,4,5\nMax,3,1", 4, 10),
    ],
)
def test_results_on_a_table_that_now_raises_a_question(
    function, method, table, dim, best, tmp_path, monkeypatch
):
    monkeypatch.setenv("STOCHOPT_FILES", str(tmp_path))
    (tmp_path / "t.csv").write_text(table)
    link = f"lab?functions={function.replace('=', '%3D')}&dim=2&contender={method}&runs=1&evals=50"
    with pytest.raises(ValueError, match="Answer with"):
        rows_of(from_link(link))
    header = "contender,function,dim,run,seed,fun,nfev,nfev_near,outcome,offline_error,swarms,curve"
    row = f"{method},{function},{dim},1,,{best},50,5,slow,,,"
    experiment, rows = from_csv(f"{header}\n# {link}\n{row}\n".encode())
    assert [problem.f_opt for problem in experiment.problems.values()] == [best]
    assert from_csv(to_csv(experiment, rows).encode()).rows == rows
    assert [(each.function, each.fun) for each in rows] == [(function, best)]
