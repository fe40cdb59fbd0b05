"""Every option of every lesson at its extremes gives a run or a clear refusal."""

import json

import pytest

from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from stochopt.replay.export.payload import pack
from tests.support.methods import affordable

LESSONS = [(slug, method) for slug, each in chapters().items() for method in each.methods]


def extremes(spec):
    if spec.kind not in ("int", "float"):
        return set()
    lowest = spec.low if spec.above is None else spec.above + 1e-12
    highest = spec.high if spec.below is None else spec.below - 1e-12
    limits = {-1 if lowest is None else lowest, 10**9 if highest is None else highest}
    return limits | set(spec.slider[:2] if spec.slider else ())


@pytest.mark.parametrize(("slug", "method"), LESSONS)
def test_extreme_options(slug, method):
    chapter = chapters()[slug]
    lesson = resolve(chapter, {"method": method, "evals": affordable(method, 60)})
    first = method == chapter.methods[0]
    # The variants of one method share most options, which are swept once.
    swept = {} if first else resolve(chapter, {}).job.options.specs()
    declared = [lesson.job.options, *([lesson.posed.parameters, lesson.extras] if first else [])]
    specs = [s for options in declared for s in options.specs().values() if swept.get(s.name) != s]
    for spec in specs:
        needs = {
            key: value[0] if isinstance(value, tuple) else value for key, value in spec.only.items()
        }
        for value in extremes(spec):
            try:
                changed = resolve(chapter, lesson.query | needs | {spec.name: value})
            except ValueError as refusal:
                assert any(name in str(refusal) for name in (*lesson.query, "at most"))
                continue
            trace = changed.record()
            assert json.dumps(pack(trace), allow_nan=False), (spec.name, value)
            assert 0 < trace.outcome.nfev <= 60
