"""A student's id, and the seeds that follow from it."""

import hashlib
import unicodedata
from dataclasses import replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the page Write it would wait for every method to be imported
    from stochopt.lab.plan.experiment import Experiment

MAX_ID = 100
BAD_ID = f"A student's id has at most {MAX_ID} printable characters."
SEEDS = 10**9


def read_student(text: str) -> str:
    student = " ".join(unicodedata.normalize("NFC", text).split())
    if not student:
        raise ValueError("The student's id is empty.")
    if len(student) > MAX_ID or not student.isprintable():
        raise ValueError(BAD_ID)
    return student


def identity(student: str) -> str:
    """The same however the id is capitalised."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


def seed_of(student: str) -> int:
    """Hand-ins outlive a release, so this must never change."""
    return int.from_bytes(hashlib.sha256(identity(student).encode()).digest()[:8]) % SEEDS


def personal(experiment: "Experiment", student: str) -> "Experiment":
    """With the student's seeds. Without an id, it keeps its own."""
    return replace(experiment, seed=seed_of(student)) if student else experiment
