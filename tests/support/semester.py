"""What a student's screen must show for each assignment of our course to have an answer."""

from dataclasses import replace
from statistics import median

from stochopt.assignments.student import personal
from stochopt.lab.analysis.summary import samples
from stochopt.lab.run.runs import make_run

SOLUTIONS = {
    "variety": {"mutation_rate": 1, "population": 80, "elite": 10, "crossover_rate": 1},
    "valley": {"CR": 0.9, "F": 0.7},
    "quick-ants": {"beta": 5, "ants": 10, "evaporation": 0.5},
}
ANSWERS = {}


def shown(experiment, student, **changes):
    """The rows of the lab's table, for each function and dimension."""
    own = personal(replace(experiment, **changes), student)
    rows = [make_run(cell, run) for cell in own.cells.values() for run in range(1, own.runs + 1)]
    return [*samples(own, rows).values()]


def rates(group):
    return [found / runs for found, runs in (sample.tally for sample in group)]


def costs(group):
    return [median(sample.nfe_near) for sample in group]


def answer(check):
    """A check takes `run(**changes)`, which gives what `shown` does."""
    ANSWERS[check.__name__] = check
    return check


@answer
def dimensions(run):
    one, two, three, five, ten = (rates(group)[0] for group in run())
    assert one == 1 and two > 0.75 and three < 0.35 and max(five, ten) < 0.05


@answer
def luck(run):
    (few,), (many,) = run(), run(runs=100)
    assert 0 < sum(rates(few)) < 2
    assert all(0.3 < rate < 0.7 for rate in rates(many))


@answer
def members(run):
    (group,) = run()
    smallest, small, large, largest = rates(group)
    assert max(smallest, largest) < max(small, large) - 0.3


@answer
def mutation(run):
    none, little, much = rates(run()[0])
    assert none < 0.25 and much > max(none, little)


@answer
def rotation(run):
    upright, turned = map(rates, run())
    assert min(upright) >= 0.7 and turned[0] == 0 and turned[1] >= 0.9


@answer
def crossover(run):
    rastrigin, rosenbrock = map(rates, run())
    assert rastrigin[0] >= max(rastrigin[2], 0.9) and rosenbrock[0] < 0.2 < 0.8 < rosenbrock[2]


@answer
def haste(run):
    sphere, rastrigin = run()
    *swarms, soma = costs(sphere)
    assert max(swarms) < soma / 2 and rates(rastrigin)[2] > rates(rastrigin)[0]


@answer
def adaptation(run):
    fixed, *adapting = zip(*map(rates, run()), strict=True)
    assert fixed[0] == 1 and fixed[4] < 0.4
    assert all(each[4] > 0.6 and sum(each) > sum(fixed) for each in adapting)


@answer
def heat(run):
    cold, warm, hot = rates(run()[0])
    assert warm > max(cold, hot) + 0.2


@answer
def local(run):
    rosenbrock, rastrigin = run()
    assert min(rates(rosenbrock)) >= 0.9 and max(costs(rosenbrock)[:2]) < costs(rosenbrock)[2] / 2
    assert max(rates(rastrigin)[:2]) < 0.5 and rates(rastrigin)[2] >= 0.9


@answer
def trails(run):
    ants, without, annealing = rates(run()[0])
    assert ants >= 0.8 and without <= 0.2 and annealing < ants
    _, without, annealing = rates(run(max_evals=5000, runs=4)[0])
    assert annealing > without


@answer
def tracking(run):
    plain, *several = (median(sample.finals) for sample in run()[0])
    assert plain > max(several)


@answer
def reproduction(run):
    (rastrigin,), (rosenbrock,) = map(rates, run())
    assert abs(rastrigin - 0.84) < 0.15 and abs(rosenbrock - 0.66) < 0.18
