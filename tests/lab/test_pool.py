"""The shared workers: fair, replaceable, and freed when nobody waits."""

from types import SimpleNamespace
from unittest.mock import Mock

import psutil
import pytest

from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.task import Task
from stochopt.lab.run import study as studies
from stochopt.lab.run import visitors
from stochopt.lab.run.limits import Limits, TooCostly
from stochopt.lab.run.pool import Pool, Process
from stochopt.lab.run.study import Study
from tests.support.lab import eventually, experiment, rows_of

SMALL = experiment("functions=sphere&contender=de&contender=crs&runs=5&evals=300&shift=true")
MANY_RUNS = experiment("functions=sphere&contender=blind&runs=100000&evals=20000")
ONE_LONG_RUN = experiment("functions=sphere&contender=blind&runs=1&evals=1e11")


def finished(study):
    assert study.wait(120)
    return sorted(study.rows)


def process_of(worker):
    (pid,) = eventually(lambda: worker._executor and list(worker._executor._processes))
    return psutil.Process(pid)


def test_only_the_missing_rows_are_made(pool):
    rows = rows_of(SMALL)
    assert finished(pool.start(Study(SMALL, rows[2:7]))) == sorted(rows)


def test_a_small_study_does_not_wait_for_a_large_one(pool):
    large = pool.start(Study(MANY_RUNS))
    eventually(lambda: large.rows)
    assert len(finished(pool.start(Study(SMALL)))) == 10
    assert large.running
    assert eventually(lambda: large.seconds_left) > 10
    large.cancel()


def test_a_fault_in_a_worker_ends_only_its_own_study(pool):
    study = pool.start(Study(Experiment((Contender("absent"),), (Task("sphere"),))))
    assert finished(study) == []
    assert "Unknown method 'absent'" in study.error
    assert len(finished(pool.start(Study(SMALL)))) == 10


def test_not_even_an_exit_ends_the_pool():
    pool = Pool([Mock(**{"result.side_effect": SystemExit})])
    for _ in range(2):
        assert finished(study := pool.start(Study(SMALL))) == []
        assert "SystemExit" in study.error
    pool.close()


def test_the_time_left_leaves_out_the_start_of_the_workers(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: now)
    monkeypatch.setattr(studies, "time", clock)
    now, rows = 0, rows_of(SMALL)
    study = Study(SMALL)
    now = 10  # two workers are up, and each makes a run in 0.2 s
    for first, second in zip(rows[:2], rows[5:7], strict=True):
        assert study.seconds_left is None
        now += 0.2
        study.deliver([], [(first, 0.2)])
        study.deliver([], [(second, 0.2)])
    assert study.seconds_left == pytest.approx(6 * 0.2 / 2)


def test_a_worker_has_low_priority_and_can_be_lost_or_freed():
    worker = Process(niceness=1)
    pool = Pool([worker])
    try:
        study = pool.start(Study(SMALL))
        process_of(worker).kill()
        assert finished(study) == sorted(rows_of(SMALL))
        busy = process_of(worker)
        assert busy.nice() == min(19, psutil.Process().nice() + 1)

        abandoned = pool.start(Study(ONE_LONG_RUN, keep_alive_seconds=0.3))
        eventually(lambda: not busy.is_running())
        assert not abandoned.running
    finally:
        pool.close()


def test_long_runs_on_every_worker_keep_no_small_study_waiting(monkeypatch):
    monkeypatch.setattr("stochopt.lab.run.pool.SHORT_SECONDS", 2.5)
    pool = Pool.local(1, spares=1)
    try:
        first = pool.start(Study(ONE_LONG_RUN))
        eventually(lambda: pool._serving)
        second = pool.start(Study(ONE_LONG_RUN))
        eventually(lambda: len(pool._serving) == 2)
        assert len(finished(pool.start(Study(SMALL)))) == 10
        assert (first.running, second.running) == (True, True)
    finally:
        pool.close()


@pytest.mark.parametrize(
    ("query", "fault"),
    [
        ("contender=ga population=50000 contestants=50000&runs=1", "more than 300 MB of memory"),
        ("contender=cma-es&dim=500&runs=1", "A run of 'cma-es', with 10,000,000 evaluations, can"),
        ("contender=bayes&runs=10000&evals=20", "This experiment can take"),
    ],
    ids=["memory", "one run", "all runs"],
)
def test_a_study_is_stopped_by_what_it_really_costs(pool, monkeypatch, query, fault):
    monkeypatch.setattr(studies, "REFUSAL_SECONDS", 1)
    study = Study(experiment(f"functions=ellipsoid&{query}"), limits=Limits(30, 300))
    assert pool.start(study).wait(120)
    assert isinstance(study.failure, TooCostly)
    assert fault in study.error


def test_runs_are_shared_as_they_arrive_but_uploaded_ones_are_not(monkeypatch):
    monkeypatch.setattr(visitors, "shared_pool", lambda: Pool([]))
    made, uploaded = rows_of(SMALL)[:2]
    study = visitors.begin(SMALL, [uploaded])
    study.deliver(study.take(), [(made, 0.1)])
    assert visitors.known_rows(SMALL) == [made]
    assert visitors.known_rows(SMALL, study) == [made, uploaded]
    assert visitors.known_rows(experiment("functions=sphere&contender=de"), study) == []
