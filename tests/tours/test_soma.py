from functools import partial

import numpy as np

from tests.support import tours
from tests.support.lessons import lesson_of
from tests.support.lines import frames_of
from tests.support.methods import found, usually
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "soma")
evidence_at = partial(tours.evidence_at, "soma")


def misses_the_leader_by(frame):
    (a, b), (c, d) = frame["direction"], frame["points[leader]"] - frame["home"]
    return abs(a * d - b * c) / np.hypot(a, b)


def test_the_best_of_ten_leads_and_is_far_from_the_optimum():
    _, first, _ = stop_at("Follow the leader?")
    assert (len(first["points"]), first["leader"]) == (10, first["values"].argmin())
    assert np.linalg.norm(first["points[leader]"]) > 2


def test_half_of_the_jumps_land_past_the_leader():
    _, _, last = stop_at("There, and as far again")
    assert np.allclose(last["end"], last["home"] + 1.98 * (last["points[leader]"] - last["home"]))
    assert np.mean(last["stops"] > 1) == 0.5


def test_the_member_crosses_a_ridge_and_beats_the_leader_beyond_it():
    _, first, last = stop_at("Test every landing")
    values, best = last["sampled"][:, 1], int(last["best_jump"])
    assert last["nfe"] - first["nfe"] == last["jumps"]
    assert values[:best].max() > last["f_home"]
    assert last["stops"][best] > 1 and values[best] == values.min() < last["values[leader]"]
    assert np.array_equal(last["points[member]"], last["landing"])


def test_a_masked_journey_misses_the_leader():
    _, first, last = stop_at("Not always straight")
    assert first["mask"].tolist() == [1, 0]
    assert (last["path"][:, 1] == last["home"][1]).all() and misses_the_leader_by(last) > 5


def test_the_lead_changes_hands_and_the_jumps_shrink():
    _, _, last = stop_at("The pack closes in")
    assert last.title == "Optimum found"
    assert len({int(frame["leader"]) for frame in frames_of(last.trace, "lead")}) > 3
    assert np.abs(last["direction"]).max() < 1e-3


def test_only_jumps_past_the_leader_leave_the_rectangle():
    stop, first, last = stop_at("Why run past?")
    packs, top = last["points~9999"], first["points"][:, 1].max()
    assert (np.diff(packs.min(axis=1), axis=0) >= 0).all()
    assert (np.diff(packs.max(axis=1), axis=0) <= 0).all()
    assert stop.lesson.job.problem.optima[0, 1] > top + 100
    assert first["fence"] is None
    assert np.allclose(last["fence"], [first["points"].min(axis=0), first["points"].max(axis=0)])
    *short, usual = ends(stop, "path_length", (0.5, 0.6, 0.7, 0.8, 0.9, 2))
    assert all(each.x[1] <= top and each.fun > 100 for each in short)
    assert usual.fun < 0.001


def test_straight_paths_end_in_a_wrong_dip_and_masks_mend_it():
    _, _, last = stop_at("All roads lead to L")
    assert max(map(misses_the_leader_by, frames_of(last.trace, "mask"))) < 1e-9
    assert np.abs(last["points"] - [1, 0]).max() < 0.1
    assert stop_at("Bring back the detours")[2].title == "Optimum found"


def test_journeys_along_the_axes_suit_rows_of_dips_but_not_a_diagonal_valley():
    stop, _, last = stop_at("Bring back the detours")
    assert all(frame["mask"].sum() == 1 for frame in frames_of(last.trace, "mask"))
    assert usually(found(stop.tried, 10))
    axes, mixed = (found(lesson_of("soma", function="rosenbrock", prt=p), 10) for p in (0, 0.5))
    assert usually(~axes) and mixed.mean() > 0.5


def test_fifty_packs_need_both():
    short, long, straight, both = evidence_at("Fifty packs each")
    assert 0 < short.reliability < 0.3 and straight.reliability < 0.3
    assert min(long.reliability, both.reliability) > 0.8
    assert np.median(long.nfe_near) > 1.3 * np.median(both.nfe_near)
