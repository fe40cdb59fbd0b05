"""The rest of the survey's swarms: each rule, worked out again from what the frames show."""

import numpy as np
import pytest

import stochopt
from stochopt.engine import Dice
from stochopt.methods.pso.core import topology
from stochopt.methods.pso.variants.adaptive import improvement
from stochopt.methods.pso.variants.tribes import in_ball
from tests.support.frames import check_frames
from tests.support.methods import Spy


def record(method, evals=150, function="rastrigin", dim=2, **options):
    problem = stochopt.problem(function, dim)
    return stochopt.record(problem, method=method, seed=2, max_evals=evals, options=options)


def steps(trace, title):
    """Each frame whose title starts so, with the frame before it."""
    shots = enumerate(trace.recorder.frame_shots)
    found = [k for k, shot in shots if trace.shots[shot].kind.title.startswith(title)]
    assert found, title
    return [(trace.frame(max(k - 1, 0)), trace.frame(k)) for k in found]


def ints(array):
    return array.astype(int)


def test_new_topologies_by_hand():
    def lists(heard):
        return [each.tolist() for each in heard]

    assert lists(topology.nearest(np.array([[0.0], [5], [1], [7]]), 1)) == [[0, 2], [1, 3]] * 2
    assert lists(topology.tree(np.array([3, 0, 2, 1]), 2)) == [[3], [0], [3], [3]]
    # A bad root sinks all the way, and each good particle rises one level.
    assert topology.climb(np.arange(4), np.array([9.0, 2, 3, 1]), 2).tolist() == [1, 3, 2, 0]
    assert lists(topology.pyramid(4)) == [[0, 1, 2, 3]] * 4
    assert sorted(len(each) - 1 for each in topology.pyramid(20)) == [3] * 4 + [6] * 12 + [9] * 4
    assert np.bincount(np.concatenate(topology.at_random(Dice(1), 9))).tolist() == [4] * 9


def test_the_nearest_grow_from_two_to_all_and_are_limited():
    trace = record("pso", population=6, topology="nearest", horizon=9)
    voices = trace.frame(-1)["voices~999"]
    assert (voices[0], voices[-1]) == (3, 6)
    with pytest.raises(ValueError, match="at most 2,000"):
        record("pso", population=2001, topology="nearest")


def test_kappa_scales_chi_and_brings_rest_sooner():
    calm, usual = (record("pso", 300, "sphere", kappa=kappa).frame(-1) for kappa in (0.5, 1))
    assert (calm["keeps"], calm["to_g"]) == pytest.approx((0.36492, 0.74809), abs=1e-5)
    assert calm["speed"] < usual["speed"] / 10


def test_the_shrinking_speed_limit():
    for _, frame in steps(record("pso", population=5, intervals=4), "Move"):
        if frame["i"] == 0:
            limit = np.ptp(frame["points"], axis=0) / 4
        assert frame["limit"] == pytest.approx(limit) and np.all(abs(frame["v"]) <= limit)


def test_weighted_pulls_follow_the_ranks():
    equal, ranked = (
        steps(record("pso-fips", 21, weighting=how), "Every")[0][1] for how in ("equal", "rank")
    )
    best_first = equal["f_bests"][ints(equal["heard"])].argsort()
    weights = np.array([[1.5], [1], [0.5]])
    assert ranked["pulls"][best_first] == pytest.approx(weights * equal["pulls"][best_first])


def test_each_axis_borrows_from_the_best_ratio():
    trace = record("pso-fdr", 40, dim=3, population=6)
    for _, frame in steps(trace, "A neighbour"):
        x, others = frame["x"], np.delete(frame["bests"], int(frame["i"]), axis=0)
        gains = trace.problem.values(x[None]) - trace.problem.values(others)
        for j in range(3):
            assert frame["n"][j] == others[(gains / abs(others[:, j] - x[j])).argmax(), j]


def test_a_local_move_lands_in_a_box_that_no_other_best_shares_a_coordinate_with():
    for box, jump in steps(record("pso-balanced", 60, population=5), "Jump"):
        assert np.all((box["least"] <= jump["y"]) & (jump["y"] <= box["most"]))
        inside = (box["below"] < box["bests"]) & (box["bests"] < box["above"])
        assert inside.sum(axis=0).tolist() == [1, 1] and box["rho"] in (0.2, 0.5)


def test_a_crowding_point_never_becomes_the_particles_own_best():
    trace = record("pso-crowding", 300, "sphere", population=6, horizon=200)
    for title, replaces in (("The guide gets", True), ("A better point", False)):
        for before, now in steps(trace, title):
            y, i, guide = now["trial"], int(now["i"]), int(now["guide"])
            assert now["f_trial"] < before["f_bests"][i] == now["f_bests"][i]
            assert np.linalg.norm(y - now["g"]) < min(now["near"], np.linalg.norm(y - now["p"]))
            assert np.array_equal(now["bests"][guide], y) == replaces


def test_a_best_that_was_donated_pulls_at_once():
    trace = record("pso-crowding", 300, "sphere", population=6, horizon=200)
    for _, now in steps(trace, "Move"):
        assert np.all(now["cognitive"] * (now["p"] - now["x"]) >= 0)
        assert np.all(abs(now["cognitive"]) <= now["to_p"] * abs(now["p"] - now["x"]))


def test_each_swarms_best_joins_the_next():
    for before, now in steps(
        record("pso-agents", population=11, group_size=3, trade_every=2), "The particles change"
    ):
        sold, group = ints(now["sold"]), before["group"]
        assert now["group"][sold].tolist() == [1, 2, 0]
        assert now["f_bests"][sold].tolist() == [now["f_bests"][group == k].min() for k in range(3)]
        assert np.array_equal(np.delete(now["group"], sold), np.delete(group, sold))


def test_children_mirror_each_other_and_spare_the_leader():
    for before, now in steps(record("pso-breeding", population=6, breeding=0.7), "The children"):
        pair = ints(now["pair"])
        assert now["points"][pair].sum(axis=0) == pytest.approx(now["x"] + now["mate"])
        assert np.array_equal(now["bests"][pair], now["points"][pair])
        assert now["f_bests"].min() <= before["f_bests"].min()
        (a, b), (c, d) = now["velocities"][pair]
        assert a * d == pytest.approx(b * c)


def test_the_losers_copy_the_winners_and_keep_their_bests():
    trace = record("pso-selection", 60, population=5)
    for before, now in steps(trace, "Half the swarm"):
        ranking = trace.problem.values(before["points"]).argsort()
        assert np.array_equal(now["points"][ranking[3:]], before["points"][ranking[:2]])
        assert np.array_equal(now["bests"], before["bests"])


def test_the_better_twin_passes_on_its_weights():
    trace = record("pso-epso", 60, population=4)
    for title, winner, weights in (("The original", 0, "own"), ("The copy", 1, "mutated")):
        for fork, now in steps(trace, title):
            assert trace.problem.values(fork["forks"]).argmin() == winner
            assert np.array_equal(now["points"][int(now["i"])], fork["forks"][winner])
            assert np.array_equal(now["weights"][int(now["i"])], fork[weights])


def test_onlookers_change_one_coordinate_and_scouts_spare_the_leader():
    trace = record("pso-abc", population=4, patience=3)
    for _, now in steps(trace, "An onlooker"):
        along = np.arange(2) == now["axis"]
        assert now["y"] == pytest.approx(now["p"] + along * now["phi"] * (now["p"] - now["q"]))
    for _, now in steps(trace, "A scout"):
        assert now["misses"] >= 3 and now["i"] != now["f_bests"].argmin()


def test_scouts_leave_the_best_point_and_fly_outwards():
    trace = record("pso-locust", 200, "sphere", 6, population=4, scouts=30, lifetime=3)
    check_frames(trace, stride=50)
    for before, now in steps(trace, "Scouts leave"):
        assert np.array_equal(now["b"], before["best"])
        assert set((now["points"] != now["b"]).sum(axis=1)) == {1, 2, 3}
        launch = trace.frame(now.index + 1)
        assert np.array_equal(launch["points"], now["points"][ints(now["chosen"])])
        assert abs(launch["velocities"] - (launch["points"] - now["b"])).max() <= 0.05 * 10.24


def test_umda_fits_the_better_half_in_regions_that_alternate_and_shrink():
    trace = record("pso-umda", 200, "sphere", population=4, sample=10, rounds=2, lifetime=5)
    check_frames(trace, stride=50)
    for _, now in steps(trace, "Fit"):
        better = now["points"][trace.problem.values(now["points"]).argsort()[:5]]
        assert now["mean"] == pytest.approx(better.mean(axis=0))
        assert now["sigma"] == pytest.approx(better.std(axis=0))
    sides = [(now["most"] - now["least"])[0] / 10.24 for _, now in steps(trace, "A uniform")]
    assert sides == pytest.approx([1, 0.75, 0.25, 0.25])


@pytest.mark.parametrize("hybrid", [False, True])
def test_a_cooperating_swarm_moves_along_its_own_axes_in_a_context_that_never_worsens(hybrid):
    trace = record("pso-cooperative", 200, "rosenbrock", 3, population=4, parts=2, hybrid=hybrid)
    turns = [now for _, now in steps(trace, "The turn")]
    assert np.all(np.diff(trace.problem.values(np.array([now["b"] for now in turns]))) <= 0)
    assert {len(now["axes"]) for now in turns} == {1, 2, 3 if hybrid else 1}
    for now in turns:
        assert now["f_bests"] == pytest.approx(trace.problem.values(now["bests"]))
    for _, now in steps(trace, "Move"):
        assert not np.delete(now["y"] - now["b"], ints(now["axes"])).any()


def test_the_relays_second_runner_is_the_genetic_algorithm_itself():
    relay, ga, arguments = Spy(), Spy(), {"bounds": [(-1, 2)] * 2, "seed": 1, "max_evals": 200}
    stochopt.minimize(ga, method="ga", options={"population": 20}, **arguments)
    stochopt.minimize(
        relay, method="pso-relay", options={"first": "ga", "handover": 1}, **arguments
    )
    assert np.array_equal(relay.points, ga.points)
    [(before, now)] = steps(record("pso-relay", 200), "The genetic")
    assert now["points"] == pytest.approx(before["bests"], abs=1e-5) and before["generation"] == 5


def test_every_setting_is_tried_from_the_same_start():
    spy, options = Spy(), {"population": 2, "runs": 1, "length": 160}
    trace = stochopt.record(spy, [(-1, 2)] * 2, "pso-dual", seed=1, max_evals=900, options=options)
    check_frames(trace, spy.points)
    for proposed, now in steps(trace, "Inner run"):
        first, last = int(proposed["nfe"]), int(now["nfe"])
        assert np.array_equal(spy.points[first : first + 20], spy.points[:20])
        assert last - first == 160 // now["N"] * now["N"]
        assert now["f_run"] == min(spy.values[first:last])


@pytest.mark.parametrize(
    ("method", "options"), [("pso-tribes", {}), ("pso-adaptive", {"population": 4})]
)
def test_a_turnover_is_as_predicted_and_keeps_the_leader(method, options):
    for before, now in steps(record(method, **options), "The swarm "):
        change = np.sign(len(now["points"]) - len(before["points"]))
        assert now.kind.ask.answer == ("It stays", "It rises", "It falls")[change]
        assert now["f_bests"].min() <= before["f_bests"].min()
        assert now["births"] == (
            before["bad"] if method == "pso-tribes" else len(before["spawning"])
        )


def test_a_tribes_particle_jumps_between_two_balls():
    for balls, now in steps(record("pso-tribes", 60), "Jump"):
        assert now["y"] == pytest.approx((balls["a"] + 2 * balls["b"]) / 3)
        assert np.linalg.norm(balls["b"] - balls["g"]) <= balls["radius"]
    radii = np.linalg.norm(in_ball(Dice(1), 4000, 3), axis=1)
    assert radii.max() <= 1 and np.mean(radii < 0.5) == pytest.approx(1 / 8, abs=0.02)


def test_an_improvement_is_a_share_of_the_value_at_birth():
    with np.errstate(invalid="ignore"):
        shares = improvement(np.array([4, -4, np.inf, np.inf]), np.array([1, -6, 7, np.inf]))
    assert shares.tolist() == [0.75, 0.5, 1, 0]


def test_the_cloud_is_as_wide_as_p_is_far_from_g():
    clouds = steps(record("pso-gaussian", 300, form="midpoint"), "Jump")
    z = [np.linalg.norm(now["y"] - (now["p"] + now["g"]) / 2) / now["sigma"] for _, now in clouds]
    assert np.mean(np.less(z, 1)) == pytest.approx(0.68, abs=0.08)
    for _, now in clouds:
        assert np.linalg.norm(now["p"] - now["g"]) in (0, pytest.approx(float(now["sigma"])))
