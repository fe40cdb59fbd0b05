"""The elements of `screen` as JSON, which `elements.js` draws."""

from collections.abc import Iterable
from html import escape
from typing import Any
from urllib.parse import urlencode

from stochopt.screen.elements import (
    Download,
    Element,
    Field,
    Formula,
    Group,
    Link,
    Markdown,
    Slot,
    Text,
)
from stochopt.site.text import html_of, mathml_of

_LACKING = ("lab",)
"""The pages that only the app can run."""


def described(elements: Iterable[Element]) -> list[dict[str, Any]]:
    present = (e for e in elements if not (isinstance(e, Link) and e.slug in _LACKING))
    return [*map(_described, present)]


def _described(element: Element) -> dict[str, Any]:
    plain = {name: value for name, value in vars(element).items() if not callable(value)}
    plain["type"] = type(element).__name__
    match element:
        case Text(_, look) | Markdown(_, look):
            return {"type": "Words", "look": look, "html": _html(element)}
        case Formula(latex):
            return {"type": "Words", "look": "formula", "html": mathml_of(latex)}
        case Slot("upload", noun):
            return _described(Markdown(f"For your own {noun}, use [the app](app).", "caption"))
        case Field(help=hint, choices=choices):
            html = _html(hint if isinstance(hint, Markdown) else Text(hint or ""))
            return plain | {"choices": [*choices.items()], "help": html}
        case Download(label):
            return {"type": "Button", "key": element.key, "label": label}
        case Link(label, slug, query):
            href = f"{slug}.html?{urlencode(query, doseq=True)}"
            return {"type": "Link", "html": html_of(label, inline=True), "href": href}
        case Group(_, children, label):
            return plain | {"children": described(children), "label": html_of(label, inline=True)}
    return plain


def _html(words: Text | Markdown) -> str:
    if isinstance(words, Markdown):
        return html_of(words.text)
    return "".join(f"<p>{escape(line)}</p>" for line in words.text.splitlines())
