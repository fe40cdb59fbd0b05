from functools import partial

import numpy as np

from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.lines import frames_of
from tests.support.methods import found, outcomes, usually
from tests.support.solutions import SOLUTIONS
from tests.support.turned import TURNED_RASTRIGIN, solved

preset = partial(methods.preset, "soma")


def test_straight_at_the_leader():
    assert usually(~found(preset("Straight at the leader"), 50))
    assert usually(found(preset("Straight at the leader", prt=0.5), 50))


def test_never_past_the_leader():
    lesson = preset("Never past the leader")
    packs = lesson.record().frame(-1)["points~9999"]
    assert (np.diff(packs.min(axis=1), axis=0) >= 0).all()
    assert (np.diff(packs.max(axis=1), axis=0) <= 0).all()
    optimum = np.array([420.9687, 420.9687])
    assert ((optimum < packs[-1].min(axis=0)) | (optimum > packs[-1].max(axis=0))).any()
    assert usually(~found(lesson, 30))
    assert found(preset("Never past the leader", path_length=2), 50).mean() > 0.5


def test_landing_on_the_leader():
    lesson = preset("Landing on the leader")
    for frame in frames_of(lesson.record(), "path"):
        moving = frame["mask"] == 1
        assert np.allclose(frame["path[3]"][moving], frame["points[leader]"][moving])
    assert usually(
        [each.reason == "converged" and each.fun > 1e-4 for each in outcomes(lesson, 50)]
    )
    assert usually(found(preset("Landing on the leader", step=0.23), 50))


def test_everyone_leads():
    everyone, one = preset("Everyone leads"), preset("Everyone leads", strategy="all-to-one")
    assert usually(found(everyone, 40))
    pairs = zip(outcomes(one, 40), outcomes(everyone, 40), strict=True)
    assert usually([2 * a.nfev < b.nfev for a, b in pairs])
    assert 0.35 < np.mean([each.fun > 100 for each in outcomes(one, 100)]) < 0.65


def test_the_mask_helps_even_where_the_dips_are_not_in_rows():
    straight, masked = (
        solved(preset("Straight at the leader", prt=prt, **TURNED_RASTRIGIN), 20)
        for prt in (1, 0.5)
    )
    assert masked > straight + 0.2


def test_a_step_of_a_tenth_does_worse_than_the_usual_one():
    tenth, usual = (solved(lesson_of("soma", step=step, evals=4000), 40) for step in (0.1, 0.11))
    assert usual > tenth + 0.1


def test_each_part_of_the_hint_helps():
    challenge = lesson_of("soma").chapter.challenge
    best = {**challenge.conditions, **SOLUTIONS["soma"]}
    for undone in ({"step": 0.11}, {"prt": 0.5}):
        assert solved(lesson_of("soma", **best), 30) > solved(
            lesson_of("soma", **best | undone), 30
        )
