"""What the Landscapes page shows for its settings."""

from contextlib import suppress
from functools import partial
from typing import Any

from stochopt.lessons.chapters.landscapes import CLICKS, RIVALS, cuts, hidden, rival, still
from stochopt.lessons.lesson import Lesson
from stochopt.lessons.run_cache import Board, Packed, cached_run
from stochopt.problems.continuous.landscape import Static, landscape_named, landscapes
from stochopt.problems.formula import parse, to_latex
from stochopt.replay.wording import number


def picker(chosen: str | None = None) -> Board:
    names = [name for name, each in landscapes().items() if isinstance(each, Static)]
    details = {"names": names, "titles": [landscapes()[name].title for name in names]}
    return Board("picker", [_still(name) for name in names], details, chosen)


def _still(name: str) -> Packed:
    return cached_run(f"still {name}", lambda: still(landscapes()[name].make()))


def gallery(lesson: Lesson) -> Board:
    problem: Any = lesson.job.problem
    with_cuts = cached_run(f"cuts {lesson.link}", lambda: still(problem, cuts(problem.begin(1))))
    plain = cached_run(f"still {lesson.link}", lambda: still(problem))
    return Board("gallery", [with_cuts, plain], {})


def game(seed: int) -> Board:
    problem = hidden(seed)
    runs = {}
    for name in RIVALS:
        with suppress(ModuleNotFoundError):  # in a browser, a rival that needs SciPy sits out
            runs[name] = cached_run(f"{name} {seed}", partial(rival, problem, name, seed))
    optimum, problem.optima = problem.optima, None
    assert optimum is not None
    empty = cached_run(f"hidden {seed}", lambda: still(problem))
    details = {"optimum": optimum[0].tolist(), "f_opt": problem.f_opt}
    return Board("game", [empty, *runs.values()], details | {"clicks": CLICKS, "rivals": [*runs]})


def facts(lesson: Lesson) -> str:
    """As Markdown."""
    problem, function = lesson.job.problem, lesson.query["function"]
    landscape = landscape_named(function)
    facts = [f"$\\displaystyle f = {landscape.latex if landscape else to_latex(parse(function))}$"]
    if "shift" in lesson.query:
        facts[0] += ", evaluated at $\\mathbf x - \\mathbf o$"
    if angle := lesson.query.get("rotate"):
        facts[0] += f", turned by {angle}°"
    if problem.optima is not None and problem.f_opt is not None:
        where = ", ".join(f"({number(x, 4)}, {number(y, 4)})" for x, y in problem.optima)
        best = "Maximum" if problem.maximize else "Minimum"
        facts.append(f"**{best}** {number(problem.f_opt, 4)} at {where}")
    if isinstance(landscape, Static):
        aslant = float(lesson.query.get("rotate", 0)) % 90 != 0
        # A round bowl looks the same from every side.
        aslant &= function != "sphere" and lesson.query.get("condition") != "1"
        facts.append("**Separable**" if landscape.separable and not aslant else "**Not separable**")
    return " &emsp; ".join(facts) + (f"  \n{landscape.note}" if landscape else "")
