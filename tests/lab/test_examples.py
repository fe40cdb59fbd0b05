"""What each example claims, and what its charts show."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import plotly.graph_objects as go
import pytest

from stochopt.lab.analysis import charts
from stochopt.lab.analysis.summary import median
from stochopt.lab.analysis.sweeps import sweep_figures
from stochopt.lab.analysis.verdicts import judge
from stochopt.lab.plan.examples import EXAMPLES, experiment_of
from stochopt.lab.plan.task import Task
from stochopt.lab.report import markup
from tests.support.lab import experiment, groups_of

PLANNED = {example.title: experiment_of(example) for example in EXAMPLES}
cached_groups = cache(groups_of)


def only_group(title, **changes):
    (group,) = cached_groups(replace(PLANNED[title], **changes)).values()
    return group


def findings(group, measure):
    verdicts = judge({"task": group})["task"]
    return [(each.finding, each.ahead.name) for each in verdicts if each.measure == measure]


def test_three_methods():
    crs, de, pso = only_group("Three methods, fifty runs")
    assert findings([crs, de, pso], "nfe_near").count(("differ", de.name)) == 2
    assert de.outcomes["premature"] >= 15


def test_a_needle_behind_a_barrier():
    ranked, barred = cached_groups(PLANNED["A needle behind a barrier"]).values()
    assert all(each.record["infeasible"] > 10 for each in barred)
    assert all(each.record["infeasible"] == 0 for each in ranked)
    assert 0 < min(ranked[0].finals) < 0.001  # the stated optimum is the true one
    assert "nothing\nallowed" in markup.summary(barred)


def test_ten_runs_prove_little():
    assert findings(only_group("Ten runs prove little"), "reliability") == [("too few runs", "crs")]
    many = only_group("Ten runs prove little", runs=50)
    assert findings(many, "reliability") == [("differ", "crs")]


def test_a_method_against_itself():
    first, second = group = only_group("A method against itself")
    assert first.reliability != second.reliability
    assert "differ" not in [each.finding for each in judge({"task": group})["task"]]


def test_no_free_lunch():
    valley, grid = groups_of(PLANNED["No free lunch"]).values()
    assert findings(valley, "nfe_near") == [("differ", "crs")]
    assert findings(grid, "nfe_near") == [("differ", "de F=0.5")]


def test_how_many_members():
    planned, group = PLANNED["How many members?"], only_group("How many members?")
    for measure in sweep_figures(planned, group, "light"):
        for curve in measure["data"]:
            middle, whiskers = curve["y"], curve["error_y"]
            assert middle[-1] - whiskers["arrayminus"][-1] > middle[0] + whiskers["array"][0]


def test_f_by_cr():
    planned, group = PLANNED["F × CR"], only_group("F × CR")
    heat = sweep_figures(planned, group, "dark")[0]
    assert (heat["layout"]["xaxis"]["title"]["text"], heat["layout"]["yaxis"]["title"]["text"]) == (
        "F",
        "CR",
    )
    by_cr = heat["data"][0]["z"]
    named = {sample.name: sample.reliability for sample in group}
    assert by_cr[3][1] == 100 * named["de population=12 F=0.5 CR=0.9"]
    assert by_cr[0].max() <= 10 < 90 <= by_cr[3].max()
    separable = only_group("F × CR", functions=(Task("rastrigin"),), runs=4)
    assert np.mean([each.reliability for each in separable if each.name.endswith("CR=0")]) > 0.8


def test_the_charts_show_the_runs():
    group = only_group("Ten runs prove little")
    de = group[1]
    solved = charts.solved(group, "light")["data"][1]
    assert (solved["x"][1], solved["y"][-1]) == (min(de.nfe_near), de.reliability)
    assert sum(charts.histogram(group, "light")["data"][1]["y"]) == 10
    assert sum(bar["x"][1] for bar in charts.outcome_mix(group, "light")["data"]) == pytest.approx(
        1
    )
    middle = charts.convergence(group, "light")["data"][-1]["y"]
    assert (np.diff(middle) <= 0).all()
    assert middle[-1] == pytest.approx(median(de.finals), rel=0.9)


@pytest.mark.parametrize(
    "query",
    [
        "functions=1",
        "functions=sqrt(-1-x^2)",
        "functions=sqrt(-1-x^2) optimum=0",
        "functions=1e307x",
        "functions=sphere&evals=1&runs=1",
        "functions=moving-peaks",
        "functions=three-peaks",
    ],
)
def test_odd_results_are_drawn_and_markup_stays_text(query):
    planned = experiment(f"contender=de label=<i>{{0}}&sweep=F=0.5,1&runs=3&evals=60&{query}")
    (group,) = groups_of(planned).values()
    figures = [charts.histogram(group, "dark"), *sweep_figures(planned, group, "dark")]
    figures.append(charts.boxes(group, "dark", "", "", lambda sample: sample.finals))
    if not group[0].problem.period:
        figures += [draw(group, "dark") for draw in (charts.convergence, charts.solved)]
    texts = [json.dumps(go.Figure(figure).to_dict(), default=str) for figure in figures]
    texts += [markup.summary(group), markup.tests(judge({"task": group})["task"])]
    assert all("&lt;i&gt;" in text and "<i>" not in text for text in texts)
