"""The answer to every prediction, worked out again from the numbers on show."""

import numpy as np
import pytest

from tests.support.lessons import lesson_of


def moves(before, now):
    loss = now["f_trial"] - before["f_here"]
    return loss <= 0 or now["draw"] < np.exp(-loss / now["temperature"])


def trapped(before, now):
    then, best = now["history"][[0, -1]]
    assert best == now["fitness"].max()
    return best > 0 and abs(best - then) <= now["stagnation"] * then


def child_joins(before, now):
    worst = now.trace.problem.values(before["points"]).max()
    return now["f_trial~2"].min() < worst


def converged(before, now):
    flying = now["points"][:, : int(now.get("neutral", 99))]
    offsets = flying[:, :, None] - flying[:, None]
    sizes = np.linalg.norm(offsets, axis=-1) if now["neutral"] is None else abs(offsets)
    return sizes.max() < now["r_conv"]


def scout_finds(before, now):
    return now[f"f_trial~{int(now['scouts'])}"].min() < before["strengths"].max()


def probe_lands(before, now):
    y = now["here"].copy()
    y[int(now["axis"])] += np.sign(now["move"]) * now["delta"][int(now["axis"])]
    return y.clip(now["lower"], now["upper"])


def mutant_lands(before, now):
    return now["parent"] + (now["deviation"] * now["z"]).clip(-now["limit"], now["limit"])


def midpoint(before, now):
    return before["bests"][[int(now["i"]), int(now["mate"])]].mean(axis=0)


# By the line of the step that answers.
POINTS = {
    "fly": lambda before, now: before["points"][int(now["i"])] + now["v"],
    "bounce": lambda before, now: now["x"] - now["v"],
    "cross": midpoint,
    "probe": probe_lands,
    "mutate": mutant_lands,
}
VERDICTS = {
    "remember": lambda before, now: now["f_landed"] < before["f_bests"][int(now["i"])],
    "adopt": child_joins,
    "move": lambda before, now: now["f_trial"] < before["f_here"],
    "better": moves,
    "draw": moves,
    "trap": trapped,
    "detect": lambda before, now: np.isclose(now["f_trial"], now["f_kept"], rtol=1e-9),
    "converge": converged,
    "scouts": scout_finds,
}
SWARM = {"function": "rastrigin", "population": 6, "evals": 150}


@pytest.mark.parametrize(
    ("chapter", "settings", "lines"),
    [
        ("particle_swarm", SWARM | {"update": "synchronous", "vmax": 0.1}, "fly remember"),
        ("swarm_variants", SWARM | {"method": "pso-spatial", "radius": 0.08}, "bounce"),
        ("swarm_variants", SWARM | {"method": "pso-laplace"}, "adopt"),
        ("swarm_variants", SWARM | {"method": "pso-pbest-crossover"}, "cross"),
        ("swarm_variants", SWARM | {"method": "pso-pattern"}, "probe move"),
        ("swarm_variants", {"method": "pso-deflection", "evals": 600}, "remember move"),
        ("simulated_annealing", {"evals": 200}, "better draw"),
        ("soft_selection", {"population": 5, "evals": 300}, "trap mutate"),
        ("moving_peaks", {"evals": 2500}, "detect converge"),
        ("moving_peaks", {"method": "ahpso", "evals": 2500}, "detect converge scouts"),
    ],
)
def test_every_answer_follows_from_the_numbers(chapter, settings, lines):
    trace, asked = lesson_of(chapter, **settings).record(), set()
    for now in map(trace.frame, range(1, len(trace))):
        if not (ask := now.kind.ask):
            continue
        before, line = trace.frame(now.index - 1), now.kind.line
        asked.add(line)
        if ask.point:
            assert now[ask.point] == pytest.approx(POINTS[line](before, now)), now.sentence
        else:
            assert ask.answer == ("Yes" if VERDICTS[line](before, now) else "No"), now.sentence
    assert asked >= set(lines.split())
