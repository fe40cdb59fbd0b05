"""What the home page shows: a welcome, a search in motion, and a map of the course."""

from collections.abc import Callable

from stochopt.exercises.catalogue import exercise_of
from stochopt.lessons.chapter import Page
from stochopt.lessons.course import chapters, course
from stochopt.lessons.lesson import Lesson, resolve
from stochopt.lessons.run_cache import Board, Packed, packed

TITLE = "Watch an optimiser think"
WELCOME = (
    "A course in stochastic optimisation: searching with the help of chance. Each tour "
    "takes five minutes: see one move, predict the next, break the method and repair it."
)
CAPTION = "Differential evolution on Rastrigin's function"


def showpiece() -> Lesson:
    settings = {"function": "rastrigin", "population": 40, "evals": 2400, "CR": 0.2, "tol": 0.01}
    return resolve(chapters()["differential_evolution"], settings)


def course_map(on_failure: Callable[[Page, Exception], object] | None = None) -> Board:
    """With `on_failure`, a page whose run fails is reported, and gets the first page's picture."""
    runs: list[Packed] = []
    tiles = [*map(_tile, course().values())]
    for page, tile in zip(course().values(), tiles, strict=True):
        try:
            runs.append(_thumbnail(page))
        except Exception as error:
            if not (on_failure and runs):
                raise
            on_failure(page, error)
            runs.append(runs[0])
            tile["frame"] = 0
    return Board("course", runs, {"pages": tiles})


def _thumbnail(page: Page) -> Packed:
    settings, _, slug = page.thumbnail
    return packed(resolve(chapters()[slug or page.slug], settings))


def _tile(page: Page) -> dict[str, object]:
    return {name: getattr(page, name) for name in ("slug", "title", "blurb", "part")} | {
        "frame": page.thumbnail.frame,
        "tour": page.tour_file.exists(),
        "challenge": page.slug in chapters(),
        "exercise": bool(exercise_of(page.slug)),
    }
