import json

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.methods.pso.niching.niche import NicheOptions, NicheSwarm
from stochopt.methods.pso.niching.optima import OptimaList
from stochopt.methods.pso.niching.species import speciate
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.pso.variants.guaranteed import GuaranteedOptions, SearchRange
from tests.support.commands import status
from tests.support.frames import check_frames
from tests.support.methods import Spy, play

METHODS = ["pso-species", "pso-niche", "pso-restarts"]
LINE, SQUARE = Box([(0, 1)]), [(-3, 3)] * 2


def on_a_line(swarm, places):
    """Best first."""
    swarm.points[:, 0] = swarm.bests[:, 0] = places
    swarm.f_bests[:] = range(len(places))
    return swarm


def test_the_better_seed_chooses_first():
    swarm = on_a_line(
        Swarm(LINE, Dice(0), NicheOptions(population=5)), [0.5, 0.62, 0.75, 0.35, 0.9]
    )
    species, _ = play(speciate(swarm, 0.2))
    assert [members.tolist() for members in species] == [[0, 1, 3], [2, 4]]


def test_subswarms_are_founded_absorb_and_merge():
    swarm = NicheSwarm(LINE, Dice(0), NicheOptions(population=6, radius=0.1))
    on_a_line(swarm, [0.3, 0.34, 0.27, 0.41, 0.45, 0.9])
    play(swarm.found(4))
    play(swarm.found(1))
    play(swarm.absorb())
    play(swarm.merge())
    assert swarm.home.tolist() == [1, 1, 1, 4, 4, -1]
    swarm.points[4] = 0.7
    assert swarm.discs()[1] == pytest.approx([0.1, 0.04])
    play(swarm.merge())
    assert swarm.home.tolist() == [1, 1, 1, 1, 1, -1]


def test_a_leaders_range_follows_its_streak():
    reach = SearchRange(0.2)
    for improved in [False] * 7 + [True] * 16:
        reach.adapt(improved, GuaranteedOptions())
    assert reach.rho == 0.2 / 4 * 2


def behind_an_edge(x):
    return x @ x if x.sum() >= 2 else np.inf


@pytest.mark.parametrize(
    ("fun", "point", "listed"),
    [
        (lambda x: x @ x, [0, 0], True),
        (lambda x: x @ x, [0, 0.001], False),
        (lambda x: 1.0, [0, 0], False),
        (behind_an_edge, [1.00001, 1.00001], True),
        (behind_an_edge, [1.20001, 0.80001], False),
        (lambda x: 5 * abs(x[0] - x[1]) + x.sum() ** 2, [0.1, 0.1], False),
    ],
)
def test_only_an_optimum_is_listed(fun, point, listed):
    swarm = Swarm(Box(SQUARE), Dice(0), NicheOptions(population=2))
    swarm.bests[0], swarm.f_bests[0] = point, fun(np.array(point, float))
    settled, spy, answer = OptimaList(swarm.box, 1), Spy(fun), None
    part = settled.examine(swarm, 0, 8)
    with pytest.raises(StopIteration):
        while True:
            item = part.send(answer)
            answer = (item, np.array([*map(spy, item)])) if type(item) is np.ndarray else True
    assert len(settled.points) == listed
    assert not listed or len(spy.points) == 40 * 2 - 38


@pytest.mark.parametrize("method", METHODS)
def test_a_users_maxima_come_distinct_and_best_first(method):
    def ridges(x):
        return x[0] / 10 - (x[0] ** 2 - 1) ** 2 if x[0] < 2 else 0.05 - (x[0] - 2.5) ** 2

    bounds = [(-3, 3), (0, 0)]
    arguments = {"maximize": True, "constraints": "x1 <= 1.8", "seed": 1, "max_evals": 2500}
    result = stochopt.minimize(ridges, bounds, method, options={"population": 12}, **arguments)
    expected = [[1.0123, 0], [-0.9873, 0]][: max(len(result.xl), 1 + (method != "pso-restarts"))]
    assert result.xl == pytest.approx(np.array(expected), abs=1e-3)
    assert result.funl.tolist() == [*map(ridges, result.xl)]


def test_a_point_that_settles_under_a_penalty_is_listed_only_if_feasible():
    rules = {"constraints": "(x^2 - 1)^2 + 0.3x <= 0", "constraint_handling": "penalty"}
    options = {"population": 12}
    trace = stochopt.record(
        "(x + 1)^2", [(-3, 3)], "pso-species", seed=1, max_evals=1200, options=options, **rules
    )
    assert "On forbidden ground" in {shot.kind.title for shot in trace.shots}
    assert trace.result.xl == pytest.approx(np.array([[-1]]), abs=1e-3)
    check_frames(trace, stride=500)


@pytest.mark.parametrize("method", [*METHODS, "pso-deflection"])
@pytest.mark.parametrize(
    ("fun", "rule", "optimum"),
    [("x^2 + y^2", "x + y >= 2", [1, 1]), ("x + 2y", "x^2 + y^2 <= 5", [-1, -2])],
)
def test_on_a_constraints_edge_the_optimum_is_listed_and_nothing_else(method, fun, rule, optimum):
    result = stochopt.minimize(
        fun, [(-5, 5)] * 2, method, seed=2, constraints=rule, max_evals=10_000
    )
    assert result.xl == pytest.approx(np.array([optimum]), abs=0.03)


def test_optima_in_the_corners_settle():
    result = stochopt.minimize("-x^2 - y^2", SQUARE, "pso-species", seed=1, max_evals=1500)
    assert sorted(result.xl.tolist()) == [[-3, -3], [-3, 3], [3, -3], [3, 3]]


def test_the_command_gives_them_too(capsys):
    status(["run", "pso-species", "branin", "--seed=1", "--evals=6000", "--json"])
    result = json.loads(capsys.readouterr().out)
    assert len(result["xl"]) == 3 and result["funl"] == sorted(result["funl"])
