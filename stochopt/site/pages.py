"""The site's HTML: the frame that every page shares, and what each kind of page puts in it."""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from html import escape
from itertools import groupby
from typing import Any
from urllib.parse import urlencode

from stochopt.browser.page import styles as workbench_styles
from stochopt.browser.runtime import COMMAND, own_pack
from stochopt.exercises.catalogue import exercise_of
from stochopt.lessons import home
from stochopt.lessons.chapter import Chapter, Page
from stochopt.lessons.course import course
from stochopt.replay.export.page import in_script
from stochopt.screen.elements import Element, Group, Markdown
from stochopt.screen.tabs import reading_tabs
from stochopt.site.text import html_of
from stochopt.tours.library import own_tours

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
_LESSON = """<div id="messages" role="alert"></div><div id="card"></div><div id="stage"></div>"""
_SETTINGS = """<details id="drawer" open><summary>Settings</summary>
<div id="lack"></div><div id="settings"></div></details>"""

Tabs = dict[tuple[str, str], list[str]]
"""By title and HTML, the methods that have this tab."""


def home_page(data: dict[str, Any]) -> str:
    body = f"""<div class="site-home"><div>
<h1>{home.TITLE}</h1><p>{home.WELCOME}</p>
<p><a class="site-start" href="{next(iter(course()))}.html?tour=1">Start the course</a></p>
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


def reading_page(page: Page) -> str:
    """A page with text alone, because only the app can make or show its runs."""
    note = _needs_the_app(f"<b>{escape(page.blurb)}</b> This page's runs need the app.")
    return _page(page, "", f'<div class="site-lacks">{note}</div>{_plain_reading(page)}', {})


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
    slugs = ["index", *course()]
    place = slugs.index(page.slug)
    exercise = exercise_of(page.slug)
    links = f'<a href="write_it.html?exercise={exercise.id}">✎ Write it</a>' if exercise else ""
    links += f'<a href="{slugs[place - 1]}.html">‹ Previous</a>'
    links += "".join(f'<a href="{slug}.html">Next ›</a>' for slug in slugs[place + 1 : place + 2])
    menu = f'<button popovertarget="menu">Chapters</button><div id="menu" popover>{_menu()}</div>'
    heading = f"<header><h1>{escape(page.title)}</h1>{links}</header>"
    return _frame(f"{page.title} · stochopt", menu + side, heading + body, data)


def _menu() -> str:
    def link(href: str, title: str) -> str:
        return f'<a href="{escape(href)}">{escape(title)}</a>'

    parts = [link("index.html", "Home")]
    for name, tour in own_tours().items():
        query = urlencode({"tour": 1, "of": name})
        parts.append(
            link(f"{tour.stops[0].lesson.chapter.slug}.html?{query}", f"Tour: {tour.title}")
        )
    for part, pages in groupby(course().values(), lambda page: page.part):
        links = "".join(link(f"{page.slug}.html", page.title) for page in pages)
        parts.append(f"<div><small>{part}</small>{links}</div>")
    return f'<nav aria-label="Chapters">{"".join(parts)}</nav>'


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
