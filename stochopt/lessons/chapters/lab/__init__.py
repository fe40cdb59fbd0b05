"""The lab."""

from stochopt.lessons.chapter import Page, Thumbnail

PAGE = Page(
    "lab",
    "The lab",
    "One run proves nothing. Make a hundred, and let the statistics speak.",
    thumbnail=Thumbnail(
        {"function": "schwefel", "population": 60, "evals": 900}, chapter="differential_evolution"
    ),
)
