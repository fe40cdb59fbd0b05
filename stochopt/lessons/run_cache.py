"""Packed runs, shared by all visitors so that no run is computed twice."""

import hashlib
import threading
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import Lesson, Query, resolve
from stochopt.methods.plugins import blamed
from stochopt.replay import limit
from stochopt.replay.export.payload import as_json
from stochopt.replay.export.trace import Trace
from stochopt.replay.limit import TooCostly, check_packed, limited
from stochopt.runtime import IN_BROWSER, turns
from stochopt.runtime.processes import cores
from stochopt.runtime.worker_pool import WorkerPool

MAX_BYTES = (12 if IN_BROWSER else 128) * 2**20
_ADVICE = "Lower the budget or the population, or use stochopt.record in Python."


class Packed(NamedTuple):
    id: str
    json: str
    frames: int
    answer: list[float]
    """The run's best point."""


class Board(NamedTuple):
    """Several runs that the browser draws together."""

    kind: Literal["course", "picker", "gallery", "game", "race"]
    runs: list[Packed]
    details: dict[str, Any]
    chosen: str | None = None


def cached_run(name: str, record: Callable[[], Trace], lesson: Lesson | None = None) -> Packed:
    """The run that a name stands for, recorded only if it is not in the cache."""
    if isinstance(run := _run_or_refusal(name, record, lesson), str):
        raise TooCostly(f"{run} {_ADVICE}")
    return run


def cached_runs(recordings: Iterable[tuple[str, Callable[[], Trace]]]) -> list[Packed]:
    """Runs that go to the browser together, and so share the limit of one."""
    runs: list[Packed] = []
    for name, record in recordings:
        runs.append(cached_run(name, record))
        if sum(len(run.json) for run in runs) > limit.MAX_PACKED_BYTES:
            size = f"more than {limit.MAX_PACKED_BYTES / 1e6:g} MB"
            raise TooCostly(f"Together these runs are {size}, too much for a browser. {_ADVICE}")
    return runs


# A refusal is cached too, so that a class that opens one link pays for it once.
# With a condition, visitors who ask for the same run at once wait for one computation.
@cached(
    LRUCache(MAX_BYTES, getsizeof=lambda run: len(run if isinstance(run, str) else run.json)),
    key=lambda name, *_: name,
    condition=threading.Condition(),
)
def _run_or_refusal(name: str, record: Callable[[], Trace], lesson: Lesson | None) -> Packed | str:
    with turns.request() as crowded:
        if crowded:
            workers.start()
        if lesson and (run := workers.attempt(_from_settings, lesson.chapter.slug, lesson.query)):
            return run
        return _pack(name, record)


def packed(lesson: Lesson) -> Packed:
    return cached_run(lesson.link, lesson.record, lesson)


def is_cached(lesson: Lesson) -> bool:
    return lesson.link in (_run_or_refusal.cache or ())


def id_of(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:16]


def _pack(name: str, record: Callable[[], Trace]) -> Packed | str:
    """The packed run, or why it is refused."""
    try:
        with limited():
            with turns.turn(), blamed():
                trace = record()
            check_packed(len(text := as_json(trace)))
    except TooCostly as refusal:
        return str(refusal)
    return Packed(id_of(name), text, len(trace), np.ravel(trace.outcome.x).tolist())


def _from_settings(slug: str, query: Query) -> Packed | str:
    lesson = resolve(chapters()[slug], query)
    return _pack(lesson.link, lesson.record)


def _warm_up() -> None:
    for chapter in chapters().values():
        resolve(chapter, {})


workers = WorkerPool(_warm_up, cores())
