"""The ant colony: its rules by hand, what all methods promise, and its results."""

import json
from dataclasses import replace

import numpy as np
import pytest

from stochopt.engine import Dice, driver
from stochopt.engine.job import prepare
from stochopt.methods.aco.aco import ACO, deposit, edge_weights, nearness_logarithms
from stochopt.methods.aco.aco_steps import agreement
from stochopt.methods.aco.walk import walk
from stochopt.problems.graphs.builtin import built_in
from stochopt.problems.graphs.network import from_cities
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing
from stochopt.replay.export.payload import pack
from stochopt.replay.export.trace import Trace
from tests.support.frames import check_frames
from tests.support.methods import play
from tests.support.published import data_folder
from tests.support.routes import TASKS, every_route, nodes_of, random_network, watch

VARIANTS = ["max-min", "ant-system"]


def job(network, task="round-trip", seed=1, tours=100, **options):
    network = built_in(network) if isinstance(network, str) else network
    return prepare(ACO, Routing(network, task), options, seed, tours)


def test_ants_choose_in_proportion_to_pheromone_and_nearness():
    graph = Routing(read_network("S,A,1\nS,B,2\nA,T,1\nB,T,1"), "path").space
    pheromone = np.ones((4, 4))
    pheromone[0, 2] = 2
    with np.errstate(all="ignore"):
        weights = edge_weights(pheromone, 2, nearness_logarithms(graph.costs, 3))
    assert weights[0] == pytest.approx([0, 1, 2**2 / 2**3, 0])
    routes, _ = play(walk(graph, weights, Dice(0), 6000))
    assert np.mean(routes[:, 1] == 1) == pytest.approx(2 / 3, abs=0.02)


@pytest.mark.parametrize("both_ways", [False, True])
def test_deposits_add_up_along_routes(both_ways):
    pheromone = np.zeros((3, 3))
    deposit(pheromone, np.array([[0, 1, 2], [0, 1, 1]]), np.array([0.5, 0.25]), both_ways)
    forward = np.array([[0, 0.75, 0], [0, 0, 0.5], [0, 0, 0]])
    assert np.array_equal(pheromone, forward + both_ways * forward.T)


def test_ant_system_on_the_double_bridge_by_hand():
    run = watch(job("double-bridge", "path", tours=10, ants=10, beta=0, variant="ant-system"))
    short = (run.lengths == 10).sum()
    assert 0 < short < 10
    # κ = 10 / m = 1
    assert run.pheromone[-1][0, 1:3] == pytest.approx([0.8 + short / 10, 0.8 + (10 - short) / 16])


def test_max_min_keeps_its_limits():
    run = watch(job("random", tours=500, evaporation=0.5))
    most = run.lengths[:25].min() / run.lengths.min()
    assert run.pheromone[-1].min() == pytest.approx(most / (2 * 26))
    assert 0.9 * most < run.pheromone[-1].max() <= most
    evaporated, deposited = run.pheromone[:2]
    assert (deposited > evaporated).sum() == 2 * 26


def test_agreement_counts_steps_in_either_direction_only_on_two_way_edges():
    routes, best = np.array([[0, 1, 2, 3, 0], [0, 2, 1, 3, 0]]), np.array([0, 1, 2, 3, 0])
    assert (agreement(routes, best, True), agreement(routes, best, False)) == (6 / 8, 5 / 8)


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("name", ["eight", "one-way"])
def test_the_ants_match_exhaustive_search(name, variant, task):
    posed = job(name, task, tours=500, variant=variant)
    routes = every_route(posed.problem.space)
    for seed in range(3):
        run = watch(replace(posed, seed=seed))
        assert run.outcome.fun == min(routes.values())
        for route, length in zip(run.routes[::7], run.lengths[::7], strict=True):
            assert np.isinf(length) or routes[nodes_of(posed.problem, route)] == length


@pytest.mark.parametrize(("name", "optimum"), [("berlin52", 7542), ("eil51", 426)])
def test_the_defaults_come_within_three_percent(name, optimum):
    network = read_network((data_folder() / "tsplib" / f"{name}.tsp").read_bytes())
    lengths = [driver.run(job(network, seed=seed, tours=5000)).fun for seed in range(1, 6)]
    assert optimum <= min(lengths)
    assert np.median(lengths) <= 1.03 * optimum


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("name", "task"),
    [*(("eight", task) for task in TASKS), ("one-way", "cycle"), ("circle", "path")],
)
def test_every_frame_shows_what_was_computed(name, task, variant):
    posed = job(name, task, tours=23, ants=5, restarts=1, evaporation=0.7, variant=variant)
    trace, run = Trace(posed), watch(posed)
    assert str(trace.outcome) == str(driver.run(posed))
    check_frames(trace, run.routes)
    costs = posed.problem.space.costs
    for frame in map(trace.frame, range(len(trace))):
        if frame.kind.line == "weigh":
            here, favourite = int(frame["here"]), int(frame["favourite"])
            assert frame["cost"] == costs[here, favourite]
            assert not set(frame["offered"]) & set(frame["walked"][1:])
            assert frame["sectors"].sum() == pytest.approx(1)
        elif frame.kind.line == "choose" and frame.kind.ask:
            sector = frame["sectors"].cumsum().searchsorted(frame["pointer"])
            named = frame["chosen"] in frame["offered"]
            assert frame["sector_names"][sector] == (frame["names[chosen]"] if named else "")
        elif frame.kind.line == "arrive" and frame["i"] == 0:
            walked = trace.frame(frame.index - 1)
            if walked.kind.line == "choose":
                nodes = [*walked["walked"], walked["chosen"]]
                assert frame["trial"][: len(nodes)].tolist() == nodes


@pytest.mark.parametrize("name", ["eight", "random"])
def test_widths_are_the_pheromone(name):
    posed = job(name, tours=200)
    last, pheromone = Trace(posed).frame(-1), watch(posed).pheromone[-1]
    if name == "eight":
        ends, widths = np.nonzero(np.triu(np.isfinite(posed.problem.space.costs))), "edge_widths"
    else:
        ends, widths = (
            (last[f"trail_{end}"].astype(int) for end in ("tails", "heads")),
            "trail_widths",
        )
        assert len(last[widths]) == np.triu(pheromone > pheromone.min()).sum()
    shares = pheromone[*ends] / max(1, pheromone.max())
    assert last[widths] == pytest.approx(shares, abs=0.08)


@pytest.mark.parametrize("tours", [1, 24, 25, 26])
def test_the_budget_is_kept_exactly(tours):
    trace = Trace(job("circle", tours=tours))
    assert trace.outcome.nfev == tours
    check_frames(trace, stride=10)


def test_seed_zero_repeats_and_leaves_numpy_alone():
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    first, again, other = (watch(job("random", seed=seed)).routes for seed in (0, 0, 1))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert np.array_equal(before, np.random.get_state()[1])  # noqa: NPY002


POINTS = np.random.default_rng(0).random((7, 2))


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("points", "options"),
    [
        pytest.param(POINTS[[0, 0, 1, 1, 1, 2, 3]], {}, id="duplicates"),
        pytest.param(np.zeros((5, 2)), {}, id="all in one place"),
        pytest.param(POINTS[:2], {}, id="two cities"),
        pytest.param(POINTS * [1, 0], {}, id="in a line"),
        pytest.param(POINTS, {"evaporation": 1}, id="evaporation 1"),
        pytest.param(POINTS, {"evaporation": 0.999, "alpha": 100, "ants": 1}, id="underflow"),
        pytest.param(POINTS * 1e100, {"beta": 100}, id="huge"),
        pytest.param(POINTS * 1e-300, {"beta": 100}, id="tiny"),
    ],
)
def test_awkward_input_still_gives_valid_routes(points, options, variant):
    network = from_cities(list(map(str, range(len(points)))), points)
    posed = job(network, tours=130, variant=variant, **options)
    run, trace = watch(posed), Trace(posed)
    assert (np.sort(run.routes[:, 1:]) == np.arange(len(points))).all()
    assert np.isfinite(run.lengths).all()
    assert np.isfinite(run.pheromone).all()
    check_frames(trace, stride=50)
    x0, y0, x1, y1 = json.loads(json.dumps(pack(trace), allow_nan=False))["views"][0]["box"]
    assert 0.4 < (x1 - x0) / (y1 - y0) < 2.5


def test_a_graph_with_no_route_says_so():
    trace = Trace(job(read_network("A,B,1\nB,C,1\nC,A,1\nC,D,1"), tours=30))
    assert not trace.outcome.success
    assert "no valid route: 'D' has just one neighbour" in trace.frame(-1).sentence
    assert "best" not in [mark.role for mark in trace.frame(-1).marks]
    check_frames(trace)


def test_a_route_that_the_ants_miss_is_not_called_impossible():
    spurs = "\n".join(f"{k},{k + 1},9\n{k},spur {k},1" for k in range(5))
    problem = Routing(read_network(f"from,to,cost\n{spurs}"), "path", 0, 9)
    outcome = driver.run(prepare(ACO, problem, None, 1, 25))
    assert (outcome.success, problem.f_opt) == (False, 45)
    assert "There is one" in outcome.message


@pytest.mark.parametrize(("size", "density"), [(12, 1), (40, 0.15), (70, 1)])
def test_a_one_way_graph_with_no_coordinates_is_drawn(size, density):
    trace = Trace(job(random_network(1, size, density, symmetric=False), "path", tours=50))
    check_frames(trace, stride=40)
    assert trace.figure().data


def test_max_min_needs_evaporation():
    with pytest.raises(ValueError, match="above 0 for max-min"):
        job("eight", evaporation=0)
    assert driver.run(job("eight", evaporation=0, variant="ant-system")).success
