"""The pages of the course, in order."""

from collections.abc import Collection
from functools import cache
from typing import get_args

from stochopt.engine.discovery import declared
from stochopt.lessons.chapter import Chapter, Page, Part
from stochopt.problems.catalogue import kind_of
from stochopt.problems.kind import Kind


@cache
def course() -> dict[str, Page]:
    pages = sorted(declared("stochopt.lessons.chapters", Page), key=_position)
    return {page.slug: page for page in pages}


def _position(page: Page) -> tuple[int, float]:
    return get_args(Part).index(page.part), page.place


def chapters() -> dict[str, Chapter]:
    """Those with the lesson screen."""
    return {
        slug: page
        for slug, page in course().items()
        if isinstance(page, Chapter) and not page.settings_only
    }


def chapter_of(method: str, kind: Kind | None = None, keys: Collection[str] = ()) -> Chapter | None:
    """The first chapter that teaches a method, if possible with these settings and on this kind."""

    def suitability(chapter: Chapter) -> tuple[bool, bool]:
        runs = (chapter.defaults_for(method), *(preset.settings for preset in chapter.presets))
        posed = {kind_of(run["function"]) for run in runs if kind and "function" in run}
        return any(key in keys for key in chapter.featured), kind in posed

    teaching = [each for each in chapters().values() if method in each.methods]
    return max(teaching, key=suitability, default=None)
