import numpy as np
import pytest

import stochopt
from stochopt.engine import Dice
from stochopt.methods.sa.cooling import SCHEDULES, schedule
from stochopt.methods.sa.metropolis import VERDICTS, Steps
from stochopt.methods.sa.sa import COOL, START, SaOptions, anneal
from tests.support.frames import check_frames
from tests.support.methods import Spy, play

LANDSCAPES = "sphere rosenbrock ackley ackley-shallow griewank rastrigin schwefel beale himmelblau"


def frames(trace, line):
    return [frame for k in range(len(trace)) if (frame := trace.frame(k)).kind.line == line]


@pytest.mark.parametrize(
    ("name", "alpha", "expected"),
    [
        ("exponential", 0.5, [1, 0.5, 0.25, 0.125]),
        ("exponential", None, [1, 0.1 ** (1 / 3), 0.1 ** (2 / 3), 0.1]),
        ("fixed-decrement", 0.4, [1, 0.6, 0.2, 0.1]),
        ("logarithmic", 2, [1, 0.41906, 0.31277, 0.26507]),
        ("linear-multiplicative", 2, [1, 1 / 3, 1 / 5, 1 / 7]),
        ("linear-additive", None, [1, 0.7, 0.4, 0.1]),
        ("trigonometric", None, [1, 0.775, 0.325, 0.1]),
    ],
)
def test_schedules_by_hand(name, alpha, expected):
    assert schedule(name, np.arange(4), 4, 0.1, alpha) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("name", SCHEDULES)
def test_a_single_level_is_at_the_start_temperature(name):
    assert schedule(name, 0, 1, 0.1) == 1


@pytest.mark.parametrize(("value", "chance"), [(4, 1), (5, 1), (7, np.exp(-0.5)), (np.inf, 0)])
def test_the_metropolis_rule(value, chance):
    """Every move leads from a point with f = 5 to one with this value, at T = 4."""
    options = SaOptions(start_temperature=4.0, moves=1)
    steps, dice = Steps(START, COOL, *VERDICTS), Dice(1)

    def neighbour(x, share):
        yield from ()
        return "y", value

    walks = (anneal("x", 5, 1, 1, neighbour, dice, options, steps) for _ in range(3000))
    taken = [play(walk)[1]["here"] == "y" for walk in walks]
    assert np.mean(taken) == pytest.approx(chance, abs=0.03 if 0 < chance < 1 else 0)


def test_moves_fill_a_neighbourhood_that_shrinks_with_the_temperature():
    options = {"start_temperature": 8, "end_temperature": 1, "moves": 100}
    trace = stochopt.record("sphere", method="sa", seed=1, max_evals=401, options=options)
    moves = frames(trace, "propose")
    assert [f["temperature"] for f in moves] == pytest.approx(np.repeat([8, 4, 2, 1], 100))
    shares = [(f["proposal"] - f["here"]) / (10.24 * f["temperature"] / 8) for f in moves]
    for level in np.split(np.array(shares), 4):
        assert -1 <= level.min() < -0.9 and 0.9 < level.max() <= 1


def test_the_shown_chance_and_draw_decide():
    trace = stochopt.record("rastrigin", method="sa", seed=1, max_evals=300, options={"heat": 2})
    verdicts = frames(trace, "draw")
    assert {f.title for f in verdicts} == {"Rejected", "Accepted, although worse"}
    for frame in verdicts:
        loss = frame["f_trial"] - trace.frame(frame.index - 1)["f_here"]
        assert frame["chance"] == pytest.approx(np.exp(-loss / frame["temperature"]))
        assert np.array_equal(frame["here"], frame["trial"]) == (frame["draw"] < frame["chance"])


@pytest.mark.parametrize("name", LANDSCAPES.split())
def test_the_defaults_work_on_every_landscape(name):
    runs = [stochopt.minimize(name, method="sa", seed=seed, max_evals=8000) for seed in range(7)]
    # Griewank's second-best dips are at 0.007; elsewhere only the best dip gets this low.
    assert np.median([run.fun for run in runs]) < 0.01


@pytest.mark.parametrize(("factor", "stretch"), [(2.0**-80, 1), (2.0**80, 1), (1, 2.0**-30)])
def test_the_walk_does_not_depend_on_the_scale(factor, stretch):
    plain = Spy()
    scaled = Spy(lambda x: factor * plain.fun(x / stretch))
    stochopt.minimize(plain, [(-3, 3)] * 2, "sa", seed=1, max_evals=500)
    stochopt.minimize(scaled, [(-3 * stretch, 3 * stretch)] * 2, "sa", seed=1, max_evals=500)
    assert np.array_equal(np.array(scaled.points) / stretch, plain.points)


@pytest.mark.parametrize("budget", [10, 57, 150, 1001])
def test_any_budget_holds_the_whole_schedule(budget):
    trace = stochopt.record("sphere", method="sa", seed=1, max_evals=budget)
    assert trace.result.nfev == budget
    assert frames(trace, "propose")[-1]["share"] == pytest.approx(1e-5)


def test_a_forbidden_start():
    rules = {"constraints": "x + y >= 7", "x0": [-4, -4]}
    trace = stochopt.record("sphere", method="sa", seed=1, max_evals=1500, **rules)
    assert trace.result.fun == pytest.approx(24.5, abs=0.05)
    check_frames(trace, stride=500)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"start_temperature": 1, "end_temperature": 2}, "at most start"), ({"alpha": 2}, "most 1")],
)
def test_a_schedule_that_heats_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        stochopt.minimize("sphere", method="sa", options=options)
