"""What the lab's tour claims."""

from statistics import mean

import pytest

from stochopt.lab.analysis.verdicts import judge
from stochopt.lab.plan.link import to_link
from stochopt.tours.evidence import gathered
from stochopt.tours.lab import experiment_at, lab_tour
from stochopt.tours.spans import plain

STOPS = {stop.heading: stop for stop in lab_tour().stops}


def shown(heading, tried=False):
    return gathered(to_link(experiment_at(STOPS[heading], tried)))


def successes(*where):
    return [sample.tally[0] for sample in shown(*where)]


def costs(*where):
    return [mean(row.nfev for row in sample.rows) for sample in shown(*where)]


def reliability(*where):
    (verdicts,) = judge({("", 2): shown(*where)}).values()
    return verdicts[0]


def test_every_stop_is_short():
    for stop in STOPS.values():
        assert len(plain(stop.text + stop.question).split()) <= 60
        assert all(len(plain(each.reason + stop.then).split()) <= 60 for each in stop.choices)


def test_one_run_favours_hasty_and_ten_leave_it_open():
    patient, hasty = costs("One run each")
    assert successes("One run each") == [1, 1] and hasty < patient / 2
    assert successes("Ten runs each") == [10, 7]
    assert {row.outcome for row in shown("Ten runs each")[1].rows} == {"correct", "premature"}
    assert reliability("More than luck").finding == "too few runs"


def test_luck_makes_the_same_gap_and_more_runs_close_it():
    assert successes("A method against itself") == [7, 4]
    first, second = successes("A method against itself", True)
    assert first != second and [first, second] == pytest.approx([50, 50], abs=6)


def test_a_hundred_runs_settle_it():
    assert successes("More than luck", True) == pytest.approx([99, 50], abs=5)
    assert reliability("More than luck", True).corrected < 1e-6


def test_a_success_is_cheaper_for_hasty():
    where = "The price of a success"
    assert costs(where) == pytest.approx([1600, 600], abs=50)
    prices = [
        100 * cost / count for cost, count in zip(costs(where), successes(where), strict=True)
    ]
    assert prices == pytest.approx([1600, 1200], abs=50)


def test_hasty_seldom_fails_on_the_sphere():
    assert successes("Another landscape")[1] > 85
