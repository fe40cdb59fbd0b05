from functools import partial

import numpy as np
import pytest

from stochopt.lessons.chapters.particle_swarm import settling_limit
from stochopt.methods.shared.velocity import constricted
from tests.support import methods
from tests.support.methods import usually
from tests.support.swarms import flights, pinned_down

preset = partial(methods.preset, "particle_swarm")
SPHERE_WIDTH = 10.24


def is_in_the_green_region(lesson):
    w, pulls = preset(lesson, evals=60).record().frame(-1)["setting"][0]
    return pulls < settling_limit(w)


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


@pytest.mark.parametrize("w", [0, 0.4, constricted(2.05, 2.05).w, 0.9])
def test_the_edge_of_the_green_region_is_where_second_moments_neither_grow_nor_shrink(w):
    # x′ = a x − w x₋₁ with a = 1 + w − c (r₁ + r₂) maps (E x², E x x₋₁, E x₋₁²) linearly.
    c = settling_limit(w) / 2
    a = 1 + w - c
    moments = [[a * a + c * c / 6, -2 * w * a, w * w], [a, -w, 0], [1, 0, 0]]
    assert abs(np.linalg.eigvals(moments)).max() == pytest.approx(1)
