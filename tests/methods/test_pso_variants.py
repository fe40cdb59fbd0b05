"""One step of each variant, worked out by hand on three particles."""

from math import tanh
from types import SimpleNamespace

import numpy as np
import pytest

import stochopt
from stochopt.engine import Box, Dice
from stochopt.engine.showing.expression import evaluator
from stochopt.methods import find_method
from stochopt.methods.pso.niching import deflection
from stochopt.methods.pso.niching.reshaping import Reshaping, backdrop
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.pso.variants import (
    clpso,
    congregation,
    depso,
    dissipative,
    fips,
    gaussian,
    guaranteed,
    laplace,
    loa,
    pbest_crossover,
    polishing,
    spatial,
    tvac,
)
from tests.support.frames import check_frames
from tests.support.methods import play

CHI = 0.7298437881
UNIT = {"rule": "inertia", "inertia": 0.5, "c1": 1, "c2": 1}
POINTS = [[4, 0], [0, 2], [-2, -2]]
BESTS = [[2, 0], [0, 1], [-2, -2]]


def sphere(x):
    return float(x @ x)


class Loaded(Dice):
    """Every uniform draw is `u` of the way up its range; a particle's mates follow it in turn."""

    def __init__(self, u):
        self.random = lambda: u
        self.rng = SimpleNamespace(
            random=lambda shape: np.full(shape, u),
            uniform=lambda low, high, shape=None: low + (high - low) * np.full(shape or (), u),
            standard_normal=lambda shape: np.full(shape, -1.5),
            laplace=lambda centre, scale, dim: centre + scale * np.array([1.0, -1.0]),
        )

    def distinct(self, n, k):
        return np.arange(k)

    def others(self, n, k):
        return (np.arange(n) + 1 + np.arange(k)[:, None]) % n


def swarm(kind, method, u=0.5, generation=0, points=POINTS, bests=BESTS, **given):
    """On [−10, 10]², with every velocity (2, −2), at the start of a generation out of ten."""
    box = Box([(-10, 10)] * 2)
    box.budget = 10 * len(points)
    options = find_method(method).options.resolve({"population": len(points), **given}, None)
    made = kind(box, Loaded(u), options)
    made.points[:], made.bests[:], made.velocities[:] = points, bests, (2, -2)
    made.values[:], made.f_bests[:] = (made.points**2).sum(1), (made.bests**2).sum(1)
    made.generation = generation
    play(made.before_generation())
    return made


def velocity(made, i=0):
    return play(made.velocity(i))[0].tolist()


def landing(made, y, i=0):
    play(made.land(i, np.array(y, dtype=float)), sphere)
    return made.points[i].tolist()


def finish(made):
    return play(made.after_generation(), sphere)[1]


def test_the_plain_rule():
    result, shown = play(swarm(Swarm, "pso", **UNIT).velocity(0))
    parts = [shown[name].tolist() for name in ("carried", "cognitive", "social")]
    assert parts == [[1, -1], [-1, 0], [-2, 0.5]]  # ½ (2, −2), ½ (−2, 0) and ½ (−4, 1)
    assert result.tolist() == [-2, -0.5]


def test_fips():
    # The three pₖ − x add up to (−12, −1), and each has the factor ½ · 4.1 / 3.
    expected = CHI * (np.array([2, -2]) + 4.1 / 6 * np.array([-12, -1]))
    assert velocity(swarm(fips.FullyInformedSwarm, "pso-fips")) == pytest.approx(expected)


def test_clpso():
    # No coordinate is drawn, so one is forced: the second, from the better of the other two.
    made = swarm(clpso.ComprehensiveLearningSwarm, "pso-clpso", c=2, gap=2)
    result, shown = play(made.velocity(0))
    assert (shown["tutors"].tolist(), shown["exemplar"].tolist()) == ([0, 1], [2, 1])
    assert result == pytest.approx([0.9 * 2 - 2, 0.9 * -2 + 1])
    assert ["chance" in play(made.velocity(0))[1] for _ in range(4)] == [False, True, False, True]
    assert clpso.learning_chances(30)[[0, -1]] == pytest.approx([0.05, 0.5])


def test_congregation():
    # (1, −1) + ½ (−2, 0) + ½ (−4, 1), and ½ (−4, 2) towards the second particle.
    made = swarm(congregation.PassiveCongregationSwarm, "pso-congregation", inertia=0.5, c3=1)
    assert velocity(made) == [-4, 0.5]


def test_spatial():
    made = swarm(
        spatial.SpatialExtensionSwarm, "pso-spatial", extension="plain", radius=0.5 / 800**0.5
    )
    assert landing(made, [0, 3.1]) == [0, 3.1]
    assert landing(made, [4, 0.1]) == [4, 0.1]  # it cannot collide with itself
    made.points[0] = POINTS[0]
    assert landing(made, [0, 2.9]) == [2, 2]
    assert made.velocities[0].tolist() == [-2, 2]


def test_concentric_radii():
    made = swarm(spatial.SpatialExtensionSwarm, "pso-spatial", radius=1 / 800**0.5)
    assert made.radii == pytest.approx(np.sqrt([17, 1, 13]) / 17**0.5)
    assert landing(made, [0, 1.5]) == [0, 1.5]  # the two radii add up to 1.5 / √17 = 0.36


def test_loa():
    # γ = 0.25 leaves one particle of three at home, and halfway through the run L = 1.
    made = swarm(loa.OptimaAvoidingSwarm, "pso-loa", u=0.25, generation=5, **UNIT)
    assert velocity(made, 0) == [1 - 0.5 - 1, -1 + 0.25]
    assert velocity(made, 1) == [1, -1 + 0.25 + 0.25]
    late = swarm(loa.OptimaAvoidingSwarm, "pso-loa", u=0.25, generation=8, **UNIT)
    assert velocity(late, 1) == [1, -1 - 0.25 - 0.25]


def test_dissipative():
    thrown = swarm(dissipative.DissipativeSwarm, "pso-dissipative", u=0.75, cx=0.8, cv=0.7)
    assert (landing(thrown, [1, 1]), thrown.velocities[0].tolist()) == ([5, 5], [2, -2])
    kicked = swarm(
        dissipative.DissipativeSwarm, "pso-dissipative", u=0.75, cx=0.7, cv=0.8, vmax=0.1
    )
    assert (landing(kicked, [1, 1]), kicked.velocities[0].tolist()) == ([1, 1], [1, 1])


def test_tvac():
    made = swarm(tvac.TvacSwarm, "pso-tvac", generation=2)
    assert made.weights == pytest.approx((0.8, 2.1, 0.9))
    assert velocity(made) == pytest.approx([1.6 - 2.1 - 1.8, -1.6 + 0.45])


def test_tvac_with_mutation():
    made = swarm(tvac.MutationTvacSwarm, "pso-tvac", u=0.25, form="mutation")
    finish(made)
    assert made.velocities.tolist() == [[2 - 5, -2], [2, -2], [2, -2]]
    made.f_bests[1] = 0.5
    assert finish(made) == {}


def test_hierarchical_tvac():
    # The leader's first coordinate has no pull; its second gets ¾ (2.5 + 0.5) (1 − 2).
    made = swarm(tvac.HierarchicalTvacSwarm, "pso-tvac", u=0.75, form="hierarchical")
    assert velocity(made, 1) == [5, -2.25]


def test_gaussian():
    assert velocity(swarm(gaussian.GaussianSwarm, "pso-gaussian")) == [1.5 * -6, 1.5 * 1]


def test_guaranteed_convergence():
    made = swarm(
        guaranteed.GuaranteedConvergenceSwarm, "pso-gc", u=0.25, failures=1, successes=0, **UNIT
    )
    assert velocity(made, 1) == [0 + 1 + 1, -1 - 1 + 1]
    assert velocity(made, 0) == [1 - 0.5 - 1, -1 + 0.25]
    assert [(finish(made), made.range.rho)[1] for _ in range(3)] == [0.1, 0.05, 0.025]
    made.f_bests[1] = 0.5
    finish(made)
    assert made.range.rho == 0.05


def test_pattern_search_by_the_leader():
    # From (0, 1), steps of 2 find nothing, and a step of 1 reaches the origin.
    made = swarm(polishing.PatternSearchSwarm, "pso-pattern", sweeps=2, step=0.1)
    finish(made)
    assert made.bests.tolist() == [[2, 0], [0, 0], [-2, -2]]
    assert made.points.tolist() == [[4, 0], [0, 0], [-2, -2]]


def test_pattern_search_by_all():
    made = swarm(polishing.PatternSearchSwarm, "pso-pattern", sweeps=1, polish="all", step=0.1)
    finish(made)
    assert made.points.tolist() == made.bests.tolist() == [[2, 0], [0, 0], [0, 0]]


def test_laplace():
    # β = (¼, −¼) and the gaps are (4, 2), so both children are moved by (1, −½).
    made = swarm(laplace.LaplaceCrossoverSwarm, "pso-laplace", scale=0.25)
    assert finish(made)["children"].tolist() == [[5, -0.5], [1, 1.5]]
    assert made.points[0].tolist() == made.bests[0].tolist() == [1, 1.5]


def test_pbest_crossover():
    assert (
        finish(swarm(pbest_crossover.PbestCrossoverSwarm, "pso-pbest-crossover", cross_every=2))
        == {}
    )
    made = swarm(
        pbest_crossover.PbestCrossoverSwarm, "pso-pbest-crossover", generation=1, cross_every=2
    )
    assert made.weights.w == pytest.approx(0.95 * CHI)
    finish(made)
    # The third particle's mate has already improved its best, to (1, ½).
    assert made.points.tolist() == [[1, 0.5], [-1, -0.5], [-0.5, -0.75]]
    assert made.bests.tolist() == [[1, 0.5], [0, 1], [-0.5, -0.75]]


def test_depso():
    bests = [[5, 5], [2, 0], [0, 2], [3, 1], [1, 3], [1, 1]]
    made = swarm(depso.DepsoSwarm, "pso-de", points=[[9, 9]] * 6, bests=bests)
    finish(made)
    # (1, 1) + ½ ((2, 0) + (0, 2) − (3, 1) − (1, 3))
    assert (made.bests[0].tolist(), made.f_bests[0]) == ([0, 0], 0)
    assert made.points.tolist() == [[9, 9]] * 6


def test_repulsion():
    made = swarm(deflection.DeflectionSwarm, "pso-deflection")
    made.landscape.minima, made.landscape.values = [[1.0, 1.0]], [2.0]
    assert landing(made, [1.3, 1.4]) == pytest.approx([1.3 + 1.6 * 0.6, 1.4 + 1.6 * 0.8])
    assert landing(made, [2.1, 1]) == [2.1, 1]


def test_only_a_minimum_of_f_itself_is_collected():
    made = swarm(deflection.DeflectionSwarm, "pso-deflection")
    assert play(made.is_new([0.01, 0], 1e-4), sphere)[0]
    assert not play(made.is_new([3, 0], 9), sphere)[0]
    made.landscape.minima.append([0.5, 0])
    assert not play(made.is_new([0.01, 0], 1e-4), sphere)[0]


def test_deflection_and_stretching():
    deflected, stretched = (Reshaping(s, 2, 3, [[0, 0]], [1]) for s in (False, True))
    assert deflected([0, 1], 5) == pytest.approx(-2 + 7 / tanh(0.5))
    assert deflected([0, 99], 5) == 5
    assert stretched([0, 1], 5) == pytest.approx(5 + 1.5 + 3 / tanh(5.5 / 60))
    assert stretched([0, 1], 0.9) == 0.9
    assert deflected([0, 0], 1) == stretched([0, 0], 1) == np.inf


@pytest.mark.parametrize("stretches", [False, True])
@pytest.mark.parametrize("sign", [1.0, -1.0])
def test_the_drawn_landscape_is_the_one_that_is_searched(stretches, sign):
    landscape = Reshaping(stretches, 2, 3, [[0, 0], [1, -2]], [1, 0.5])
    tree = backdrop(("*", ("x", 0), ("x", 1)), SimpleNamespace(sign=sign)).tree
    drawn = evaluator(tree, {"base": 0, **landscape.variables()})
    for x in np.random.default_rng(0).uniform(-3, 3, (30, 2)):
        assert sign * drawn(x) == pytest.approx(landscape(x.tolist(), sign * x[0] * x[1]))


def test_collected_maxima_are_reported_with_their_own_sign():
    options = {"minima": 2, "population": 8}
    trace = stochopt.record(
        "7 - (x^2 - 4)^2 - y^2",
        [(-5, 5)] * 2,
        "pso-deflection",
        seed=1,
        maximize=True,
        options=options,
    )
    assert np.sort(trace.result.xl[:, 0]) == pytest.approx([-2, 2], abs=0.01)
    assert trace.result.funl == pytest.approx([7, 7], abs=1e-3)
    check_frames(trace, stride=500)
