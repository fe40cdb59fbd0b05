"""From a run in the results to the lesson that replays it."""

from stochopt.lab.plan.cell import Cell
from stochopt.lessons.course import chapter_of
from stochopt.lessons.lesson import Lesson, lesson_limit, resolve


def lesson_of(cell: Cell, run: int) -> Lesson:
    """The lesson that makes the same evaluations, or the first of them.

    Raises ValueError if there can be none.
    """
    if cell.lacks_code:
        raise ValueError("A run of your own code can be watched with stochopt.record.")
    job, task, kind = cell.job(run), cell.task_of(run), cell.task.kind
    declared = kind.parameters(task.function)
    if task.get("dim") not in (None, "2") and "dim" not in declared.specs():
        raise ValueError("Only runs at d = 2 can be watched.")
    if (chapter := chapter_of(job.method.id, kind, task.parameters)) is None:
        raise ValueError(f"No chapter shows {job.method.id}.")
    parameters = declared.resolve(declared.among(dict(task.settings)), job.problem)
    own = {"bounds": task.get("bounds"), "shift": cell.shift(run)}
    # Whatever is left out would take the chapter's default, which may not be the method's.
    settings = {
        "method": job.method.id,
        "function": task.function,
        **{key: own.get(key) or "" for key in kind.place_keys},
        **{key: task.get(key) or spec.default_text for key, spec in kind.modifier_specs.items()},
        "seed": job.seed,
        "evals": min(cell.budget, lesson_limit(job, kind).evaluations),
        "tol": "auto" if job.auto else job.tol,
    }
    return resolve(chapter, settings | dict(job.options) | dict(parameters))
