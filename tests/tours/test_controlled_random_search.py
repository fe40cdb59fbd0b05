from functools import partial
from itertools import islice

import numpy as np

from stochopt.tours.place import find, read_place
from tests.support import tours
from tests.support.lines import frames_of
from tests.support.methods import found, outcomes, usually
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "controlled_random_search")
evidence_at = partial(tours.evidence_at, "controlled_random_search")


def frame_at(trace, place):
    return trace.frame(find(trace, read_place(place)))


def rejected(trace):
    """The share of the first 300 trials that were thrown away."""
    verdicts = islice(frames_of(trace, "replace"), 300)
    return np.mean([frame.title == "Rejected" for frame in verdicts])


def dips(frame):
    """Rastrigin's dips that hold a member."""
    return len(np.unique(frame["points"].round(), axis=0))


def test_it_keeps_all_its_first_points():
    _, first, _ = stop_at("Remember more than one")
    assert len(first["points"]) == first["population"] == first["nfe"] == 20


def test_from_the_worst_vertex_to_the_centroid_is_downhill_here():
    stop, _, last = stop_at("Three points show a slope")
    f = stop.lesson.job.problem
    *better, worst = last["points[simplex]"][last["values[simplex]"].argsort()]
    assert np.array_equal(last["points[vertex]"], worst)
    assert last["vertex"] != last["values"].argmax() and np.abs(last["far"]).max() < 5
    assert np.allclose(last["centroid"], np.mean(better, axis=0))
    assert f(last["centroid"]) < f(worst)


def test_the_trial_point_lies_beyond_the_centroid():
    _, first, last = stop_at("Carry on past g")
    g, v = first["centroid"], first["points[vertex]"]
    assert np.allclose(last["reflected"], g + last["factor"] * (g - v))
    factors = np.array(last.trace.reader.history("factor", len(last.trace) - 1, 500))
    assert 0 <= factors.min() < 0.1 and 3.9 < factors.max() < last["alpha"] == 4


def test_the_worst_of_all_leaves_and_not_the_vertex_or_the_nearest():
    _, first, last = stop_at("Who makes room?")
    (left,) = np.flatnonzero((first["points"] != last["points"]).any(axis=1))
    nearest = np.linalg.norm(first["points"] - first["trial"], axis=1).argmin()
    assert left == first["values"].argmax() and left not in (*first["simplex"], nearest)


def test_the_members_share_several_dips_and_end_in_one():
    _, first, last = stop_at("Four equal dips")

    def held(frame):
        gaps = np.linalg.norm(frame["points"][:, None] - frame["optima"], axis=2)
        return (gaps < 1).any(axis=0).sum()

    assert held(frame_at(last.trace, "generation 5")) >= 2 and held(last) == 1
    assert last.trace.outcome.reason == "converged" and last["size"] < 1e-3 * first["size"]
    assert np.abs(last["reflected"] - last["centroid"]).max() < 1e-2


def test_a_large_range_arrives_later_because_more_trials_are_thrown_away():
    stop, usual, bold = stop_at("Bold steps")
    assert usual.title == bold.title == "Optimum found"
    pairs = zip(outcomes(stop.lesson, 5), outcomes(stop.tried, 5), strict=True)
    assert all(short.nfev < long.nfev for short, long in pairs)
    assert rejected(bold.trace) > rejected(usual.trace) + 0.1


def test_a_small_range_shrinks_the_population_before_it_arrives():
    stop, first, last = stop_at("Careful steps")
    *small, usual = ends(stop, "alpha", (0.2, 0.3, 0.4, 0.5, 0.6, 4))
    assert all(each.reason == "converged" and each.fun > 0.01 for each in small)
    assert usual.fun < 1e-4 and usually(~found(stop.tried, 10))
    bold, timid = (frame_at(each.trace, "generation 10")["size"] for each in (first, last))
    assert timid < bold / 10


def test_five_members_settle_in_the_wrong_dip():
    stop, few, _ = stop_at("Too few members")
    assert dips(few) == 1 and few["f_best"] > 0.9
    assert few["alpha"] * few["size"] < 0.1
    assert usually([each.fun > 0.9 for each in outcomes(stop.lesson)])


def test_many_members_hold_more_dips_for_longer():
    stop, _, many = stop_at("Too few members")
    assert dips(frame_at(many.trace, "evaluation 1000")) > 5 and many.title == "Optimum found"
    assert all(stop.lesson.job.problem.found(each.fun) for each in ends(stop, "population", (100,)))


def test_a_large_population_is_slower_and_surer():
    small, middling, large = rows = evidence_at("Speed or safety")
    assert small.reliability < 0.4 < middling.reliability < 0.9 < large.reliability
    assert (np.diff([np.median(each.nfe_near) for each in rows]) > 0).all()
