"""The chapters' Markdown as HTML. Formulas become MathML, which browsers typeset themselves."""

import re
from functools import lru_cache
from html import unescape
from typing import Any
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin


def mathml_of(latex: str, block: bool = True) -> str:
    """The converter's own text form would turn a `<` in a user's heading into markup."""
    math = convert_to_element(latex, display="block" if block else "inline")
    for part in math.iter():
        part.text = part.text and unescape(part.text)
        if part.tag == "mi" and len(part.text or "") > 1:
            part.set("class", "site-function")  # Chromium sets no space around a name such as cos
    return tostring(math, encoding="unicode", method="html")


def _formula(latex: str, settings: dict[str, Any]) -> str:
    return mathml_of(latex, settings["display_mode"])


_MARKDOWN = MarkdownIt("js-default").use(dollarmath_plugin, renderer=_formula, double_inline=True)
_PAGE = re.compile(r'(?<=<a href=")(\w+)(?=[?"])')
_TO_THE_LAB = re.compile(r'<a href="lab(?:\?[^"]*)?">(.*?)</a>')
_COLOURED = re.compile(r":(blue|orange|green|red|gray)\[([^\]]*)\]")
# A browser would start a line with the comma that follows a formula.
_PUNCTUATED = re.compile(r'<span class="math inline">(?:(?!</span>).)*</span>[,.;:?)]+')


@lru_cache(256)
def html_of(markdown: str, inline: bool = False) -> str:
    render = _MARKDOWN.renderInline if inline else _MARKDOWN.render
    html = _TO_THE_LAB.sub(r'\1 (in <a href="app">the app</a>)', render(markdown))
    html = _PAGE.sub(r"\1.html", html)
    html = _PUNCTUATED.sub(r'<span class="site-joined">\g<0></span>', html)
    return _COLOURED.sub(r'<span class="site-\1">\2</span>', html)
