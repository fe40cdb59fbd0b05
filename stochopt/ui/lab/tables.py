"""The styles of the lab's pages, and a tile for each run."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from stochopt.lab.analysis.charts import outcome_colour
from stochopt.lab.analysis.summary import Sample, number
from stochopt.lab.analysis.terms import TERMS, spelt_out
from stochopt.lab.report import markup
from stochopt.lab.run.runs import OUTCOMES, UNRATED, Row

_COLOURS = "".join(
    f"--so-{name}: light-dark({outcome_colour(name, 'light')}, {outcome_colour(name, 'dark')});"
    for name in (*OUTCOMES, UNRATED)
)
_RULES = Path(__file__).with_name("lab.css").read_text(encoding="utf-8")
STYLE = f"<style>.stApp {{{_COLOURS}}} {markup.RULES} {_RULES}</style>"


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
