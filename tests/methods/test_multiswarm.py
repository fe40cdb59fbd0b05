import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.methods.multiswarm import between, mqpso, rules, within
from stochopt.methods.multiswarm.ahpso_options import AhpsoOptions
from stochopt.methods.multiswarm.ahpso_swarms import AhpsoSwarms
from tests.support.methods import Spy, play

BOX = Box([(0, 100)] * 2)


def slope(x):
    return float(x[0])


def colony_at(*attractors, fun=slope, **options):
    """A swarm of three around each point, with the first particle on it."""
    given = {"swarms": len(attractors), "particles": 3, **options}
    colony = AhpsoSwarms(BOX, Dice(1), AhpsoOptions.resolve(given, None))
    colony.x[:] = np.array(attractors)[:, None] + np.array([[0, 0], [1, 0], [2, 1]])
    play(colony.evaluate(), fun)
    return colony


def test_the_exclusion_radius():
    assert rules.exclusion_radius(4, 2) == 25
    assert rules.exclusion_radius(10, 5) == pytest.approx(31.548, abs=1e-3)


def test_the_worse_of_two_close_swarms_is_excluded_and_forgets():
    colony = colony_at((13, 14), (10, 10), (60, 60))
    assert play(rules.excluded(colony, 5.0))[0] == []
    assert play(rules.excluded(colony, 5.1))[0] == [0]
    colony.v[:] = colony.lag[:] = 3
    play(between.keep_apart(colony))
    assert colony.fg.tolist() == [np.inf, 10, 60]
    assert (colony.v[0].max(), colony.lag.tolist()) == (0, [0, 3, 3])


def test_a_change_is_seen_even_if_the_best_point_has_moved_since():
    colony = colony_at((10, 10))
    detector = rules.change_detector(colony)
    assert not play(detector.sees_a_change(), slope)[0]
    colony.offer(0, 1, np.array([5.0, 5.0]), 6.0)  # evaluated after the change
    assert play(detector.sees_a_change(), lambda x: x[0] + 1)[0]
    assert not play(detector.sees_a_change(), lambda x: x[0] + 1)[0]


@pytest.mark.parametrize("method", ["mqpso", "ahpso"])
def test_every_change_is_detected_once_and_a_still_landscape_raises_no_alarm(method):
    def alarms(problem):
        trace = stochopt.record(problem, method=method, seed=2, max_evals=4000)
        events = [trace.shots[shot].kind.event for shot in trace.recorder.frame_shots]
        return events.count("Change detected")

    assert alarms(stochopt.problem("moving-peaks", 5, change_every=330)) in (11, 12)
    assert alarms(stochopt.problem("rastrigin", 12)) == 0


def test_refreshing_can_choose_another_attractor():
    colony = colony_at((10, 10))
    play(rules.refresh(colony), lambda x: -x[0])
    assert (colony.g.tolist(), colony.fg.tolist()) == ([[12, 11]], [-12])


def test_quantum_particles_fill_the_cloud_evenly():
    colony = colony_at(*[(50, 50)] * 200)
    play(mqpso.appear_in_clouds(colony, slice(None), slice(None), 2.0))
    distances = np.linalg.norm(colony.x - 50, axis=2)
    assert 1.98 < distances.max() <= 2
    assert np.mean(distances < 1) == pytest.approx(0.25, abs=0.05)


def test_a_neutral_particle_stops_at_the_wall():
    colony = colony_at((10, 10))
    colony.v[0, 0] = -100, 10
    colony.fly(colony.velocities(slice(None), slice(1)), particles=slice(1))
    assert colony.x[0, 0] == pytest.approx([0, 17.298], abs=1e-3)
    assert colony.v[0, 0] == pytest.approx([0, 7.298], abs=1e-3)


def test_converged_swarms_multiply_then_shrink_then_give_up_the_worst():
    colony = colony_at((10, 10), (60, 60), added=4, max_swarms=5, kept=2)
    play(between.keep_searching(colony))
    assert (colony.x.shape, colony.peaks) == ((5, 2, 2), 5)
    assert colony.fp[:2].tolist() == [[10, 11], [60, 61]]
    play(between.keep_searching(colony))
    assert colony.peaks == 5  # the new swarms have not converged

    full = colony_at((10, 10), (60, 60), max_swarms=2)
    play(between.keep_searching(full))
    assert (full.fg.tolist(), full.peaks) == ([10, np.inf], 3)


def test_helpers_stay_within_a_partners_distance_and_move_the_attractor():
    colony, spy = colony_at((10, 10), (60, 60)), Spy(slope)
    play(within.help_the_best(colony), spy)
    g = np.array([10.0, 10.0])
    for y in spy.points:
        assert (abs(y - g) <= abs(g - [[11, 10], [12, 11]])).all(axis=1).any()
        g = y if y[0] < g[0] else g
    assert len(spy.points) == 25
    assert colony.g[0].tolist() == colony.p[0, 0].tolist() == g.tolist() != [10, 10]


def test_a_scout_takes_over_the_worst_attractor_but_moves_no_particle():
    colony, spy = colony_at((1, 10), (97, 60)), Spy(slope)
    play(between.send_scouts(colony), spy)
    assert colony.fg.tolist() == [1, min(spy.values)]
    assert colony.p[1, 0].tolist() == colony.g[1].tolist()
    assert colony.x[1, 0].tolist() == [97, 60]


def test_soma_jumps_from_each_memory_towards_and_past_the_attractor():
    colony, spy = colony_at((10, 10), prt=1), Spy(slope)
    play(within.migrate(colony, 0), spy)
    assert np.ravel(spy.points[4:]) == pytest.approx([10.46, 10.23, 8.92, 9.46])
    assert colony.g[0] == pytest.approx([8.92, 9.46])


@pytest.mark.parametrize(("exploring", "stalls"), [(True, 1), (False, 4)])
def test_soma_follows_a_stall_and_helpers_the_fifth(exploring, stalls):
    colony, spy = colony_at((10, 10)), Spy(lambda x: 99.0)
    colony.exploring, triggered = exploring, []
    for _ in range(6):
        assert not spy.points
        play(within.review_the_best(colony), spy)
        triggered.append(bool(colony.migrates[0]))
    assert (triggered.index(True), len(spy.points)) == (stalls, 5)


def test_a_failed_particle_is_put_down_near_its_memory_unevaluated():
    colony, spy = colony_at((10, 10)), Spy(lambda x: 99.0)
    colony.v[:] = 20
    play(within.move(colony), spy)
    assert len(spy.points) == 3
    assert 0 < abs(colony.x - colony.p).max() <= 0.25
    assert not colony.v.any()


def test_a_swarm_sleeps_through_one_flight_in_thirteen():
    colony, flown = colony_at((10, 10), (60, 60)), []
    for _ in range(15):
        spy = Spy(lambda x: 99.0)
        play(within.move(colony), spy)
        play(between.send_to_sleep(colony))
        flown.append(len(spy.points))
    assert flown == [6] * 13 + [3, 6]


def test_a_swarm_that_lags_for_long_is_removed_and_exploring_ends():
    colony = colony_at((10, 10), (50, 60), (51, 20), gap=40)
    for _ in range(14):
        assert (len(colony), colony.exploring) == (3, True)
        play(between.remove_a_stray(colony))
    assert (colony.names.tolist(), colony.peaks, colony.exploring) == ([0, 1], 2, False)


SWITCHES = [name for name, spec in AhpsoOptions.specs().items() if spec.kind == "bool"]


@pytest.mark.parametrize("switch", SWITCHES)
@pytest.mark.filterwarnings("ignore:.* has no effect with removal=false")
def test_each_switch_of_ahpso_changes_the_run(switch):
    problem = stochopt.problem("moving-peaks", peaks=5, change_every=500)
    options = {"swarms": 3, "gap": 40, "keep_lag": True}
    on, off = (
        stochopt.minimize(problem, method="ahpso", seed=5, max_evals=6000, options=each)
        for each in (options, options | {switch: False})
    )
    assert on.offline_error != off.offline_error


@pytest.mark.parametrize(("offset", "words"), [(1, "equal chances"), (-100, "by a roulette")])
def test_helpers_are_said_to_go_by_fitness_only_if_there_is_any(offset, words):
    formula, options = f"floor(x^2 + y^2) + {offset}", {"help_after": 1}
    trace = stochopt.record(formula, [(-5, 5)] * 2, "ahpso", seed=1, max_evals=500, options=options)
    frames = map(trace.frame, range(len(trace)))
    said = [frame.sentence for frame in frames if frame.kind.event == "Helpers after a stall"]
    assert said
    assert all(words in sentence for sentence in said)
