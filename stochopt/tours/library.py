"""The chapters' tours, and those that a lecturer has added."""

from functools import cache
from pathlib import Path

from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import all_pages
from stochopt.problems.tables.files import decode
from stochopt.tours.checking import check
from stochopt.tours.reading import MAX_BYTES, read_tour, read_valid_parts
from stochopt.tours.tour import Mistakes, Tour

_own: dict[str, Tour] = {}


def toured() -> list[str]:
    """The chapters that have a tour. The lab's is in `lab.py`."""
    chapters = (page for page in all_pages().values() if isinstance(page, Chapter))
    return [chapter.slug for chapter in chapters if chapter.tour_file.exists()]


@cache
def tour_of(slug: str) -> Tour | None:
    file = all_pages()[slug].tour_file
    return read_tour(file.read_text(encoding="utf-8"), chapter=slug) if file.exists() else None


def own_tours() -> dict[str, Tour]:
    return _own


def add(file: Path) -> None:
    """Read and check a lecturer's tour, for the server in this process."""
    keep(read_file(file))


def keep(tour: Tour) -> None:
    if _own.setdefault(tour.name, tour) is not tour:
        raise ValueError(f"Two tours are called {tour.name}. Rename one of the files.")


def read_file(file: Path) -> Tour:
    text, mistakes = read_text(file, "tour", MAX_BYTES), Mistakes(file.name)
    check(tour := read_valid_parts(text, file.stem, None, mistakes), mistakes)
    return tour


def read_text(file: Path, what: str, limit: int) -> str:
    """Of a file that a lecturer has written."""
    if not file.is_file():
        raise ValueError(f"There is no {what} file {file}.")
    if file.stat().st_size > limit:
        raise ValueError(f"{file.name}: a {what} has at most {limit // 1000} kB.")
    try:
        text, note = decode(file.read_bytes(), limit=limit)
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from None
    if note:  # the words would reach the students garbled
        raise ValueError(f"{file.name}: its encoding is unknown. Save it as UTF-8.")
    return text
