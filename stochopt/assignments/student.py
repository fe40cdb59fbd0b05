"""A student's id, and the seeds that follow from it."""

import hashlib
import unicodedata
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

from stochopt.engine.checks import quoted
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import PAGE, from_query

MAX_ID = 100
SEEDS = 10**9
KEY = "assignment"
"""In a page's address, it names the assignment that the page is open for."""


def read_student(text: str) -> str:
    student = " ".join(unicodedata.normalize("NFC", text).split())
    if not student:
        raise ValueError("The student's id is empty.")
    if len(student) > MAX_ID or not student.isprintable():
        raise ValueError(f"A student's id has at most {MAX_ID} printable characters.")
    return student


def identity(student: str) -> str:
    """The same however the id is capitalised."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


def seed_of(student: str) -> int:
    """Hand-ins outlive a release, so this must never change."""
    return int.from_bytes(hashlib.sha256(identity(student).encode()).digest()[:8]) % SEEDS


def personal(experiment: Experiment, student: str) -> Experiment:
    """With the student's seeds. Without an id, it keeps its own."""
    return replace(experiment, seed=seed_of(student)) if student else experiment


def read_link(link: str, shift: bool = False) -> Experiment:
    """A link to the lab, relative or as the address bar has it. `shift` holds if it is silent."""
    address = urlsplit(link.strip())
    if address.path.rpartition("/")[2] != PAGE:
        raise ValueError(f"A link to the lab starts with {PAGE}?, unlike {quoted(link)}.")
    query = {key: texts for key, texts in parse_qs(address.query).items() if key != KEY}
    return from_query(query, {"shift": shift})


def set_experiment(link: str) -> Experiment:
    """As an assignment sets it: shifted where that is possible, unless the link says not to."""
    experiment = read_link(link, shift=True)
    can_shift = any(task.shift(1) for task in experiment.tasks.values())
    return experiment if can_shift else replace(experiment, shift=False)
