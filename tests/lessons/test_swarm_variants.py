"""Each claim compares a preset with plain PSO on the same landscape, size, budget and seeds."""

import re
from functools import cache, partial

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from stochopt.lab.plan.link import from_link
from stochopt.lab.run.runs import make_run
from stochopt.lessons.chapters.swarm_variants import CHAPTER, overview
from stochopt.lessons.chapters.swarm_variants.presets import WEAK
from stochopt.methods.pso.variants.clpso import ComprehensiveLearningSwarm
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import usually
from tests.support.swarms import flights, pinned_down, plain_flights

preset = partial(methods.preset, "swarm_variants")
SECOND_DIP = {"rastrigin": 0.99, "schwefel": 118}


def pairs(title, runs=12, **changes):
    lesson = preset(title, **changes)
    return list(zip(flights(lesson, runs), plain_flights(lesson, runs), strict=True))


@cache
def ends(title=None, **changes):
    """The errors of ten runs of a preset, or with no title, of plain PSO."""
    lesson = preset(title, **changes) if title else lesson_of("particle_swarm", **changes)
    return np.array([outcome.fun for outcome in methods.outcomes(lesson, 10)])


def plain_ends(title):
    query = preset(title).query
    return ends(function=query["function"], evals=query["evals"])


def deepest(title, runs):
    """Whether each run reached the deepest dip: the variant's, then plain PSO's."""
    floor = SECOND_DIP[preset(title).query["function"]]
    return np.array([[run.error < floor for run in pair] for pair in pairs(title, runs)]).T


def test_every_variant_has_a_preset():
    assert {each.settings["method"] for each in CHAPTER.presets} == set(CHAPTER.methods)


def test_links_to_the_lab_compare_the_variant_with_plain_pso():
    linked = [each for each in CHAPTER.presets if "(lab?" in each.watch]
    assert len(linked) >= 4
    for each in linked:
        experiment = from_link(re.search(r"\((lab\?.*?)\)", each.watch)[1])
        assert [c.method for c in experiment.contenders] == ["pso", each.settings["method"]]
        assert experiment.dims == (10,)


@pytest.mark.parametrize("title", ["Everyone has a say", "Groups dealt again"])
def test_plain_pso_usually_ends_better(title):
    assert usually([plain.error < run.error for run, plain in pairs(title)])


@pytest.mark.parametrize("title", ["Explore first, agree later", "Halfway between two memories"])
def test_the_variant_usually_ends_better(title):
    assert usually([run.error < plain.error for run, plain in pairs(title)])


@pytest.mark.parametrize(
    "title", ["No inertia, but restarts", "Polish the best", "Differences follow the valley"]
)
def test_it_finds_the_optimum_on_a_budget_too_small_for_plain_pso(title):
    runs = pairs(title)
    assert usually([run.error < 1e-4 for run, _ in runs])
    assert usually([plain.error > 1e-4 for _, plain in runs])


@pytest.mark.parametrize(
    ("title", "runs", "lead"),
    [
        ("A tutor for each coordinate", 30, 0.1),
        ("No room to collapse", 30, 0.1),
        ("Some run the other way", 30, 0.1),
        ("Stretching away the traps", 16, 0.15),
    ],
)
def test_it_reaches_the_deepest_dip_more_often(title, runs, lead):
    variant, plain = deepest(title, runs)
    assert variant[0]
    assert variant.mean() >= plain.mean() + lead


def test_following_the_crowd():
    variant, plain = deepest("Following the crowd", 30)
    assert abs(variant.mean() - plain.mean()) <= 0.1


def test_a_ring_that_grows():
    early = pairs("A ring that grows", evals=220, horizon=60)
    assert usually([run.scatter > plain.scatter for run, plain in early])


def test_chaos_opens_a_trap():
    variant, plain = deepest("Chaos opens a trap", 16)
    assert usually(variant)
    assert not plain[0]
    assert plain.mean() <= 0.5


def test_nothing_to_tune():
    assert usually([run.error < plain.error / 1000 for run, plain in pairs("Nothing to tune")])


def test_two_particles_are_enough():
    lesson = preset("Two particles are enough")
    assert usually([run.error < 1e-4 for run in flights(lesson)])
    assert usually([run.error > 1e-4 for run in plain_flights(lesson, **WEAK)])


def test_a_child_for_the_worst():
    assert usually([run.width < plain.width for run, plain in pairs("A child for the worst", 20)])


def test_all_four_minima():
    lesson = preset("All four minima")
    optima = lesson.job.problem.optima
    counts = np.array(
        [pinned_down(run.outcome.extras["xl"], optima) for run in flights(lesson, 30)]
    )
    assert counts[0] == 4
    assert np.mean(counts == 4) >= 0.9
    assert usually([pinned_down(run.bests, optima) == 1 for run in plain_flights(lesson)])


@pytest.mark.parametrize(
    ("title", "factor"),
    [
        ("Near and good", 1),
        ("An ellipse releases a swarm", 1),
        ("Half the swarm jumps", 1),
        ("Half stay close to the best", 100),
        ("A shrinking cloud", 100),
    ],
)
def test_it_usually_gets_closer_than_plain_pso(title, factor):
    assert usually(ends(title) < plain_ends(title) / factor)


@pytest.mark.parametrize(
    "title",
    [
        "Only the nearest",
        "Climbing a tree",
        "A particle changes hands",
        "Children replace their parents",
        "Passing the baton",
    ],
)
def test_it_does_no_better_than_plain_pso(title):
    assert np.mean(ends(title) < plain_ends(title)) <= 0.5


@pytest.mark.parametrize("title", ["Onlookers hop between dips", "One axis at a time"])
def test_moves_along_the_axes_reach_the_deepest_dip_more_often(title):
    assert usually(ends(title) < 0.99)
    assert np.mean(ends(title) < 0.99) >= np.mean(plain_ends(title) < 0.99) + 0.3


def test_a_cross_in_a_valley():
    assert usually(plain_ends("A cross in a valley") < ends("A cross in a valley"))


def test_bests_keep_their_distance():
    def apart(**changes):
        runs = flights(preset("Bests keep their distance", evals=610, **changes), 10)
        gaps = [np.linalg.norm(run.bests - np.roll(run.bests, 1, axis=0), axis=1) for run in runs]
        return np.median(gaps, axis=1) > 0.9

    assert usually(apart(horizon=200))
    assert np.mean(apart(threshold=0)) < 0.5


def test_devour_and_move_on():
    deep, unmoved = (ends("Devour and move on", **life) < 0.99 for life in ({}, {"lifetime": 200}))
    assert usually(deep)
    assert unmoved.mean() <= deep.mean() - 0.4


def test_bad_weights_mend_themselves():
    assert usually(ends("Bad weights mend themselves") < 1e-4)
    assert usually(ends("Bad weights mend themselves", mutation=0) > 1e-4)


def test_a_whole_run_for_each_dot():
    def beats_plain(**changes):
        trace = preset("A whole run for each dot", **changes).record()
        n, chi, c1, c2 = trace.frame(-1)["tuning"]
        tuned = {"population": int(n), "inertia": chi, "c1": chi * c1, "c2": chi * c2}
        bowl = {"function": "sphere", "evals": "400"}
        return np.mean(ends(**bowl, **tuned, rule="inertia", update="synchronous") < ends(**bowl))

    assert beats_plain() >= 0.7
    assert beats_plain(seed=4) <= 0.3


def sizes(title, **changes):
    return np.array([len(run.bests) for run in flights(preset(title, **changes), 7)])


@pytest.mark.parametrize("function", ["rastrigin", "sphere"])
def test_births_and_deaths(function):
    assert usually(abs(sizes("Births and deaths", function=function) - 10) <= 1)


def test_a_swarm_finds_its_own_size():
    assert usually(sizes("A swarm finds its own size") >= 6)
    assert usually(sizes("A swarm finds its own size", function="sphere") <= 4)


# The Idea and the Overview


@pytest.mark.parametrize("method", CHAPTER.methods)
def test_the_idea_is_of_one_variant_and_says_if_it_is_no_better(method):
    idea = CHAPTER.tabs(CHAPTER, method)["Idea"]
    rows = overview.contenders(method)
    verdicts = {overview.cells()[row, name].verdict for row in rows for name in overview.LANDSCAPES}
    assert re.search(r"[Ss]urvey 3\.\d", idea) and "## " not in idea
    assert ("On some landscapes" in idea) == ("better" in verdicts)
    assert ("does no better" in idea) == verdicts.isdisjoint({"better", "perhaps better"})


def test_a_stored_cell_is_what_its_link_computes():
    cell = from_link(overview.link("pso-umda")).cells["pso-umda", "schwefel", overview.DIM]
    median = np.median([make_run(cell, run + 1).fun for run in range(overview.RUNS)])
    assert overview.cells()["pso-umda", "Schwefel"].median == pytest.approx(median, rel=0.01)


def test_the_last_landscape_is_rastrigin_turned():
    *_, upright, turned = from_link(overview.link()).problems.values()
    points = np.random.default_rng(1).uniform(-2, 2, (20, overview.DIM))
    turn = np.kron(np.eye(overview.DIM // 2), [[1, 1], [-1, 1]]) / np.sqrt(2)
    assert turned.values(points) == pytest.approx(upright.values(points @ turn), abs=0.01)


def test_what_the_texts_read_from_the_overview():
    cells = overview.cells()
    assert cells["pso-cooperative", "Rastrigin"].median < 0.01
    assert cells["pso-cooperative", "Rastrigin, turned"].median > 0.99
    assert cells["pso-balanced", "Sphere"].verdict == "worse"


# Each claim about a cause, with that cause switched off


def errors(runs):
    return np.array([run.error for run in runs])


def share_in_the_deepest(title, runs, **changes):
    lesson = preset(title, **changes)
    return np.mean(errors(flights(lesson, runs)) < SECOND_DIP[lesson.query["function"]])


def test_the_neighbours_pull_is_not_the_cause():
    assert np.mean(ends("Near and good") < ends("Near and good", c3=0)) <= 0.5


def test_the_rounds_of_umda_are_the_cause():
    title = "An ellipse releases a swarm"
    assert usually(ends(title) < ends(title, rounds=0))


def test_the_ring_is_what_slows_the_fully_informed():
    runs = pairs("Everyone has a say", topology="global")
    assert np.mean([plain.error < run.error for run, plain in runs]) <= 0.5


def test_a_falling_inertia_does_as_well_without_the_trade_of_weights():
    lesson = preset("Explore first, agree later")
    fixed = errors(plain_flights(lesson, rule="inertia", schedule="falling", c1=1.5, c2=1.5))
    assert 0.3 < np.mean(fixed < errors(flights(lesson))) < 0.7


def test_fresh_starts_earn_more_than_stretching():
    share = partial(share_in_the_deepest, "Stretching away the traps", 10)
    only_restarts = share(technique="deflection", radius=1e-9)
    assert min(only_restarts, share(technique="deflection")) > share()


@pytest.mark.parametrize(
    ("title", "off"),
    [
        ("Halfway between two memories", {"cross_every": 100}),
        ("Differences follow the valley", {"CR": 0}),
    ],
)
def test_it_ends_worse_without_its_cure(title, off):
    assert usually(errors(flights(preset(title))) < errors(flights(preset(title, **off))))


def test_it_is_fleeing_that_finds_the_deepest_dip():
    share = partial(share_in_the_deepest, "Some run the other way", 10)
    assert share() > share(avoid_until=0) + 0.3


def test_one_tutor_for_all_coordinates_does_worse(monkeypatch):
    share = partial(share_in_the_deepest, "A tutor for each coordinate", 30)
    mixed, pick = share(), ComprehensiveLearningSwarm.pick_tutors

    def one_for_all(swarm, i):
        tutors = pick(swarm, i)
        return np.full_like(tutors, tutors[tutors != i][0])

    monkeypatch.setattr(ComprehensiveLearningSwarm, "pick_tutors", one_for_all)
    assert share() < mixed - 0.1


def test_equal_balls_can_overlap_and_find_the_optimum_only_roughly():
    balls = partial(lesson_of, "swarm_variants", method="pso-spatial", function="sphere")
    equal, concentric = (flights(balls(extension=kind), 4) for kind in ("plain", "concentric"))
    radius = 0.04 * np.hypot(10.24, 10.24)
    assert any(pdist(run.points).min() < 2 * radius for run in equal)
    assert usually(errors(equal) > 100 * errors(concentric))
