"""Published results."""

from stochopt.lessons.chapter import Page, Thumbnail

PAGE = Page(
    "published_results",
    "Published results",
    "Repeat the published experiments, and see whether the figures hold.",
    thumbnail=Thumbnail(
        {"function": "rosenbrock", "population": 40, "evals": 300},
        chapter="controlled_random_search",
    ),
)
