"""The table of functions by contenders, in LaTeX that needs no package."""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from math import isfinite

from anyascii import anyascii
from pylatexenc.latexencode import unicode_to_latex

from stochopt.lab.analysis.standings import Standings
from stochopt.lab.analysis.summary import number
from stochopt.lab.report import matrix, wording
from stochopt.lab.report.matrix import Entry, Line, Shown

PER_TABLE = 4
LINES_PER_TABLE = 48
"""With its caption, that fills a page of the class article."""
_LETTERS_PER_LINE, _MOST_LETTERS = 16, 120
_RULE = r"\noalign{\vskip 2pt}\hline\noalign{\vskip 3pt}"
_IN_MATHS = r"\ensuremath"
_BREAK = r"\\"

# pylatexenc also uses macros of packages and of other font encodings, which would not compile.
_TEXT = """' ` ^ " ~ = . u v H c r i j l L o O ss ae AE oe OE aa AA S P % & # $ _ { }
    textendash textemdash textellipsis textbackslash textasciicircum textasciitilde"""
_MATHS = """alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi pi
    rho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma
    Upsilon Phi Psi Omega pm leq geq neq approx infty rightarrow leftarrow sum prod partial"""
# The default font lacks some, and a row's first bracket or star would join the line break above.
_OWN = {"|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}", '"': r"\texttt{\char34}", "`": "{`}"}
_OWN |= {"−": "$-$", "×": r"$\times$", "·": r"$\cdot$", "√": r"$\surd$"}

# Compiled by itself, the file is a document. Inside another document it is only its tables.
_OPENING = r"""\expandafter\ifx\csname @nodocument\endcsname\relax \def\stochoptend{}\else
  \documentclass{article}\def\stochoptend{\end{document}}\begin{document}\fi"""


def escape(text: str) -> str:
    """Any text. A script that the default fonts lack is written in Latin letters."""
    return "".join(map(_symbol, unicodedata.normalize("NFC", text))).replace("}$$^{", "")


@cache
def _symbol(symbol: str) -> str:
    if symbol in _OWN:
        return _OWN[symbol]
    if unicodedata.decomposition(symbol).startswith("<super>"):
        return f"$^{{{re.sub(r'[^-+0-9a-zA-Z]', '', anyascii(symbol))}}}$"
    code = unicode_to_latex(symbol, unknown_char_warning=False)
    known = _MATHS if code.startswith(_IN_MATHS) else _TEXT
    macros = set(re.findall(r"\\([a-zA-Z]+|.)", code.removeprefix(_IN_MATHS)))
    if code.isascii() and code.isprintable() and macros <= {*known.split()}:
        return str(code)
    return "?" if symbol.isascii() else escape(anyascii(symbol) or "?")


def as_latex(standings: Standings) -> str:
    lines, names = matrix.lines(standings, _written), standings.names
    tables: list[str] = []
    for own in matrix.shared_out(len(names), PER_TABLE):
        for page in _pages(lines):
            rows = [_row("Function", "$d$", "", *map(_wrapped, names[own])), _RULE]
            rows += [row for line in page for row in _rows(line, line.entries[own])]
            rows[-1] = _RULE
            if page[-1] is lines[-1] and (footer := matrix.footer(standings)):
                rows += [_row(escape(k), "", "", *map(_bold, v[own])) for k, v in footer.items()]
                rows.append(_RULE)
            continued = f"The {wording.measure(standings)}, continued."
            caption = continued if tables else _caption(standings)
            tables.append(_table(caption, len(names[own]), rows))
    # LaTeX can hold only so many tables that wait for their place.
    batches = ("".join(tables[start : start + 8]) for start in range(0, len(tables), 8))
    return "\n".join([_OPENING, "\\clearpage\n".join(batches) + r"\stochoptend", ""])


def _written(value: float, digits: int) -> str:
    """Errors and spreads all get an exponent, so that a column can be read at a glance."""
    if value and isfinite(value) and digits <= matrix.ERROR_DIGITS:
        return f"{value:.{digits - 1}e}"
    return matrix.with_exponent(value, digits)


def _caption(standings: Standings) -> str:
    parts = [
        f"The {wording.measure(standings)} over {wording.count(standings.experiment.runs, 'run')}: "
        "the mean ± the standard deviation, and the median.",
        "The best is in bold." * (len(standings.names) > 1),
        wording.signs(standings),
        *wording.omissions(standings)[:4],
    ]
    if (p := standings.friedman_p) is not None:
        parts.append(f"Friedman's test of the ranks gives p = {number(p)}.")
    return escape(" ".join(filter(None, parts)))


def _table(caption: str, columns: int, rows: list[str]) -> str:
    return "\n".join(
        [
            r"\begin{table}[!htbp]",
            rf"\caption{{{caption}}}",
            r"\medskip\scriptsize\setlength{\tabcolsep}{3pt}",
            rf"\makebox[\linewidth]{{\begin{{tabular}}{{lrl{'c' * columns}}}",
            _RULE,
            *rows,
            r"\end{tabular}}",
            "\\end{table}\n",
        ]
    )


def _pages(lines: list[Line]) -> Iterator[list[Line]]:
    page: list[Line] = []
    height = 0
    for line in lines:
        own = max(1, len(_pieces(line.task[0]))) + max(1, len(_pieces(line.measure)))
        own += any(entry and entry.short for entry in line.entries)
        if page and height + own > LINES_PER_TABLE:
            yield page
            page, height = [], 0
        page.append(line)
        height += own
    yield page


def _rows(line: Line, entries: Sequence[Entry | None]) -> Iterator[str]:
    function, dim = line.task
    means = (_mean(entry) if entry else matrix.MISSING for entry in entries)
    medians = (f"{_number(e.median)} {escape(e.sign)}".strip() if e else "" for e in entries)
    # The name runs on beside the further rows, so that a long one does not push them apart.
    names = [
        *map(escape, _pieces(function)),
        *(rf"\emph{{{escape(p)}}}" for p in _pieces(line.measure)),
    ]
    rows = [[str(dim), "mean", *means], ["", "median", *medians]]
    if any(entry and entry.short for entry in entries):
        rows.append(["", "runs", *(str(len(e.sample.rows)) if e else "0" for e in entries)])
    for place in range(max(len(names), len(rows))):
        yield _row("".join(names[place : place + 1]), *(rows[place] if place < len(rows) else ()))
    yield r"\noalign{\vskip 2pt}"


def _mean(entry: Entry) -> str:
    spread = rf" $\pm$ {_number(Shown(entry.sd, False))}" * bool(entry.sd)
    return _number(entry.mean) + spread


def _number(shown: Shown) -> str:
    text = re.sub(r"(?<=\d)e\+?(-?)0?", r"e\1", shown.text.removesuffix("e+00"))
    return _bold(shown._replace(text=text.replace("-", "--")))


def _bold(shown: Shown) -> str:
    return rf"\textbf{{{shown.text}}}" if shown.best else shown.text


def _pieces(text: str) -> list[str]:
    cut = text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}…"
    return textwrap.wrap(cut, _LETTERS_PER_LINE)


def _wrapped(name: str) -> str:
    pieces = [escape(piece) for piece in _pieces(name)]
    return rf"\shortstack{{{_BREAK.join(pieces)}}}" if pieces[1:] else escape(name)


def _row(*cells: str) -> str:
    return f"{' & '.join(cells)} {_BREAK}"
