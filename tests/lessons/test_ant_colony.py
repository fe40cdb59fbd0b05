"""The ant colony's presets, and the settings that describe its graph."""

from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from stochopt.lessons.chapters.ant_colony import CHAPTER
from stochopt.lessons.lesson import resolve, resolve_link
from stochopt.lessons.run_cache import packed
from stochopt.methods.aco.aco import deposit, edge_weights
from stochopt.problems.graphs.builtin import BUILT_IN
from stochopt.problems.graphs.kind import GRAPH, KEPT, PACKED, as_setting
from stochopt.problems.graphs.reading import read_network
from tests.support.frames import check_frames
from tests.support.methods import found, outcomes, preset, usually
from tests.support.routes import watch

RUNS = 10
preset = partial(preset, "ant_colony")


def colonies(lesson, runs=RUNS):
    seeds = [lesson.job.seed, *range(1000, 999 + runs)]
    return [watch(replace(lesson.job, seed=seed)) for seed in seeds]


def share_by_a(routes):
    return np.mean(routes[:, 1] == 1)


def test_the_double_bridge():
    runs = colonies(preset("The double bridge"))
    assert np.mean([share_by_a(run.routes[:25]) for run in runs]) == pytest.approx(0.5, abs=0.08)
    assert usually([share_by_a(run.routes[-100:]) > 0.9 for run in runs])


def test_two_equal_bridges():
    shares = [share_by_a(run.routes[-100:]) for run in colonies(preset("Two equal bridges"))]
    assert usually([share in (0, 1) for share in shares])
    assert {0, 1} <= set(shares)
    linear = colonies(preset("Two equal bridges", alpha=1), 4)
    assert all(0 < share_by_a(run.routes[-100:]) < 1 for run in linear)


def test_without_pheromone():
    runs = colonies(preset("Without pheromone"))
    for run in runs:
        assert run.lengths[-250:].mean() == pytest.approx(run.lengths[:250].mean(), rel=0.04)
    guided = outcomes(preset("Without pheromone", alpha=1), RUNS)
    assert usually([a.fun < b.lengths.min() for a, b in zip(guided, runs, strict=True)])


def test_stuck_in_a_rut():
    lesson = preset("Stuck in a rut")
    runs = colonies(lesson)
    assert usually(
        [np.unique(run.lengths[250:], return_counts=True)[1].max() > 400 for run in runs]
    )
    patient = outcomes(preset("Stuck in a rut", alpha=1), RUNS)
    assert usually([a.fun < b.lengths.min() for a, b in zip(patient, runs, strict=True)])


def test_without_evaporation_the_colony_learns_slowly():
    late = [
        np.mean([run.lengths[-100:].mean() for run in colonies(resolve(CHAPTER, settings), 3)])
        for settings in ({"variant": "ant-system", "evaporation": rho} for rho in (0, 0.2))
    ]
    assert late[0] > 1.03 * late[1]


def test_a_lower_beta_helps_only_if_the_best_route_needs_a_costly_edge():
    def successes(beta, *costs):
        edges = zip(("S,A", "A,G", "S,B", "B,G"), costs, strict=True)
        network = read_network("from,to,cost\n" + "\n".join(f"{e},{cost}" for e, cost in edges))
        task = {"function": as_setting(network), "task": "path", "start": "S", "goal": "G"}
        return found(resolve(CHAPTER, task | {"beta": beta, "ants": 2, "evals": 6}), 20).mean()

    # The way by A has the length 10 and that by B 20. Only the order of their edges differs.
    misleading, honest = (9, 1, 1, 19), (1, 9, 19, 1)
    assert successes(3, *misleading) < 0.2 and successes(0, *misleading) > 0.8
    assert successes(3, *honest) == 1


def test_only_the_ratio_of_a_deposit_to_the_first_pheromone_matters():
    def weights(first, kappa):
        pheromone = np.full((3, 3), first)
        deposit(pheromone, np.array([[0, 1]]), np.array([kappa]), both_ways=True)
        return edge_weights(pheromone, 1, np.zeros((3, 3)))

    assert np.allclose(weights(1.0, 0.5), weights(100.0, 50))
    assert not np.allclose(weights(1.0, 0.5), weights(1.0, 50))


def test_dead_ends():
    trace = preset("Dead ends").record()
    assert "Ant 1 is stuck" in [trace.frame(index).title for index in range(15)]
    for task in ("round-trip", "path", "visit-all", "cycle"):
        assert usually(found(preset("Dead ends", task=task), RUNS))


def test_one_way_streets():
    ring = np.array([0, 1, 4, 6, 5, 2])  # A, B, E, G, F, C: clockwise
    onward = np.roll(ring, -1)
    trails = [run.pheromone[-1] for run in colonies(preset("One-way streets"))]
    assert usually([tau[onward, ring].sum() > 4 * tau[ring, onward].sum() for tau in trails])


def test_the_opening_run_ends_on_the_optimum_and_can_draw_it():
    trace = resolve(CHAPTER, {"reveal": True}).record()
    last = trace.frame(-1)
    assert last.title == "Optimum found"
    assert "optimum" in [mark.style.get("legend") for mark in last.marks]
    assert trace.problem.value(last["optimum"]) == last["f_best"]


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_built_in_has_a_route_and_a_small_trace(name):
    lesson = resolve(CHAPTER, {"function": name})
    problem = lesson.job.problem
    assert (problem.f_opt is None) == (problem.space.size == 200)
    assert len(packed(lesson).json) < 500_000


def test_the_circle_is_best_walked_round():
    optimum = resolve(CHAPTER, {"function": "circle"}).job.problem.f_opt
    assert optimum == pytest.approx(20 * 100 * np.sin(np.pi / 20))


def reopened(lesson):
    return resolve_link(CHAPTER, dict(parse_qsl(urlsplit(lesson.link).query)))


def test_clicked_cities_travel_in_the_link():
    lesson = resolve(CHAPTER, {"function": "triangle", "cities": "55,0;1e1,-2.5", "start": "e"})
    problem = reopened(lesson)[0].job.problem
    graph = problem.space
    assert problem.network.places[3:].tolist() == [[55, 0], [10, -2.5]]
    assert (graph.names[3:], graph.start, graph.costs[0, 3]) == (("D", "E"), 4, 55)


def test_a_small_file_travels_in_the_link_without_its_other_columns():
    network = read_network("name;x;y;phone\n<b>Ústí</b>;0;0;555\n{nfe};3,5;0;556\n*B*;0;4;557")
    assert "555" not in network.text
    lesson = resolve(CHAPTER, {"function": as_setting(network), "evals": 30})
    again, ignored = reopened(lesson)
    assert (again.job.problem.space.names, ignored) == (("<b>Ústí</b>", "{nfe}", "*B*"), [])
    assert np.array_equal(again.job.problem.space.costs, network.costs)
    trace = again.record()
    check_frames(trace)
    assert "{nfe}" in trace.frame(5).sentence
    assert "<b>" not in str([each.text for each in trace.figure().data])


def test_a_large_file_stays_with_its_visitor(monkeypatch):
    points = np.random.default_rng(0).random((200, 2))
    network = read_network("\n".join(f"{x},{y}" for x, y in points))
    function = as_setting(network)
    monkeypatch.setattr(GRAPH, "kept", lambda: {function: network})
    lesson = resolve(CHAPTER, {"function": function})
    assert function.startswith(KEPT)
    assert reopened(lesson)[0].job.problem.network is network
    monkeypatch.setattr(GRAPH, "kept", dict)
    strangers, ignored = reopened(lesson)
    assert strangers.query["function"] == "random"
    assert "too large to travel in a link" in ignored[0]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"function": "circel"}, "Did you mean circle"),
        ({"function": PACKED + "eNorTi2w1eGq0KnU"}, "damaged"),
        ({"function": PACKED + "é"}, "damaged"),
        ({"cities": "1,nan"}, "x,y;x,y"),
        ({"cities": "1;2"}, "x,y;x,y"),
        ({"function": "eight", "cities": "1,2"}, "only be added"),
        ({"function": "random-200", "cities": "1,2"}, "201 nodes, and the limit is 200"),
        ({"function": "random-200", "evals": 10_001}, "can record 10,000 tours"),
        ({"ants": 501}, "at most 500"),
        ({"task": "path", "start": "A", "goal": "a"}, "two different ends"),
        ({"start": "Brno"}, "Unknown node 'Brno'"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(ValueError, match=message):
        resolve(CHAPTER, settings)
