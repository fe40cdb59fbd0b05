from functools import partial

import numpy as np

from stochopt.lab.plan.examples import EXAMPLES
from stochopt.lab.plan.link import from_link
from tests.support import tours
from tests.support.lessons import lesson_of, opening_run
from tests.support.lines import frames_of
from tests.support.methods import outcomes
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "many_optima")
evidence_at = partial(tours.evidence_at, "many_optima")


def sizes(frame):
    """Of the species, found again from the picture's discs."""
    inside = np.linalg.norm(frame["bests"][:, None] - frame["centres"], axis=2) <= frame["radii"][0]
    return np.bincount(inside.argmax(axis=1), minlength=len(frame["centres"]))


def test_plain_pso_starts_in_every_valley_and_keeps_one():
    _, first, last = stop_at("Four answers, one swarm")
    assert len({*map(tuple, np.sign(first["points"]))}) == 4
    assert last["optima_found"] == 1


def test_a_seed_is_the_best_of_the_free_and_claims_its_disc():
    assert len(stop_at("Seeds and species")[2]["centres"]) == 2
    _, first, last = stop_at("The next seed")
    free = first["group"] < 0
    assert last["f_bests[founder]"] == first["f_bests"][free].min()
    near = np.linalg.norm(first["bests"] - last["bests[founder]"], axis=1) <= 2
    assert np.array_equal(last["group"] == last["hues"][-1], free & near)
    assert np.array_equal(first["points"], first["bests"])


def test_the_guide_is_the_seed_of_the_same_colour_and_not_the_star():
    _, _, last = stop_at("Whom to follow")
    inside = np.linalg.norm(last["centres"] - last["p"], axis=1) <= 2
    (seed,) = last["centres"][inside & (last["hues"] == last["group[i]"])]
    assert np.array_equal(last["g"], seed) and not np.array_equal(seed, last["best"])


def test_four_settle_and_the_lone_seeds_do_not():
    _, _, last = stop_at("The whole run")
    assert (last["optima_found"], last["settled"]) == (4, 4)
    assert sizes(last)[4:].tolist() == [1, 1]
    assert "A straggler" in {shot.kind.title for shot in last.trace.shots}


def test_a_large_disc_loses_a_minimum():
    stop, _, last = stop_at("Break it")
    assert last["optima_found"] == 3
    assert all(each.extras["share_found"] < 1 for each in ends(stop, "radius", (0.8,)))


def test_tiny_discs_leave_most_particles_alone():
    _, _, last = stop_at("Too small")
    assert last["optima_found"] < 4 and (sizes(last) == 1).sum() > 20
    assert (last["f_listed"] < 1e-4).all()


def test_subswarms_form_merge_and_shrink():
    _, first, last = stop_at("Let the groups grow")
    assert (first["group"] < 0).all() and last["optima_found"] == 4
    assert "Two subswarms merge" in {shot.kind.title for shot in last.trace.shots}
    assert np.median(last["radii"]) < 0.01


def test_both_find_all_four_in_18_of_20_runs_as_the_labs_example_says_too():
    plain, restarts, species, niches = (each.finals for each in evidence_at("Twenty runs each"))
    assert min(species.count(1), niches.count(1), plain.count(0.25)) >= 18
    assert 0.5 < np.mean(restarts) < 0.9
    example = next(each for each in EXAMPLES if each.title == "All four minima")
    assert from_link(example.link) == from_link(stop_at("Twenty runs each")[0].evidence)


def test_a_pair_is_enough_only_while_its_leader_looks_around():
    def best(radius):  # which also bounds the leader's first range
        pair = {"method": "pso-niche", "population": 2, "radius": radius, "evals": 200}
        runs = outcomes(lesson_of("many_optima", function="sphere", **pair), 3)
        return np.median([each.fun for each in runs])

    assert best(0.05) < 1e-4 < 0.01 < best(1e-15)


def test_restarts_find_the_same_minimum_again():
    trace = opening_run("many_optima", "pso-restarts")
    last_bests = [trace.frame(each.index - 1)["f_bests"] for each in frames_of(trace, "restart")]
    assert sum(values.min() < 1e-4 for values in last_bests) > len(trace.result.xl)
