"""The page's part in a tour: it makes the runs that the browser asks for."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from stochopt.courses.course import OWN, STOP, Step
from stochopt.courses.path import following
from stochopt.engine.checks import unknown, whole_number
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import all_pages
from stochopt.lessons.lesson import Query
from stochopt.tours import evidence
from stochopt.tours.library import own_tours, tour_of
from stochopt.tours.sending import packed_tour
from stochopt.tours.tour import Tour
from stochopt.ui import address_bar, assets
from stochopt.ui.address import address_of
from stochopt.ui.shell import visit


class TourHost:
    """Creates the page's `Address`, since a link to a stop implies the stop's settings."""

    def __init__(self, chapter: Chapter) -> None:
        leave_if_asked()
        link = {key: texts[-1] for key, texts in address_bar.read().items()}
        self._bare, faults = not link, []
        self.tour = own_tours().get(link[OWN]) if OWN in link else tour_of(chapter.slug)
        implied: Query = {}
        try:
            if OWN in link and not self.tour:
                raise unknown("tour", link[OWN], own_tours())
            if STOP in link and not self.tour:
                raise ValueError("This chapter has none.")
            if STOP in link and self.tour:
                stops = self.tour.stops
                lesson = stops[whole_number(link[STOP], "The stop", 1, len(stops)) - 1].lesson
                if lesson.chapter is not chapter:
                    st.switch_page(lesson.chapter.file, query_params=link)
                implied = lesson.query
        except ValueError as error:
            faults.append(f"Ignored the tour in the link. {error}")
        self.address = address_of(chapter, (STOP, OWN), implied)
        self.address.ignored += faults

    @property
    def news(self) -> dict[str, Any] | None:
        """The page's state, as the tour in the browser needs it (`News` in its `types.js`)."""
        if not self.tour:
            return None
        after = following(Step.of(self.tour))
        return {
            "plan": packed_tour(self.tour, after and after.title),
            "chapter": self.address.chapter.slug,
            "query": self.address.lesson.query,
            "bare": self._bare,
            "served": visit().get("served", 0),
            "evidence": {link: evidence.shown(link) for link in visit().get("evidence", ())},
        }

    def serve(self, component: str) -> None:
        if not (self.tour and (asked := requested(self.tour, component))):
            return
        number, want = asked
        stop = self.tour.stops[number - 1]
        place = {STOP: str(number)} | ({OWN: self.tour.name} if self.tour.name else {})
        if want == "next" and (after := following(Step.of(self.tour))):
            visit()["leaving"] = after.page.slug, after.query(touring=True)
        elif stop.lesson.chapter is not self.address.chapter:
            visit()["leaving"] = stop.lesson.chapter.slug, place
        elif want != "evidence":
            self.address.go((want == "tried" and stop.tried) or stop.lesson, view=place)
        elif stop.evidence:
            visit().setdefault("evidence", set()).add(stop.evidence)

    def card(self) -> None:
        if news := self.news:
            tour_card(news, self.serve)


def leave_if_asked() -> None:
    if leaving := visit().pop("leaving", None):  # a callback cannot switch pages
        st.switch_page(all_pages()[leaving[0]].file, query_params=leaving[1])


def requested(tour: Tour, component: str) -> tuple[int, object] | None:
    """The stop's number and what the browser wants of it. The request then counts as served."""
    request = st.session_state.get(component, {}).get("tour")
    if not isinstance(request, dict) or request.get("stop") not in range(1, len(tour.stops) + 1):
        return None
    visit()["served"] = request.get("number")
    return int(request["stop"]), request.get("want")


def tour_card(news: dict[str, Any], serve: Callable[[str], None]) -> None:
    """Shows the tour's card on a page that has no player to hold it."""
    host = assets.component(Path(__file__).with_name("tour.js"))
    data = {"news": news, "assets": assets.addresses()}
    host(key="tour_card", data=data, on_tour_change=lambda: serve("tour_card"))
