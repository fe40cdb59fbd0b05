from functools import partial

import numpy as np

from tests.support import tours

stop_at = partial(tours.stop_at, "hybrid")


def test_the_descent_loses_its_bet_cheaply():
    _, first, last = stop_at("The cheapest bet first")
    assert first["f_best"] > last["f_best"] > 1 and last["nfe"] < 60


def test_the_scan_leaps_along_one_axis():
    _, first, last = stop_at("One axis at a time")
    assert last["f_best"] < first["f_best"] - 1
    assert np.count_nonzero(last["here"] - last["left"]) == 1


def test_cma_es_is_handed_the_best_point_and_finds_the_best_dip():
    _, _, handed = stop_at("Handing over")
    assert np.array_equal(handed["mean"], handed["best"]) and handed["f_best"] > 1
    assert stop_at("The trend")[2]["f_best"] < 1e-9


def test_the_scan_wins_on_the_upright_landscape():
    assert stop_at("Let the scan win")[2]["f_best"] < 1e-9


def test_one_sample_is_evaluated():
    assert stop_at("Guess, and check")[2]["paid_count"] == 1


def test_better_together():
    valley, plain_valley, dips, plain_dips = tours.evidence_at("hybrid", "Better together")
    costs = [np.median([row.nfev_near or np.inf for row in s.rows]) for s in (valley, plain_valley)]
    assert costs[0] < costs[1] / 2
    hits = [sum(row.nfev_near is not None for row in s.rows) for s in (dips, plain_dips)]
    assert hits[0] >= 18 and hits[1] < 14
