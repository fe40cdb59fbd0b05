"""A course as it has been read."""

from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from stochopt.assignments.assignment import Assignment
from stochopt.lessons.chapter import Page
from stochopt.tours.tour import Tour

STOP, OWN = "tour", "of"
"""The keys of a link: the stop's number, and the name of a lecturer's tour."""


@dataclass(frozen=True)
class Step:
    """One place on the path: a page, or a lecturer's tour that starts on it."""

    page: Page
    tour: Tour | None = None

    @classmethod
    def of(cls, tour: Tour) -> "Step":
        return cls(tour.stops[0].lesson.chapter, tour if tour.name else None)

    @property
    def title(self) -> str:
        return f"Tour: {self.tour.title}" if self.tour else self.page.title

    @property
    def has_tour(self) -> bool:
        return bool(self.tour) or self.page.tour_file.exists()

    def query(self, touring: bool = False) -> dict[str, str]:
        """With `touring`, a page opens at the first stop of its own tour."""
        if self.tour:
            return {STOP: "1", OWN: self.tour.name}
        return {STOP: "1"} if touring and self.has_tour else {}

    def link(self, touring: bool = False) -> str:
        """Relative to the app's address."""
        return f"{self.page.slug}?{urlencode(self.query(touring))}".removesuffix("?")


@dataclass(frozen=True)
class Week:
    title: str
    steps: tuple[Step, ...]
    assignments: tuple[Assignment, ...]

    @property
    def headed(self) -> bool:
        """Whether its title says more than that of its only page."""
        return [step.title for step in self.steps] != [self.title]


@dataclass(frozen=True, eq=False)
class Course:
    title: str
    text: str
    weeks: tuple[Week, ...]

    @cached_property
    def steps(self) -> list[Step]:
        """One that several weeks name stands where it comes first, so Next never circles."""
        return [*dict.fromkeys(step for week in self.weeks for step in week.steps)]

    @cached_property
    def assignments(self) -> dict[str, Assignment]:
        return {each.id: each for week in self.weeks for each in week.assignments}
