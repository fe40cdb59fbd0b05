"""The tables as the package holds them, the rule of agreement, and the stored runs."""

import csv
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

import stochopt
from stochopt.engine.driver import run
from stochopt.lab.published import store
from stochopt.lab.published.agreement import best_is_refuted, mean_agrees, share_agrees
from stochopt.lab.published.comparison import compare
from stochopt.lab.published.tables import FOLDER, TABLES
from stochopt.lab.run.recheck import recheck
from stochopt.lab.run.results import from_csv
from stochopt.lab.run.runs import Row
from tests.support.published import data_folder

JUDGED = [table for table in TABLES.values() if table.published_runs]
STATIC = [table for table in JUDGED if table.id != "chlebik"]


def test_the_figures_and_their_settings_are_the_published_ones():
    with (data_folder() / "published" / "static.csv").open(encoding="utf-8") as file:
        published = list(csv.DictReader(file))
    for table in STATIC:
        rows = [row for row in published if row["table"] == table.id]
        for row, figure in zip(rows, table.figures, strict=True):
            cell = table.experiment.cells[figure.cell]
            job = cell.job(1)
            assert (row["measure"], float(row["published"])) == figure[1:]
            assert (row["method"], row["function"]) == (job.method.id, cell.task.function)
            assert (int(row["dim"]), int(row["published_runs"])) == (
                job.problem.dim,
                table.published_runs,
            )
            assert (row["shifted"] == "yes") == bool(cell.shift(1))
            assert job.tol == (float(row["tol"]) if row["tol"] else None)
            options = dict(pair.split("=") for pair in row["options"].split())
            if job.method.id == "pso":  # the course mirrors at a wall, in all its methods
                options["wall"] = "mirror"
            assert job.options == job.method.options.resolve(options, job.problem)


def test_a_few_runs_are_not_taken_for_a_disagreement():
    samples = np.random.default_rng(0).normal(400, 60, (40, 3))
    assert all(mean_agrees(400, 5, sample, False) for sample in samples)
    assert mean_agrees(400, 100, np.array([500.0]), True) is None


def test_the_rule_can_say_no():
    assert share_agrees(10, 10, 75, 100)
    assert not share_agrees(100, 100, 75, 100)
    skewed = np.random.default_rng(0).exponential(1, 1000)
    assert mean_agrees(2, 10, skewed, False)
    assert not mean_agrees(2, 100, skewed, False)
    assert not mean_agrees(0.1, 10, skewed, False)
    steady = np.full(100, 1000.0)
    assert [mean_agrees(each, 100, steady, True) for each in (1040, 1060)] == [True, False]
    assert not mean_agrees(1040, 100, steady, False)
    assert [best_is_refuted(best, 1000, np.arange(50)) for best in (-1, 0.5, 9)] == [0, 0, 1]


@pytest.mark.parametrize(
    ("name", "ours"), [("crs-alternating", [25, 100, 50]), ("soma-d2", [50, 400, 100])]
)
def test_each_source_counts_its_own_way(name, ours):
    table = TABLES[name]
    runs = [
        (100, 50, "correct"),
        (700, 150, "slow"),
        (100, None, "premature"),
        (700, None, "failed"),
    ]
    rows = [Row(*table.figures[0].cell, 1, 0, 0, *run) for run in runs]
    assert [each.ours for each in compare(table, rows)[:3]] == ours


def test_a_figure_without_a_verdict_has_the_spread_of_our_runs():
    table = TABLES["swarm-counts"]
    run = (*table.figures[0].cell, 1, 0, 0, 1, None, "unrated")
    rows = [Row(*run, (("swarms", count),)) for count in (1, 3, 5)]
    assert [compare(table, rows[:n])[0].spread for n in (0, 1, 3)] == [None, None, 2]
    assert compare(table, rows)[0].record["sd"] == 2


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_table_is_stored_in_full_and_explained(table):
    ours = [each for each in store.stored(table) if each.figure.cell[0] not in table.quoted_only]
    assert min(each.runs for each in ours) >= table.experiment.runs
    assert table.notes
    stored = from_csv((FOLDER / "stored" / f"{table.id}.csv").read_bytes()).experiment
    assert table.experiment.continues(stored)


def test_the_stored_runs_agree():
    verdicts = [each.agrees for table in STATIC for each in store.stored(table)]
    assert (len(verdicts), verdicts.count(True)) == (265, 264)
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    assert "Of 265 figures" in readme and "264 reproduce" in readme


def test_the_causes_that_the_notes_give_for_chlebiks_table():
    table = TABLES["chlebik"]
    finals = defaultdict(list)
    for row in store.stored_rows(table):
        finals[row.contender.split()[0], row.function].append(row.fun)
    for method in ("ga", "nelder-mead", "cg"):
        assert np.median(finals[method, "rosenbrock-constrained"]) == pytest.approx(1, abs=0.03)
    (ga,) = (each for each in table.experiment.contenders if each.method == "ga")
    (simplex,) = (each for each in table.experiment.contenders if each.method == "nelder-mead")

    def successes(contender, problem):
        return sum(run(contender.job(problem, k, 2000, "auto")).fun < 0.01 for k in range(10))

    assert successes(ga, stochopt.problem("rastrigin")) >= 8
    assert successes(ga, stochopt.problem("rastrigin", shift=(1.3, -2.7))) <= 1
    assert successes(simplex, stochopt.problem("rosenbrock")) >= 8


@pytest.mark.parametrize("table", JUDGED, ids=lambda table: table.id)
def test_fresh_runs_are_the_stored_ones(table):
    """Each of a contender's three shortest repeats, unless rounding alone explains why not."""
    rows = sorted(store.stored_rows(table), key=lambda row: row.nfev)
    assert {row.contender for row in rows} == table.experiment.entrants.keys()
    for contender in table.experiment.entrants:
        for row in [row for row in rows if row.contender == contender][:3]:
            recheck(table.experiment.cells[row.cell], row)
