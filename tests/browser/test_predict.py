from itertools import islice

import numpy as np
import pytest
from playwright.sync_api import expect

import stochopt
from stochopt.engine import END_OF_GENERATION, Method
from stochopt.lessons.course import chapters
from tests.support.classroom import (
    answer_rightly,
    asked_in,
    drawn,
    labels,
    open_alone,
    pixel_of,
    questions,
    quiz,
    settle,
)
from tests.support.lessons import lesson_of

CRS = "controlled_random_search"
CANDIDATES = ("dots", "candidate")


def test_wrong_answers_are_corrected_and_nothing_scores_twice(visit, tmp_path):
    student = open_alone(visit, tmp_path, lesson_of(CRS))
    where, whether = islice(questions(lesson_of(CRS).record()), 2)
    student.press("Predict")
    assert "y" not in labels(student)
    student.page.mouse.click(*pixel_of(student, [0, 0]))
    miss = np.linalg.norm(where["reflected"])
    expect(quiz(student)).to_contain_text(f"outside the ring, {miss:.1f}"[:-1])
    assert {"y", "your guess"} <= set(labels(student))

    student.press("Step back")
    student.page.mouse.click(*pixel_of(student, where["reflected"]))
    expect(quiz(student)).to_contain_text("Score 0 of 1")
    assert "your guess" not in labels(student)

    student.press("Next question")
    student.press("No" if whether.kind.ask.answer == "Yes" else "Yes")
    expect(quiz(student)).to_contain_text(f"Not this time. The answer: {whether.kind.ask.answer}")
    expect(quiz(student)).to_contain_text("Score 0 of 2")


def test_playing_stops_at_a_question_and_a_step_reveals_it_unscored(visit, tmp_path):
    student = open_alone(visit, tmp_path, lesson_of(CRS))
    first, second = islice(questions(lesson_of(CRS).record()), 2)
    student.press("Predict")
    student.pace("generation")
    student.press("Step forward")
    assert student.frame == first.index
    student.press("Play")
    expect(quiz(student)).to_contain_text(second.fill(second.kind.ask.question))
    expect(student.player.get_by_role("button", name="Play")).to_be_visible()
    assert student.frame == second.index - 1
    assert "Score 0 of 0" in quiz(student).inner_text()

    student.press("Predict")
    student.press("Step forward")
    assert student.frame > second.index + 20


def test_the_view_widens_evenly_for_a_point_beyond_it(visit, tmp_path):
    student = open_alone(visit, tmp_path, lesson_of(CRS))
    asked = questions(lesson_of(CRS).record())
    far = next(f for f in asked if f.kind.ask.point and abs(f["reflected"]).max() > 9)
    student.press("Follow")
    student.press("Predict")
    student.seek(far.index - 1)
    view = settle(student).evaluate("(player) => player.landscape.camera.target")
    assert view["x0"] == pytest.approx(-view["x1"]) and view["y0"] == pytest.approx(-view["y1"])
    answer_rightly(student, far)
    expect(quiz(student)).to_contain_text("Score 1 of 1")


def test_a_neighbouring_candidate_is_no_right_answer(visit, tmp_path):
    lesson = lesson_of("nelder_mead")
    trace, student = lesson.record(), open_alone(visit, tmp_path, lesson)
    student.press("Follow")
    student.press("Predict")
    for asked in questions(trace):
        before = trace.frame(asked.index - 1)
        offered = [before[m.refs[0]] for m in before.marks if (m.shape, m.role) == CANDIDATES]
        if not (asked.kind.ask.point and offered):
            continue
        offered = np.vstack(offered)
        gaps = np.linalg.norm(offered - asked[asked.kind.ask.point], axis=1)
        if len(near := offered[(gaps > 0.15) & (gaps < 0.5)]):
            break
    student.seek(before.index)
    student.page.mouse.click(*pixel_of(student, near[0]))
    expect(quiz(student)).to_contain_text("Score 0 of 1")


@pytest.mark.parametrize("slug", ["soma", "genetic_algorithm"])
def test_late_in_a_run_the_star_is_no_right_answer(visit, tmp_path, slug):
    lesson = lesson_of(slug)
    trace, student = lesson.record(), open_alone(visit, tmp_path, lesson)
    fair = {each["index"] for each in asked_in(lesson) if each["fair"]}
    late = [f for f in questions(trace) if f.kind.ask.point and f.index > len(trace) / 2]
    late.sort(key=lambda f: np.linalg.norm(f[f.kind.ask.point] - f["best"]))
    student.press("Follow")
    student.press("Predict")
    student.seek(next(f for f in late if f.index not in fair).index - 1)
    expect(quiz(student)).to_contain_text("Go on to the next question")

    *missed, hit = [f for f in late if f.index in fair][:4]
    for frame in missed:
        student.seek(frame.index - 1)
        student.page.mouse.click(*pixel_of(student, trace.frame(frame.index - 1)["best"]))
    assert (
        "Score 1" not in quiz(student).inner_text() and "0 of 0" not in quiz(student).inner_text()
    )
    student.seek(hit.index - 1)
    x, y = pixel_of(student, hit[hit.kind.ask.point])
    student.page.mouse.click(x + 8, y)
    expect(quiz(student)).to_contain_text("Score 1 of")
    assert settle(student).evaluate("(player) => player.landscape.camera.magnification") > 4
    student.press("Predict")
    assert settle(student).evaluate("(player) => player.landscape.camera.magnification") == 1


def test_a_point_can_be_guessed_by_keyboard(visit, tmp_path):
    student = open_alone(visit, tmp_path, lesson_of(CRS))
    where = next(questions(lesson_of(CRS).record()))
    keys = student.page.keyboard
    student.player.get_by_role("button", name="Predict").press("Enter")
    student.player.get_by_role("button", name="Aim with the keys").press("Enter")
    for axis, (less, more) in enumerate([("Left", "Right"), ("Down", "Up")]):
        for _ in range(15):
            aim = next(shape["xy"] for shape in drawn(student) if shape.get("name") == "your guess")
            if abs(gap := where["reflected"][axis] - aim[axis]) < 0.3:
                break
            keys.press(f"Arrow{more if gap > 0 else less}")
    assert student.frame == where.index - 1
    keys.press("Enter")
    expect(quiz(student)).to_contain_text("Score 1 of 1")
    keys.press("Enter")
    expect(quiz(student).get_by_role("button", name="Yes")).to_be_focused()


def test_a_method_that_declares_no_steps_has_a_question_too(visit, tmp_path):
    def search(box, dice, options):
        while True:
            yield box.first_point(dice)
            yield END_OF_GENERATION

    trace = stochopt.record("sphere", method=Method("own", "Own", search), seed=1, max_evals=9)
    (tmp_path / "own.html").write_text(trace._repr_html_(), encoding="utf-8")
    player = visit(tmp_path.as_uri()).goto("own.html").page.frame_locator("iframe")
    player.get_by_role("button", name="Predict").click()
    better = trace.frame(1)["f_trial"] < trace.frame(0)["f_trial"]
    player.get_by_role("button", name="Yes" if better else "No", exact=True).click()
    expect(player.get_by_role("group", name="Prediction")).to_contain_text("Score 1 of 1")


def test_a_guess_does_not_move_the_start(visitor):
    slug = next(s for s in chapters() if lesson_of(s).job.method.single_start)
    visitor.open(slug).press("Predict")
    visitor.page.mouse.click(*pixel_of(visitor, [0.5, 0.5]))
    visitor.press("Copy link")  # an answer from the server, which the click would have preceded
    expect(visitor.page.get_by_alt_text("QR code")).to_be_visible()
    assert "x0" not in visitor.page.url and visitor.player.get_attribute("data-run") == "1"
