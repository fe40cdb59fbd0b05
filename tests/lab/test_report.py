"""The view over all functions: its statistics against SciPy's, and its formats."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from stochopt.lab.analysis.standings import Standings
from stochopt.lab.analysis.statistics import paired_test
from stochopt.lab.analysis.summary import samples
from stochopt.lab.analysis.verdicts import VARIANTS, headlines, judge
from stochopt.lab.plan.link import from_link, to_link
from stochopt.lab.plan.task import Task
from stochopt.lab.report import markup, wording
from stochopt.lab.report.document import as_html
from stochopt.lab.report.latex import as_latex
from stochopt.lab.report.text import as_text
from stochopt.lab.run.results import from_csv, to_csv
from stochopt.lab.run.runs import Row
from stochopt.problems.bits.items import as_setting, read_items
from tests.support.commands import status
from tests.support.lab import experiment, groups_of, rows_of

PLANNED = experiment(
    "functions=sphere&functions=rastrigin&functions=rosenbrock&functions=ackley&dim=3&dim=6"
    "&contender=de&contender=blind&contender=pso&runs=9&evals=400"
)
ROWS = rows_of(PLANNED)
NASTY = '<i>\\end{x} 50% & $_^~#"[|*] Łódź ę ϒεΣ Жук 猫 α² 🙂'


def made_up(planned, value):
    """`value` is a function of the places of the contender and the task, and of the run."""
    names, tasks = list(planned.entrants), list(planned.tasks)
    return [
        Row(*key, run, cell.seed + run, fun, cell.budget, None, "failed")
        for key, cell in planned.cells.items()
        for run in range(1, planned.runs + 1)
        for fun in [float(value(names.index(key[0]), tasks.index(key[1:]), run))]
    ]


def holm(p_values):
    ordered = sorted(p_values)
    raised = np.maximum.accumulate([p * (len(ordered) - k) for k, p in enumerate(ordered)])
    return [min(1, raised[ordered.index(p)]) for p in p_values]


@pytest.fixture
def report(tmp_path, capsys):
    def report(text, *more):
        (file := tmp_path / "results.csv").write_text(text, encoding="utf-8")
        code = status(["report", file, *more])
        return code, *capsys.readouterr()

    return report


def test_the_statistics_are_scipys_on_the_same_rows(report, tmp_path):
    code, printed, _ = report(to_csv(PLANNED, ROWS), "--json", "--against", "pso")
    ours = json.loads(printed)
    table = pd.read_csv(tmp_path / "results.csv", skiprows=[1])  # every optimum here is 0
    errors = table.groupby(["function", "dim", "contender"])["fun"]
    medians = errors.median().unstack()
    assert code == 0
    assert ours["mean_ranks"] == pytest.approx(medians.rank(axis=1).mean().to_dict())
    assert ours["friedman_p"] == pytest.approx(stats.friedmanchisquare(*medians.T.values).pvalue)

    pairs = {frozenset(two): two for two in combinations(medians, 2)}
    p = [stats.wilcoxon(medians[a], medians[b]).pvalue for a, b in pairs.values()]
    found = {frozenset((e["ahead"], e["behind"])): e for e in ours["pairs"]}
    assert [found[key]["p"] for key in pairs] == pytest.approx(p)
    assert [found[key]["corrected"] for key in pairs] == pytest.approx(holm(p))
    for each in ours["pairs"]:
        assert each["record"][0] == sum(medians[each["ahead"]] < medians[each["behind"]])

    marked, tests = [cell for cell in ours["cells"] if cell["contender"] != "pso"], []
    for cell in marked:
        own, theirs = (
            errors.get_group((cell["function"], cell["dim"], name))
            for name in (cell["contender"], "pso")
        )
        figures = [cell[name] for name in ("mean", "sd", "median")]
        assert figures == pytest.approx([own.mean(), own.std(), own.median()])
        tests.append(stats.mannwhitneyu(own, theirs))
    assert [cell["p"] for cell in marked] == pytest.approx([test.pvalue for test in tests])
    signs = [
        "≈" if raised >= 0.05 else "+" if test.statistic < 81 / 2 else "−"
        for test, raised in zip(tests, holm([test.pvalue for test in tests]), strict=True)
    ]
    assert [cell["sign"] for cell in marked] == signs
    assert {"≈", "−"} <= set(signs)
    assert sum(each["−"] for each in ours["totals"].values()) == signs.count("−")


@pytest.mark.parametrize("functions", [6, 9, 14, 30])
def test_pairs_with_ties_are_scipys_too(functions):
    rng = np.random.default_rng(functions)
    first, second = rng.integers(4, size=functions), rng.integers(1, 6, size=functions)
    first[0] = second[0]
    p, first_leads = paired_test(first, second)
    assert (p, first_leads) == (pytest.approx(stats.wilcoxon(first, second).pvalue), True)


@pytest.mark.parametrize(
    "query",
    [
        "functions=eight&functions=clusters&contender=aco&contender=sa&runs=1",
        "functions=moving-peaks&functions=sphere noise=1&functions=himmelblau all_optima=true"
        "&functions=sqrt(-1-x^2) optimum=0&functions=1e307x&functions=1&contender=de&contender=de",
        "functions=zdt1&contender=nsga2",
        "functions=sphere&contender=de&sweep=F=0.2,0.4,0.6,0.8&sweep=CR=0,0.3,0.6,0.9",
    ],
)
def test_every_kind_of_result_is_reported(query):
    planned = experiment(f"runs=2&evals=60&{query}")
    standings = Standings.of(planned, rows_of(planned))
    for write in (as_text, as_latex, as_html):
        written = write(standings).partition("<script")[0]
        assert wording.measure(standings) in written
        assert not re.search(r"\b(nan|inf|None)\b", written)


def test_where_the_highest_value_is_sought_the_highest_wins():
    planned = experiment("functions=x maximize=true&functions=y&contender=de&contender=pso&runs=9")
    standings = Standings.of(planned, made_up(planned, lambda who, _, run: 10 * who + run))
    assert [mark.sign for mark in standings.marks.values()] == ["+", "−"]
    assert re.findall("<b>(.*?)</b>", markup.matrix(standings, markup.success))[:2] == ["15", "5"]


def test_too_few_functions_and_level_results_are_said_plainly():
    two = replace(PLANNED, functions=PLANNED.functions[:1])
    standings = Standings.of(two, [row for row in ROWS if row.function == "sphere"])
    assert (standings.friedman_p, standings.pairs) == (None, [])
    assert "too few problems" in (said := " ".join(wording.ranking(standings)))
    assert "at least 7" in said and 3 * 2 / 2**7 < 0.05 < 3 * 2 / 2**6
    level = Standings.of(PLANNED, made_up(PLANNED, lambda *_: np.inf))
    assert (level.friedman_p, set(level.mean_ranks.values())) == (1, {2})
    assert {pair.p for pair in level.pairs} == {1}
    assert "216 runs found no allowed point" in as_text(level)


def test_what_is_missing_is_left_out_openly(report):
    hole = ("blind", "ackley", 6)
    rows = [row for row in ROWS[1:] if row.cell != hole]
    text = to_csv(PLANNED, rows)
    code, printed, _ = report(text[:-40], "--json")  # and the last row is cut off
    ours = json.loads(printed)
    assert (code, len(ours["cells"])) == (0, 23)
    assert ours["notes"] == [
        "Of the 216 runs, 11 are missing. The figures are of the runs that there are.",
        "Left out of the ranks, since a contender has no run there: ackley (d = 6).",
    ]
    standings = Standings.of(PLANNED, rows)
    assert len(standings.medians) == 7
    for write in (as_text, as_latex, as_html):
        assert "no runs" in (written := write(standings)) and "10 are missing" in written
    assert "n = 8" in as_text(standings)
    without = Standings.of(PLANNED, [row for row in ROWS if row.contender != "de"])
    assert (without.against, list(without.mean_ranks)) == ("blind", ["blind", "pso"])


@pytest.mark.parametrize(
    ("text", "more", "message"),
    [
        ("a,b\n1,2\n", (), "not a file of results"),
        (to_csv(PLANNED, []), (), "holds no runs yet"),
        (to_csv(PLANNED, ROWS), ("--against", "psoo"), "Did you mean pso"),
        (to_csv(PLANNED, ROWS), ("--html", "results.csv"), "a file of their own"),
    ],
    ids=range(4),
)
def test_bad_input_gets_one_line(report, text, more, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, _, said = report(text, *more)
    assert (code, said.count("\n"), message in said) == (2, 1, True)
    assert (tmp_path / "results.csv").read_text(encoding="utf-8") == text


@pytest.fixture(scope="module")
def nasty():
    planned = replace(
        PLANNED,
        contenders=(replace(PLANNED.contenders[0], label=NASTY), *PLANNED.contenders[1:]),
        functions=(Task.of("sphere", {"label": f'a foo="{NASTY}'}), Task.read("x^2 + |y|")),
        runs=2,
        max_evals=30,
    )
    return Standings.of(planned, rows_of(planned))


def test_any_label_survives_a_link_and_a_file_and_stays_text(nasty):
    planned = nasty.experiment
    assert from_link(to_link(planned)) == planned
    rows = [row for sample in nasty.samples for row in sample.rows]
    assert sorted(from_csv(to_csv(planned, rows).encode()).rows) == sorted(rows)
    assert "<i>" not in (html := as_html(nasty)) and "&lt;i&gt;" in html
    assert (tex := as_latex(nasty)).isascii() and r"\end{x}" not in tex
    with pytest.raises(ValueError, match="Two different functions are called 'f'"):
        experiment("functions=sphere label=f&functions=ackley label=f&contender=de")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_the_table_compiles_alone_and_within_a_document(nasty, tmp_path):
    (tmp_path / "table.tex").write_text(as_latex(nasty))
    paper = r"\documentclass{report}\begin{document}\input{table}\typeout{Went on}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    for name in ("table", "paper"):
        line = ["pdflatex", "-interaction=nonstopmode", name]
        done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, "Went on" in done.stdout) == (0, name == "paper"), done.stdout


def test_a_table_in_a_link_has_a_readable_name_and_its_old_rows_still_open():
    packed = as_setting(read_items("name,weight,value\ntent,4,9\nstove,1.5,4\ncapacity,5"))
    planned = experiment(f"functions={packed}&contender=ga&runs=1&evals=30")
    (row,) = rows_of(planned)
    assert re.fullmatch("own items #[0-9a-f]{5}", row.function)
    assert from_csv(to_csv(planned, [row]).replace(row.function, packed).encode()).rows == [row]


def test_without_a_success_the_table_has_the_error_and_no_empty_costs():
    def headings(group, **how):
        return re.findall(r"<th(?:>|\s.*?<small>)(.*?)<", markup.summary(group, **how), re.DOTALL)

    group = samples(PLANNED, ROWS)["rastrigin", 6]
    assert headings(group) == ["contender", "median", "mean ± SD", "R ± Δ", "runs"]
    assert {"1/Q", "of R", "premature", "Q"} < set(headings(group, whole=True))
    assert [each.measure for each in headlines(judge({0: group})[0])] == ["final"] * 3
    (solved,) = groups_of(experiment("functions=sphere&contender=de&runs=2")).values()
    assert headings(solved)[4:] == ["nfe_near", "nfe", "Q", "runs"]


def test_one_function_under_two_settings_is_tested_against_itself():
    planned = experiment(
        "functions=ellipsoid&functions=ellipsoid rotate=45&functions=sphere&contender=de&runs=9"
    )
    verdicts = judge(samples(planned, made_up(planned, lambda _, task, run: 10 * task + run)))
    (final,) = headlines(verdicts[VARIANTS])
    assert final.sentence == (
        "de on ellipsoid has a better final error than de on ellipsoid rotate=45: "
        "a median of 5 against 15."
    )
    assert final.corrected == pytest.approx(2 * stats.mannwhitneyu(range(9), range(10, 19)).pvalue)


@pytest.mark.parametrize(
    ("value", "figures"),
    [
        (lambda who, _, run: 4.119141 + who * 1e-8, "a median of 4.119141 against 4.11914101."),
        (
            lambda who, _, run: 4 + (run > 16) * who - (run < 15) * (1 - who),
            "both have a median of 4, but it wins 86% of the pairings.",
        ),
    ],
)
def test_a_verdict_never_sets_a_number_against_itself(value, figures):
    planned = experiment("functions=x&contender=de&contender=pso&runs=30")
    (verdicts,) = judge(samples(planned, made_up(planned, value))).values()
    assert verdicts[0].sentence.endswith(figures)


def test_on_a_suite_each_run_has_the_error_of_its_own_instance():
    pytest.importorskip("cocoex")
    planned = experiment("functions=bbob-1&contender=nelder-mead&contender=blind&runs=3&evals=400")
    ((local, blind),) = groups_of(planned).values()
    assert len({round(row.fun) for row in local.rows}) == 3
    assert local.finals == [0, 0, 0]
    assert blind.finals == pytest.approx([row.curve[-1] for row in blind.rows], rel=0.01)
