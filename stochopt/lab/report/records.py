"""Records as a table: CSV for a spreadsheet, and text, Markdown and LaTeX for people."""

import re
from collections.abc import Callable, Iterable, Sequence

from tabulate import tabulate

from stochopt.lab.analysis.summary import Record, Sample, number
from stochopt.lab.report import latex
from stochopt.lab.run.results import lines


def summary_csv(samples: Iterable[Sample]) -> str:
    records = [sample.record for sample in samples]
    columns = _columns(records)
    return lines([columns, *([record.get(name) for name in columns] for record in records)])


def readable(samples: Iterable[Sample]) -> list[Record]:
    """The summary with each spread beside its mean."""
    records = []
    for sample in samples:
        record = dict(sample.record)
        counts = ("R", "nfe", "nfe_near")
        for name in (*counts, sample.column, "error"):
            spread = record.pop("R_delta" if name == "R" else f"{name}_sd", None)
            if spread is not None:
                shown = "{:.0f}".format if name in counts else number
                record[name] = f"{shown(record[name])} ± {shown(spread)}"
        records.append({n: v for n, v in record.items() if n not in ("R_low", "R_high")})
    return records


def as_plain(records: Sequence[Record]) -> str:
    return _table(records, "plain", str)


def as_markdown(records: Sequence[Record]) -> str:
    return _table(records, "pipe", lambda text: re.sub(r"[\\`*_\[\]<>|$~&]", r"\\\g<0>", text))


def as_latex(records: Sequence[Record]) -> str:
    return _table(records, "latex_raw", latex.escape)


def _table(records: Sequence[Record], style: str, escape: Callable[[str], str]) -> str:
    columns = _columns(records)
    rows = [[escape(number(record.get(name), 4)) for name in columns] for record in records]
    sides = ["left" if n in ("contender", "function", "measure") else "right" for n in columns]
    return tabulate(rows, [*map(escape, columns)], style, disable_numparse=True, colalign=sides)


def _columns(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record))
