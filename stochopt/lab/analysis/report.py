"""Records as a table: CSV for a spreadsheet, and text, Markdown and LaTeX for people."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from stochopt.lab.analysis.summary import Record, Sample, number
from stochopt.lab.run.results import lines

_LATEX = {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "−": "$-$", "–": "--"}
_LATEX |= {sign: f"\\{sign}" for sign in "&%$#_{}"} | {sign: f"${sign}$" for sign in "<>|"}
_LATEX |= {"[": "{[}", "*": "{*}", "±": r"$\pm$", "π": r"$\pi$", "√": r"$\surd$"}


def summary_csv(samples: Iterable[Sample]) -> str:
    records = [sample.record for sample in samples]
    columns = _columns(records)
    return lines([columns, *([record.get(name) for name in columns] for record in records)])


def readable(samples: Iterable[Sample]) -> list[Record]:
    """The summary with each spread beside its mean."""
    records = []
    for sample in samples:
        record = dict(sample.record)
        counts, score = ("R", "nfe", "nfe_near"), sample.problem.score
        for name in (*counts, score.entry) if score else counts:
            spread = record.pop("R_delta" if name == "R" else f"{name}_sd", None)
            if spread is not None:
                shown = "{:.0f}".format if name in counts else number
                record[name] = f"{shown(record[name])} ± {shown(spread)}"
        records.append({n: v for n, v in record.items() if n not in ("R_low", "R_high")})
    return records


def as_plain(records: Sequence[Record]) -> str:
    table = _texts(records)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    pads = [str.ljust if left else str.rjust for left in _lefts(table)]
    rows = (
        [pad(text, width) for pad, text, width in zip(pads, row, widths, strict=True)]
        for row in table
    )
    return "\n".join("  ".join(row).rstrip() for row in rows)


def as_markdown(records: Sequence[Record]) -> str:
    table = _texts(records)
    rows = [[re.sub(r"[\\`*_\[\]<>|$~&]", r"\\\g<0>", text) for text in row] for row in table]
    rows.insert(1, [":--" if left else "--:" for left in _lefts(table)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def as_latex(records: Sequence[Record]) -> str:
    table = _texts(records)
    head, *body = (" & ".join(map(_latex, row)) + r" \\" for row in table)
    layout = "".join("l" if left else "r" for left in _lefts(table))
    parts = [rf"\begin{{tabular}}{{{layout}}}", r"\hline", head, r"\hline", *body, r"\hline"]
    return "\n".join([*parts, r"\end{tabular}", ""])


def _latex(text: str) -> str:
    def power(match: re.Match[str]) -> str:
        return rf"$\times10^{{{unicodedata.normalize('NFKC', match[1]).replace('−', '-')}}}$"

    return re.sub("×10([⁻⁰¹²³⁴-⁹]+)", power, text.translate(str.maketrans(_LATEX)))


def _columns(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record))


def _texts(records: Sequence[Record]) -> list[list[str]]:
    columns = _columns(records)
    return [columns, *([number(record.get(name), 4) for name in columns] for record in records)]


def _lefts(table: list[list[str]]) -> list[bool]:
    return [name in ("contender", "function", "measure") for name in table[0]]
