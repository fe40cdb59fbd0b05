"""Which method should I use?"""

from stochopt.lessons.chapter import Page, Thumbnail

PAGE = Page(
    "which_method",
    "Which method should I use?",
    "A few rules of thumb, and the benchmark that they rest on.",
    thumbnail=Thumbnail({"method": "cma-es", "evals": 60}, -3, "evolution_strategies"),
)
