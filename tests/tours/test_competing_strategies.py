from functools import partial

import numpy as np

from tests.support import tours
from tests.support.lessons import lesson_of
from tests.support.lines import frames_of
from tests.support.methods import found, usually

stop_at = partial(tours.stop_at, "competing_strategies")
evidence_at = partial(tours.evidence_at, "competing_strategies")


REFL, DE, ESBEST, BLIND = range(4)


def test_four_heuristics_start_as_equals():
    _, first, _ = stop_at("Four ways to make a point")
    assert [name.partition("-")[0] for name in first["names"]] == ["refl", "de", "esbest", "blind"]
    _, _, last = stop_at("Spin the wheel")
    assert np.allclose(last["shares"], 0.25) and last["pick"] == DE


def test_one_success_lowers_the_other_chances():
    _, _, last = stop_at("Success earns credit")
    assert 0 < last["earned"] <= 1 and list(last["makers"]).count(DE) == 1
    assert np.allclose(np.delete(last["shares"], DE), 1 / (4 + last["earned"]))


def test_each_landscape_has_its_winner():
    """Other seeds are in the chapter's tests, whose preset has these settings."""
    _, _, bowl = stop_at("A contest in a bowl")
    _, _, valley = stop_at("Another landscape, another winner")
    assert (bowl["shares"].argmax(), valley["shares"].argmax()) == (ESBEST, REFL)
    assert max(bowl["shares"][BLIND], valley["shares"][BLIND]) < 0.06


def test_esbest_leads_again_if_the_valley_lies_along_an_axis():
    stop, _, _ = stop_at("Another landscape, another winner")

    def leaders(function):
        settings = stop.tried.query | {"function": function, "bounds": "-2:2", "evals": 400}
        runs = (lesson_of("competing_strategies", **settings | {"seed": s}) for s in (1, 2, 3))
        return {each.record().frame(-1)["shares"].argmax() for each in runs}

    assert leaders("(x + y)^2 + 100 (x - y)^2") == {REFL}
    assert leaders("2 x^2 + 200 y^2") == {ESBEST}


def test_a_larger_delta_means_more_resets_and_more_turns_for_the_poorest():
    stop, first, last = stop_at("A second chance")
    largest = lesson_of("competing_strategies", **stop.lesson.query | {"delta": 0.2}).record()
    traces = (first.trace, last.trace, largest)
    resets = [list(frames_of(trace, "reset")) for trace in traces]
    assert 0 == len(resets[0]) < len(resets[1]) < len(resets[2])
    assert all(np.allclose(frame["shares"], 0.25) for frame in resets[1])
    turns = [np.mean(trace.frame(-1)["pick~9999"] == BLIND) for trace in traces]
    assert turns[0] < turns[1] < turns[2]
    for trace, share in zip(traces, turns, strict=True):
        wins = sum(frame["pick"] == BLIND for frame in frames_of(trace, "credit"))
        assert wins < 0.15 * share * trace.frame(-1)["nfe"]


def test_esbest_alone_gathers_in_a_wrong_dip():
    _, first, last = stop_at("Back a single favourite")
    assert first.sentence.endswith("The only competitor has a chance of 100%.")
    assert last.title == "Converged too early" and last["f_best"] > 0.9
    assert np.ptp(last["points"], axis=0).max() < 0.01


def test_with_a_rival_it_finds_the_optimum():
    stop, _, last = stop_at("Give it a rival")
    made = [frame for frame in frames_of(last.trace, "credit") if frame["pick"] == 1]
    assert sum(np.abs(each["trial"] - each["best"]).max() > 0.9 for each in made) >= 10
    assert usually(found(stop.tried, 10))


def test_the_contest_is_slower_in_the_bowl_and_safer_among_dips():
    bowl_alone, bowl_four, dips_alone, dips_four = evidence_at("The price of not knowing")
    assert np.median(bowl_four.nfe_near) > 1.2 * np.median(bowl_alone.nfe_near)
    assert dips_alone.reliability < 0.5 and dips_four.reliability > 0.9
