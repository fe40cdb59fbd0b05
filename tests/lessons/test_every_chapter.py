"""What every chapter must offer."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from stochopt.lessons.course import all_pages, chapter_of, chapters
from stochopt.lessons.lesson import resolve, resolve_link
from stochopt.methods import registry
from stochopt.replay.export.payload import as_json
from stochopt.replay.wording import FIELD
from tests.support.frames import check_frames
from tests.support.lessons import lesson_of, opening_run

ROOT = Path(__file__).parents[2]
LESSONS = [(slug, method) for slug, each in chapters().items() for method in each.methods]
RESERVED = {"method", "function", "bounds", "shift", "x0", "seed", "evals", "tol", "frame"}


def test_pages_and_course_agree():
    files = {f"pages/{file.name}" for file in (ROOT / "pages").glob("*.py")}
    assert files == {page.file for page in all_pages().values()} | {"pages/marking.py"}


def test_every_method_is_taught():
    assert [method for method in registry() if not chapter_of(method)] == []


@pytest.mark.parametrize("slug", chapters())
def test_text_presets_and_questions(slug):
    chapter = chapters()[slug]
    assert len(chapter.presets) >= 3
    assert len(chapter.questions) >= 3
    assert all(answer for _, answer in chapter.questions)
    assert "Strengths" in chapter.idea


@pytest.mark.parametrize("slug", chapters())
def test_every_preset_survives_its_link(slug):
    """That the chapter's own tests open each preset is held by `tests.support.claims`."""
    assert (ROOT / "tests" / "lessons" / f"test_{slug}.py").exists()
    chapter = chapters()[slug]
    for preset in chapter.presets:
        lesson = resolve(chapter, preset.settings)
        again, ignored = resolve_link(chapter, dict(parse_qsl(urlsplit(lesson.link).query)))
        assert (again.link, ignored) == (lesson.link, [])


@pytest.mark.parametrize(("slug", "method"), LESSONS)
def test_the_opening_run(slug, method):
    lesson, trace = lesson_of(slug, method=method), opening_run(slug, method)
    assert len(as_json(trace)) < 500_000
    check_frames(trace, stride=211)
    kinds, listing = (
        {shot.kind for shot in trace.shots},
        trace.job.method.pseudo_code(lesson.job.options),
    )
    labels = [
        mark.style.get(key, "")
        for s in trace.shots
        for mark in s.marks
        for key in ("label", "legend")
    ]
    for words in (*(k.title + k.sentence for k in kinds), *labels, *(text for text, _ in listing)):
        assert not re.search(r"[_^]", FIELD.sub("", words)), f"not typeset: {words}"
    assert len(trace.job.method.pseudo_code(trace.job.options)) <= 12
    assert not RESERVED & {*lesson.job.options.specs(), *lesson.extras.specs()}
