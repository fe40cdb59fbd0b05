from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from stochopt.engine import Box, Dice, driver
from stochopt.methods.crs.catalogue import LISTED, heuristic
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import found, outcomes, usually
from tests.support.turned import UPRIGHT_VALLEY

preset = partial(methods.preset, "competing_strategies")


class Tally:
    """Follows a contest at a fraction of the cost of recording it."""

    def __init__(self):
        self.last, self.earned, self.laggards = {}, Counter(), []
        self.memories = []

    def step(self, step):
        self.last |= step
        if "memory" in step:
            self.memories.append(step["memory"].copy())
        if "earned" in step:
            self.earned[self.last["names"][self.last["pick"]]] += step["earned"]
        if getattr(step.kind, "line", None) == "reset":
            self.laggards.append(self.last["names"][np.argmin(self.last["credits"])])

    def evaluated(self, evaluations, batch):
        pass

    def end_of_generation(self):
        pass

    @property
    def winner(self):
        return self.earned.most_common(1)[0][0]


def tallies(lesson, runs=20):
    """The lesson's own run first."""
    made = []
    for seed in (lesson.job.seed, *range(1000, 999 + runs)):
        made.append(Tally())
        driver.run(replace(lesson.job, seed=seed), lambda _: made[-1])
    return made


@pytest.mark.parametrize(
    ("function", "winner"),
    [("rosenbrock", "refl-worst-2"), ("rastrigin", "de-rand-0.9"), ("sphere", "esbest-pop-0.2")],
)
def test_each_landscape_has_its_winner(function, winner):
    lesson = preset("Each landscape has its winner", function=function)
    assert usually([each.winner == winner for each in tallies(lesson, 30)])


def test_a_loser_gets_another_chance():
    runs = [each.laggards for each in tallies(preset("A loser gets another chance"))]
    assert usually([run.count("blind") >= max(3, 0.6 * len(run)) for run in runs])


def test_success_breeds_success():
    def winners_share(runs):
        return np.median([each.earned[each.winner] / each.earned.total() for each in runs])

    runs = tallies(preset("Success breeds success"), 40)
    wins = Counter(each.winner for each in runs)
    assert len(wins) == 3
    assert min(wins.values()) >= 4
    assert winners_share(runs) > 0.6
    # So much starting credit keeps the chances equal, whoever succeeds.
    assert winners_share(tallies(preset("Success breeds success", prior=1e6), 10)) < 0.45


def test_better_in_company():
    alone = found(preset("Better in company"), 40)
    assert not alone[0]
    assert 0.35 < alone.mean() < 0.65
    assert usually(found(preset("Better in company", heuristics="de-rand-0.5,refl-worst-2")))
    assert usually(found(preset("Better in company", heuristics="refl-worst-2"), 10))


def test_the_valley_picks_its_crossover():
    def successes(tally, CR):
        return tally.earned[f"bin 0.5/{CR}"] + tally.earned[f"bin 0.8/{CR}"]

    title = "The valley picks its crossover"
    assert usually([each.winner.endswith("/1") for each in tallies(preset(title))])
    upright = tallies(preset(title, **UPRIGHT_VALLEY), 10)
    assert np.mean([each.winner.endswith("/1") for each in upright]) < 0.5
    on_rastrigin = tallies(preset(title, function="rastrigin"))
    assert usually([successes(each, 0) > successes(each, 1) for each in on_rastrigin])


@pytest.mark.parametrize(("function", "high"), [("rosenbrock", True), ("rastrigin", False)])
def test_cr_evolves(function, high):
    runs = tallies(preset("CR evolves", function=function), 40)
    assert usually([(each.last["controls"][:, 1].mean() > 0.6) == high for each in runs])


@pytest.mark.parametrize("without_the_cause", [{"inherit": "always"}, UPRIGHT_VALLEY])
def test_cr_climbs_only_by_selection_in_a_slanted_valley(without_the_cause):
    runs = tallies(preset("CR evolves", **without_the_cause), 6)
    assert np.mean([each.last["controls"][:, 1].mean() for each in runs]) < 0.6


def test_only_blind_sampling_still_roams_once_the_population_has_gathered():
    box, gathered = Box([(-5, 5)] * 2), np.random.default_rng(1).normal(0, 0.01, (20, 2))
    for name in LISTED:
        propose = heuristic(name).build(box, Dice(1), gathered, np.arange(20.0))
        trials = np.array([propose()[0] for _ in range(100)])
        assert (np.abs(trials).max() > 1) == (name == "blind")


def test_strategies_of_your_own():
    title, axes, diagonal = "Strategies of your own", "rand/1/bin-0.8/0", "rand/1/bin-0.8/1"
    assert usually(found(preset(title), 7))
    assert usually(~found(preset(title, strategies=axes), 7))
    pair, alone = (
        outcomes(preset(title, function="rastrigin", **own), 10)
        for own in ({}, {"strategies": diagonal})
    )
    assert usually([each.fun < 1e-4 for each in pair])
    assert sum(each.nfev for each in pair) < 0.9 * sum(each.nfev for each in alone)


def test_sure_to_escape_in_the_end():
    def in_deepest_dip(**changes):
        lesson = preset("Sure to escape, in the end", **changes)
        return np.array([e.fun < lesson.job.problem.f_opt + 100 for e in outcomes(lesson, 10)])

    assert usually(in_deepest_dip())
    assert usually(~in_deepest_dip(heuristics="refl-worst-2"))


def test_mutating_the_best_is_greedier_than_mutating_any():
    best, any_ = (
        outcomes(lesson_of("competing_strategies", heuristics=f"{name}-pop-0.2"), 10)
        for name in ("esbest", "esrand")
    )
    assert usually([a.nfev < b.nfev for a, b in zip(best, any_, strict=True)])
    assert sum(e.fun > 0.9 for e in best) > sum(e.fun > 0.9 for e in any_) + 2


def test_many_to_explore_few_to_finish():
    assert usually(found(preset("Many to explore, few to finish"), 10))
    assert usually(~found(preset("Many to explore, few to finish", shrink=False), 10))


def test_a_memory_of_what_won():
    def remembered(**changes):
        runs = tallies(preset("A memory of what won", **changes), 10)
        return [np.array(each.memories)[:, :, 1].mean(axis=1) for each in runs]

    assert usually([CR.max() > 0.7 for CR in remembered()])
    assert usually([np.median(CR) < 0.6 for CR in remembered(function="rastrigin")])
    slanted, upright = (np.concatenate(remembered(**s)).mean() for s in ({}, UPRIGHT_VALLEY))
    assert slanted > upright + 0.05
