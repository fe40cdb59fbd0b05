"""The lab's part in its tour: it opens the experiments that the browser asks for."""

from stochopt.assignments.links import OWN_KEYS
from stochopt.courses.course import STOP, Step
from stochopt.courses.path import following
from stochopt.lab.plan.link import to_query
from stochopt.lessons.chapters.lab import PAGE
from stochopt.tours.lab import experiment_at, lab_tour, packed_lab_tour, settings_of
from stochopt.ui import address_bar
from stochopt.ui.lab.state import LabState
from stochopt.ui.shell import visit
from stochopt.ui.tour import leave_if_asked, requested, tour_card


def open_stop() -> bool:
    """A link to a stop stands for its experiment. Returns whether the visit began bare."""
    leave_if_asked()
    address = address_bar.read()
    stops = {str(number): stop for number, stop in enumerate(lab_tour().stops, 1)}
    if address.keys() == {STOP} and (stop := stops.get(address[STOP][-1])):
        address_bar.update(to_query(experiment_at(stop)))
    return visit().setdefault("bare", not address)


def card(state: LabState, bare: bool) -> None:
    if address_bar.read().keys() & OWN_KEYS:  # a stop would replace the assignment's experiment
        return
    after = following(Step(PAGE))

    def serve(component: str) -> None:
        if not (asked := requested(lab_tour(), component)):
            return
        number, want = asked
        if want == "next" and after:
            visit()["leaving"] = after.page.slug, after.query(touring=True)
        else:
            address_bar.update({STOP: str(number)})
            state.load(experiment_at(lab_tour().stops[number - 1], want == "tried"))

    news = {
        "plan": packed_lab_tour(after and after.title, with_evidence=False),
        "chapter": PAGE.slug,
        "query": settings_of(state.experiment),
        "bare": bare,
        "served": visit().get("served", 0),
        "evidence": {},
    }
    tour_card(news, serve)
