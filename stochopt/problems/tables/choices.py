"""What a user can say about a table, and the question that asks for it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from stochopt.engine import Options, option
from stochopt.engine.checks import quoted
from stochopt.engine.options import as_text

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
_NAMES = {sign: name for name, sign in SEPARATORS.items()} | {".": "point"}
Separator = Literal["comma", "semicolon", "tab", "space", "bar"]
Times = Literal["day-first", "month-first", "h:mm", "m:ss"]


class Choices(Options):
    encoding: str | None = option(None, "Encoding", "Of a text file, such as cp1250.")
    sheet: str | None = option(None, "Sheet", "The name of one in a workbook.")
    separator: Separator | None = option(None, "Separator", "Between the cells of a text file.")
    decimal: Literal["point", "comma"] | None = option(None, "Decimal mark", "For 1.510 or 1,510.")
    times: Times | None = option(None, "Dates and times", "For 01/02/2024 or 1:30.")
    header: int | None = option(None, "Line of headings", "Its number, or 0 for none.", low=0)
    lines: str | None = option(None, "Lines of data", "Such as 2-9,12- for all but 10 and 11.")
    columns: str | None = option(None, "Columns", "New headings, such as name,-,x,y; - is none.")

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """A separator or a decimal mark may also be given as its sign."""
        return cls.resolve({k: _NAMES.get(as_text(v), as_text(v)) for k, v in given.items()}, None)

    def spans(self) -> list[range]:
        parts = self.lines.replace(" ", "").split(",") if self.lines else []
        found = [span for part in parts if (span := re.fullmatch(r"(\d{1,9})(-?)(\d{0,9})", part))]
        if len(found) < len(parts):
            raise ValueError(f"lines must be like 2-9,12-, not {quoted(self.lines)}.")
        return [range(int(s[1]), int(s[3] or (10**9 if s[2] else s[1])) + 1) for s in found]


CARRIED = Choices(decimal="point", header=2, lines="3-")
"""For the clean table in a link, about which nobody can be asked."""


@dataclass(eq=False)
class Question(ValueError):
    """A refusal that an argument answers. `answers` has values for it, with their meanings."""

    text: str
    argument: str
    answers: Mapping[str, str] = field(default_factory=dict)
    row: Sequence[str] = ()

    def __str__(self) -> str:
        return self.worded('{}="{}"')

    def worded(self, form: str) -> str:
        pairs = (self.answers or {"…": ""}).items()
        each = (form.format(self.argument, value) + (how and f" for {how}") for value, how in pairs)
        return f"{self.text} Answer with {', or '.join(each)}."
