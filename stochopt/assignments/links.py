"""The links to the lab that lecturers set and students hand in."""

from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

from stochopt.engine.checks import quoted
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import PAGE, from_query, to_link

OWN_KEYS = ("assignment", "student")
"""In a page's address, they say what it is open for, and for whom."""


def read_link(link: str, shift: bool = False) -> Experiment:
    """A link to the lab, relative or as the address bar has it. `shift` holds if it is silent."""
    address = urlsplit(link.strip())
    if address.path.rpartition("/")[2] != PAGE:
        raise ValueError(f"A link to the lab starts with {PAGE}?, unlike {quoted(link)}.")
    query = {key: texts for key, texts in parse_qs(address.query).items() if key not in OWN_KEYS}
    return from_query(query, {"shift": shift})


def set_experiment(link: str) -> Experiment:
    """As an assignment sets it: shifted where that is possible, unless the link says not to."""
    experiment = read_link(link, shift=True)
    can_shift = any(task.shift(1) for task in experiment.tasks.values())
    return experiment if can_shift else replace(experiment, shift=False)


def handed_link(experiment: Experiment) -> str:
    """It says so if nothing is shifted, since a silent link is read as the assignment's is."""
    return to_link(experiment) + "&shift=false" * (not experiment.shift)
