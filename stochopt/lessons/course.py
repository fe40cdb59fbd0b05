"""Every page, whichever course is served. `stochopt.courses` puts them in order."""

from collections.abc import Collection
from functools import cache

from stochopt.engine.discovery import declared
from stochopt.lessons.chapter import Chapter, Page
from stochopt.problems.catalogue import kind_of
from stochopt.problems.kind import Kind


@cache
def all_pages() -> dict[str, Page]:
    """By slug, in the order of their titles."""
    pages = declared("stochopt.lessons.chapters", Page)
    return {page.slug: page for page in sorted(pages, key=lambda page: page.title.lower())}


def chapters() -> dict[str, Chapter]:
    """Those with the lesson screen."""
    return {
        slug: page
        for slug, page in all_pages().items()
        if isinstance(page, Chapter) and not page.settings_only
    }


def chapter_of(method: str, kind: Kind | None = None, keys: Collection[str] = ()) -> Chapter | None:
    """The chapter that is most about a method, if possible with these settings and on this kind."""

    def suitability(chapter: Chapter) -> tuple[int, ...]:
        runs = (chapter.defaults_for(method), *(preset.settings for preset in chapter.presets))
        posed = {kind_of(run["function"]) for run in runs if kind and "function" in run}
        featured = any(key in keys for key in chapter.featured)
        return featured, kind in posed, -chapter.methods.index(method), -len(chapter.methods)

    teaching = [each for each in chapters().values() if method in each.methods]
    return max(teaching, key=suitability, default=None)
