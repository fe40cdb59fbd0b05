from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from stochopt.engine import driver
from stochopt.engine.showing.steps import Step
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve, resolve_link
from tests.support import methods
from tests.support.frames import check_frames
from tests.support.lessons import opening_run
from tests.support.methods import outcomes, usually

preset = partial(methods.preset, "moving_peaks")
CHAPTER = chapters()["moving_peaks"]
RUNS = 10


def errors(lesson, runs=RUNS):
    return np.array([each.extras["offline_error"] for each in outcomes(lesson, runs)])


class LastFields(dict):
    """A watcher that keeps only the latest value of each field."""

    def watch(self, problem):
        self["problem"] = problem
        return self

    def step(self, step: Step):
        self.update(step)

    def evaluated(self, evaluations, batch):
        pass

    def end_of_generation(self):
        pass


def endings(lesson):
    for seed in [lesson.job.seed, *range(1000, 999 + RUNS)]:
        last = LastFields()
        driver.run(replace(lesson.job, seed=seed), last.watch)
        yield last


def test_plain_pso_loses_the_peak():
    lesson = preset("Plain PSO loses the peak")
    assert usually(errors(lesson) > 2 * errors(resolve(CHAPTER, {"evals": lesson.job.budget})))
    assert outcomes(lesson, 1)[0].extras["current_error"] > 5
    assert np.ptp(lesson.record().frame(-1)["points"], axis=0).max() < 5


def test_a_cloud_keeps_a_swarm_alert():
    lesson = preset("A cloud keeps a swarm alert")
    assert usually(errors(preset("A cloud keeps a swarm alert", quantum=0)) > 2 * errors(lesson))
    improvements = np.array([count - 1 for count, _ in outcomes(lesson, 1)[0].history])
    assert np.bincount(improvements // 500).min() > 3


def test_stale_memories():
    assert usually(errors(preset("Stale memories")) > errors(resolve(CHAPTER, {})))


def test_crowding_without_exclusion():
    for exclusion in (False, True):
        ends = endings(preset("Crowding without exclusion", exclusion=exclusion))
        assert usually([(pdist(last["attractors"]).min() > 2) == exclusion for last in ends])


def test_counting_the_peaks():
    counts = np.array([len(last["names"]) for last in endings(preset("Counting the peaks"))])
    assert counts[0] == 3
    assert usually(abs(counts - 3) <= 1)


def test_more_peaks_than_swarms():
    assert usually([len(last["names"]) >= 10 for last in endings(preset("More peaks than swarms"))])


def test_a_burst_at_each_change():
    refreshed = errors(preset("A burst at each change", on_change="refresh"), 5)
    assert usually(errors(preset("A burst at each change"), 5) < refreshed)


def test_a_restless_halo():
    lesson = preset("A restless halo")
    assert usually(errors(preset("A restless halo", charge=0), 5) > errors(lesson, 5))
    last = preset("A restless halo", evals=990).record().frame(-1)
    spreads = np.ptp(last["trail"], axis=1).max(axis=1)
    assert spreads[:3].max() < 0.01 < spreads[3:].min()


def test_charges_in_place_of_a_cloud():
    charged = errors(preset("Charges in place of a cloud"))
    assert usually(errors(preset("Charges in place of a cloud", charge=0)) > charged)
    assert 0.8 < np.median(errors(preset("A cloud keeps a swarm alert")) / charged) < 1.25


def test_the_parent_leaves_colonies():
    ends = endings(preset("The parent leaves colonies"))
    gaps = [cdist(last["problem"].centres, last["attractors"]).min(axis=1) for last in ends]
    assert usually([(each < 1).sum() >= 5 for each in gaps])


def test_sleepers_on_the_low_peaks():
    lesson = preset("Sleepers on the low peaks")
    awake = outcomes(preset("Sleepers on the low peaks", sleep=False), RUNS)
    pairs = list(zip(outcomes(lesson, RUNS), awake, strict=True))
    assert usually([a.nit > b.nit for a, b in pairs])
    ratios = [a.extras["offline_error"] / b.extras["offline_error"] for a, b in pairs]
    assert 0.9 < np.median(ratios) < 1.1
    assert events_in(lesson) >= {"A new swarm", "Sleep", "Scattering", "Exclusion"}


def events_in(lesson):
    trace = lesson.record()
    check_frames(trace, stride=97)
    return {shot.kind.event for shot in trace.shots}


def test_the_opening_runs_show_their_mechanisms():
    both = {"Change of landscape", "Change detected", "Exclusion"}
    assert events_in(resolve(CHAPTER, {})) >= both | {"Anti-convergence"}
    own = {"Scattering", "Swarms added", "A scout's find", "SOMA phase", "Sleep", "Removal"}
    assert events_in(resolve(CHAPTER, {"method": "ahpso"})) >= both | own


def test_the_rarer_steps_of_ahpso_are_shown_truly():
    settings = {"method": "ahpso", "max_swarms": 4, "peaks": 30, "help_after": 1, "removal": False}
    rare = {"Swarms made smaller", "Anti-convergence", "Helpers after a stall"}
    assert events_in(resolve(CHAPTER, settings | {"evals": 3000})) >= rare


def test_each_method_has_its_own_idea():
    ideas = {CHAPTER.tabs(CHAPTER, method)["Idea"] for method in CHAPTER.methods}
    assert len(ideas) == len(CHAPTER.methods)
    assert all(len(idea) > len(CHAPTER.idea) + 300 for idea in ideas)


def test_a_link_with_too_many_changes_is_refused():
    lesson, [ignored] = resolve_link(CHAPTER, {"change_every": "1"})
    assert "at most 500 times" in ignored
    assert lesson.job.problem.period == 500


def steps_of(method, event):
    trace = opening_run("moving_peaks", method)
    return [each for each in map(trace.frame, range(len(trace))) if each.kind.event == event]


@pytest.mark.parametrize("method", ["ahpso", "ftmpso"])
def test_helpers_are_an_event_and_fill_a_close_up(method):
    frames, filled = steps_of(method, "Helpers"), []
    for frame in frames:
        (low, high), tries = frame["close_up"], frame["tries"]
        assert any(mark.style.get("fills_view") for mark in frame.marks)
        assert ((low - 1e-9 <= tries) & (tries <= high + 1e-9)).all()
        filled.append(np.ptp(tries, axis=0).max() / (high - low).max())
    assert len(frames) > 20 and np.median(filled) > 0.3


def test_a_peaks_move_is_drawn_as_many_times_longer_as_the_sentence_says():
    frame = steps_of("ahpso", "Change of landscape")[0]
    moves, arrows = (frame[ends] - frame["old_summits"] for ends in ("summits", "headed"))
    assert np.linalg.norm(moves, axis=1) == pytest.approx(1) and arrows == pytest.approx(12 * moves)
    assert frame.sentence.endswith("The moves are drawn 12 times as long.")


def test_the_ending_judges_by_the_offline_error():
    assert opening_run("moving_peaks", "ahpso").frame(-1).title == "Offline error: 2.82"


def test_no_peak_is_singled_out_while_all_are_equally_high():
    def legends(frame):
        return [mark.style["legend"] for mark in frame.marks if mark.role == "optimum"]

    def first_change(trace):
        frames = map(trace.frame, range(len(trace)))
        return next(frame for frame in frames if frame.kind.event == "Change of landscape")

    trace = opening_run("moving_peaks", "mqpso")
    assert legends(trace.frame(0)) == ["peaks, equally high"]
    assert legends(first_change(trace)) == ["optimum"]
    assert "Until now all were equally high" in first_change(trace).sentence
    level = first_change(resolve(CHAPTER, {"height_severity": 0, "evals": 600}).record())
    assert "changes its slope. All are equally high, at 50." in level.sentence


def test_the_card_shows_ahpso_and_a_bare_link_mqpso():
    assert resolve(CHAPTER, CHAPTER.thumbnail.settings).job.method.id == "ahpso"
    assert resolve(CHAPTER, {}).job.method.id == "mqpso"
