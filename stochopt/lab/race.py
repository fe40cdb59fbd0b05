"""A race: the contenders that a link asks for, and the board that shows their runs."""

from functools import partial

from stochopt.engine.checks import quoted
from stochopt.engine.job import DEFAULT_TOL, Job
from stochopt.lab.plan.contender import Contender
from stochopt.lessons.lesson import Lesson, check_size
from stochopt.lessons.run_cache import Board, cached_runs
from stochopt.methods import find_method
from stochopt.replay.export.trace import Trace

FEWEST, MOST = 2, 4

Entry = tuple[Contender, Job]


def race_board(lesson: Lesson, entries: list[Entry]) -> Board:
    runs = cached_runs((f"{lesson.link} {each.text}", partial(Trace, job)) for each, job in entries)
    line_up = [contender for contender, _ in entries]
    return Board("race", runs, {"names": [_name(contender, line_up) for contender in line_up]})


def entry_of(lesson: Lesson, contender: Contender) -> Entry:
    common = lesson.job
    job = contender.job(common.problem, common.seed, common.budget, DEFAULT_TOL)
    check_size(job, lesson.kind)
    return contender, job


def entries_of(lesson: Lesson, texts: list[str], ignored: list[str]) -> list[Entry]:
    """The contenders of the link, made up to the fewest that a race needs."""
    entries = []
    for text in (texts or list(lesson.kind.line_up))[:MOST]:
        try:
            entries.append(entry_of(lesson, Contender.read(text)))
        except ValueError as error:
            ignored.append(f"Ignored the contender {quoted(text)}. {error}")
    if len(texts) > MOST:
        ignored.append(f"Ignored all but the first {MOST} contenders.")
    entered = [text for each, _ in entries for text in (each.method, each.text)]
    spare = [text for text in reversed(lesson.kind.line_up) if text not in entered]
    missing = max(0, FEWEST - len(entries))
    return entries + [entry_of(lesson, Contender.read(text)) for text in spare[:missing]]


def _name(contender: Contender, line_up: list[Contender]) -> str:
    """The method's full name, unless its options are what tells it from a rival."""
    alone = [each.method for each in line_up].count(contender.method) == 1
    return (
        find_method(contender.method).name if alone and not contender.settings else contender.name
    )
