"""What a student is asked to predict, worked out again from the numbers on the screen."""

from itertools import pairwise

import numpy as np
import pytest

from stochopt.lessons.course import chapter_of
from stochopt.lessons.lesson import resolve
from tests.support.lines import frames_of


def yes(held):
    return "Yes" if held else "No"


def reflected(old, new):
    others = old["points"][[k for k in old["simplex"].astype(int) if k != old["vertex"]]]
    centroid = others.mean(axis=0)
    U = new["factor"] if "{factor}" in new.kind.ask.question else 1
    return centroid + U * (centroid - old["points[vertex]"])


def mutant(old, new):
    r, F = old["points"][old["donors"].astype(int)], new["F"]
    best, own = old["points"][old["values"].argmin()], old["points[i]"]
    if len(r) == 2:
        return own + F * (best - own + r[0] - r[1])
    return r[0] + F * (r[1] - r[2]) if len(r) == 3 else best + F * (r[0] + r[1] - r[2] - r[3])


def decoded(old, new):
    genes = old["crossed"].astype(int) ^ new["flipped"].astype(int)
    options, box = dict(new.trace.job.options), new.trace.problem.space
    if options["encoding"] == "float32":
        numbers = genes.astype(np.uint32).view(np.float32)
        return np.fmin(np.fmax(numbers, box.lower), box.upper)
    lines = np.arange(2 ** options["bits"])
    codes = lines ^ lines >> 1 if options["encoding"] == "gray" else lines
    return box.lower + box.width * codes.argsort()[genes] / lines[-1]


def fate_of_sigma(old, new):
    change = np.sign(new["sigma"] - old["sigma"])
    assert change == np.sign(round(float(new["rate"]) - 0.2, 9)) or new["sigma"] == 1
    return {-1: "Shrinks it", 0: "Keeps it", 1: "Raises it"}[change]


def kept_a_landing(old, new):
    held = [old["values[member]"]]
    waiting = old["waiting[member]"]
    if waiting is not None and np.isfinite(waiting).all():
        held.append(new.trace.problem.sign * new.trace.problem(waiting))
    return yes(old[f"f_trial~{int(old['jumps'])}"].min() < min(held))


def beat_the_best(old, new):
    earlier = old["f_trial~9999"][: int(new["nfe"]) - 1]
    return yes(not len(earlier) or new["f_trial"] < earlier.min())


def took_the_likeliest(old, new):
    costs = new.trace.problem.space.costs[int(old["here"])]
    # These runs ignore the pheromone, so the likeliest edges are the cheapest open ones.
    cheapest = np.delete(costs, old["walked"].astype(int)).min()
    return yes(np.isclose(costs[int(new["chosen"])], cheapest))


WORKED_OUT = {
    "Will y beat the best so far?": beat_the_best,
    "Will y get in?": lambda old, _: yes(old["f_trial"] < old["values"].max()),
    "U = {factor}. Where does y land?": reflected,
    "Where does y land?": reflected,
    "F = {F}. Where does the mutant u land?": mutant,
    "Will y win the duel?": lambda old, _: yes(old["f_trial"] < old["values[i]"]),
    "Chance flips {which}. Where does y land?": decoded,
    "The draw is z = {z}, in units of σ. Where does y land?": lambda old, new: (
        old["parent"] + old["one_sigma"] * new["z"]
    ),
    "The draw is z = {z}, in units of σ. The step is cut to at most {limit} per coordinate. "
    "Where does y land?": lambda old, new: (
        old["parent"] + np.clip(old["one_sigma"] * new["z"], -new["limit"], new["limit"])
    ),
    "Will y replace its parent x?": lambda old, _: yes(old["f_trial"] < old["f_x"]),
    "Is y a success?": lambda old, _: yes(old["f_trial"] < old["values[i]"]),
    "The success rate is {rate:percent}. What does the rule do to σ?": fate_of_sigma,
    "Will the best member be a new one?": lambda old, new: yes(
        new["pool_values"].min() < old["values"].min()
    ),
    "Will the best survivor be worse than the best parent?": lambda old, new: yes(
        new["pool_values"][len(old["values"]) :].min() > old["values"].min()
    ),
    "The last jump ends at t = {t_end}. Where is that?": lambda old, new: (
        old["home"] + new["t_end"] * old["mask"] * (old["points[leader]"] - old["home"])
    ),
    "Is it kept?": kept_a_landing,
    "Will this ant find a new best route?": beat_the_best,
    "Will the ant take its likeliest edge?": took_the_likeliest,
}

ON_A_BOX = [
    {"method": "blind"},
    {"method": "crs", "population": 6},
    {"method": "crs", "population": 6, "factor": "fixed", "vertex": "random"},
    *(
        {"method": method, "population": 6}
        for method in ("crs-alternating", "crs4hc", "b6e6rl", "jde")
    ),
    *(
        {"method": "de", "population": 6, "mutation": mutation, "adaptive": True}
        for mutation in ("rand/1", "best/2", "randrl/1", "current-to-best")
    ),
    *(
        {"method": "ga", "population": 6, "encoding": code}
        for code in ("gray", "binary", "float32")
    ),
    {"method": "es11", "window": 5},
    {"method": "es", "parents": 2, "offspring": 3},
    {"method": "es", "parents": 2, "offspring": 3, "selection": "comma", "adapt": "self"},
    {"method": "esss", "population": 6},
    {"method": "esss", "population": 6, "sigma": 0.05, "max_step": 0.03},
    *(
        {"method": "soma", "population": 4, "step": 0.7, "strategy": strategy}
        for strategy in ("all-to-one", "all-to-all", "all-to-all-adaptive")
    ),
]
TERRACES = {"function": "floor(abs(x)) + floor(abs(y))", "bounds": "-3:3", "maximize": True}
"""Many values tie on it."""


def record(settings):
    return resolve(
        chapter_of(settings["method"]), {"evals": 60, "tol": "none", **settings}
    ).record()


def check_answers(trace):
    """The answers that were due."""
    frames, answers = [trace.frame(k) for k in range(len(trace))], []
    for old, new in pairwise(frames):
        if ask := new.kind.ask:
            rule = max((key for key in WORKED_OUT if ask.question.endswith(key)), key=len)
            right = WORKED_OUT[rule](old, new)
            if ask.point:
                assert new[ask.point] == pytest.approx(right, abs=1e-5), new.sentence
            else:
                assert ask.answer == right, new.sentence
            answers.append(new.title)
    assert answers
    return answers


@pytest.mark.parametrize(
    "landscape", [{"function": "himmelblau"}, TERRACES], ids=["smooth", "ties"]
)
@pytest.mark.parametrize("settings", ON_A_BOX, ids=lambda s: " ".join(map(str, s.values())))
def test_on_a_box(settings, landscape):
    check_answers(record(settings | landscape))


@pytest.mark.parametrize("graph", ["random", "circle"])
def test_on_a_graph(graph):
    check_answers(record({"method": "aco", "function": graph, "alpha": 0, "ants": 2, "evals": 16}))


def test_sigma_at_its_limit_is_not_said_to_grow():
    settings = {"method": "es", "function": "sphere", "sigma": 1, "window": 1}
    assert "Steps at their limit" in check_answers(record(settings | {"selection": "comma"}))


PENALTY = {
    "function": "x + y",
    "bounds": "-5:5",
    "constraints": "x + y >= 9.9",
    "handling": "penalty",
}


def test_a_penalised_sample_is_not_said_to_be_no_better():
    frames = frames_of(record({"method": "blind", **PENALTY}), "compare")
    lower = [frame["f_trial"] < frame["f_best"] for frame in frames]
    assert any(lower)
    assert lower == ["breaks a constraint" in frame.sentence for frame in frames]


@pytest.mark.parametrize("method", ["crs", "crs4hc", "de", "jde", "soma"])
def test_the_best_member_is_quoted_even_if_it_is_penalised(method):
    first = record({"method": method, **PENALTY}).frame(0)
    assert first["f_best"] == np.inf
    assert "∞" not in first.sentence
