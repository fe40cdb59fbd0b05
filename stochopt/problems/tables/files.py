"""From a file to bytes and to text."""

import gzip
import io
import re
import zlib
from os import PathLike
from pathlib import Path

from stochopt.engine.checks import quoted
from stochopt.problems.tables.choices import Question

MAX_BYTES = 20 * 2**20
# With more code pages to choose from, a few Czech or Polish names are too often garbled.
_ENCODINGS = "ascii utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1250 cp1252"
_ACCENTED = re.compile(rb"[a-z]{0,12}[\x80-\xff][a-z\x80-\xff]*", re.IGNORECASE)
# Also what comes along from a terminal or a chat: colour codes and code fences.
_INVISIBLE = re.compile(r"[\ufeff\u200b\u2060\x1a]|\x1b\[[\d;]*m|^```\w*$", re.MULTILINE)


def read_file(path: str | PathLike[str]) -> bytes:
    """One byte past the limit is enough to refuse a file of any size."""
    try:
        with Path(path).expanduser().open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"Cannot read {quoted(path, 200)}: {error.strerror}.") from None


def gunzipped(data: bytes | str, limit: int = MAX_BYTES) -> bytes | str:
    """What a .gz file holds; anything else stays as it is. Either is refused past the limit."""
    if isinstance(data, bytes) and data.startswith(b"\x1f\x8b") and len(data) <= limit:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except (OSError, EOFError, zlib.error):
            raise ValueError("The .gz file is damaged. Was its download cut short?") from None
    if len(data) > limit:
        raise ValueError(f"The file is larger than the limit of {limit // 2**20:,} MB.")
    return data


def decode(
    data: bytes | str, encoding: str | None = None, limit: int = MAX_BYTES
) -> tuple[str, tuple[str, ...]]:
    """The text, with plain line ends, and a note if a code page had to be guessed."""
    text, name = gunzipped(data, limit), encoding
    if isinstance(text, bytes):
        import chardet

        # Among digits and English headings, a few accented names would count for too little.
        accented = () if text.isascii() else _ACCENTED.findall(text)
        words = text if b"\0" in text else b"".join(b" " + word for word in accented)
        name = name or chardet.detect(words, include_encodings=_ENCODINGS.split())["encoding"]
        try:
            text = text.decode(name := name or "utf-8")
        except (LookupError, UnicodeError):
            raise Question(f"This is not a text file in {quoted(name)}.", "encoding") from None
    text = _INVISIBLE.sub("", re.sub(r"\r(?:\r*\n)?", "\n", text))
    if control := re.search("[\x00-\x08\x0e-\x1b]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise ValueError(f"Line {line} has a control character: this is not a text file.")
    note = f"Read as {name}. If names look wrong, give the encoding or use UTF-8."
    return text, (note,) if not encoding and "125" in (name or "") else ()
