"""Where each value of a TOML file stands. `tomllib` reads the values, but forgets their lines."""

import re
import tomllib
from collections import Counter, deque
from itertools import count

Where = tuple[str | int, ...]
"""The keys and indices that lead to a value."""

_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|'
    r"'''.*?'{3,5}|"
    r'"(?:\\.|[^"\\])*"|'
    r"'[^']*'|"
    r"#[^\n]*|[][{}=,\n]|[^][{}=,\s\"'#]+",
    re.DOTALL,
)


class Lines:
    """The text must be valid TOML."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Where, int] = {(): 1}
        self._tokens: deque[tuple[str, int]] = deque()
        line = 1
        for token in _TOKEN.findall(f"{text}\n"):
            if not token.startswith("#"):
                self._tokens.append((token, line))
            line += token.count("\n")
        self._lengths: Counter[Where] = Counter()
        table: Where = ()
        while self._tokens:
            if self._take("["):
                table = self._header()
            elif not self._take("\n"):
                self._pair(table)

    def of(self, *where: str | int) -> int:
        """A value that is missing has the line of the table that lacks it."""
        return self._lines.get(where) or self.of(*where[:-1])

    def _take(self, token: str) -> bool:
        return self._tokens[0][0] == token and bool(self._tokens.popleft())

    def _note(self, where: Where) -> Where:
        self._lines.setdefault(where, self._tokens[0][1])
        return where

    def _key(self, end: str) -> list[str]:
        written = ""
        while not self._take(end):
            written += self._tokens.popleft()[0]
        keys, table = [], tomllib.loads(f"{written} = 0")
        while table:
            ((key, table),) = table.items()
            keys.append(key)
        return keys

    def _header(self) -> Where:
        appends = self._take("[")
        *outer, last = self._key("]")
        where: Where = ()
        for key in outer:
            where = self._note((*where, key))
            if length := self._lengths[where]:
                where += (length - 1,)
        where = self._note((*where, last))
        if appends:
            self._take("]")
            self._lengths[where] += 1
            where = self._note((*where, self._lengths[where] - 1))
        return where

    def _pair(self, where: Where) -> None:
        for key in self._key("="):
            where = self._note((*where, key))
        self._value(where)

    def _value(self, where: Where) -> None:
        if self._take("{"):
            while not self._closes("}"):
                self._pair(where)
        elif self._take("["):
            places = count()
            while not self._closes("]"):
                self._value(self._note((*where, next(places))))
        else:
            while self._tokens[0][0] not in (",", "]", "}", "\n"):
                self._tokens.popleft()

    def _closes(self, bracket: str) -> bool:
        while self._take(",") or self._take("\n"):
            pass
        return self._take(bracket)
