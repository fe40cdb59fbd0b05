"""The chapters' Markdown as HTML. Formulas become MathML, which browsers typeset themselves."""

import re
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin


def _formula(latex: str, settings: dict[str, Any]) -> str:
    return convert(latex, display="block" if settings["display_mode"] else "inline")


_MARKDOWN = MarkdownIt("js-default").use(dollarmath_plugin, renderer=_formula, double_inline=True)
_PAGE = re.compile(r'(?<=<a href=")(\w+)(?=[?"])')
_COLOURED = re.compile(r":(blue|orange|green|red|gray)\[([^\]]*)\]")
# A browser would start a line with the comma that follows a formula.
_PUNCTUATED = re.compile(r'<span class="math inline">(?:(?!</span>).)*</span>[,.;:?)]+')


def html_of(markdown: str) -> str:
    html = _PAGE.sub(r"\1.html", _MARKDOWN.render(markdown))
    html = _PUNCTUATED.sub(r'<span class="site-joined">\g<0></span>', html)
    return _COLOURED.sub(r'<span class="site-\1">\2</span>', html)
