"""The site's HTML: the frame that every page shares, and what each kind of page puts in it."""

import json
from collections.abc import Iterable
from html import escape
from itertools import groupby
from typing import Any
from urllib.parse import urlencode

from stochopt.browser.page import styles as workbench_styles
from stochopt.browser.runtime import COMMAND
from stochopt.exercises.catalogue import exercise_of
from stochopt.lessons import home
from stochopt.lessons.chapter import Chapter, Page
from stochopt.lessons.course import course
from stochopt.replay.export.page import in_script
from stochopt.site.text import html_of
from stochopt.tours.library import own_tours

GET_THE_APP = """
These pages hold runs that were recorded beforehand. The stochopt app makes any run that you ask
for. It also has typed formulas, your own data and graphs, the challenges, races and the lab.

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
_NEEDS_THE_APP = '<p class="site-note">{} <a href="app.html">How to get it</a></p>'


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


def lesson_page(chapter: Chapter, methods: Iterable[str], data: dict[str, Any]) -> str:
    """`methods` are those that it has runs of, since each may have tabs of its own."""
    tabs: dict[tuple[str, str], list[str]] = {}
    common = _tabs(chapter)
    for method in methods:
        own = chapter.tabs(chapter, method) if chapter.tabs else {}
        for title, html in (common | {t: html_of(text) for t, text in own.items()}).items():
            tabs.setdefault((title, html), []).append(method)
    note = "Other settings, typed formulas and your own files need the app."
    side = f'<div id="settings"></div>{_NEEDS_THE_APP.format(note)}'
    stage = '<p id="message" role="alert" hidden></p><div id="card"></div><div id="stage"></div>'
    return _page(chapter, side, stage + _reading(tabs), data)


def reading_page(page: Page) -> str:
    """A page with text alone, because only the app can make or show its runs."""
    note = _NEEDS_THE_APP.format(f"<b>{escape(page.blurb)}</b> This page's runs need the app.")
    body = (
        f'<div class="site-lacks">{note}</div>{_reading({tab: [] for tab in _tabs(page).items()})}'
    )
    return _page(page, "", body, {})


def writing_page(page: Page, data: dict[str, Any] | None) -> str:
    """Without `data`, the site was made on a computer that could not fetch Python."""
    reading = _reading({tab: [] for tab in _tabs(page).items()})
    if not data:
        return _page(page, "", f'<div class="site-lacks">{html_of(_NO_PYTHON)}</div>{reading}', {})
    styles = f'<link rel="stylesheet" href="python/editor.css"><style>{workbench_styles()}</style>'
    return _page(
        page, '<div id="settings"></div>', f'{styles}<div id="stage"></div>{reading}', data
    )


def _tabs(page: Page) -> dict[str, str]:
    questions = (
        html_of(f"**{number}.** {question}")
        + f"<details><summary>Show the answer</summary>{html_of(answer)}</details>"
        for number, (question, answer) in enumerate(page.questions, 1)
    )
    tabs = {"Idea": html_of(page.idea), "Questions": "".join(questions)}
    if isinstance(page, Chapter) and page.challenge:
        marking = _NEEDS_THE_APP.format("The app marks your settings.")
        tabs["Challenge"] = html_of(f"**{page.challenge.task}**") + marking
    return tabs


def _reading(tabs: dict[tuple[str, str], list[str]]) -> str:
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


def _frame(title: str, side: str, body: str, data: dict[str, Any]) -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="files/icon.svg">
<link rel="stylesheet" href="files/site.css">
<script defer src="files/site.js"></script>
</head>
<body>
<aside><a class="site-name" href="index.html">stochopt</a>{side}</aside>
<main><noscript>The pictures need JavaScript.</noscript>{body}</main>
<script type="application/json" id="data">{in_script(json.dumps(data, ensure_ascii=False))}</script>
</body>
</html>
"""
