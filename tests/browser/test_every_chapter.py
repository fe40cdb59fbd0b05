"""Each chapter in the app, as a student and then a lecturer use it."""

from itertools import islice

import numpy as np
import pytest
from playwright.sync_api import expect

from stochopt.lessons.course import chapters
from tests.support.classroom import (
    answer_rightly,
    drawn,
    ghost,
    labels,
    named,
    open_alone,
    overflowing,
    questions,
    quiz,
    settle,
)
from tests.support.frames import first_of_each_kind
from tests.support.lessons import lesson_of, opening_run
from tests.support.tours import CUT_OFF

SEEN = "evaluated (better is bigger)"
LAYERS = "(player) => player.landscape.surface.shown.picture.layers.length"
SHOWN = f"""async (player, indices) => {{
  const seen = [];
  for (const index of indices) {{
    player.transport.seek(index);
    seen.push([player.narration.sentence.textContent, await ({CUT_OFF})()]);
  }}
  return seen;
}}"""


@pytest.mark.parametrize("slug", chapters())
def test_a_student_works_through_the_chapter(visitor, slug):
    trace, student = opening_run(slug), visitor.open(slug)
    assert (student.frame, student.frames) == (0, len(trace))
    assert student.rest().player.locator(".so-landscape .scatterlayer .trace").count() > 0
    assert student.player.locator(".so-tour").count() == (slug != "other_methods")

    student.trigger("Step forward")
    assert student.frame == 1
    lines = 1 if trace.job.method.code else 0
    expect(student.player.locator("[aria-current=step]")).to_have_count(lines)
    student.trigger("Step back")
    assert (student.frame, student.sentence.text_content()) == (0, trace.frame(0).sentence)
    student.trigger("Play")
    expect(student.player).not_to_have_attribute("data-frame", "0")
    student.trigger("Pause")
    indices = first_of_each_kind(trace)
    assert student.evaluate(SHOWN, indices) == [[trace.frame(k).sentence, []] for k in indices]

    if slug != "other_methods":
        student.trigger("Leave the tour")
    student.seek(0)
    student.trigger("Present")
    predict(student, trace)
    hide_and_pin(student, trace)


def hide_and_pin(lecturer, trace):
    lecturer.seek(min(60, len(trace) - 2))
    hide(lecturer, trace)

    lecturer.seek(-1)
    lecturer.trigger("Pin run")
    assert len(ghost(lecturer)) and "pinned" in [*labels(lecturer), *legend(lecturer)]
    assert ghost(lecturer, 0)[-1, 0] == pytest.approx(trace.outcome.nfev)
    assert overflowing(lecturer) == []


@pytest.mark.parametrize("slug", ["soma", "conjugate_gradients"])
def test_hiding_the_landscape_hides_its_profile_too(visit, tmp_path, slug):
    lesson = lesson_of(slug, evals=60)
    trace, lecturer = lesson.record(), open_alone(visit, tmp_path, lesson)
    panels = [trace.shots[shot].panel for shot in trace.recorder.frame_shots]
    profiles = [k for k, p in enumerate(panels) if p and ("profile",) in [m.refs for m in p.marks]]
    lecturer.seek(profiles[5])
    before = len(drawn(lecturer, 1))
    lecturer.trigger("Hide landscape")
    assert len(drawn(lecturer, 1)) == before - 1


def legend(lecturer):
    return lecturer.player.locator(".so-landscape > .so-legend > span").all_inner_texts()


def predict(lecturer, trace):
    asked = list(islice(questions(trace), 2))
    lecturer.trigger("Predict")
    if len(asked) < 2:
        assert "Will the next evaluation beat the best so far?" in quiz(lecturer).inner_text()
    for count, earliest in enumerate(asked, 1):
        frame = trace.frame(lecturer.frame + 1)  # a step too small to point at is passed over
        assert earliest.index <= frame.index < earliest.index + 200
        assert frame.fill(frame.kind.ask.question) in quiz(lecturer).inner_text()
        assert overflowing(lecturer) == []
        answer_rightly(lecturer, frame)
        assert (lecturer.frame, lecturer.sentence.text_content()) == (frame.index, frame.sentence)
        assert f"Score {count} of {count}" in quiz(lecturer).inner_text()
        lecturer.trigger("Next question")
    lecturer.trigger("Predict")


def hide(lecturer, trace):
    if trace.plane.backdrop is None:
        expect(lecturer.player.locator("button[hidden]", has_text="Hide landscape")).to_have_count(
            1
        )
        return
    lecturer.evaluate("(player) => player.landscape.zoomTo(null)")
    assert settle(lecturer).evaluate(LAYERS) == 1
    optima = [m.style["legend"] for m in trace.frame(lecturer.frame).marks if m.role == "optimum"]
    by_lesson = any(mark.role == "optimum" for mark in trace.overlay.marks)
    assert bool(optima) == (trace.problem.optima is not None or by_lesson)
    assert all(named(lecturer, name) for name in optima)

    lecturer.trigger("Hide landscape")
    assert settle(lecturer).evaluate(LAYERS) == 0
    assert not any(name in " ".join(legend(lecturer)) for name in ("optimum", *optima))
    assert overflowing(lecturer) == []
    points, values = (trace.frame(lecturer.frame)[f"{name}~3000"] for name in ("trial", "f_trial"))
    shapes = named(lecturer, SEEN if values.ndim == 1 else "evaluated")
    shown = np.reshape([x for shape in shapes for x in shape["xy"]], (-1, 2))
    np.testing.assert_allclose(np.sort(shown, axis=0), np.sort(points, axis=0), atol=1e-9)
    if values.ndim == 1:
        biggest = np.reshape(max(shapes, key=lambda shape: shape["size"])["xy"], (-1, 2))
        assert np.isclose(biggest, points[values.argmin()]).all(axis=1).any()

    lecturer.trigger("Hide landscape")
    assert settle(lecturer).evaluate(LAYERS) == 1 and not named(lecturer, SEEN)
