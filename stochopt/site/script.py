"""Data as a script, since a page that was opened from a disk may load nothing else."""

import json
from pathlib import Path


def write_script(file: Path, contents: object) -> None:
    """`contentsOf` in `files.js` reads it."""
    file.write_text(f"document.currentScript.contents = {json.dumps(contents)};\n", "ascii")
