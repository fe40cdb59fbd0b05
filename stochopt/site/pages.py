"""The site's HTML: the frame that every page shares, and what each kind of page puts in it."""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

from stochopt.browser.page import styles as workbench_styles
from stochopt.browser.runtime import COMMAND, own_pack
from stochopt.courses import home, path
from stochopt.courses.course import Step
from stochopt.courses.served import served
from stochopt.exercises.catalogue import exercise_of
from stochopt.lessons.chapter import Chapter, Page
from stochopt.replay.export.page import in_script
from stochopt.screen.elements import Element, Group, Markdown
from stochopt.screen.tabs import reading_tabs, signpost
from stochopt.site.text import html_of

GET_THE_APP = """
These pages make their runs in your browser. The stochopt app also has the lab, your own data and
graphs, and the chapters whose methods need SciPy.

If your lecturer serves the app, ask for its address. Otherwise ask for a copy of the project, and
run this in its folder, with Python 3.11 or later:

```sh
pip install .
stochopt
```

A link from here works there too, without its `.html`.
"""
_NO_PYTHON = (
    "**This site was made without Python for the browser.** Whoever made it can run "
    f"`{COMMAND}`, and then make it again."
)
_LESSON = """<div id="messages"></div><div id="card"></div><div id="stage"></div>"""
_SETTINGS = """<details id="drawer" open><summary>Settings</summary>
<div id="lack"></div><div id="settings"></div></details>"""

Tabs = dict[tuple[str, str], list[str]]
"""By title and HTML, the methods that have this tab."""


def in_site(link: str) -> str:
    """A link of the app's, as the site spells it."""
    page, mark, query = link.partition("?")
    return f"{page}.html{mark}{query}"


def home_page(data: dict[str, Any]) -> str:
    starts = (escape(in_site(step.link(touring=True))) for step in served().steps[:1])
    start = "".join(f'<a class="site-start" href="{href}">Start the course</a>' for href in starts)
    body = f"""<div class="site-home"><div>
<h1>{escape(served().title)}</h1><p>{escape(served().text)}</p><p>{start}</p>
<div id="glimpse"></div><p class="site-note">{home.CAPTION}</p>
</div><div id="stage"></div></div>"""
    return _frame("stochopt", _menu(), body, data)


def app_page() -> str:
    body = f'<h1>The whole app</h1><div class="site-reading">{html_of(GET_THE_APP)}</div>'
    return _frame("The whole app · stochopt", _menu(), body, {})


def lesson_page(chapter: Chapter, data: dict[str, Any]) -> str:
    tabs: Tabs = {}
    for method in chapter.methods:
        own = list(_tabs(chapter, method).items())
        if chapter.challenge:
            marked = f"**{chapter.challenge.task}**"
            own.insert(2, ("Challenge", html_of(marked) + _needs_the_app("The app marks it.")))
        if data["python"] and not chapter.settings_only:
            own += [("Source", ""), ("Export", "")]
        for tab in own:
            tabs.setdefault(tab, []).append(method)
    return _page(chapter, _SETTINGS, _LESSON + _reading(tabs), data)


def reading_page(page: Page, data: dict[str, Any] | None = None) -> str:
    """A page whose runs only the app can make. The lab has the `data` of its tour."""
    note = _needs_the_app(f"<b>{escape(page.blurb)}</b> This page's runs need the app.")
    body = f'<div class="site-lacks">{note}</div><div id="card"></div>{_plain_reading(page)}'
    return _page(page, "", body, data or {})


def writing_page(page: Page, data: dict[str, Any] | None) -> str:
    """Without `data`, the site was made on a computer that could not fetch Python."""
    reading = _plain_reading(page)
    if not data:
        return _page(page, "", f'<div class="site-lacks">{html_of(_NO_PYTHON)}</div>{reading}', {})
    styles = f'<link rel="stylesheet" href="python/editor.css"><style>{workbench_styles()}</style>'
    return _page(page, _SETTINGS, f'{styles}<div id="stage"></div>{reading}', data)


def progress_page(script: str) -> str:
    return f"<!doctype html><title>Progress</title><script>{script}</script>"


def _needs_the_app(why: str) -> str:
    return f'<p class="site-note">{why} <a href="app.html">How to get it</a></p>'


def _tabs(page: Page, method: str | None = None) -> dict[str, str]:
    return {title: _prose(tab()) for title, tab in reading_tabs(page, method).items()}


def _prose(elements: Iterable[Element]) -> str:
    """It is in the page itself, so that it can be read and searched without JavaScript."""
    parts = []
    for each in elements:
        if isinstance(each, Group):
            parts += [f"<details><summary>{each.label}</summary>{_prose(each.children)}</details>"]
        elif isinstance(each, Markdown):
            parts += [html_of(each.text)]
    return "".join(parts)


def _plain_reading(page: Page) -> str:
    return _reading({tab: [] for tab in _tabs(page).items()})


def _reading(tabs: Tabs) -> str:
    panels = (
        f'<section aria-label="{escape(title)}" data-methods="{" ".join(methods)}">{html}</section>'
        for (title, html), methods in tabs.items()
    )
    return f'<div id="tabs" class="site-reading">{"".join(panels)}</div>'


def _page(page: Page, side: str, body: str, data: dict[str, Any]) -> str:
    exercise = exercise_of(page.slug)
    links = (
        f'<a href="write_it.html?exercise={exercise.id}">✎ <em>Write it</em></a>'
        if exercise
        else ""
    )
    links += _neighbours(Step(page))
    for step in served().steps:  # `site.js` shows these while a lecturer's tour is open
        if step.tour and any(stop.lesson.chapter is page for stop in step.tour.stops):
            links += _neighbours(step)
    menu = f'<button popovertarget="menu">Chapters</button><div id="menu" popover>{_menu()}</div>'
    heading = f"<header><h1>{escape(page.title)}</h1>{signpost(page) * bool(side)}{links}</header>"
    return _frame(f"{page.title} · stochopt", menu + side, heading + body, data)


def _link(step: Step, html: str) -> str:
    return f'<a href="{escape(in_site(step.link()))}">{html}</a>'


def _neighbours(step: Step) -> str:
    before, after = path.around(step)
    back = "‹ <em>Previous</em>"
    links = _link(before[-1], back) if before else f'<a href="index.html">{back}</a>'
    links += _link(after[0], "<em>Next</em> ›") if after else ""
    return f'<span data-of="{escape(step.tour.name) if step.tour else ""}">{links}</span>'


def _menu() -> str:
    def links(steps: Iterable[Step]) -> str:
        return "".join(_link(step, escape(step.title)) for step in steps)

    lines = ['<a href="index.html">Home</a>', links(path.loose_tours())]
    for week in served().weeks:
        heading = f"<small>{escape(week.title)}</small>" * week.headed
        lines.append(f"<div>{heading}{links(week.steps)}</div>")
    if further := links(path.further()):
        lines.append(f"<details><summary>{path.FURTHER}</summary>{further}</details>")
    return f'<nav aria-label="Chapters">{"".join(lines)}</nav>'


@cache
def _version() -> str:
    """In the files' addresses, so that a browser never mixes two releases of a site."""
    return hashlib.sha256(own_pack()).hexdigest()[:8]


def _frame(title: str, side: str, body: str, data: dict[str, Any]) -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="files/icon.svg">
<link rel="stylesheet" href="files/site.css?{_version()}">
<script defer src="files/site.js?{_version()}"></script>
</head>
<body>
<aside><a class="site-name" href="index.html">stochopt</a>
<span id="status" aria-live="polite"></span>{side}</aside>
<main><noscript>The pictures need JavaScript.</noscript>{body}</main>
<script type="application/json" id="data">{in_script(json.dumps(data, ensure_ascii=False))}</script>
</body>
</html>
"""
