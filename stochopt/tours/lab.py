"""The lab's tour. A stop's evidence is the experiment on show, and a student changes its runs."""

from dataclasses import replace
from functools import cache
from typing import Any

from stochopt.engine import Options, option
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import from_link, to_link
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.chapters.lab import PAGE
from stochopt.lessons.lesson import Query
from stochopt.tours.reading import read_valid_parts
from stochopt.tours.sending import packed_tour
from stochopt.tours.tour import Mistakes, Stop, Tour


class _Changeable(Options):
    runs: int = option(1, "Runs", "")


def _stand_in() -> Chapter:
    """A tour's stops are in chapters. Like the race, this one has settings and makes no run."""
    return Chapter(
        PAGE.slug,
        PAGE.title,
        PAGE.blurb,
        thumbnail=PAGE.thumbnail,
        methods=("blind",),
        defaults={"function": "sphere", "evals": 1},
        presets=(),
        extras=_Changeable,
        settings_only=("box",),
    )


@cache
def lab_tour() -> Tour:
    text, mistakes = PAGE.tour_file.read_text(encoding="utf-8"), Mistakes()
    tour = read_valid_parts(text, "", _stand_in(), mistakes)
    mistakes.raise_any()
    return tour


def experiment_at(stop: Stop, tried: bool = False) -> Experiment:
    experiment = from_link(stop.evidence or "")
    if tried and stop.tried:
        return replace(experiment, runs=int(stop.tried.query["runs"]))
    return experiment


def settings_of(experiment: Experiment) -> Query:
    """What the browser compares with a stop's. On another `function`, its words are hidden."""
    return {"function": to_link(replace(experiment, runs=1)), "runs": str(experiment.runs)}


@cache
def packed_lab_tour(leads_to: str | None, with_evidence: bool) -> dict[str, Any]:
    """The evidence is for a page that cannot show the experiment itself."""
    plan = packed_tour(lab_tour(), leads_to)
    stops = [
        packed
        | {
            "query": settings_of(experiment_at(stop)),
            "tried": stop.tried and settings_of(experiment_at(stop, tried=True)),
            "evidence": stop.evidence if with_evidence else None,
        }
        for stop, packed in zip(lab_tour().stops, plan["stops"], strict=True)
    ]
    return plan | {"stops": stops}
