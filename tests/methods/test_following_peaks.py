"""Responses to a change, charges, and the swarms that an explorer leaves behind."""

from collections import deque

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.methods.multiswarm import ftmpso, parent_child
from stochopt.methods.multiswarm.trackers import Trackers, regroup, track
from stochopt.methods.pso.core.on_change import ChangeResponse
from stochopt.methods.pso.core.options import PsoOptions
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.shared.repulsion import repulsion
from tests.support.methods import Spy, play

BOX = Box([(0, 100)] * 2)


def slope(x):
    return float(x[0])


@pytest.mark.parametrize("response", ["forget", "refresh", "scatter"])
def test_a_single_swarm_responds_to_a_change(response):
    swarm = Swarm(BOX, Dice(1), PsoOptions.resolve({"population": 5, "on_change": response}, None))
    play(swarm.scatter(np.array([[10.0 * k, 0] for k in range(5)])), slope)
    swarm.points[:, 1] = 7
    watch, bests, points = ChangeResponse(swarm), swarm.bests.copy(), swarm.points.copy()
    play(watch.respond(), spy := Spy(slope))
    assert len(spy.points) == 1
    play(watch.respond(), lambda x: 1 - x[0])
    assert np.array_equal(swarm.f_bests, 1 - swarm.bests[:, 0])
    kept = (swarm.bests == (points if response == "forget" else bests)).all(axis=1)
    assert kept.tolist() == [response != "scatter"] * 2 + [True] * 3


@pytest.mark.parametrize("method", ["pso-charged", "mcpso", "pso-parent-child", "ftmpso"])
def test_every_change_is_detected_once(method):
    problem = stochopt.problem("moving-peaks", 3, change_every=250)
    trace = stochopt.record(problem, method=method, seed=2, max_evals=990)
    events = [trace.shots[shot].kind.event for shot in trace.recorder.frame_shots]
    assert events.count("Change detected") == 3


def test_coulombs_law_with_a_core_and_a_reach():
    offsets = np.array([[0, 0], [0.1, 0], [0, -2], [3, 4]])
    assert repulsion(offsets, 2) == pytest.approx([4 + 0.096, -1 + 0.128])
    assert repulsion(offsets, 2, reach=4) == pytest.approx([4, -1])


def trackers_at(*attractors, explorers):
    """An tracker of two at rest on each point, with a radius of 10."""
    trackers = Trackers(BOX, Dice(1), len(explorers), 2, 10)
    trackers.explorer.x[0] = explorers
    play(trackers.explorer.evaluate(), slope)
    for point in attractors:
        x = np.add(point, [[0.0, 0], [1, 0]])
        trackers.found(x, np.zeros((2, 2)), x[:, 0])
    return trackers


def test_a_parents_particle_gives_a_child_its_point_and_leaves():
    children = trackers_at((20, 20), (60, 60), explorers=[(15, 20), (65, 60), (90, 10)])
    _, fields = play(parent_child.keep_out(children), slope)
    assert children.g.tolist() == [[15, 20], [60, 60]]
    assert (fields["sent"].tolist(), children.explorer.x[0, 2].tolist()) == ([0, 1], [90, 10])


def test_a_child_starts_around_the_parents_best():
    children = trackers_at(explorers=[(50, 50), (55, 50), (70, 50)])
    _, fields = play(parent_child.give_birth(children, 2), slope)
    assert children.x[0, 0].tolist() == [50, 50] and 0 < abs(children.x - 50).max() <= 10 / 3
    assert fields["sent"].tolist() == [0, 1]


@pytest.mark.parametrize(
    ("tracker", "earlier", "done", "count"),
    [(80, [50.9, 50], True, 2), (80, [51, 50], False, 1), (80, [50], False, 1), (59, [], True, 1)],
)
def test_when_the_finder_is_done(tracker, earlier, done, count):
    trackers = trackers_at((tracker, 50), explorers=[(70, 0), (50, 50), (60, 0)])
    past = deque(np.array([x, 50]) for x in earlier)
    assert play(ftmpso.finder_is_done(trackers, past, 2))[0] == done
    assert trackers.fp.tolist() == [[tracker, tracker + 1], [50, 60]][:count]


def test_trackers_at_rest_cost_nothing_until_a_change_wakes_them():
    trackers = trackers_at((20, 20), (50, 50), (80, 80), explorers=[(0, 0)])
    trackers.v[2, 1, 0] = -0.4
    play(ftmpso.send_to_sleep(trackers))
    assert trackers.asleep.tolist() == [False, True, False]
    play(track(trackers), spy := Spy(slope))
    assert len(spy.points) == 4
    attractors = trackers.g.copy()
    play(regroup(trackers, 0.5), lambda x: -x[0])
    assert not trackers.asleep.any() and np.array_equal(trackers.fp, -trackers.p[..., 0])
    assert np.array_equal(trackers.x[:, 0], attractors)
    assert 0 < abs(trackers.x[:, 1] - attractors).max() <= 0.5


def test_helpers_move_the_attractor_at_once():
    trackers = trackers_at((50, 50), explorers=[(0, 0)])
    play(ftmpso.help_the_best(trackers, 20, 0.2), slope)
    assert 46 < trackers.fg[0] < 49.8


def test_the_worst_tracker_makes_room(monkeypatch):
    monkeypatch.setattr("stochopt.methods.multiswarm.trackers.MOST_TRACKERS", 2)
    assert trackers_at((20, 0), (80, 0), (50, 0), explorers=[(0, 0)]).names.tolist() == [0, 2]


def test_a_tracker_cannot_outnumber_the_finder():
    with pytest.raises(ValueError, match="finders must be at least 11, not 10"):
        stochopt.minimize("moving-peaks", method="ftmpso", options={"particles": 11})
