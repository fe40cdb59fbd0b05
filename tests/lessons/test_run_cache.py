"""Packed runs: made once, and the same whichever process records them."""

import os
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import psutil
import pytest
from streamlit.delta_generator import DeltaGenerator
from streamlit.testing.v1 import AppTest

from stochopt.lessons import run_cache
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import Lesson, resolve
from stochopt.runtime import turns
from stochopt.runtime.worker_pool import WorkerPool
from stochopt.ui import busy
from tests.support.browser import ROOT
from tests.support.lab import eventually


@pytest.fixture
def workers(monkeypatch):
    monkeypatch.setattr(run_cache, "workers", made := WorkerPool(run_cache._warm_up, cores=1))
    yield made
    made.members[0].stop()


def lesson(slug, seed):
    return resolve(chapters()[slug], {"seed": seed, "evals": 100})


def test_a_crowd_brings_a_worker_whose_loss_costs_nothing(workers, monkeypatch):
    (worker,) = workers.members
    recorded_here, record = [], Lesson.record
    monkeypatch.setattr(Lesson, "record", lambda self: recorded_here.append(self) or record(self))
    assert run_cache.packed(lesson("soma", 9001)) is run_cache.packed(lesson("soma", 9001))
    assert (len(recorded_here), worker._process) == (1, None)

    with turns.request():
        run_cache.packed(lesson("soma", 9002))
    eventually(lambda: worker.ready)
    recorded_here.clear()
    for each in (lesson(slug, 9003) for slug in chapters()):
        assert run_cache.packed(each) == run_cache._pack(each.link, partial(record, each))
    assert recorded_here == []

    # A graph that only this process holds is refused there, and so recorded here.
    ants = lesson("ant_colony", 9004)
    kept = replace(ants, query=ants.query | {"function": "file:0"})
    assert run_cache.packed(kept).frames and recorded_here == [kept]

    psutil.Process(workers.attempt(os.getpid)).kill()
    assert run_cache.packed(lesson("soma", 9005)).frames
    assert (len(recorded_here), worker.ready) == (2, False)


def test_visitors_wait_for_a_worker_unless_long_work_holds_them_all(monkeypatch, tmp_path):
    def hold(name):
        (tmp_path / name).touch()
        while not (tmp_path / "go").exists():
            time.sleep(0.01)
        return os.getpid()

    workers = WorkerPool(os.getpid, cores=2)
    assert workers.attempt(os.getpid) is None
    workers.start()
    try:
        eventually(lambda: all(each.ready for each in workers.members))
        for longest, served in ((60, True), (0.01, False)):
            monkeypatch.setattr(turns, "MAX_TURN_SECONDS", longest)
            with ThreadPoolExecutor(3) as visitors:
                held = [visitors.submit(workers.attempt, hold, name) for name in "ab"]
                eventually(lambda: len([*tmp_path.iterdir()]) == 2)
                third = visitors.submit(workers.attempt, os.getpid)
                waited = bool(wait([third], 0.2 if served else 30).not_done)
                (tmp_path / "go").touch()
            both = {each.result() for each in held}
            assert len(both) == 2 and waited == served
            assert third.result() in (both if served else [None])
            for file in tmp_path.iterdir():
                file.unlink()
    finally:
        for each in workers.members:
            each.stop()


def test_a_busy_server_says_so_and_then_carries_on(monkeypatch):
    said = []
    monkeypatch.setattr(turns, "_requests", turns.MAX_REQUESTS + 1)
    monkeypatch.setattr(busy, "time", SimpleNamespace(sleep=lambda _: turns._add_requests(-1)))
    monkeypatch.setattr(DeltaGenerator, "info", lambda _, text: said.append(text))
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page("pages/soma.py")
    app.query_params.update(evals="31", seed="9876")
    app.run()
    assert said == [busy.NOTICE] * 2 and not app.exception and app.tabs

    turns._add_requests(5)  # a run that is in the cache need not wait
    assert app.run().tabs and len(said) == 2
