"""The lab's tables, as HTML. Every text that a user typed is escaped here."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from stochopt.lab.analysis.charts import colour, outcome_colour
from stochopt.lab.analysis.summary import Sample, median, number
from stochopt.lab.analysis.terms import TERMS, Term, spelt_out
from stochopt.lab.analysis.verdicts import Verdict
from stochopt.lab.run.runs import OUTCOMES, UNRATED, Row

_COLOURS = "".join(
    f"--so-{name}: light-dark({outcome_colour(name, 'light')}, {outcome_colour(name, 'dark')});"
    for name in (*OUTCOMES, UNRATED)
)
_RULES = Path(__file__).with_name("lab.css").read_text(encoding="utf-8")
STYLE = f"<style>.stApp {{{_COLOURS}}} {_RULES}</style>"


def swatch(place: int) -> str:
    paint = f"light-dark({colour(place, 'light')}, {colour(place, 'dark')})"
    return f'<span class="so-swatch" style="background: {paint}"></span>'


def table(
    head: Sequence[str],
    rows: Iterable[Sequence[str]],
    kind: str = "",
    terms: Mapping[str, Term] = TERMS,
) -> str:
    """The cells are HTML already. A row of one cell is a heading."""
    titles = "".join(_heading(name, terms.get(name)) for name in head)
    body = ""
    for row in rows:
        start = f'<td colspan="{len(head)}">' if len(row) == 1 else "<td>"
        body += f"<tr>{start}{'</td><td>'.join(row)}</td></tr>"
    inner = f"<thead><tr>{titles}</tr></thead><tbody>{body}</tbody>"
    return f'<div class="so-table {kind}"><table>{inner}</table></div>'


def _heading(name: str, term: Term | None) -> str:
    """A symbol stands under its words."""
    if term is None:
        return f"<th>{escape(name)}</th>"
    symbol = f"<small>{escape(name)}</small>" * (name != term.words)
    return f'<th title="{escape(term.meaning)}"><span>{escape(term.words)}</span>{symbol}</th>'


def _spread(mean: str, spread: str | None) -> str:
    return f"{mean} <small>± {spread}</small>" if spread else mean


def summary(group: Sequence[Sample], coloured: bool = True) -> str:
    rows = [_measures(sample) for sample in group]
    names = [coloured * swatch(sample.place) + escape(sample.name) for sample in group]
    cells = ([name, *row.values()] for name, row in zip(names, rows, strict=True))
    score = group[0].score
    terms = TERMS | {score.name: Term(score.name, score.meaning)}
    return table(["contender", *rows[0]], cells, "so-summary", terms)


def _measures(sample: Sample) -> dict[str, str]:
    record: dict[str, Any] = sample.record

    def moments(name: str) -> str:
        mean, sd = record[name], record[f"{name}_sd"]
        if name in ("nfe", "nfe_near"):
            mean, sd = (None if value is None else round(value) for value in (mean, sd))
        return _spread(number(mean), None if sd is None else number(sd))

    runs = {name: number(record[name]) for name in ("runs", "infeasible") if name in record}
    if not sample.rated:
        ranked = sorted(sample.finals, key=lambda value: sample.sign * value)
        values = {"best": ranked[0], "median": median(ranked), "worst": ranked[-1]}
        shown = {name: number(value, 6) for name, value in values.items()}
        return runs | {sample.final_name: moments(sample.column), **shown, "nfe": moments("nfe")}
    delta = record["R_delta"]
    return runs | {
        "R ± Δ": _spread(f"<b>{record['R']:.0f}%</b>", None if delta is None else f"{delta:.0f}"),
        "of R": f"{record['R_low']:.0f}–{record['R_high']:.0f}%",
        **{outcome: number(record[outcome]) for outcome in OUTCOMES},
        "nfe": moments("nfe"),
        "nfe_near": moments("nfe_near"),
        "Q": number(record["Q"]),
        "1/Q": number(record["Q_inv"], 2),
    }


def sentence(verdict: Verdict) -> str:
    names = (f"<b>{escape(each.name)}</b>" for each in (verdict.ahead, verdict.behind))
    return verdict.template.format(*names)


def findings(verdicts: Iterable[Verdict]) -> str:
    items = (f'<li data-finding="{each.finding}">{sentence(each)}</li>' for each in verdicts)
    return f'<ul class="so-findings">{"".join(items)}</ul>'


def tests(verdicts: Iterable[Verdict]) -> str:
    rows = (
        [
            sentence(each),
            "Fisher" if each.measure == "reliability" else "Mann–Whitney",
            number(each.p, 2),
            number(each.corrected, 2),
        ]
        for each in verdicts
    )
    return table(["verdict", "test", "p", "corrected p"], rows, "so-tests")


def tiles(sample: Sample, rows: Sequence[Row], links: Sequence[str] | None) -> str:
    """A numbered tile for each run, in the colour of its outcome."""
    items = []
    finals = dict(zip((row.run for row in sample.rows), sample.finals, strict=True))
    for place, row in enumerate(rows):
        outcome = spelt_out(row.outcome) if row.outcome in TERMS else row.outcome
        value = f"{sample.final_name} {number(finals[row.run])}"
        about = f"Run {row.run}: {outcome}, {value} after {row.nfev:,} evaluations"
        look = f'title="{about}" aria-label="{about}" data-outcome="{row.outcome}"'
        look += f' style="--so-outcome: var(--so-{row.outcome})"'
        target = f'href="{escape(links[place])}" target="_blank"' if links else ""
        items.append(f"<a {target} {look}>{row.run}</a>")
    return f'<div class="so-runs"><p>{escape(sample.name)}</p>{"".join(items)}</div>'
