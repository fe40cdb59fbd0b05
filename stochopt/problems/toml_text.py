"""TOML that a visitor has sent."""

import re
import tomllib
from typing import Any

_PART = r"""(?:[A-Za-z0-9_-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_DEEP_KEY = re.compile(rf"[\n\[{{,](?:[ \t]*+{_PART}[ \t]*+\.){{30}}")


def read_toml(text: str) -> dict[str, Any]:
    """Raises ValueError. A key of many parts would cost `tomllib` gigabytes, so it is refused."""
    try:
        if not _DEEP_KEY.search(f"\n{text}"):
            return tomllib.loads(text)
    except RecursionError:
        pass
    raise ValueError("Its keys or brackets are nested too deeply")
