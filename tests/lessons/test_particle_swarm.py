from functools import partial

import numpy as np
import pytest
from scipy.spatial import Delaunay

from stochopt.methods.pso.core.stability import settling_limit
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.shared.velocity import constricted
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import found, outcomes, usually
from tests.support.swarms import flights, pinned_down

preset = partial(methods.preset, "particle_swarm")
SPHERE_WIDTH = 10.24


def is_in_the_green_region(title, **changes):
    frame = preset(title, evals=20, **changes).record().frame(-1)
    return Delaunay(frame["settling"]).find_simplex(frame["setting"][0]) >= 0


def test_three_vectors():
    trace = preset("Three vectors, head to tail").record()
    speeds = trace.frame(-1)["speed~999"]
    assert speeds[-1] < speeds[1] / 100


def test_a_swarm_that_never_settles():
    assert not is_in_the_green_region("A swarm that never settles")
    runs = flights(preset("A swarm that never settles"))
    assert usually([run.width > SPHERE_WIDTH / 2 for run in runs])
    assert all(run.outcome.history[-1][0] > 20 for run in runs)


def test_constriction_calms_it():
    assert is_in_the_green_region("Constriction calms it")
    runs = flights(preset("Constriction calms it"))
    assert usually([run.radius < SPHERE_WIDTH / 100 and run.error < 1e-4 for run in runs])


def test_global_against_groups():
    groups, one = (preset("Global against groups", topology=t) for t in ("groups", "global"))
    optima = groups.job.problem.optima
    assert usually([pinned_down(run.bests, optima) >= 2 for run in flights(groups)])
    assert usually([pinned_down(run.bests, optima) == 1 for run in flights(one)])


def test_news_travels_round_a_ring():
    ring, one = (
        flights(preset("News travels round a ring", topology=t)) for t in ("ring", "global")
    )
    assert usually([a.scatter > b.scatter for a, b in zip(ring, one, strict=True)])


def test_too_little_inertia():
    runs = flights(preset("Too little inertia"))
    assert usually([run.error > 1e-4 for run in runs])
    assert usually([run.error < 0.01 for run in flights(preset("Too little inertia", inertia=0.8))])


@pytest.mark.parametrize(
    ("c1", "c2", "inside"),
    [(2.01, 2.01, False), (2.03, 2.03, False), (2.04, 2.04, True), (0.1, 4, False)],
)
def test_constriction_is_no_guarantee(c1, c2, inside):
    assert is_in_the_green_region("Constriction calms it", c1=c1, c2=c2) == inside


def test_unequal_weights_with_the_same_sum_keep_the_swarm_wide():
    unequal, equal = (
        np.median([run.radius for run in flights(preset("Constriction calms it", **weights), 6)])
        for weights in ({"c1": 0.1, "c2": 4}, {})
    )
    assert unequal > 10 * equal


def test_a_small_negative_inertia_settles():
    assert is_in_the_green_region("A swarm that never settles", inertia=-0.2, c1=1, c2=1)


@pytest.mark.parametrize("wall", ["mirror", "reverse", "stop"])
def test_thrown_back_by_the_wall(wall):
    runs = outcomes(preset("Thrown back by the wall", wall=wall), 8)
    assert usually([(run.fun < 1e-4) == (wall != "mirror") for run in runs])


def test_a_small_swarm_sticks_to_a_wall_that_stops_it():
    near = {"function": "(x-0.02)^2 + (y-0.02)^2", "bounds": "0:1", "population": 5, "evals": 400}
    near["tol"] = 1e-6  # the check would step off the wall
    stopped, turned = (
        np.mean([0 in run.x for run in outcomes(lesson_of("particle_swarm", wall=w, **near), 10)])
        for w in ("stop", "reverse")
    )
    assert stopped > 0.5
    assert turned == 0


@pytest.mark.parametrize("w", [0, 0.4, constricted(2.05, 2.05).w, 0.9])
@pytest.mark.parametrize("share", [0.5, 0.2, 1])
def test_the_edge_of_the_green_region_is_where_second_moments_neither_grow_nor_shrink(w, share):
    # x′ = a x − w x₋₁ with a = 1 + w − c₁ r₁ − c₂ r₂ maps (E x², E x x₋₁, E x₋₁²) linearly.
    c1, c2 = settling_limit(w, share, 1 - share) * np.array([share, 1 - share])
    a = 1 + w - (c1 + c2) / 2
    moments = [[a * a + (c1 * c1 + c2 * c2) / 12, -2 * w * a, w * w], [a, -w, 0], [1, 0, 0]]
    assert abs(np.linalg.eigvals(moments)).max() == pytest.approx(1)


def test_a_slanted_valley_is_hard_because_each_coordinate_has_its_own_factor(monkeypatch):
    assert usually(~found(preset("A slanted valley"), 10))
    assert usually(found(preset("A slanted valley", rotate=0), 10))
    draw = Swarm.before_generation

    def one_factor_for_all_axes(swarm):
        yield from draw(swarm)
        swarm.c1_r1, swarm.c2_r2 = swarm.c1_r1[:, :1], swarm.c2_r2[:, :1]

    monkeypatch.setattr(Swarm, "before_generation", one_factor_for_all_axes)
    assert usually(found(preset("A slanted valley"), 10))
