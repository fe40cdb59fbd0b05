"""The tabs under a lesson. Each is made only when it is open."""

from collections.abc import Callable, Iterable
from functools import partial

from stochopt.lessons.chapter import Chapter, Page
from stochopt.lessons.lesson import Lesson
from stochopt.lessons.run_cache import packed
from stochopt.lessons.snippet import snippet
from stochopt.lessons.source import introduction, listing, sources
from stochopt.replay.export.page import page
from stochopt.replay.export.trace import title_of
from stochopt.runtime import IN_BROWSER
from stochopt.screen.address import Address
from stochopt.screen.assignment import challenge_tab
from stochopt.screen.elements import Code, Download, Element, Elements, Group, Markdown, Slot
from stochopt.screen.kinds import controls_of

Tabs = dict[str, Callable[[], Iterable[Element]]]


def reading_tabs(page: Page, method: str | None = None) -> Tabs:
    """Those that do not depend on the settings, except on the method."""
    tabs: Tabs = {"Idea": partial(_prose, page.idea), "Questions": partial(_questions, page)}
    own = page.tabs(page, method) if method and isinstance(page, Chapter) and page.tabs else {}
    return tabs | {title: partial(_prose, text) for title, text in own.items()}


def lesson_tabs(address: Address) -> Tabs:
    chapter, lesson = address.chapter, address.lesson
    tabs = list(reading_tabs(chapter, lesson.job.method.id).items())
    if chapter.challenge:
        tabs.insert(2, ("Challenge", partial(challenge_tab, address)))
    return dict(tabs) | {"Source": partial(_source, lesson), "Export": partial(_export, lesson)}


def signpost(page: Page) -> str:
    """HTML for a page's heading. Its picture fills a laptop's window, and the tabs lie below."""
    titles = [*reading_tabs(page)]
    if isinstance(page, Chapter) and not page.settings_only:
        titles += [*["Challenge"] * bool(page.challenge), "Source", "Export"]
    links = "".join(f'<a href="#" data-tab="{title}">{title}</a>' for title in titles)
    return f'<div class="so-signpost" role="group" aria-label="Below the picture">{links}</div>'


def _prose(text: str) -> Elements:
    yield Markdown(text)


def _questions(page: Page) -> Elements:
    for number, (question, answer) in enumerate(page.questions, 1):
        yield Markdown(f"**{number}.** {question}")
        yield Group("fold", [Markdown(answer)], "Show the answer")


def _source(lesson: Lesson) -> Elements:
    method, options = lesson.job.method, lesson.job.options
    core = listing(method, options)
    yield Markdown(introduction(core))
    yield Code(core)
    for name, text in sources(method, options).items():
        yield Group("fold", [Code(text)], f"`{name}`")


def _export(lesson: Lesson) -> Elements:
    name = f"{lesson.job.method.id}-seed-{lesson.job.seed}"
    yield Markdown(
        "**For a slide.** A video plays from the frame on show, at the pace and speed that "
        "you have set, until you pause."
    )
    yield Slot("save")

    yield Markdown("**The whole run.** The HTML file holds the player too, and works offline.")
    downloads = [
        Download(
            "Player as HTML",
            f"{name}.html",
            lambda: page(packed(lesson).json, title_of(lesson.job), plotly=not IN_BROWSER),
        ),
        Download("Evaluations as CSV", f"{name}.csv", lambda: lesson.record().to_csv() or ""),
    ]
    yield Group("row", [*downloads, *controls_of(lesson.kind).exports(lesson, name)])

    yield Markdown("**In Python.** This repeats the run exactly. In Jupyter, it shows the player.")
    yield Code(snippet(lesson), wraps=True)
