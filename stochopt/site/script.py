"""A run as a script, since a page that was opened from a disk may load nothing else.

Base64 would make the site a quarter larger. So the file is UTF-16, with 15 bits to a letter.
"""

import base64
import json
import zlib

import numpy as np

_FIRST_LETTER = 0x3400
"""None of the 2¹⁵ letters from here on means anything within a string."""


def script_of(run: str) -> bytes:
    """Encodes a payload, given as JSON. `files.js` decodes it."""
    payload = json.loads(run)
    tape = zlib.decompress(base64.b64decode(payload.pop("tape")))
    parts = [zlib.compress(part, 7) for part in (json.dumps(payload).encode(), tape)]
    listed = ", ".join(f'[{len(part)}, "{_letters(part)}"]' for part in parts)
    return f"document.currentScript.parts = [{listed}];".encode("utf-16")


def _letters(data: bytes) -> str:
    bits = np.unpackbits(np.frombuffer(data, np.uint8))
    rows = np.pad(np.pad(bits, (0, -len(bits) % 15)).reshape(-1, 15), ((0, 0), (1, 0)))
    codes = np.packbits(rows).view(">u2") + _FIRST_LETTER
    return codes.astype("<u2").tobytes().decode("utf-16-le")
