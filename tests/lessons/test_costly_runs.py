"""A page refuses a run by what it costs, before it is all made. The library does not."""

import threading

import pytest
from streamlit.testing.v1 import AppTest

import stochopt
from stochopt.courses import home
from stochopt.lessons import run_cache
from stochopt.replay import backlog, limit
from stochopt.replay.tape import Tape
from stochopt.ui import home as home_page
from tests.support.browser import ROOT
from tests.support.lessons import lesson_of


def page(slug, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(f"pages/{slug}.py")
    app.query_params.update(query)
    assert not app.run().exception
    return app


def error_of(app):
    return app.error[0].value.replace("\\", "")


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    """A worker that an earlier test has started would know nothing of the patched limits."""
    monkeypatch.setattr(run_cache.workers, "members", [])


@pytest.fixture
def tape_sizes(monkeypatch):
    """In bytes, each time that a tape has grown."""
    sizes, add = [], Tape.add
    monkeypatch.setattr(
        Tape, "add", lambda tape, *more: add(tape, *more) or sizes.append(8 * len(tape.numbers))
    )
    return sizes


def test_a_link_to_a_huge_run_is_refused_early_and_once(tape_sizes):
    link = {"evals": "100000", "population": "500", "topology": "global"}
    app = page("swarm_variants", **link)
    assert "over 50 MB" in error_of(app) and max(tape_sizes) < 100e6
    tape_sizes.clear()
    assert "over 50 MB" in error_of(app.run()) and not tape_sizes
    next(each for each in app.sidebar.text_input if "Budget" in each.label).set_value("510").run()
    assert not app.error and app.tabs


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("MAX_PACKED_BYTES", 100_000, "over 0.1 MB"),
        ("MAX_UNPACKED_BYTES", 100_000, "0.1 MB of memory"),
        ("MAX_SECONDS", 0, "more than 0 seconds"),
    ],
)
def test_each_limit_stops_a_page_but_not_the_library(name, value, words, monkeypatch, tape_sizes):
    monkeypatch.setattr(limit, name, value)
    monkeypatch.setattr(backlog, "MAX_WRITES", 1000)
    lesson = lesson_of("differential_evolution", evals=90_000 + len(name), tol="none")
    with pytest.raises(ValueError, match=words):
        run_cache.packed(lesson)
    assert max(tape_sizes, default=0) < 1e6
    assert stochopt.record("rastrigin", seed=1, max_evals=1000).result.nfev == 1000


def test_the_runs_of_a_race_share_one_limit(monkeypatch):
    monkeypatch.setattr(limit, "MAX_PACKED_BYTES", 150_000)
    app = page("race", evals="1001", contender=["de", "de F=0.5", "de F=0.6", "de F=0.7"])
    assert "Together these runs are more than 0.15 MB" in error_of(app)


def test_large_recordings_wait_for_each_other(monkeypatch):
    monkeypatch.setattr(limit, "MAX_PACKED_BYTES", 1000)
    tape = Tape()
    tape.numbers.extend([0] * 1000)

    def grow():
        with limit.limited():
            limit.current_limit.get().check_tape(tape)

    with limit.limited():
        limit.current_limit.get().check_tape(tape)
        (other := threading.Thread(target=grow, daemon=True)).start()
        other.join(0.05)
        assert other.is_alive()
    other.join(30)
    assert not other.is_alive()


def test_the_home_page_keeps_its_map_and_names_a_run_that_fails(monkeypatch):
    def thumbnail(page):
        if page.slug == "soma":
            raise SystemError("SciPy broke")
        return run_cache.Packed(page.slug, "{}", 1, [])

    boards = []
    monkeypatch.setattr(home, "thumbnail", thumbnail)
    monkeypatch.setattr(home_page, "board", lambda shown, _: boards.append(shown))
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run()
    assert "SOMA" in error_of(app) and "SciPy broke" in error_of(app)
    steps = [step for week in boards[0].details["weeks"] for step in week["steps"]]
    assert [step["key"] for step in steps if not step["picture"]] == ["soma"]
    with pytest.raises(SystemError):  # a site is never built with a picture missing
        home.course_map()
