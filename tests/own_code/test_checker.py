"""One seed of each program. `python -m benchmarks.checker` tries a hundred."""

import re

import numpy as np
import pytest

import stochopt
from stochopt.exercises.catalogue import EXERCISES
from stochopt.exercises.judging import judge
from stochopt.exercises.observing import observe
from stochopt.exercises.rules import check_of
from tests.support import programs


@pytest.mark.parametrize("exercise", EXERCISES)
def test_every_style_passes(exercise):
    right = programs.right(exercise)
    verdicts = {name: stochopt.check(exercise, each) for name, each in right.items()}
    assert len(right) >= 5
    assert {name: verdict for name, verdict in verdicts.items() if not verdict.passed} == {}


@pytest.mark.parametrize("exercise", EXERCISES)
def test_each_fault_is_named(exercise):
    faulty, odd = programs.faulty(exercise), {}
    for name, (function, words) in faulty.items():
        verdict = stochopt.check(exercise, function)
        if verdict.passed or not re.search(words, verdict.findings[0].message):
            odd[name] = verdict
    assert len(faulty) >= 8 and odd == {}


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=EXERCISES)
def test_a_skeleton_runs_and_fails_and_the_answer_is_short(exercise):
    skeleton = programs.compiled(exercise.id, exercise.skeleton)
    assert stochopt.minimize(exercise.landscape, method=skeleton, max_evals=50).nfev == 50
    assert not stochopt.check(exercise.id, skeleton).passed
    assert exercise.signature in exercise.skeleton and len(exercise.answer.splitlines()) <= 30
    assert len(exercise.hints) == 3


@pytest.mark.parametrize(
    ("exercise", "program", "words"),
    [
        ("de", "answer", "at once"),
        ("de", "whole_arrays", "when the generation is over"),
        ("pso", "answer", "as soon as"),
        ("pso", "whole_arrays", "when all particles have moved"),
        ("pso", "lists_that_evaluate_and_then_move", "just before"),
        ("soma", "answer", "for a whole migration"),
        ("soma", "objects_whose_leader_changes_at_once", "until a member passes"),
        ("sa", "levels", "every 20 trials"),
        ("nelder-mead", "the_paper_of_1965", "1965, which keeps any expansion"),
    ],
)
def test_it_says_which_form_it_saw(exercise, program, words):
    assert words in stochopt.check(exercise, programs.right(exercise)[program]).form


def test_a_finding_is_an_early_trial_whose_donors_were_the_same():
    code = programs.faulty_code("de", "donors repeat")
    spying = code.replace("fy = f(y)", "fy = f(y); seen.append((d, len({r1, r2, r3}), pop.copy()))")
    function = programs.compiled("de", spying + "\nseen = []")
    (finding,) = stochopt.check("de", function).findings
    trial = check_of(EXERCISES["de"]).trials[finding.trial]
    seen = [each for each in function.__globals__["seen"] if each[0] == trial.dim]
    turn = finding.evaluation - trial.options["N"] - 1
    assert finding.message.startswith(f"Evaluation {finding.evaluation} fits only if two of")
    assert seen[turn][1] < 3 and turn < 5
    assert np.array_equal(finding.hint.members, seen[turn][2])  # the picture's are the student's


def test_a_redrawn_jump_may_follow_one_with_an_empty_mask():
    assert stochopt.check("soma", programs.right("soma")["wall: redraw all"], seed=67).passed


def test_the_verdict_needs_only_the_points():
    exercise = EXERCISES["de"]
    observed = observe(exercise, programs.right("de")["answer"], 1)
    assert judge(exercise, observed).passed
    observed[0].calls[90, :] += 1e-4
    assert not judge(exercise, observed).passed
    with pytest.raises(ValueError, match="incomplete"):
        judge(exercise, observed[:1])


def test_habits_are_noted_and_do_not_fail():
    right = programs.right("de")
    names = ("answer", "wall: none", "objects_in_any_order", "no_stored_values")
    notes = {name: stochopt.check("de", right[name]).notes for name in names}
    assert notes["answer"] == ()
    assert "outside the box" in notes["wall: none"][0]
    assert "the module random" in notes["objects_in_any_order"][0]
    assert "again and again" in notes["no_stored_values"][0]


@pytest.mark.parametrize(
    ("old", "new", "words", "line"),
    [
        ("pop[i] = y", "pop[i] = yy", "de.py, line 19: NameError: name 'yy'", 19),
        ("fy = f(y)", "fy = f(pop)", "line 17: .*one point at a time", 17),
        ("fy = f(y)", "fy = f(y[:2])", "line 17: .*7 numbers, not 2", 17),
        ("fy = f(y)", "fy = f(y * np.nan)", "line 17: .*not a number", 17),
        ("fy = f(y)", "raise SystemExit(0)", "line 17: SystemExit", 17),
        ("while True:", "while False:", "returns after 7 evaluations", None),
        ("    d = len", "    return\n    d = len", "before it had called f", None),
    ],
)
def test_a_program_that_breaks(old, new, words, line):
    function = programs.compiled("de", EXERCISES["de"].answer.replace(old, new))
    (finding,) = stochopt.check("de", function).findings
    assert re.search(words, finding.message) and finding.line == line


def test_bad_arguments():
    with pytest.raises(ValueError, match="Did you mean pso"):
        stochopt.check("psoo", print)
    with pytest.raises(ValueError, match="the function itself"):
        stochopt.check("de", "de.py")
    (finding,) = stochopt.check("de", lambda f, lower, upper, rng, NP, F, CR: 0).findings
    assert "def de(f, lower, upper, rng, N, F, CR)" in finding.message


def test_a_notebook_shows_the_verdict_with_the_students_text_as_text():
    def blind(f, lower, upper, rng):
        raise ValueError("<script>")

    html = stochopt.check("blind", blind)._repr_html_()
    assert "✗ Not passed" in html and "&lt;script&gt;" in html


def test_two_faults_are_not_taken_for_a_third():
    code = programs.faulty_code("sa", "chance reversed").replace("x, fx = y, fy", "x = y")
    (finding,) = stochopt.check("sa", programs.compiled("sa", code)).findings
    assert "stale value" in finding.message and "cooling" not in finding.message


@pytest.mark.parametrize(
    ("wall", "seed"), [("wrap", 7), ("wrap", 37), ("redraw", 41), ("redraw all", 18)]
)
def test_a_walker_that_starts_beside_a_wall_may_be_thrown_across_the_box(wall, seed):
    assert stochopt.check("sa", programs.right("sa")[f"wall: {wall}"], seed=seed).passed
