"""Packed runs, shared by all visitors so that no run is computed twice."""

import hashlib
import threading
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from cachetools import LRUCache, cached
from joblib import cpu_count

from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import Lesson, Query, resolve
from stochopt.methods.plugins import blamed
from stochopt.replay.export.payload import as_json
from stochopt.replay.export.trace import Trace
from stochopt.runtime import turns
from stochopt.runtime.worker_pool import WorkerPool

MAX_BYTES = 128 * 2**20


class Packed(NamedTuple):
    id: str
    json: str
    frames: int


class Board(NamedTuple):
    """Several runs that the browser draws together."""

    kind: Literal["course", "picker", "gallery", "game", "race"]
    runs: list[Packed]
    details: dict[str, Any]
    chosen: str | None = None


# With a condition, visitors who ask for the same run at once wait for one computation.
@cached(
    LRUCache(MAX_BYTES, getsizeof=lambda run: len(run.json)),
    key=lambda name, *_: name,
    condition=threading.Condition(),
)
def cached_run(name: str, record: Callable[[], Trace], lesson: Lesson | None = None) -> Packed:
    """The run that a name stands for, recorded only if it is not in the cache."""
    with turns.request() as crowded:
        if crowded:
            workers.start()
        if lesson and (run := workers.attempt(_from_settings, lesson.chapter.slug, lesson.query)):
            return run
        with turns.turn(), blamed():
            trace = record()
        return _pack(name, trace)


def packed(lesson: Lesson) -> Packed:
    return cached_run(lesson.link, lesson.record, lesson)


def is_cached(lesson: Lesson) -> bool:
    return lesson.link in (cached_run.cache or ())


def id_of(name: str) -> str:
    return hashlib.sha256(name.encode()).hexdigest()[:16]


def _pack(name: str, trace: Trace) -> Packed:
    return Packed(id_of(name), as_json(trace), len(trace))


def _from_settings(slug: str, query: Query) -> Packed:
    lesson = resolve(chapters()[slug], query)
    return _pack(lesson.link, lesson.record())


def _warm_up() -> None:
    for chapter in chapters().values():
        resolve(chapter, {})


workers = WorkerPool(_warm_up, cpu_count())
