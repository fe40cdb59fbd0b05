"""What a chapter's challenge takes from a lesson, and which runs it counts as successes."""

from stochopt.engine.driver import Outcome
from stochopt.engine.options import as_text
from stochopt.lessons.chapter import Challenge
from stochopt.lessons.lesson import Lesson, resolve

FIRST_SEED = 101


def pose(challenge: Challenge, lesson: Lesson) -> Lesson:
    """Only the student's choices carry over; every other setting is the challenge's."""
    same_method = (
        challenge.conditions.get("method", lesson.query["method"]) == lesson.query["method"]
    )
    own = ("method", *challenge.free, *lesson.job.options.specs()) if same_method else ()
    chosen = {key: lesson.query[key] for key in own if key in lesson.query}
    free = {key: text for key, text in chosen.items() if key in challenge.free and text != "none"}
    conditions = {key: as_text(value) for key, value in challenge.conditions.items()}
    return resolve(lesson.chapter, chosen | conditions | free)


def succeeds(challenge: Challenge, lesson: Lesson, outcome: Outcome) -> bool:
    problem = lesson.job.problem
    if outcome.reason == "infeasible":
        return False
    if challenge.within is None:
        return bool(problem.found(outcome.fun))
    value = (outcome.extras | {"fun": outcome.fun})[challenge.measure]
    sign = problem.score.sign if challenge.measure == problem.score.entry else problem.sign
    return bool(sign * value < sign * challenge.within)
