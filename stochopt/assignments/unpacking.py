"""The files that a lecturer drops, with any zip among them unpacked, in memory."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from stochopt.assignments.hand_in import MAX_BYTES

MAX_FILES = 1000
MAX_TOTAL = 50 * 10**6
MAX_DEPTH = 2
"""A platform's zip, and in it one that a student has made."""
_LITTER = re.compile(r"(^|/)(__MACOSX/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_TOO_LARGE = f"The file is larger than the limit of {MAX_BYTES // 10**6} MB."


class File(NamedTuple):
    name: str
    data: bytes = b""
    fault: str | None = None
    """Why it has no data."""


def unpacked(dropped: Iterable[tuple[str, bytes]], earlier: Sequence[File] = ()) -> list[File]:
    """Raises ValueError as soon as these and the earlier ones are past a limit."""
    files: list[File] = []
    count, total = len(earlier), sum(len(file.data) for file in earlier)
    for name, data in dropped:
        for file, is_zip in _walk(File(name, data), 0):
            total += len(file.data)
            files += [file] * (not is_zip)
            if count + len(files) > MAX_FILES:
                raise ValueError(f"At most {MAX_FILES:,} files are marked at a time.")
            if total > MAX_TOTAL:
                raise ValueError(f"At most {MAX_TOTAL // 10**6} MB are marked at a time, unpacked.")
    return files


def _walk(file: File, depth: int) -> Iterator[tuple[File, bool]]:
    """A zip within a zip is yielded too, since unpacking it has cost its size."""
    if file.fault or depth == MAX_DEPTH or not file.name.lower().endswith(".zip"):
        yield File(file.name, fault=_TOO_LARGE) if len(file.data) > MAX_BYTES else file, False
        return
    if depth:
        yield file, True
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    except _DAMAGE:
        yield File(file.name, fault="The zip is damaged. Was its download cut short?"), False
        return
    named = ((_name(entry), entry) for entry in archive.infolist())
    members = [pair for pair in named if not (pair[0].endswith("/") or _LITTER.search(pair[0]))]
    if not members:
        yield File(file.name, fault="The zip is empty."), False
    for name, entry in members:
        name = f"{file.name}/{name}" if depth else name
        yield from _walk(_member(archive, entry, name), depth + 1)


def _name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename.replace("\\", "/")
    if entry.flag_bits & 0x800:
        return name
    return name.encode("cp437", "replace").decode(errors="replace")  # macOS omits the UTF-8 flag


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> File:
    if entry.file_size > MAX_BYTES:
        return File(name, fault=_TOO_LARGE)
    if entry.flag_bits & 1:
        return File(name, fault="The zip has a password. Unpack it, and drop its files.")
    # Only these two are unpacked no further than is asked, whatever size the zip has claimed.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return File(name, fault="The zip is packed in a rare way. Unpack it, and drop its files.")
    try:
        with archive.open(entry) as member:
            return File(name, member.read(MAX_BYTES + 1))
    except _DAMAGE:
        return File(name, fault="The file is damaged within the zip.")
