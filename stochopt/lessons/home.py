"""What the home page shows: a welcome, a search in motion, and a map of the course."""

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


def course_map() -> Board:
    pages = course().values()
    return Board("course", [*map(_thumbnail, pages)], {"pages": [*map(_tile, pages)]})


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
