"""The order that the served course gives to the menu, to Previous and Next, and to the tours."""

from stochopt.courses.course import Step
from stochopt.courses.served import served
from stochopt.lessons.course import all_pages
from stochopt.tours.library import own_tours

FURTHER = "Further topics"


def loose_tours() -> list[Step]:
    """A lecturer's tours that are in no week."""
    return [step for step in map(Step.of, own_tours().values()) if step not in served().steps]


def further() -> list[Step]:
    """The pages that the course does not name."""
    return [step for step in map(Step, all_pages().values()) if step not in served().steps]


def around(step: Step) -> tuple[list[Step], list[Step]]:
    """What comes before and after it. The course does not run on into the further topics."""
    for steps in (served().steps, further()):
        if step in steps:
            place = steps.index(step)
            return steps[:place], steps[place + 1 :]
    return [], []


def following(step: Step) -> Step | None:
    """Where its tour leads on to: the next with a tour, or else just the next."""
    later = around(step)[1]
    return next(iter([*(each for each in later if each.has_tour), *later]), None)
