"""The chapters' tours, and those that a lecturer has added."""

from functools import cache
from pathlib import Path

from stochopt.lessons.course import course
from stochopt.problems.tables.files import decode
from stochopt.tours.checking import check
from stochopt.tours.reading import MAX_BYTES, read_tour, read_valid_parts
from stochopt.tours.tour import Mistakes, Tour

_own: dict[str, Tour] = {}


def toured() -> list[str]:
    """The pages that have a tour, in the order of the course."""
    return [slug for slug, page in course().items() if page.tour_file.exists()]


@cache
def tour_of(slug: str) -> Tour | None:
    file = course()[slug].tour_file
    return read_tour(file.read_text(encoding="utf-8"), chapter=slug) if file.exists() else None


def own_tours() -> dict[str, Tour]:
    return _own


def add(file: Path) -> None:
    """Read and check a lecturer's tour, for the server in this process."""
    if not file.is_file():
        raise ValueError(f"There is no tour file {file}.")
    if file.stat().st_size > MAX_BYTES:
        raise ValueError(f"{file.name}: a tour has at most {MAX_BYTES // 1000} kB.")
    if file.stem in _own:
        raise ValueError(f"Two tours are called {file.stem}. Rename one of the files.")
    try:
        text, note = decode(file.read_bytes())
        if note:  # the words would reach the students garbled
            raise ValueError("its encoding is unknown. Save it as UTF-8.")
        mistakes = Mistakes()
        check(tour := read_valid_parts(text, file.stem, None, mistakes), mistakes)
    except ValueError as error:
        lines = (f"{file.name}, {line}" for line in str(error).splitlines())
        raise ValueError("\n".join(lines)) from None
    _own[file.stem] = tour
