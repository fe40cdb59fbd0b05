from functools import cache

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import stochopt
from stochopt.lab.analysis.summary import samples
from stochopt.lab.analysis.targets import ALL, final_shares, reached
from stochopt.lab.published import bbob
from stochopt.problems.bbob.kind import SUITE
from stochopt.ui.lab import which_method
from tests.support.browser import ROOT
from tests.support.lab import experiment, rows_of

IPOP = "cma-es restarts=ipop"
PEERS = ("the cma", "SciPy")


@cache
def ends(dim, group=ALL):
    return {r["contender"]: r[group] for r in final_shares(bbob.stored()) if r["dim"] == dim}


def leaders(dim, group=ALL):
    """Our own methods, the best first."""
    shares = ends(dim, group)
    return sorted((n for n in shares if not n.startswith(PEERS)), key=shares.get, reverse=True)


def test_the_first_advice():
    assert leaders(10)[:2] == ["hybrid", IPOP]
    assert max(ends(10)["de"], ends(10)["pso wall=mirror"]) < ends(10)[IPOP] / 2


@pytest.mark.parametrize("dim", [2, 5, 10, 20])
def test_the_hybrid_against_its_targets_is_as_the_manual_says(dim):
    rows = [row for row in bbob.stored() if (row.dim, row.group) == (dim, ALL)]
    (own,) = (bbob.at_budgets(row) for row in rows if row.contender.startswith("hybrid"))
    peers = [bbob.at_budgets(row) for row in rows if row.contender.startswith(PEERS)]
    best = np.max(peers, axis=0)
    assert len(peers) == (3 if dim == 20 else 4)
    assert np.compress(own < best - 0.02, bbob.BUDGETS).tolist() == ([100] if dim == 5 else [])
    assert dim == 2 or own[bbob.BUDGETS.index(1000)] >= best[bbob.BUDGETS.index(2000)]


def test_the_advice_by_group():
    assert (
        min(ends(dim, "Narrow valleys")[name] for dim in (2, 10) for name in ("cma-es", "hybrid"))
        > 0.97
    )
    trend = ends(10, "Many dips, with a trend")
    assert trend[IPOP] > 1.5 * trend["cma-es"]
    assert max(*trend.values(), *ends(10, "Many dips, little trend").values()) < 0.6
    assert all({*leaders(dim, "Separable")[:2]} == {"hybrid", "l-shade"} for dim in (2, 10))


def beaten_by_the_centre(number, dim):
    """The share of random points, in each instance."""
    points = np.random.default_rng(0).uniform(-5, 5, (500, dim))
    problems = [stochopt.problem(f"bbob-{number}", dim, instance=k + 1) for k in range(bbob.RUNS)]
    return np.array([np.mean(each.values(points) > each(np.zeros(dim))) for each in problems])


def test_the_centre_is_far_better_than_chance():
    assert all(beaten_by_the_centre(n, dim).min() > 0.95 for n in (9, 19) for dim in (2, 10))
    assert all(beaten_by_the_centre(n, 10).min() > 0.5 for n in (1, 3, 4, 6, 8, 13, 14, 15, 20, 24))


def test_plain_cma_es_levels_off():
    (row,) = (r for r in bbob.stored() if r[:3] == ("cma-es", 2, ALL))
    assert row.shares[-1] - row.shares[-10] < 0.01


def test_shares_count_the_targets_of_each_function_alike():
    planned = experiment("functions=bbob-1&functions=bbob-24&contender=cma-es&runs=2&evals=600")
    groups = samples(planned, rows_of(planned))
    shares = {r.group: r.shares[-1] for r in reached(s for (s,) in groups.values())}
    errors = [row.curve[-1] for row in groups["bbob-24", 2][0].rows]
    hard = np.mean([[error <= target for target in SUITE.targets] for error in errors])
    expected = {ALL: (1 + hard) / 2, "Separable": 1, "Many dips, little trend": hard}
    assert shares == pytest.approx(expected) and 0 < hard < 0.5


@pytest.mark.parametrize(("dim", "shown", "warnings"), [("2", 2, 0), ("7", 10, 1)])
def test_the_page_shows_the_links_dimension(dim, shown, warnings):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page(
        "pages/which_method.py"
    )
    app.query_params["dim"] = dim
    app.run()
    assert not app.exception and len(app.warning) == warnings
    assert any(f"<td>{ends(shown)['de']:.0%}</td>" in each.proto.body for each in app.get("html"))


@pytest.mark.parametrize("installed", [True, False])
def test_the_link_to_the_lab_names_only_what_can_be_run(installed, monkeypatch):
    links = []
    monkeypatch.setattr(which_method, "find_spec", lambda _: installed)
    monkeypatch.setattr(
        "streamlit.page_link", lambda *_, query_params, **__: links.append(query_params)
    )
    which_method._lab_link()
    assert links[0]["functions"] == (["bbob"] if installed else list(which_method.WITHOUT_BBOB))
