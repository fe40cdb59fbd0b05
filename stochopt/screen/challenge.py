"""The Challenge tab."""

from stochopt.lessons.challenge import mark, pose
from stochopt.lessons.chapter import Challenge
from stochopt.lessons.lesson import Lesson, resolve
from stochopt.screen.address import Address
from stochopt.screen.elements import Button, Elements, Group, Markdown, Slot, Text


def challenge_tab(address: Address, challenge: Challenge) -> Elements:
    yield Markdown(f"**{challenge.task}**")
    yield Text(
        f"The settings in the sidebar are marked on {challenge.runs} fixed seeds.", "caption"
    )
    try:
        posed = pose(challenge, address.lesson)
    except ValueError as error:
        yield Text(str(error), "error")
        return

    def mark_them() -> None:
        _, runs, passed = mark(challenge, address.lesson)
        failed = [seed for seed, succeeded in runs.items() if not succeeded]
        address.visit["marked"] = {"link": posed.link, "failed": failed, "passed": passed}

    waiting = f"Making {challenge.runs} runs…"
    buttons = [
        Button("mark", "Mark my settings", mark_them, rank="primary", waiting=waiting),
        Button("pose", "Show the challenge above", lambda: address.go(posed)),
    ]
    yield Group("row", buttons)
    if (marked := address.visit.get("marked")) and marked["link"] == posed.link:
        yield from _report(address, challenge, posed, marked["failed"], marked["passed"])
    yield Group("fold", [Markdown(challenge.hint)], "A hint")


def _report(
    address: Address, challenge: Challenge, posed: Lesson, failed: list[int], passed: bool
) -> Elements:
    (fewest, most), runs = challenge.needed, challenge.runs
    goal = f"at least {fewest}" if most == runs else f"{fewest} to {most}"
    tally = f"{runs - len(failed)} of {runs} runs succeeded; the goal is {goal}."
    if passed:
        yield Markdown(f"**Solved.** {tally}", "success")
        yield Slot("solved", address.chapter.slug)
    else:
        yield Markdown(f"**Not yet.** {tally}", "warning")
    if failed:
        yield Button(
            "failed",
            f"Watch a run that failed (seed {failed[0]})",
            lambda: address.go(resolve(address.chapter, posed.query | {"seed": failed[0]})),
        )
