from dataclasses import replace

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box
from stochopt.methods import searching
from stochopt.methods.pso.core.topology import neighbourhoods
from stochopt.methods.pso.pso import PSO, Swarm
from stochopt.methods.shared.velocity import constricted
from stochopt.methods.shared.walls import meet_walls
from tests.support.methods import Spy
from tests.support.published import misses


def record(evals=200, **options):
    return stochopt.record("rastrigin", method="pso", seed=3, max_evals=evals, options=options)


def frames(trace, line):
    return [frame for k in range(len(trace)) if (frame := trace.frame(k)).kind.line == line]


def heard(topology, n, size=1, order=None):
    order = np.arange(n) if order is None else np.array(order)
    return [sorted(each.tolist()) for each in neighbourhoods(topology, order, size)]


def test_constriction_gives_the_published_weights():
    assert constricted(2.05, 2.05) == pytest.approx((0.72984, 1.49618, 1.49618), abs=1e-5)
    with pytest.raises(ValueError, match=r"above 4, not 3\.05.*inertia"):
        record(c1=1)


def test_neighbourhoods_by_hand():
    assert heard("global", 3) == [[0, 1, 2]] * 3
    assert heard("groups", 5, 2) == [[0, 1]] * 2 + [[2, 3, 4]] * 3
    assert heard("groups", 3, 5) == [[0, 1, 2]] * 3
    assert heard("regrouping", 4, 2, [2, 0, 3, 1]) == [[0, 2], [1, 3], [0, 2], [1, 3]]
    assert heard("ring", 5)[0] == [0, 1, 4]
    assert heard("ring", 2) == [[0, 1]] * 2
    assert heard("growing-ring", 7, 2)[6] == [0, 1, 4, 5, 6]
    assert heard("wheel", 3) == [[0, 1, 2], [0, 1], [0, 2]]
    assert heard("von-neumann", 16)[5] == [1, 4, 5, 6, 9]


def test_the_arrows_lie_in_their_boxes_and_end_on_y():
    for frame in frames(record(), "fly"):
        assert frame["social_end"] == pytest.approx(frame["y"])
        for name, tail in (("cognitive", "inertia_end"), ("social", "cognitive_end")):
            low, high = np.sort([frame[tail], frame[f"{name}_corner"]], axis=0)
            assert np.all((low <= frame[f"{name}_end"]) & (frame[f"{name}_end"] <= high))


def test_a_mirrored_particle_keeps_its_velocity():
    trace = record(rule="inertia", wall="mirror")
    moves = frames(trace, "fly")
    assert len(frames(trace, "mirror")) > 10
    for move, following in zip(moves, moves[20:], strict=False):
        assert following["carried"] == pytest.approx(0.8 * move["v"])


@pytest.mark.parametrize(
    ("wall", "lands", "leaves"),
    [("reverse", [0.75, 0.5, 0.5], [-1, 2, 3]), ("stop", [1, 0.5, 0], [0, 2, 0])],
)
def test_a_wall_by_hand(wall, lands, leaves):
    y = meet_walls(
        wall, Box([(0, 1)] * 3), np.array([1.25, 0.5, -0.5]), v := np.array([1.0, 2, -3])
    )
    assert (y.tolist(), v.tolist()) == (lands, leaves)


@pytest.mark.parametrize("wall", ["reverse", "stop"])
def test_the_velocity_that_a_wall_leaves_is_carried_on(wall):
    trace = record(rule="inertia", wall=wall)
    moves, hits = frames(trace, "fly"), frames(trace, "wall")
    following = {move.index + 1: later for move, later in zip(moves, moves[20:], strict=False)}
    assert not frames(trace, "mirror")
    hits = [hit for hit in hits if hit.index in following]
    assert len(hits) > 10
    for hit in hits:
        assert trace.frame(hit.index + 1)["trial"].tolist() == hit["inside"].tolist()
        inwards = np.sign(hit["inside"] - hit["outside"])
        left = np.where(inwards, inwards * abs(hit["v"]) * (wall == "reverse"), hit["v"])
        assert following[hit.index]["carried"] == pytest.approx(0.8 * left)


@pytest.mark.parametrize("method", [name for name in searching("box") if "pso" in name])
def test_by_default_every_swarm_reaches_a_corner(method):
    """Mirroring alone ends at about 0.005."""
    result = stochopt.minimize("x + y", [(0, 1)] * 2, method, seed=1, max_evals=4000)
    assert result.fun < 1e-5


@pytest.mark.parametrize("update", ["immediate", "synchronous"])
def test_by_default_a_swarm_reaches_a_wall_and_does_not_stick_to_one(update):
    fun, options = "x1 + (x2 - 0.99)^2 + (x3 - 0.01)^2", {"update": update}
    result = stochopt.minimize(fun, [(0, 1)] * 3, "pso", seed=1, options=options)
    assert result.success and result.x == pytest.approx([0, 0.99, 0.01], abs=1e-4)


@pytest.mark.parametrize("update", ["immediate", "synchronous"])
def test_when_news_is_heard(update):
    stale = 0
    for frame in frames(record(update=update, topology="ring"), "listen"):
        if frame["i"] == 0 or update == "immediate":
            bests, values = frame["bests"], frame["f_bests"]
        ring = (int(frame["i"]) + np.arange(-1, 2)) % 20
        assert frame["g"].tolist() == bests[ring[values[ring].argmin()]].tolist()
        stale += frame["f_guide"] > frame["f_bests"][ring].min()
    assert bool(stale) == (update == "synchronous")


@pytest.mark.parametrize(
    ("topology", "wall"), [("global", "mirror"), ("wheel", "reverse"), ("regrouping", "stop")]
)
def test_moving_all_at_once_is_the_same_search_as_moving_in_turn(topology, wall):
    options = {"update": "synchronous", "topology": topology, "vmax": 0.2, "wall": wall}
    in_turn = replace(PSO, search=lambda *arguments: Swarm(*arguments).fly())
    one, other = (
        stochopt.record("rastrigin", method=method, seed=1, max_evals=170, options=options)
        for method in (PSO, in_turn)
    )
    assert np.array_equal(one.frame(-1)["trial~999"], other.frame(-1)["trial~999"])
    assert len(one) == len(other)
    for k in range(0, len(one), 13):
        assert one.frame(k).sentence == other.frame(k).sentence


def test_the_speed_limit_is_a_share_of_the_box():
    assert abs(record(vmax=0.05).frame(-1)["v~999"]).max() == pytest.approx(0.05 * 10.24)


def test_schedules_of_the_inertia():
    def weights(**options):
        return record(rule="inertia", **options).frame(-1)["w~99"]

    assert weights(schedule="falling")[:6] == pytest.approx([0.9, 0.85, 0.8, 0.75, 0.7, 0.65])
    assert weights(schedule="falling", horizon=2)[:4] == pytest.approx([0.9, 0.65, 0.4, 0.4])
    drawn = weights(schedule="random")
    assert len(set(drawn)) == len(drawn) > 5
    assert np.all((drawn >= 0.5) & (drawn < 1))


def test_the_ring_grows_until_all_hear_all():
    voices = record(400, topology="growing-ring").frame(-1)["voices~999"]
    assert (voices[0], voices[-1]) == (3, 20)
    assert np.all(np.diff(voices) >= 0)


def test_regrouping_keeps_to_its_period():
    shuffles = frames(record(topology="regrouping", regroup_every=3), "rewire")
    assert [frame["generation"] for frame in shuffles] == [3, 6]
    assert shuffles[0]["group"].tolist() != shuffles[1]["group"].tolist()


@pytest.mark.parametrize("wall", ["mirror", "reverse", "stop"])
def test_a_diverging_swarm_stays_inside(wall):
    spy = Spy()
    options = {"population": 2, "rule": "inertia", "inertia": 2, "c1": 1e6, "wall": wall}
    result = stochopt.minimize(
        spy, [(-1, 1)] * 2, "pso", seed=1, max_evals=2500, tol=None, options=options
    )
    assert result.nfev == 2500
    assert np.all(np.abs(spy.points) <= 1)


def test_a_sample_of_the_published_table():
    assert misses("pso-d2", "pso", 3, ["sphere"]) == []
