"""The promises to users. A folder here holds what one release wrote, and is never edited."""

import json
from pathlib import Path

RELEASE = Path(__file__).with_name("d46c34b")
SURFACE = json.loads((RELEASE / "surface.json").read_text(encoding="utf-8"))
LESSONS = (RELEASE / "lessons.txt").read_text(encoding="utf-8").split()
EXPERIMENTS = (RELEASE / "experiments.txt").read_text(encoding="utf-8").split()
