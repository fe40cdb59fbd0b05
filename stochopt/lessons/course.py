"""The pages of the course, in order."""

from functools import cache
from typing import get_args

from stochopt.engine.discovery import declared
from stochopt.lessons.chapter import Chapter, Page, Part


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
        if isinstance(page, Chapter) and not page.stands_in
    }


def chapter_of(method: str) -> Chapter | None:
    """The first chapter that teaches a method."""
    return next((each for each in chapters().values() if method in each.methods), None)
