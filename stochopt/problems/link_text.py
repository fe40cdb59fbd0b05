"""A visitor's own text as a setting: packed into the link if it fits, or else just a key to it."""

import base64
import hashlib
import zlib
from typing import TypeVar

T = TypeVar("T")

MAX_PACKED = 4000
"""Characters. Many servers refuse an address of more than 8,000."""
_MAX_UNPACKED = 2**20
_MOST_KEPT = 5


def for_link(text: str, packed_prefix: str, kept_prefix: str) -> str:
    data = text.encode()
    packed = base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    if len(packed) <= MAX_PACKED and len(data) < _MAX_UNPACKED:
        return packed_prefix + packed
    return kept_prefix + hashlib.sha256(data).hexdigest()[:32]


def keep(kept: dict[str, T], setting: str, thing: T) -> None:
    """A visitor's newest few stay."""
    kept.pop(setting, None)
    kept[setting] = thing
    for old in list(kept)[:-_MOST_KEPT]:
        del kept[old]


def from_link(packed: str, what: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MAX_UNPACKED)
    except (ValueError, zlib.error):
        data = b""
    if not unpacker.eof:
        raise ValueError(f"The {what} in it is damaged. Was the link cut short?")
    return data
